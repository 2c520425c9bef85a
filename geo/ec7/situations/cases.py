"""Finding the load case that governs, in few solves."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice, pairwise

import numpy as np

import dlo
import loads
from geo.analysis.runner import Runner
from geo.ec7.situations.extremes import extreme_cases
from geo.ec7.situations.factoring import Factored, design_model
from geo.ec7.situations.situation import Situation
from geo.findings.check import Check


@dataclass(frozen=True, eq=False)
class Loading:
    """One load case, with the earthquake acting one way."""

    situation: Situation
    case: loads.LoadCase

    def design_model(self) -> Factored:
        """With each member's strength divided by its own γM, and by the factor on effects."""
        return design_model(self.situation, self.case.factors, on_members=self.case.effect_factor)

    def __str__(self) -> str:
        seismic = self.situation.model.seismic
        shaking = (f"{key} = {value:g}" for key, value in (("kh", seismic.kh), ("kv", seismic.kv)) if value)
        return "; ".join((str(self.case), *shaking))


Evaluate = Callable[[Loading, Runner], Check]

# Ends the measure of a check whose load case lacks what the project factors.
STAND_IN = "(the loads to be factored are absent from this case)"

_MOST_LISTED = 4096
_MOST_SCREENED = 24
# With no stress field to prove it, a draft pass stands only if it has this much to spare.
_DRAFT_ERROR = 1.25
# A load's work below this share of the most it could do is noise.
_NOTABLE_WORK = 0.05


def governing_case(
    situation: Situation,
    runner: Runner,
    evaluate: Evaluate,
    *,
    combination: loads.Combination | None = None,
    convex: bool = True,
) -> Check:
    """Screen the cases on coarse meshes, then solve in full the worst and any that is in doubt.

    The check is `convex` if passing two cases means passing all that lie between them. `combination` makes
    the load cases, if the situation's own does not.
    """
    screened: dict[Loading, Check] = {}

    def screening(enough: float | None) -> Runner:
        return replace(runner.screening, enough=runner.enough or enough)

    def margin(loading: Loading, enough: float | None = 1.0) -> float:
        screened[loading] = evaluate(loading, screening(enough))
        return _margin(screened[loading])

    found, note = loadings(situation, margin, combination=combination, convex=convex)
    if len(found) == 1:
        return _noted(evaluate(found[0], runner), found[0])
    screened.update(
        zip(found, screening(1.0).side_by_side([partial(evaluate, each) for each in found]), strict=True)
    )
    first, *others = sorted(found, key=lambda each: _margin(screened[each]))
    least = margin(first, None)
    for each in others:
        # The coarsest meshes may rank two cases wrongly, so each is refined until it is shown to be no worse.
        if _margin(screened[each]) < least and margin(each, least) < least and margin(each, None) < least:
            first, least = each, _margin(screened[each])
    worst = _noted(evaluate(first, runner), first)
    for loading, draft in sorted(screened.items(), key=lambda each: _margin(each[1])):
        if worst.verdict != "fail" and loading is not first and _in_doubt(draft):
            worst = min(worst, _noted(evaluate(loading, runner), loading), key=_severity)
    return replace(worst, cases_tried=len(screened), notes=(*worst.notes, note))


def loadings(
    situation: Situation,
    margin: Callable[[Loading], float],
    *,
    combination: loads.Combination | None = None,
    convex: bool = True,
) -> tuple[list[Loading], str]:
    """The cases worth solving, and a note on them. If they are many, a search for the least margin picks."""
    combination = combination or situation.combination
    actions = situation.with_combination(combination).actions
    every = list(islice(loads.load_cases(actions, combination), _MOST_LISTED + 1))
    found: list[Loading] = []
    searched = False

    def tried(way: Situation, case: loads.LoadCase) -> float:
        found.append(Loading(way, case))
        return margin(found[-1])

    for way in situation.each_way:
        cases = extreme_cases(way, every) if convex and 1 < len(every) <= _MOST_LISTED else every
        if len(cases) <= _MOST_SCREENED:
            found.extend(Loading(way, case) for case in cases)
        else:
            searched = True
            loads.governing(actions, combination, partial(tried, way), exhaustive_up_to=0)
    count = len(every) * len(situation.each_way)
    if searched:
        return found, (
            f"The load cases are many, so {len(found)} were screened in a search that changes "
            "one action at a time. The rest were not solved."
        )
    if len(found) < count:
        return found, f"Of {count} load cases, {len(found)} were screened; the rest lie between those."
    return found, f"All {count} load cases were screened."


def contradicted_effects(situation: Situation, result: dlo.Result) -> Iterator[str]:
    """A warning for each load that the project calls favourable, but that drives the mechanism."""
    if result.mechanism is None:
        return
    favourable = {load.name for load in situation.project.loads if load.effect == "favourable"}
    for load in situation.model.loads:
        if load.name in favourable and _relative_work(load, result.mechanism) > _NOTABLE_WORK:
            yield (
                f"Load {load.name!r} is given as favourable, but it drives the mechanism. "
                "Remove its effect, so that both are tried."
            )


def _noted(check: Check, loading: Loading) -> Check:
    return replace(check, notes=(*check.notes, *loading.case.notes), stage=loading.situation.stage)


def _margin(check: Check) -> float:
    """By the stress field if there is one, since the mechanism beside it was not refined."""
    if check.upper is None or (check.verdict == "fail" and check.overdesign >= 1):
        return -1e300 if check.verdict == "fail" else math.inf
    in_field = (balance.overdesign for balance in check.balances if balance.solution == "stress field")
    return next(in_field, check.overdesign) + _handicap(check)


def _severity(check: Check) -> tuple[int, float]:
    return check.severity[0], check.overdesign + _handicap(check)


def _handicap(check: Check) -> float:
    """A case that lacks the factored loads is measured on another scale, so it ranks last unless it fails."""
    return 1e6 if check.measure.endswith(STAND_IN) and check.verdict != "fail" else 0.0


def _in_doubt(draft: Check) -> bool:
    if draft.basis in ("proved", "formula only"):
        return draft.verdict != "pass"
    return draft.verdict != "pass" or draft.overdesign < _DRAFT_ERROR


def _relative_work(load: dlo.PointLoad | dlo.SurfaceLoad, mechanism: dlo.Mechanism) -> float:
    """The load's work over what it would do at the mechanism's top speed; per moving part of a pressure."""
    if isinstance(load, dlo.PointLoad):
        size = math.hypot(*load.force)
        return float(np.nan_to_num(mechanism.velocity(load.at)) @ load.force / size) if size else 0.0
    work = possible = 0.0
    for start, end in pairwise(np.array(load.path)):
        points = start + np.linspace(0.01, 0.99, 50)[:, None] * (end - start)
        left = np.array([start[1] - end[1], end[0] - start[0]])
        for inward in (left, -left):
            velocity = np.nan_to_num(mechanism.velocity(points + 1e-4 * inward))
            force = np.mean(load.end_pressures) * inward + np.hypot(*left) * np.array(load.traction)
            work += float((velocity @ force).sum())
            possible += float((np.hypot(*velocity.T) > 1e-3).sum() * np.hypot(*force))
    return work / possible if possible else 0.0
