"""Hand checks of a footing."""

from collections.abc import Iterator
from dataclasses import dataclass

import dlo
import loads
from geo import hand
from geo.findings.rows import BENDING, HandCheck
from geo.inputs.contents import Contents
from geo.structures.common import hand_ground
from geo.structures.footing.sketch import mean_weight
from geo.structures.footing.table import StripFooting

_UNIFORM_WIDTHS = 2  # how many widths below its base a footing's mechanism may reach
_CASES = 1024


@dataclass(frozen=True)
class FootingProblem:
    """A footing on level ground, uniform below its base. `forces` are (V, H, M) at that base's centre."""

    footing: StripFooting
    formula: hand.Footing
    actions: tuple[loads.Action, ...]
    forces: dict[str, tuple[float, float, float]]
    drainage: str | None

    @property
    def unit(self) -> str:
        return "kN/m" if self.footing.length is None else "kN"

    def bearing(self, combination: loads.Combination) -> hand.FootingCheck:
        return hand.check_footing(
            self.formula, self.actions, combination, width=self.footing.width, forces=self.forces
        )

    def resultant(self, case: loads.LoadCase) -> tuple[float, float, float]:
        v, h, m = (sum(case.factors[name] * each[i] for name, each in self.forces.items()) for i in range(3))
        return v, h, m


def footing_problem(
    project: Contents, footing: StripFooting, drainage: str | None, code: str
) -> FootingProblem:
    """Raises loads.InputError where the formulae do not apply."""
    hand_ground.require_plain(project)
    if footing.slope_height:
        raise loads.InputError("The bearing formulae are for level ground.")
    below = hand_ground.layers_below(project, -footing.depth, drainage)
    reach = _UNIFORM_WIDTHS * min(footing.width, footing.length or footing.width)
    if not below or (len(below) > 1 and below[0].thickness < reach):
        raise loads.InputError(
            "The bearing formulae need uniform ground from the base to two widths below it."
        )
    ground, thickness = below[0], footing.actual_thickness
    forces = [a for a in footing.actions if a.is_force]
    fill = _overburden(project, footing, footing.depth - thickness)
    weight = (footing.unit_weight * thickness + fill) * footing.width * (footing.length or 1.0)
    own = {"weight of footing": weight} if weight else {}
    return FootingProblem(
        footing,
        hand.Footing(
            soil=ground.soil,
            depth=footing.depth,
            unit_weight=0,
            aspect=footing.length and footing.length / footing.width,
            water_depth=footing.water_depth,
            overburden=_overburden(project, footing, footing.depth),
            cu_gradient=ground.cu_gradient,
            edition="ENV" if code.startswith("ENV") else "EN",
        ),
        (*map(hand_ground.as_action, forces), *(loads.permanent(name, value) for name, value in own.items())),
        {
            a.name: (
                a.vertical,
                a.horizontal,
                a.moment - a.vertical * a.eccentricity - a.horizontal * thickness,
            )
            for a in forces
        }
        | {name: (value, 0.0, 0.0) for name, value in own.items()},
        drainage,
    )


def _overburden(project: Contents, footing: StripFooting, depth: float) -> float:
    return depth * mean_weight(project, footing, -depth) if depth > 0 else 0.0


def bearing_checks(
    problem: FootingProblem, combination: loads.Combination, result: dlo.Result | None
) -> Iterator[HandCheck]:
    """`result` is a solve in which the footing's loads, not the ground's strength, brought collapse."""
    soil, footing = problem.formula.soil.factored(combination.materials), problem.footing
    forces = result and (result.lower_forces or result.forces)
    numerical, on_resistance = None, combination.resistances["bearing"]
    if forces and "base" in forces.interfaces:
        base = forces.interfaces["base"]
        numerical = (base.effective_normal if soil.cu is None else base.normal) / on_resistance
    central = not any(h or m for _, h, m in problem.forces.values())
    common = ["It leaves out the strength of the soil above the base, which the solver counts."] * bool(
        footing.depth
    )
    common += ["It leaves out the surcharge beside the footing."] * any(
        hand_ground.surcharges(footing).values()
    )

    def resistance(method: str, value: float, reasons: list[str]) -> HandCheck:
        return HandCheck(
            method=method,
            quantity="bearing resistance",
            unit=problem.unit,
            value=value,
            combination=combination.name,
            drainage=problem.drainage,
            numerical=numerical,
            reason=" ".join(reasons + common)
            or "It is exact here, so only the solver's bracket separates the two.",
        )

    reasons = ["Its Nγ is above the exact value, by 36% at 30°."] * (soil.cu is None)
    reasons += ["Its effective width and inclination factors are approximations."] * (not central)
    reasons += ["It allows for the rise of cu with depth on the safe side."] * bool(
        problem.formula.cu_gradient
    )
    yield resistance("Annex D", problem.bearing(combination).resistance, reasons)
    dry = footing.water_depth is None or footing.water_depth >= footing.depth + footing.width
    if central and dry and not problem.formula.cu_gradient:
        strip = hand.terzaghi(
            footing.width,
            phi=soil.phi or 0.0,
            c=soil.cu or soil.c,
            unit_weight=soil.unit_weight,
            overburden=problem.formula.overburden or 0.0,
        )
        added = soil.cu is None and bool(soil.c or footing.depth)
        reasons = ["It adds terms that come from different mechanisms, which is safe."] * added
        reasons += ["Its Nγ is a fit to the exact values for a rough base."] * (soil.cu is None)
        yield resistance("Terzaghi", strip.resistance / on_resistance, reasons)


def bending_check(footing: StripFooting, combination: loads.Combination) -> Iterator[HandCheck]:
    """The footing's own weight is carried where it acts, so only the column's loads bend it."""
    forces = [action for action in footing.actions if action.is_force]

    def moment(case: loads.LoadCase) -> float:
        vertical = sum(case.factors[a.name] * a.vertical for a in forces)
        turning = sum(
            case.factors[a.name]
            * (a.moment - a.vertical * a.eccentricity - a.horizontal * footing.actual_thickness)
            for a in forces
        )
        if not vertical and not turning:
            return 0.0
        # A column that pulls up bends the footing the other way, against its weight.
        return case.effect_factor * hand.footing_moment(
            footing.width,
            vertical=abs(vertical),
            column=footing.column,
            length=footing.length,
            moment=turning,
        )

    if forces:
        actions = map(hand_ground.as_action, forces)
        worst = loads.governing(actions, combination, lambda case: -moment(case), exhaustive_up_to=_CASES)
        yield HandCheck(
            method="Linear bearing pressure",
            quantity=BENDING,
            unit="kNm/m",
            value=-worst.margin,
            combination=combination.name,
            reason="At the face of the column. The solver takes the footing as rigid, and gives no moment.",
        )
