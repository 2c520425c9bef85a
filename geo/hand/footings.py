"""A footing checked and sized by Annex D, over every load case of a combination."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import loads
from geo.hand.bearing import Bearing, annex_d_drained, annex_d_undrained, mean_strength
from geo.hand.ground import WATER, Soil, cohesion, head, wet_weight
from geo.hand.ranges import one_of, positive, within

Forces = Mapping[str, tuple[float, float, float]]

_WEIGHT, _UPLIFT = "footing and backfill", "water under the footing"
_NARROWEST, _WIDEST = 0.01, 100.0


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A footing of a width still to be chosen, on uniform soil.

    `unit_weight` is the mean of the footing and the fill over it; give 0 if their weight is an action.
    `aspect` is a pad's length over its width; a strip has none. `overburden` is the total stress at the
    level of the base, if other soil lies above it. `cu_gradient` is in kPa per metre below the base.
    """

    soil: Soil
    depth: float
    unit_weight: float
    aspect: float | None = None
    water_depth: float | None = None
    water_unit_weight: float = WATER
    edition: Literal["EN", "ENV"] = "EN"
    overburden: float | None = None
    cu_gradient: float = 0.0

    def __post_init__(self) -> None:
        within("depth", self.depth, 0)
        within("unit_weight", self.unit_weight, 0)
        positive("water_unit_weight", self.water_unit_weight)
        one_of("edition", self.edition, "EN", "ENV")
        within("cu_gradient", self.cu_gradient)
        if self.overburden is not None:
            within("overburden", self.overburden, 0)
        if self.aspect is not None:
            positive("aspect", self.aspect)
        if self.water_depth is not None:
            within("water_depth", self.water_depth, 0)


@dataclass(frozen=True, kw_only=True)
class FootingCheck:
    """The governing case. `overdesign` is `resistance` over `vertical`, both at design values."""

    width: float
    overdesign: float
    vertical: float
    resistance: float
    case: loads.LoadCase
    bearing: Bearing | None
    notes: tuple[str, ...]


def check_footing(
    footing: Footing,
    actions: Iterable[loads.Action],
    combination: loads.Combination,
    *,
    width: float,
    forces: Forces | None = None,
) -> FootingCheck:
    """Vd ≤ Rd (EN 1997-1 6.5.2).

    An action's value is a central downward force, unless `forces` has its (V, H, M) at the base's centre.
    """
    positive("width", width)
    area = width if footing.aspect is None else width**2 * footing.aspect
    every = [*actions]
    if footing.unit_weight * footing.depth:
        every.append(loads.permanent(_WEIGHT, footing.unit_weight * footing.depth * area))
    if footing.soil.cu is None and (pore := _pore_pressure(footing)):
        every.append(loads.permanent(_UPLIFT, -pore * area, geotechnical=True))
    components = _components(every, forces or {})
    gradient = footing.cu_gradient and footing.cu_gradient / combination.materials["cu"]
    design = replace(footing, soil=footing.soil.factored(combination.materials), cu_gradient=gradient)

    def check(case: loads.LoadCase) -> FootingCheck:
        v, h, m = (sum(f * components[name][axis] for name, f in case.factors.items()) for axis in range(3))
        bearing = bearing_of(design, width, v, h, m) if v > 0 else None
        resistance = bearing.resistance / combination.resistances["bearing"] if bearing else 0.0
        lifts = bearing is None and any((v, h, m))
        notes = bearing.notes if bearing else ("Nothing holds the footing down.",) * lifts
        return FootingCheck(
            width=width,
            overdesign=resistance / (v * case.effect_factor) if bearing else 0.0 if lifts else math.inf,
            vertical=v * case.effect_factor,
            resistance=resistance,
            case=case,
            bearing=bearing,
            notes=notes + case.notes,
        )

    found = loads.governing(every, combination, lambda case: check(case).overdesign, exhaustive_up_to=1024)
    worst = check(found.case)
    notes = list(worst.notes)
    if not found.exhaustive:
        notes.append("The load cases were searched, not all tried.")
    if combination.expression == "seismic":
        notes.append("Annex D leaves out the inertia of the soil, which lowers the resistance.")
    return replace(worst, notes=tuple(notes))


