"""Skin slips: a cohesionless surface fails in a layer so thin that no layout of nodes would find it."""

from dataclasses import dataclass, replace

import numpy as np

from dlo.arrays import as_complex, as_xy
from dlo.kinematic.lines.candidates import Lines
from dlo.kinematic.mechanism.motions import Jumps, Kinematics, Motions, kinematics_of
from dlo.kinematic.nodes.domain import Domain
from dlo.kinematic.nodes.numbering import nodes_of
from dlo.kinematic.nodes.positions import inner_positions, stations
from dlo.kinematic.program.assembly import Program
from dlo.kinematic.program.edge_block import edge_block_of
from dlo.planar.types import DEAD, LEFT, Medium, Planar

_THINNESS = 1e-5  # the sliver's depth over its length, in radians of slope
SKIN_MARGIN = 1e-5


@dataclass(frozen=True)
class SkinSlip:
    """A sliver between two fractions of a free edge, which slides from the first toward the second."""

    factor: float  # on strength; 0 if the surface is not even pressed on to the soil below
    edge: int
    side: int
    fractions: tuple[float, float]


def weakest_skin(planar: Planar, domain: Domain) -> SkinSlip | None:
    """The infinite-slope solution on every bare edge, with its seepage and seismic forces."""
    slips = []
    for index, edge in enumerate(planar.edges):
        media = [side.medium for side in edge.sides]
        if set(media) != {Medium.SOIL, Medium.AIR} or edge.beam is not None:
            continue
        side = media.index(Medium.SOIL)
        face, vector = planar.faces[edge.sides[side].index], domain.edge_vectors[index]
        along = vector / abs(vector)
        inward = 1j * along * (1 if side == LEFT else -1)
        low, high = _widest_smooth_part(domain, index, face.pore_pressure.kinks)
        ends = domain.on_edges(np.array([index, index]), np.array([low, high]))
        loads = as_complex(edge.load[DEAD])
        effective = (
            loads[0]
            + (loads[1] - loads[0]) * np.array([low, high])
            - face.pore_pressure(as_xy(ends)) * inward
        )
        if face.tan_phi == 0 or max(np.abs(face.cohesion(as_xy(ends))).max(), np.abs(effective).max()) > 1e-9:
            continue
        step = 1e-3 * abs(ends[1] - ends[0])
        here, ahead, below = face.pore_pressure(
            as_xy(ends.mean() + step * np.array([0, along, inward * 1e-2]))
        )
        force = complex(as_complex(face.body_force[DEAD]))
        driving = (force / along).real - (ahead - here) / step
        pressing = (force / inward).real - (below - here) / (step * 1e-2)
        if abs(driving) > 1e-6 * abs(force):
            fractions = (low, high) if driving > 0 else (high, low)
            slips.append(
                SkinSlip(max(float(face.tan_phi * pressing / abs(driving)), 0.0), index, side, fractions)
            )
    return min(slips, key=lambda slip: slip.factor, default=None)


def _widest_smooth_part(domain: Domain, edge: int, kinks: tuple[float, ...]) -> tuple[float, float]:
    start, run = domain.vertices[domain.edge_ends[edge, 0]].real, domain.edge_vectors[edge].real
    cuts = np.unique(np.clip([0, 1, *((x - start) / run for x in kinks if run)], 0, 1))
    widest = int(np.diff(cuts).argmax())
    low, high = np.interp([0.02, 0.98], [0, 1], cuts[widest : widest + 2]).tolist()
    return low, high


def sliver(planar: Planar, domain: Domain, slip: SkinSlip) -> Kinematics:
    """The thin wedge itself, for the audit. `planar` has its strengths already divided."""
    face, edges = planar.edges[slip.edge].sides[slip.side].index, np.array([slip.edge, slip.edge])
    head, toe = domain.on_edges(edges, np.array(slip.fractions))
    # +1 if the soil lies to the left of the way the sliver goes.
    hand = (1 if slip.side == LEFT else -1) * np.sign(slip.fractions[1] - slip.fractions[0])
    phi = np.arctan(planar.faces[face].tan_phi)
    thinness = _THINNESS * min(np.sin(2 * phi), 1)
    velocity = (toe - head) / abs(toe - head) * np.exp(-1j * hand * (phi + thinness))
    # The back of the wedge is square to its velocity, so that it simply opens.
    apex = head + 1j * hand * velocity * abs(toe - head) * np.sin(thinness) / np.cos(phi)
    positions = inner_positions(
        domain.vertices, np.full(len(domain.vertices), -1), np.ones(len(domain.vertices)), True
    )
    first = len(positions)
    positions += stations(domain, edges, np.array(slip.fractions), np.ones(2), True)
    nodes = nodes_of(
        domain, positions + inner_positions(np.array([apex]), np.array([face]), np.ones(1), True)
    )
    nothing = np.empty(0, dtype=np.int64)
    program = Program(planar, nodes, edge_block_of(planar, nodes), Lines(nothing, nothing, nothing))
    kinematics = kinematics_of(program, np.zeros(len(program.free)))
    at_head, at_toe, at_apex = (
        int(np.flatnonzero(nodes.position == first + offset)[0]) for offset in range(3)
    )
    kinematics.films.velocity[(nodes.segments.positions >= first).all(axis=1)] = velocity
    start, end = np.array([[at_head, at_apex], [at_apex, at_toe]])
    motion = Motions(nodes.point[start], np.full(2, -hand * velocity), np.zeros(2))
    return replace(kinematics, lines=Jumps(start, end, np.zeros(2), np.zeros(2), motion))
