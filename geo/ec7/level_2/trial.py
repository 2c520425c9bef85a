"""Driving one body to failure in one load case, and reading the forces on it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

import dlo
import loads
from geo.analysis.runner import Runner
from geo.ec7.bodies.body import Body
from geo.ec7.bodies.wrenches import Wrench, contacts, member_forces, own_actions, water_forces, wrench
from geo.ec7.level_2 import overturning, uplift
from geo.ec7.modes.balance import Classifier
from geo.ec7.modes.mode import DISTURBING, Mode, disturbed, with_found_pivot
from geo.findings.rows import Balance

_IMBALANCE = 1e-2  # the most by which the forces on a body may fail to balance, as a share of their sum


@dataclass(frozen=True, eq=False)
class Trial:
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
