"""Active pressure on a rigid body that overturns.

As it turns about its toe its heel rises, and dilating soil drags on it as no retained soil would. So the body
turns with a smooth back, which fixes the height of the thrust, and slides with its real one, which fixes
the thrust's size and its friction.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

import dlo
from dlo.model.parts import ContactRule
from geo.ec7.bodies.body import Body
from geo.ec7.bodies.faces import HEEL_PLANE, heel_plane, touches, with_heel_planes
from geo.ec7.bodies.ground import Point
from geo.ec7.bodies.wrenches import Contact, Wrench, contacts, wrench
from geo.ec7.modes.mode import Mode, disturbed

SMOOTH = "smooth in this mode"


def applies(mode: Mode) -> bool:
    return bool(mode.spin and mode.body.solids)


def with_smooth_back(model: dlo.Model, mode: Mode) -> dlo.Model:
    plane = [(start, end) for start, end, _ in heel_plane(mode.body, mode.spin)]
    return _with_rules(with_heel_planes(model, plane), [*plane, *_back(mode)], friction=False)


def sliding_model(model: dlo.Model, mode: Mode) -> dlo.Model | None:
    """The body moves level on a smooth base. None if its back has no friction to find."""
    body = mode.body
    rough = [t for t in touches(body) if t.looks == mode.spin and t.roughness and t.soil.phi]
    if not rough and not heel_plane(body, mode.spin):
        return None
    model = _with_rules(model, [(t.start, t.end) for t in touches(body) if t.is_base], friction=False)
    model = _with_rules(model, _back(mode), friction=True)
    held = replace(next(s for s in model.solids if s.name == body.solids[0].name), restrain=("y",))
    model = replace(model, solids=tuple(held if s.name == held.name else s for s in model.solids))
    slide = Mode(name="sliding", body=body, direction=(-mode.spin, 0.0))
    return disturbed(model, slide, slide.unit_push)


def at_active_pressure(mode: Mode, turning: dlo.Forces, sliding: dlo.Forces | None) -> list[Contact]:
    """The contacts as it turns, with those behind it restated as a thrust, its friction and a weight."""
    body, face = mode.body, "right" if mode.spin > 0 else "left"
    pieces = list(contacts(body, turning))
    rear = [piece for piece in pieces if piece.face == face]
    if not rear:
        return pieces
    exposed = [piece for piece in rear if piece.is_steep and not _is_sheltered(body, piece.beyond)]
    thrust, whole = _earth(exposed) + sum(_on_heel_plane(mode, turning), np.zeros(3)), _earth(rear)
    scale, friction = 1.0, 0.0
    if sliding is not None and whole[0] * mode.spin < 0:
        active = _earth([piece for piece in contacts(body, sliding) if piece.face == face])
        scale, friction = active[0] / whole[0], min(0.0, active[1] - whole[1])
    heel = max(body.vertices, key=lambda point: (mode.spin * point[0], -point[1]))
    like = replace(
        max(rear, key=lambda piece: abs(piece.total[0])),
        middle=heel,
        is_steep=True,
        undrained=True,
        water=np.zeros(3),
    )
    return [
        *(piece for piece in pieces if piece.face != face),
        *(replace(piece, total=piece.water) for piece in rear if not piece.undrained),
        replace(like, total=scale * thrust + wrench(body, heel, (0.0, friction))),
        replace(like, total=whole - thrust, label="soil over the heel", interface="", is_steep=False),
    ]


def _earth(pieces: list[Contact]) -> Wrench:
    return sum((p.total if p.undrained else p.total - p.water for p in pieces), np.zeros(3))


def _on_heel_plane(mode: Mode, forces: dlo.Forces) -> Iterator[Wrench]:
    """The push of the retained ground on the soil over the heel."""
    body = mode.body
    spans = shapely.MultiLineString([span[:2] for span in heel_plane(body, mode.spin)])
    for joint in (each for name, each in forces.interfaces.items() if name.startswith(HEEL_PLANE)):
        for piece in joint.pieces:
            middle = np.mean([piece.start, piece.end], axis=0)
            if spans.dwithin(shapely.Point(middle), body.tolerance):
                inward = np.sign(piece.start[1] - piece.end[1])
                stratum = body.ground.at(middle)
                force = wrench(body, middle, piece.force, piece.moment)
                if stratum is not None and stratum.soil.phi:
                    force -= wrench(body, middle, (piece.water * inward, 0.0), piece.water_moment)
                yield -mode.spin * inward * force


def _back(mode: Mode) -> list[tuple[Point, Point]]:
    """The faces behind the body that no heel shelters."""
    step = np.array([10 * mode.spin * mode.body.tolerance, 0.0])
    return [
        (touch.start, touch.end)
        for touch in touches(mode.body)
        if touch.looks == mode.spin
        and not touch.is_bonded
        and not _is_sheltered(mode.body, tuple(np.mean([touch.start, touch.end], axis=0) + step))
    ]


def _is_sheltered(body: Body, point: Point) -> bool:
    return bool(shapely.contains_xy(body.shadow, *point))


def _with_rules(model: dlo.Model, spans: list[tuple[Point, Point]], *, friction: bool) -> dlo.Model:
    name = "no adhesion in this mode" if friction else SMOOTH
    rules = (ContactRule(name, *span, cohesion=False, friction=friction) for span in spans)
    return replace(model, contact_rules=(*model.contact_rules, *rules))
