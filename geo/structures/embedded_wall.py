"""The geometry of an embedded wall."""

import math
from dataclasses import dataclass
from itertools import pairwise

from geo.project.parts import Anchor, Beam, Prop
from geo.project.project import Project
from geo.project.structures import EmbeddedWall, WallAnchor
from geo.structures import site
from geo.structures.terrain import terrain


def sketch(project: Project, wall: EmbeddedWall, reach: float, overdig: float) -> site.Sketch:
    length, dug = round(wall.height + wall.embedment, 9), round(wall.height + overdig, 9)
    anchors = [_anchor(_name("anchor", n, len(wall.anchors)), each) for n, each in enumerate(wall.anchors, 1)]
    passive, _ = site.bearing_reach(project, 0.0, length - dug)
    land = terrain(
        project.model_copy(update={"anchors": (*project.anchors, *anchors)}),
        wall,
        toe=(0, -dug),
        top=(0, 0),
        extent=(-reach * max(1.25 * length, passive), 1.6 * reach * length, -length * (1 + reach / 2)),
        above=-length,
        what="the toe of the wall",
    )
    beam = Beam(
        name="wall",
        path=((0, 0), (0, -length)),
        plastic_moment=wall.plastic_moment,
        roughness=wall.roughness,
        material_factor=wall.material_factor,
    )
    props = [
        Prop(
            name=_name("prop", number, len(wall.props)),
            at=(0, -prop.depth),
            direction=(-1, 0),
            compression=prop.compression,
            material_factor=prop.material_factor,
        )
        for number, prop in enumerate(wall.props, 1)
    ]
    depths = site.water_depths(wall, dug)
    return site.Sketch(
        land.domain,
        {
            "solids": site.strata(project, land.ground()),
            "supports": [land.support],
            "beams": [beam],
            "props": props,
            "anchors": anchors,
            "loads": land.action_loads((0, 0)) + land.surcharge(),
            "water": [land.water_table((0, -depths[1]), (0, -depths[0]))] if depths else [],
        },
    )


@dataclass(frozen=True)
class Stage:
    """The wall just before the supports at one depth go in."""

    number: int
    next_support: float  # its depth
    wall: EmbeddedWall  # as far as it has been dug, but still listing every support
    overdig: float

    def has(self, at: site.Point) -> bool:
        """Whether a prop or anchor that starts at this point is in."""
        return at[0] != 0 or -at[1] < self.next_support


def stages(project: Project) -> list[Stage]:
    """A support at the very top goes in before any digging."""
    wall = project.embedded_wall
    if wall is None or not wall.stages:
        return []
    heads = [*(prop.at for prop in project.props), *(anchor.head for anchor in project.anchors)]
    depths = sorted({*wall.support_depths, *(-y for x, y in heads if x == 0 and -y < wall.height)})
    found: list[Stage] = []
    for above, depth in pairwise([0.0, *(each for each in depths if each > 0)]):
        dug = min(wall.height, round(depth + wall.dig_below_support, 9))
        overdig = min(0.5, (dug - above) / 10) if wall.overdig is None else wall.overdig
        overdig = min(overdig, wall.height + wall.design_overdig - dug)
        in_front = wall.water_depth_in_front
        if in_front is not None and wall.water_depth is not None:
            # Pumping keeps pace with the digging, and is as far below the floor as it will be at the end.
            pumped = dug + max(overdig, in_front - wall.height)
            in_front = min(in_front, max(wall.water_depth, pumped))
        keys = {
            "height": dug,
            "embedment": wall.height + wall.embedment - dug,
            "water_depth_in_front": in_front,
        }
        found.append(Stage(len(found) + 1, depth, wall.model_copy(update=keys), overdig))
    return found


def _name(noun: str, number: int, count: int) -> str:
    return noun if count == 1 else f"{noun} {number}"


def _anchor(name: str, anchor: WallAnchor) -> Anchor:
    length, angle = anchor.free_length + anchor.bond_length, math.radians(anchor.angle)
    return Anchor(
        name=name,
        head=(0, -anchor.depth),
        tail=(length * math.cos(angle), -anchor.depth - length * math.sin(angle)),
        free_length=anchor.free_length,
        rupture=anchor.rupture,
        pullout=anchor.pullout,
        material_factor=anchor.material_factor,
    )
