"""Outcomes as JSON. Every key is named here, so that none appears or changes by accident."""

import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import dlo
from geo.outcomes.tables import Demand, HandCheck

if TYPE_CHECKING:
    from geo.outcomes.assessment import Assessment
    from geo.outcomes.check import Check
    from geo.outcomes.solution import Solution

Json = dict[str, Any]

_ROW = "quantity role unit characteristic factor design"
_HINGE = "beam at rotation"


def solution(outcome: "Solution") -> Json:
    data = _pick(outcome, "status upper lower factor_on drainage accuracy")
    if (kh := outcome.critical_kh) is not None:
        data["critical_kh"] = {"upper": kh[1], "lower": kh[0]}
    return (
        data
        | _pick(outcome.result, "explanation")
        | _result(outcome.result)
        | {"hand_checks": _hand_checks(outcome.hand_checks)}
        | _pick(outcome, "warnings version input_hash")
    )


def assessment(outcome: "Assessment") -> Json:
    return (
        _pick(outcome, "verdict upper_bound_only complete code approach accuracy")
        | {
            "governing": outcome.governing.name,
            "checks": [check(each) for each in outcome.checks],
            "omitted": [_pick(each, "name reason applies") for each in outcome.omitted],
            "demands": _demands(outcome.demands),
            "hand_checks": _hand_checks(outcome.hand_checks),
        }
        | _pick(outcome, "notes warnings cautions version input_hash")
    )


def check(outcome: "Check") -> Json:
    return (
        _pick(outcome, "name combination level method upper lower verdict basis overdesign measure status")
        | _pick(outcome, "explanation drainage body mode direction member stage load_case cases_tried")
        | {
            "factors": [_pick(each, "name value factor_set source") for each in outcome.factors],
            "inputs": [_pick(row, _ROW) for row in outcome.inputs],
            "balances": [
                _pick(each, "solution unit effect resistance overdesign disturbing_load")
                | {"rows": [_pick(row, _ROW) for row in each.rows]}
                for each in outcome.balances
            ],
            "demands": _demands(outcome.demands),
        }
        | _result(outcome.result)
        | _pick(outcome, "notes warnings")
    )


def _result(result: dlo.Result | None) -> Json:
    if result is None:
        return {"stopped": None, "skin_slip": False, "hinges": [], "forces": None, "lower_forces": None}
    return _pick(result, "stopped skin_slip") | {
        "hinges": [_pick(hinge, _HINGE) for hinge in (result.mechanism.hinges if result.mechanism else ())],
        "forces": _forces(result.forces),
        "lower_forces": _forces(result.lower_forces),
    }


def _forces(forces: dlo.Forces | None) -> Json | None:
    if forces is None:
        return None
    resultants = "on force normal effective_normal water shear moment water_moment centre unique"
    diagrams = "max_moment unique distance moment shear axial"
    return {
        "interfaces": {name: _pick(each, resultants) for name, each in forces.interfaces.items()},
        "beams": {name: _pick(each, diagrams) for name, each in forces.beams.items()},
        "members": {name: _pick(each, "force unique") for name, each in forces.members.items()},
    }


def _demands(demands: Iterable[Demand]) -> list[Json]:
    keys = "member quantity unit combination drainage load_case at_least at_most factor design"
    keys += " stage plastic conventional method basis shear"
    return [_pick(each, keys) | {"hinges": [_pick(h, _HINGE) for h in each.hinges]} for each in demands]


def _hand_checks(checks: Iterable[HandCheck]) -> list[Json]:
    keys = (
        "method quantity unit value combination drainage numerical reason effect resistance load_case stage"
    )
    return [_pick(each, keys) for each in checks]


def _pick(source: object, keys: str) -> Json:
    return {key: _plain(getattr(source, key)) for key in keys.split()}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None  # JSON has no infinity
    return value.item() if hasattr(value, "item") else value
