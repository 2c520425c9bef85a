"""A plane slope."""

from collections.abc import Iterator
from functools import partial

import dlo
from geo.findings.rows import HandCheck
from geo.inputs.contents import Contents
from geo.structures.common.kind import Formula, Kind
from geo.structures.slope.sketch import sketch
from geo.structures.slope.table import Slope


def _beside_solution(
    project: Contents, slope: Slope, result: dlo.Result, drainage: str | None
) -> Iterator[Formula]:
    if result.factor_on == "strength":
        yield partial(_infinite_slope, project, slope, result, drainage)


def _infinite_slope(
    project: Contents, slope: Slope, result: dlo.Result, drainage: str | None
) -> Iterator[HandCheck]:
    from geo import hand  # It is slow to import.
    from geo.structures.common import hand_ground

    hand_ground.require_plain(project)
    top = hand_ground.layers_below(project, 0.0, drainage)[0].soil
    if top.phi and not top.c and max(slope.slope_behind, slope.slope_in_front) <= slope.angle:
        yield HandCheck(
            method="Infinite slope",
            quantity="factor on strength",
            unit="",
            value=hand.infinite_slope(top, angle=slope.angle, depth=1.0),
            combination="characteristic",
            drainage=drainage,
            numerical=result.upper,
            reason=(
                "It is exact for a skin slip in dry sand. Water, loads or weaker layers can give the "
                "solver less."
            ),
        )


SLOPE = Kind(key="slope", table=Slope, sketch=sketch, beside_solution=_beside_solution)