def least_footing_width(
    footing: Footing,
    actions: Iterable[loads.Action],
    combinations: Iterable[loads.Combination],
    *,
    forces: Forces | None = None,
) -> FootingCheck:
    """The governing check at the least width whose bearing resistance passes every combination."""
    actions, combinations = tuple(actions), tuple(combinations)
    if not combinations:
        raise loads.InputError("No combination is given. Pass, say, loads.design_code().approach('DA1').")

    def worst(width: float) -> FootingCheck:
        checks = (check_footing(footing, actions, each, width=width, forces=forces) for each in combinations)
        return min(checks, key=lambda check: check.overdesign)

    failing, passing = 0.0, worst(_NARROWEST)
    if passing.overdesign >= 1:
        raise loads.InputError(f"A width of {_NARROWEST:g} m passes. Check that the actions are in kN.")
    while passing.overdesign < 1:
        if passing.width >= _WIDEST:
            raise loads.InputError(
                f"No width up to {_WIDEST:g} m passes {passing.case}. Lessen the load or found it deeper."
            )
        failing, passing = passing.width, worst(min(_WIDEST, 1.5 * passing.width))
    # Bisection, since the resistance jumps where the base starts to slide, and the answer must itself pass.
    while passing.width - failing > 1e-6 * passing.width:
        trial = worst((failing + passing.width) / 2)
        failing, passing = (failing, trial) if trial.overdesign >= 1 else (trial.width, passing)
    return passing


def _components(actions: list[loads.Action], forces: Forces) -> Forces:
    components = {action.name: (action.value, 0.0, 0.0) for action in actions}
    for name, force in forces.items():
        if name not in components:
            raise loads.InputError(f"forces names {name!r}; the actions are: {', '.join(components)}.")
        if len(force) != 3:
            raise loads.InputError(f"forces[{name!r}] is {force!r}; give (vertical, horizontal, moment).")
        for value in force:
            within(f"forces[{name!r}]", value)
    return {**components, **forces}


def _pore_pressure(footing: Footing) -> float:
    return footing.water_unit_weight * head(footing.depth, footing.water_depth)


def bearing_of(footing: Footing, width: float, vertical: float, horizontal: float, moment: float) -> Bearing:
    soil, water = footing.soil, footing.water_unit_weight
    length = None if footing.aspect is None else width * footing.aspect
    overburden, unit_weight = soil.unit_weight * footing.depth, soil.unit_weight
    if footing.water_depth is not None:
        wet = wet_weight(soil, water)
        overburden += (wet - soil.unit_weight) * head(footing.depth, footing.water_depth)
        # The mean effective weight over one width below the base, about as deep as the mechanism goes.
        reach = min(width, length or width)
        drowned = min(1.0, head(footing.depth + reach, footing.water_depth) / reach)
        unit_weight += drowned * (wet - water - soil.unit_weight)
    if footing.overburden is not None:
        overburden = footing.overburden
    if soil.phi is None:
        narrowest = min(max(0.0, width - 2 * abs(moment) / vertical), length or width)
        return annex_d_undrained(
            width,
            cu=mean_strength(cohesion(soil), footing.cu_gradient, narrowest),
            overburden=overburden,
            length=length,
            vertical=vertical,
            horizontal=horizontal,
            moment=moment,
        )
    return annex_d_drained(
        width,
        phi=soil.phi,
        c=soil.c,
        unit_weight=unit_weight,
        overburden=overburden - _pore_pressure(footing),
        length=length,
        vertical=vertical,
        horizontal=horizontal,
        moment=moment,
        edition=footing.edition,
    )
