"""The hand checks that apply to a structure, set beside its numerical results.

The formulae are slow to import, so each function here imports them when it is called.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import dlo
import loads
from geo.outcomes.check import Check
from geo.outcomes.solution import Solution
from geo.outcomes.tables import HandCheck
from geo.project.project import Project
from geo.project.structures import StripFooting
from geo.structures import site

_Formula = Callable[[], Iterable[HandCheck]]


def assumptions(project: Project) -> list[str]:
    """Warnings about what a structure's model leaves out."""
    wall = project.embedded_wall
    depths = wall and site.water_depths(wall, wall.height)
    if wall and depths and depths[0] != depths[1] and min(depths) < wall.height + wall.embedment:
        return ["Water is hydrostatic on each side of the wall. Seepage round its toe is not modelled."]
    return []


def beside_solution(solution: Solution) -> tuple[HandCheck, ...]:
    """The formulae that give what `solve` gives: a footing's resistance, or a slope's factor on strength."""
    project = solution.project
    if project.seismic.acts:
        return ()
    formulae: list[_Formula] = []
    if project.footing is not None:
        unfactored = loads.design_code().combination("characteristic")
        loaded = solution.factor_on not in ("strength", "weight")
        formulae.append(partial(_bearing, project, project.footing, unfactored, solution, loaded))
    if project.slope is not None and solution.factor_on == "strength":
        formulae.append(partial(_infinite_slope, solution))
    return tuple(_applied(formulae)[0])


def beside_footing(
    project: Project, checks: Sequence[Check], combination_named: Callable[[str], loads.Combination]
) -> tuple[list[HandCheck], list[str]]:
    """A footing's resistance and bending moment, and a note for each formula that does not apply."""
    if project.footing is None:
        return [], []
    from geo.structures import hand_footing

    formulae: dict[object, _Formula] = {}
    for check in checks:
        combination = combination_named(check.combination)
        if check.result is None or check.mode not in (None, "bearing") or not combination.single_source:
            continue
        formulae[check.combination] = partial(hand_footing.bending_check, project.footing, combination)
        if check.result.model.seismic == dlo.Seismic() and combination.expression != "accidental":
            loaded = "strength" not in check.measure and "weight" not in check.measure.split()
            formulae[check.combination, check.drainage] = partial(
                _bearing, project, project.footing, combination, check, loaded
            )
    return _applied(formulae.values())


def _applied(formulae: Iterable[_Formula]) -> tuple[list[HandCheck], list[str]]:
    found: list[HandCheck] = []
    notes: dict[str, None] = {}
    for formula in formulae:
        try:
            found += list(formula())
        except loads.InputError as error:
            notes[f"A hand check is left out. {error}"] = None
    return found, list(notes)


def _bearing(
    project: Project,
    footing: StripFooting,
    combination: loads.Combination,
    outcome: Check | Solution,
    loaded: bool,
) -> Iterator[HandCheck]:
    from geo.structures import hand_footing

    problem = hand_footing.footing_problem(project, footing, outcome.drainage, combination.code)
    return hand_footing.bearing_checks(problem, combination, outcome.result if loaded else None)


def _infinite_slope(solution: Solution) -> Iterator[HandCheck]:
    from geo import hand
    from geo.structures import hand_ground

    project, slope = solution.project, solution.project.slope
    assert slope is not None
    hand_ground.require_plain(project)
    top = hand_ground.layers_below(project, 0.0, solution.drainage)[0].soil
    if top.phi and not top.c and max(slope.slope_behind, slope.slope_in_front) <= slope.angle:
        yield HandCheck(
            method="Infinite slope",
            quantity="factor on strength",
            unit="",
            value=hand.infinite_slope(top, angle=slope.angle, depth=1.0),
            combination="characteristic",
            drainage=solution.drainage,
            numerical=solution.upper,
            reason=(
                "It is exact for a skin slip in dry sand. Water, loads or weaker layers can give the "
                "solver less."
            ),
        )
