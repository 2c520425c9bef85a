"""The extremes of an effect that is linear in the actions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from loads.actions import Action
from loads.cases import CaseSpace, LoadCase
from loads.factors import Combination


@dataclass(frozen=True, kw_only=True)
class Envelope:
    maximum: float
    maximum_case: LoadCase
    minimum: float
    minimum_case: LoadCase


def envelope(
    actions: Iterable[Action],
    combination: Combination | str,
    *,
    effects: Mapping[str, float] | None = None,
) -> Envelope:
    """The exact extremes of Σ factor × effect, without listing the cases (EN 1990 6.4.3, 6.5.3).

    `effects` gives each action's characteristic effect by name; by default it is the action's value.
    An action with a declared `effect` keeps that factor at both extremes.
    """
    space = CaseSpace(actions, combination)
    if effects is None:
        effects = {action.name: action.value for action in space.actions}
    effects = space.per_action("effects", effects)
    maximum, upper = space.greatest(effects)
    negated, lower = space.greatest({name: -value for name, value in effects.items()})
    return Envelope(
        maximum=maximum,
        maximum_case=space.case(*upper),
        minimum=0.0 - negated,
        minimum_case=space.case(*lower),
    )
