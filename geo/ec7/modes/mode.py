"""Level 2: driving a body to failure in one mode, and in that mode only."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

import dlo
import loads
from geo.ec7.bodies.body import Body
from geo.ec7.bodies.ground import Point, polygon
from geo.ec7.bodies.wrenches import Wrench
from geo.ec7.situations.provisions import BASE
from geo.errors import ProjectError
from geo.inputs.settings import CheckRequest

DISTURBING = "disturbing load"

_GUIDE = "guide against turning"


@dataclass(frozen=True, kw_only=True, eq=False)
class Mode:
    name: str
    body: Body
    direction: Point  # a unit vector
    pivot: Point | None = None  # in overturning; None where the wall finds its own
    spin: float = 0.0  # +1 anticlockwise, −1 clockwise, or 0 for a translation

    @property
    def motion(self) -> Wrench:
        """The unit motion in the equilibrium direction. A wrench's product with it is that force's share."""
        if not self.spin:
            return np.array([*self.direction, 0.0])
        assert self.pivot is not None
        x, y = np.subtract(self.body.handle, self.pivot)
        return np.array([-y * self.spin, x * self.spin, self.spin])

    @property
    def unit_push(self) -> Wrench:
        """A pure couple turns a body without pressing it anywhere."""
        return np.array([0.0, 0.0, self.spin] if self.spin else [*self.direction, 0.0])


def is_at_source(mode: str, combination: loads.Combination) -> bool:
    """Whether load cases tell favourable permanent actions from unfavourable before the solve.

    A favourable weight changes the eccentricity and inclination that a base must bear. Only the
    approaches that factor effects (DA2*) may leave that out.
    """
    return mode == "bearing" and combination.single_source and not combination.factors_effects


def obstacle(body: Body, mode: str) -> str | None:
    """Why the body cannot be driven in this mode, if it cannot."""
    needed = {"sliding": {"x"}, "overturning": {"x", "y", "rotation"}}.get(mode, {"y"})
    if any(needed & set(solid.restrain) for solid in body.solids):
        return "it is restrained against this motion"
    if mode == "sliding" and not body.solids:
        block = _guide_block(body)
        if any(block.intersects(polygon(solid)) for solid in body.model.solids):
            return "it is a buried beam, which cannot be kept from turning"
    return None


def read_mode(request: CheckRequest, body: Body) -> Mode:
    assert request.mode is not None
    if reason := obstacle(body, request.mode):
        cause = f"{body.names[0]!r} cannot be checked for {request.mode}: {reason}"
        raise ProjectError("mode", cause, "Model it as a free rigid solid, or check it at level 1")
    defaults = {"bearing": (0.0, -1.0), "uplift": (0.0, 1.0)}
    x, y = request.direction or defaults.get(request.mode, (body.retains_towards, 0.0))
    if not x and not y:
        cause = f"the ground is level on both sides of {body.names[0]!r}, so the way it fails is not plain"
        raise ProjectError("direction", cause, "Give direction = [-1, 0] or [1, 0]")
    wrong = {"bearing": y >= 0, "uplift": y <= 0}.get(request.mode, abs(x) < abs(y))
    if wrong:
        way = {"bearing": "down", "uplift": "up"}.get(request.mode, "sideways")
        raise ProjectError("direction", f"[{x:g}, {y:g}] does not suit {request.mode}", f"Point it {way}")
    mode = Mode(name=request.mode, body=body, direction=(x / math.hypot(x, y), y / math.hypot(x, y)))
    if request.mode != "overturning":
        return mode
    side, pivot = math.copysign(1, x), request.pivot
    if pivot is not None and not body.holds(pivot):
        raise ProjectError("pivot", f"it is not on {body.names[0]!r}", "Move it onto the body")
    if not body.is_sheet:
        return replace(mode, pivot=pivot or body.toe(side), spin=-side)
    if pivot is None and len(body.supports) > 1:
        raise ProjectError("pivot", "the wall has several supports", "Name the point it turns about")
    pivot = pivot or next(iter(body.supports), None)
    # About a support the toe kicks out. A cantilever leans over.
    kicks = pivot is not None and (bool(body.supports) or pivot[1] > (body.top[1] + body.bottom) / 2)
    return replace(mode, pivot=pivot, spin=side if kicks else -side)


def disturbed(model: dlo.Model, mode: Mode, push: Wrench, *, guided: bool = True) -> dlo.Model:
    """The model with the disturbing load, and with the body kept whole and, if `guided`, to its mode."""
    body = mode.body
    if any(load.name == DISTURBING for load in model.loads):
        raise ProjectError("loads", f"the name {DISTURBING!r} is kept for level 2", "Choose another")
    fx, fy, moment = push.tolist()
    model = replace(
        model,
        beams=tuple(replace(b, plastic_moment=None) if b.name in body.names else b for b in model.beams),
        loads=(*model.loads, dlo.PointLoad(DISTURBING, body.handle, force=(fx, fy), moment=moment)),
    )
    if not guided:
        return model
    if mode.name == "bearing":  # c′ is neglected in sliding, which is another mode.
        return replace(model, contact_rules=tuple(rule for rule in model.contact_rules if rule.name != BASE))
    if not mode.spin:
        return _without_turning(model, body)
    if mode.pivot is None:
        return model
    # A sheet stays free to move along itself, as it is on a real prop.
    ways = {"x": (1.0, 0.0)} if body.is_sheet else {"x": (1.0, 0.0), "y": (0.0, 1.0)}
    pins = (dlo.Prop(f"pivot ({axis})", mode.pivot, way, tension=None) for axis, way in ways.items())
    return replace(model, props=(*model.props, *pins))


def with_found_pivot(mode: Mode, mechanism: dlo.Mechanism) -> Mode:
    """A cantilever turns about the point of itself that does not move sideways."""
    if not mode.spin or mode.pivot is not None:
        return mode
    blocks = [
        b for b in mechanism.blocks if b.kind == "beam" and mode.body.holds(tuple(b.outline.mean(axis=0)))
    ]
    points = np.concatenate([block.outline for block in blocks])
    sideways = np.concatenate([block.velocity[:, 0] for block in blocks])
    low, high = points[:, 1].argmin(), points[:, 1].argmax()
    x, y = points[low] + sideways[low] / (sideways[low] - sideways[high]) * (points[high] - points[low])
    return replace(mode, pivot=(float(x), float(y)))


def _without_turning(model: dlo.Model, body: Body) -> dlo.Model:
    """With rotation held, it does not matter where the disturbing load acts."""
    if body.solids:
        solids = tuple(
            replace(solid, restrain=(*solid.restrain, "rotation"))
            if solid.name == body.solids[0].name
            else solid
            for solid in model.solids
        )
        return replace(model, solids=solids)
    # Only a solid can be restrained, so the beam is built into a small weightless one in the air above it.
    block = _guide_block(body)
    guide = dlo.Solid(_GUIDE, dlo.Rigid(), tuple(block.exterior.coords[:-1]), restrain=("rotation",))
    stub = dlo.Beam(_GUIDE, (body.handle, (body.handle[0], block.centroid.y)))
    return replace(model, solids=(*model.solids, guide), beams=(*model.beams, stub))


def _guide_block(body: Body) -> shapely.Polygon:
    (x, y), size = body.handle, body.shape.length / 50
    return shapely.box(x - size / 2, y + size, x + size / 2, y + 2 * size)
