"""Level 2: solve with unfactored effects, then factor the forces on the body's faces."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

import numpy as np

import dlo
import loads
from geo.analysis.runner import Runner
from geo.ec7 import overturning, uplift
from geo.ec7.balance import Classifier
from geo.ec7.bodies import Body
from geo.ec7.cases import Loading, governing_case
from geo.ec7.factoring import action_factors, design_model, factor
from geo.ec7.modes import DISTURBING, Mode, disturbed, is_at_source, read_mode, with_found_pivot
from geo.ec7.situation import Situation
from geo.ec7.verdicts import balance_verdict, statics_verdict
from geo.ec7.wrenches import Wrench, contacts, member_forces, own_actions, water_forces, wrench
from geo.errors import ProjectError, match_name
from geo.labels import face_names
from geo.outcomes.check import Check
from geo.outcomes.tables import Balance
from geo.project.settings import CheckRequest

_IMBALANCE = 1e-2  # the most by which the forces on a body may fail to balance, as a share of their sum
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
    trial = _Trial(Classifier(loading=loading, mode=mode, classes=request.classes), factored.model, runner)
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


@dataclass(frozen=True, eq=False)
class _Trial:
    """One body driven to failure in one load case."""

    classifier: Classifier
    model: dlo.Model  # with the factors that come before the solve
    runner: Runner

    def lifted(self) -> tuple[dlo.Result, list[Balance], Mode]:
        mode, balance = self.classifier.mode, uplift.uplift_balance(self.classifier, self.model)
        if balance is None:
            return dlo.Result(model=self.model, factor_on=(DISTURBING,), status="locked"), [], mode
        return self._solve(uplift.free_body(mode.body, balance), "uplift"), [balance], mode

    def driven(self) -> tuple[dlo.Result, list[Balance], Mode]:
        mode, model, push = self.classifier.mode, self.model, self.classifier.mode.unit_push
        if mode.name == "bearing":
            push = _line_of_thrust(
                model, mode, self.classifier.loading.case.factors, self.runner, self._label
            )
        if overturning.applies(mode):
            model = overturning.with_smooth_back(model, mode)
        result = self._solve(disturbed(model, mode, push), mode.name)
        if (
            result.status == "unstable"
            and overturning.applies(mode)
            and mode.pivot == mode.body.toe(-mode.spin)
        ):
            return result, self._overturning_by_hand(), mode
        if result.status != "collapse" or result.mechanism is None:
            return result, [], mode
        mode = with_found_pivot(mode, result.mechanism)
        slid = overturning.sliding_model(self.model, mode) if overturning.applies(mode) else None
        is_draft = self.runner.accuracy == "draft" and self.runner.gap is None
        for_thrust = replace(self, runner=replace(self.runner, enough=-math.inf)) if is_draft else self
        active = None if slid is None else for_thrust._solve(slid, "thrust")
        sliding = (active.lower_forces or active.forces) if active else None
        share, balances = float(push @ mode.motion), []
        if result.forces is not None and result.upper is not None:
            balances.append(self._balance(mode, "mechanism", result.forces, result.upper * share, sliding))
        if result.lower_forces is not None and result.lower is not None:
            balances.append(
                self._balance(mode, "stress field", result.lower_forces, result.lower * share, sliding)
            )
        if not balances:
            raise dlo.SolverError(f"{self._label}: the solver gave no forces on {mode.body.names[0]!r}.")
        return result, balances, mode

    def _overturning_by_hand(self) -> list[Balance]:
        """Ground that fails elsewhere, perhaps only for the smooth back, is for level 1 to judge."""
        from geo.ec7.conventional.standing import standing_body

        mode = self.classifier.mode
        try:
            return [standing_body(self.classifier.loading, mode.body.names).overturning(-mode.spin)]
        except loads.InputError:
            return []

    @property
    def _label(self) -> str:
        return f"{self.classifier.loading.situation.combination.name} level 2, {self.classifier.mode.name}"

    def _solve(self, model: dlo.Model, motion: str) -> dlo.Result:
        mode = self.classifier.mode
        family = (motion, mode.direction, mode.body.names)
        return self.runner.solve(model, (DISTURBING,), label=self._label, family=family, allow_negative=True)

    def _balance(
        self,
        mode: Mode,
        solution: Literal["mechanism", "stress field"],
        forces: dlo.Forces,
        push: float,
        sliding: dlo.Forces | None,
    ) -> Balance:
        body, classifier = mode.body, replace(self.classifier, mode=mode)
        pieces, held = list(contacts(body, forces)), member_forces(body, forces)
        free_water = list(water_forces(body, only_free=True))
        if body.is_guided:
            on_actions = classifier.loading.case.factors
            own = (force * on_actions[name] for name, force in own_actions(body).items())
            everything = (*own, *held.values(), *free_water, *(piece.total for piece in pieces))
            _require_balance(body, [push, *(float(force @ mode.motion) for force in everything)])
        if overturning.applies(mode):
            pieces = overturning.at_active_pressure(mode, forces, sliding)
        return classifier.balance(
            solution, [*classifier.contacts(pieces, free_water), *classifier.members(held)], push
        )


def _require_balance(body: Body, shares: list[float]) -> None:
    if abs(sum(shares)) > _IMBALANCE * sum(map(abs, shares)):
        raise dlo.SolverError(
            f"The forces on {body.names[0]!r} do not balance in this direction. "
            "A restraint or a smooth support may be carrying some of them."
        )


def _line_of_thrust(
    model: dlo.Model, mode: Mode, on_actions: Mapping[str, float], runner: Runner, label: str
) -> Wrench:
    """A unit load along the resultant that the base carries.

    Any other disturbing load would change the eccentricity and inclination, and so the resistance.
    """
    body = mode.body
    thrust = sum((each * on_actions[name] for name, each in own_actions(body).items()), np.zeros(3))
    side = body.retains_towards
    if side or body.wet_edges:
        # Earth and water pressures come from a trial that moves the body the way they push it.
        (left, _), (right, _) = body.toe(-1), body.toe(1)
        nudge = wrench(body, ((left + right) / 2, body.bottom), (side, 0.0) if side else (0.0, -1.0))
        trial = replace(runner.screening, bounds="both", enough=-math.inf).solve(
            disturbed(model, mode, nudge, guided=False),
            (DISTURBING,),
            label=label,
            family="thrust",
            allow_negative=True,
        )
        forces, push = (
            (trial.lower_forces, trial.lower) if trial.lower_forces else (trial.forces, trial.upper)
        )
        if forces is not None and push is not None:
            behind = {-1.0: "right", 1.0: "left"}.get(side)
            resisting = (
                piece.total if piece.undrained else piece.total - piece.water
                for piece in contacts(body, forces)
                if piece.face == "base"
                or (piece.is_steep and not (body.pushed_towards and piece.face == behind))
            )
            thrust = -push * nudge - sum(resisting, np.zeros(3))
    down = float(thrust @ mode.motion)
    return thrust / down if down > 0 else mode.unit_push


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
