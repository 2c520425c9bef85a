"""Level 2: solve with unfactored effects, then factor the forces on the body's faces."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

import dlo
import loads
from geo.analysis.runner import Runner
from geo.ec7.bodies.body import Body
from geo.ec7.bodies.wrenches import contacts, own_actions
from geo.ec7.level_2 import overturning
from geo.ec7.level_2.trial import Trial
from geo.ec7.modes.balance import Classifier
from geo.ec7.modes.mode import Mode, is_at_source, read_mode
from geo.ec7.situations.cases import Loading, governing_case
from geo.ec7.situations.factoring import action_factors, design_model, factor
from geo.ec7.situations.situation import Situation
from geo.ec7.verdicts import balance_verdict, statics_verdict
from geo.errors import ProjectError, match_name
from geo.findings.check import Check
from geo.forces.labels import face_names
from geo.inputs.settings import CheckRequest

_BY_HAND = "The ground then fails elsewhere, as the picture shows, so these forces are by hand."
_CLOSE = 0.02
_RESISTANCES = {
    "sliding": ("sliding", "passive"),
    "bearing": ("bearing",),
    "overturning": ("passive",),
    "uplift": (),
}


def mode_check(situation: Situation, runner: Runner, request: CheckRequest) -> Check:
    assert request.mode is not None
    at_source = is_at_source(request.mode, situation.combination)
    cases = _before_the_solve(situation.combination, at_source)
    return governing_case(situation, runner, partial(_in_case, request), combination=cases, convex=at_source)


def find_body(situation: Situation, name: str | None) -> Body:
    bodies = {each: body for body in situation.bodies for each in body.names}
    if name is None and len(situation.bodies) == 1:
        return situation.bodies[0]
    if name is None:
        remedy = (
            f"Name one of: {', '.join(bodies)}" if bodies else "Add a rigid solid or a beam, or use level 1"
        )
        raise ProjectError("body", "level 2 needs a body", remedy)
    return bodies[match_name(name, bodies, "body", "rigid solid or beam")]


def _before_the_solve(combination: loads.Combination, at_source: bool) -> loads.Combination:
    """The combination whose load cases hold G at 1 and Q at γQ/γG; `at_source`, a favourable G at 1/γG."""
    upper = combination.geotechnical_actions["permanent_unfavourable"]

    def adjusted(factors: loads.FactorSet) -> loads.FactorSet:
        if at_source:
            lower = factors["permanent_favourable"] / upper
        else:
            lower = 1.0 if combination.single_source else factors["permanent_unfavourable"] / upper
        return replace(factors, factors={**factors.factors, "permanent_favourable": lower})

    return replace(
        combination,
        actions=adjusted(combination.actions),
        geotechnical_actions=adjusted(combination.geotechnical_actions),
        single_source=True,  # Stabilising and destabilising parts are told apart after the solve.
        factors_effects=True,
    )


def _in_case(request: CheckRequest, loading: Loading, runner: Runner) -> Check:
    situation, case = loading.situation, loading.case
    mode = read_mode(request, find_body(situation, request.body))
    own = own_actions(mode.body)
    # Permanent loads on the soil belong to the earth pressure, which is factored as a whole.
    through_soil = {a.name for a in situation.actions if a.kind == "permanent" and a.name not in own}
    on_actions = {name: max(k, 1.0) if k and name in through_soil else k for name, k in case.factors.items()}
    loading = Loading(situation, replace(case, factors=on_actions))
    factored = design_model(situation, on_actions, on_members=None)
    trial = Trial(Classifier(loading=loading, mode=mode, classes=request.classes), factored.model, runner)
    result, balances, mode = trial.lifted() if mode.name == "uplift" else trial.driven()
    if runner.decides and len({balance.overdesign >= 1 for balance in balances}) > 1:
        # The two solutions disagree, so the worse must not decide until they are close.
        closer = replace(runner, gap=min(runner.gap or 1.0, _CLOSE), time_limit=runner.time_limit / 4)
        result, balances, mode = replace(trial, runner=closer).driven()
    balances.sort(key=lambda balance: balance.overdesign)
    ratios = [balance.overdesign for balance in balances]
    if mode.name == "uplift" or any(balance.solution == "formula" for balance in balances):
        (verdict, basis, explanation), ratios = statics_verdict(ratios), 2 * ratios
    else:
        # A smooth back is not the real one, so the disturbing load's sign says nothing there.
        verdict, basis, explanation = balance_verdict(
            result, runner.bounds, ratios, signed=not overturning.applies(mode)
        )
    finite = [ratio if np.isfinite(ratio) else None for ratio in ratios]
    resistances = situation.combination.resistances
    used = dict.fromkeys((*_RESISTANCES[mode.name], *request.classes.values()))
    factors = (
        *action_factors(situation, effects=True),
        *factored.factors,
        *(factor(resistances, name) for name in used if name in resistances),
    )
    return Check(
        combination=situation.combination.name,
        level=2,
        method="post-factoring",
        verdict=verdict,
        basis=basis,
        upper=finite[-1] if finite else None,
        lower=finite[0] if len(finite) == 2 else None,
        measure="Rd/Ed",
        load_case=str(loading),
        status="collapse" if balances else result.status,
        explanation=explanation,
        drainage=situation.drainage,
        body=request.body or mode.body.names[0],
        mode=mode.name,
        direction=mode.direction,
        factors=tuple(dict.fromkeys(factors)),
        inputs=factored.rows,
        balances=tuple(balances),
        notes=(*_notes(mode, situation), *[_BY_HAND] * bool(balances and result.status == "unstable")),
        warnings=(*result.warnings, *_not_unique(result, mode)),
        result=result,
        _loading=loading,
    )


def _not_unique(result: dlo.Result, mode: Mode) -> Iterator[str]:
    """Equilibrium fixes the force on one face that does not yield, but not how two of them share it."""
    if result.forces is None or mode.name == "uplift" or overturning.applies(mode):
        return
    touching = dict.fromkeys(piece.interface for piece in contacts(mode.body, result.forces))
    idle = [face_names(result.forces)[name] for name in touching if not result.forces.interfaces[name].unique]
    if len(idle) > 1:
        yield (
            f"Nothing yields on {' or '.join(map(repr, idle))}, so their forces, and Rd/Ed, are one state "
            "in equilibrium among many. Rely on level 1 for this mechanism."
        )


def _notes(mode: Mode, situation: Situation) -> Iterator[str]:
    if mode.name == "bearing":
        yield (
            "The disturbing load acts along the resultant on the base, so it keeps its eccentricity "
            "and inclination."
        )
    elif mode.name == "uplift":
        coefficient = situation.project.design.uplift_friction
        yield "The body lifts clear, with the soil straight above it. " + (
            f"Friction on its sides is from K = {coefficient:g}."
            if coefficient
            else "Its sides have no friction; design.uplift_friction gives them some."
        )
    elif mode.pivot is not None:
        x, y = (round(each, 2) + 0.0 for each in mode.pivot)
        yield f"The disturbing load is a couple, and moments are about ({x:.10g}, {y:.10g})."
    elif not mode.spin:
        yield "The body is kept from turning, so that the disturbing load cannot tip it."
    if overturning.applies(mode) and mode.body.pushed_towards:
        yield (
            "It turns with a smooth back, so that soil cannot drag on its rising heel. The thrust and its "
            "friction are those of a second solve, in which it slides."
        )
