"""Runs every check of a job in every combination."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass

from . import embedded_wall, footing, rigid_wall, slope
from .combinations import Combination, Table, approach, combinations
from .ground import terms

Checks = Callable[[Table, Combination, str], dict[str, float]]

# The checks of the structure itself, and those of overall stability, which are already factors on strength.
CHECKS: dict[str, tuple[Checks, Checks]] = {
    "footing": (footing.local, footing.overall),
    "gravity_wall": (rigid_wall.local, rigid_wall.overall),
    "cantilever_wall": (rigid_wall.local, rigid_wall.overall),
    "embedded_wall": (embedded_wall.local, embedded_wall.overall),
    "slope": (lambda *_: {}, slope.overall),
}
LEAST_ON_STRENGTH, MOST_ON_STRENGTH = 0.2, 10.0


@dataclass(frozen=True)
class Calculation:
    """`ratios` holds Rd/Ed of each check that has something to resist.

    `on_strength` is the further divisor of the design strengths at which the first check of DA1/2, DA3 or the
    earthquake reaches 1. Under DA2 it counts every mode in DA3, as a collapse analysis would, although
    `ratios` takes only overall stability and member strength from DA3. A footing has none.

    `forces` is an embedded wall's design moment, and the axial force in each support.
    """

    ratios: dict[str, float]
    on_strength: float | None
    forces: dict[str, float]

    @property
    def governing(self) -> str:
        return min(self.ratios, key=self.ratios.__getitem__)

    @property
    def least(self) -> float:
        return self.ratios[self.governing]


def calculate(job: Table) -> Calculation:
    kind = next((kind for kind in CHECKS if kind in job), None)
    if kind is None:
        raise ValueError("The conventional calculation needs a footing, wall or slope")
    if kind != "footing" and job[kind].get("actions"):
        raise ValueError("The conventional calculation takes actions only on a footing")
    local, overall = CHECKS[kind]
    cases = list(itertools.product(combinations(job), terms(job)))

    ratios: dict[str, float] = {}
    forces: dict[str, float] = {}
    least_overall = MOST_ON_STRENGTH
    for combination, term in cases:
        found = local(job, combination, term)
        if combination.name == "DA3" and approach(job) != "DA3":
            found = {mode: value for mode, value in found.items() if mode.endswith("strength")}
        if combination.factors_strength:
            slips = overall(job, combination, term)
            least_overall = min([least_overall, *slips.values()])
            found |= slips
        for mode, value in found.items():
            name = f"{combination.name} {mode}" + ("" if mode == "uplift" else f", {term}")
            if value < ratios.get(name, math.inf):
                ratios[name] = value
        if kind == "embedded_wall":
            for member, force in embedded_wall.forces(job, combination, term).items():
                forces[member] = max(force, forces.get(member, 0.0))

    def stands(factor: float) -> bool:
        return all(
            value >= 1
            for combination, term in cases
            if combination.factors_strength
            for value in local(job, combination.weakened(factor), term).values()
        )

    return Calculation(ratios, None if kind == "footing" else _greatest(stands, least_overall), forces)


def _greatest(stands: Callable[[float], bool], high: float) -> float:
    """By bisection, up to `high`. It ends at LEAST_ON_STRENGTH if no strength is enough."""
    low = LEAST_ON_STRENGTH
    if high <= low or stands(high):
        return high
    while high / low > 1.0005:
        middle = math.sqrt(low * high)
        low, high = (middle, high) if stands(middle) else (low, middle)
    return low
