"""A round's stress field, as a guide for the upper bound."""

import numpy as np

from dlo.planar.fields import Floats
from dlo.planar.guide import Guide
from dlo.planar.types import Planar
from dlo.static import report
from dlo.static.proof import Round
from dlo.static.trial import Trial


def guide_of(latest: Round) -> Guide | None:
    trial, layout = latest.trial, latest.trial.layout
    sx, sy, txy = np.moveaxis(trial.state.stress, -1, 0)
    deviator = (sx - sy) / 2 + 1j * txy
    radius = np.abs(deviator)
    # At the cone's apex the flow is not bounded, so it counts only as far as there is stress.
    flow = np.maximum(trial.flow.shear + trial.flow.cracking, 0)
    work = (flow * np.minimum(radius, radius.mean(axis=1, keepdims=True))).sum(axis=1)
    if not 0 < work.sum() < np.inf or latest.estimate == np.inf:
        return None
    is_wall = np.array([any(side.name for side in edge.sides) for edge in layout.planar.edges])
    return Guide(
        points=layout.mesh.points,
        triangles=layout.mesh.triangles,
        walls=layout.mesh.segments[is_wall[layout.mesh.edges]],
        pressure=(sx + sy) / 2,
        deviator=deviator,
        work=work,
        tan_phi=np.array([face.tan_phi for face in layout.planar.faces])[layout.mesh.faces],
        hinges=_hinges(layout.planar, trial),
        factor=latest.estimate,
        load_factor=float(trial.state.load_factor),
    )


def _hinges(planar: Planar, trial: Trial) -> Floats:
    hinges = [np.empty((0, 2))]
    flexible = [beam for beam in planar.beams if np.isfinite(beam.plastic_moment)]
    forces = {each.edge: each for each in report.statics(planar, trial.state).beam_edges} if flexible else {}
    for beam in flexible:
        points = np.vstack(
            [
                np.column_stack([1 - forces[edge].stations, forces[edge].stations]) @ planar.ends(edge)
                for edge in beam.edges
            ]
        )
        moment = np.concatenate([forces[edge].moment for edge in beam.edges])
        shear = np.concatenate([forces[edge].shear for edge in beam.edges])
        strength = np.abs(moment).max() if beam.name in planar.driver.members else beam.plastic_moment
        # The moment peaks where the shear changes sign.
        peaks = np.flatnonzero((shear[:-1] * shear[1:] < 0) & (np.abs(moment[:-1]) > 0.9 * strength))
        share = shear[peaks] / (shear[peaks] - shear[peaks + 1])
        hinges.append(points[peaks] + share[:, None] * (points[peaks + 1] - points[peaks]))
    return np.vstack(hinges)
