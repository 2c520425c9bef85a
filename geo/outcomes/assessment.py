"""The outcomes of `check` and `size`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from geo.outcomes import serial
from geo.outcomes.check import Check, Verdict
from geo.outcomes.tables import Demand, Factor, HandCheck, Omission, design_set
from geo.project.project import Project

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Dimension = Literal["width", "embedment", "strength"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Assessment:
    """The Eurocode 7 verdict, and the checks behind it."""

    project: Project = field(repr=False)
    code: str
    approach: str | None  # None if the project lists its checks and names no approach
    accuracy: str
    bounds: str
    checks: tuple[Check, ...] = field(repr=False)
    omitted: tuple[Omission, ...] = field(default=(), repr=False)
    # What each member needs in each combination and stage.
    demands: tuple[Demand, ...] = field(default=(), repr=False)
    hand_checks: tuple[HandCheck, ...] = field(default=(), repr=False)
    notes: tuple[str, ...] = field(default=(), repr=False)  # assumptions, such as the over-dig
    warnings: tuple[str, ...] = ()  # those of the checks included
    cautions: tuple[str, ...] = ()  # the warnings that qualify the verdict itself
    version: str = field(repr=False)
    input_hash: str = field(repr=False)

    @property
    def governing(self) -> Check:
        """The check with the worst verdict and, among those, the least over-design factor."""
        return min(self.checks, key=lambda check: check.severity)

    @property
    def verdict(self) -> Verdict:
        return self.governing.verdict

    @property
    def upper_bound_only(self) -> bool:
        """Whether this is a pass that rests, in some check, on an upper bound alone."""
        return self.verdict == "pass" and any(check.basis == "upper bound only" for check in self.checks)

    @property
    def complete(self) -> bool:
        """Whether every check that applies was run."""
        return not any(omission.applies for omission in self.omitted)

    @property
    def design_set(self) -> list[Demand]:
        """The demand that governs each member: the values to build to."""
        return design_set(self.demands)

    @property
    def factors(self) -> tuple[Factor, ...]:
        """Every factor that a check used, once."""
        return tuple(dict.fromkeys(factor for check in self.checks for factor in check.factors))

    def plot(self) -> "Figure":
        """The mechanism of the governing check."""
        return self.governing.plot()

    def to_json(self) -> dict[str, Any]:
        """What `slipline check --json` prints."""
        return serial.assessment(self)

    def _repr_html_(self) -> str:
        from geo.report import notebook_html

        return notebook_html(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sizing:
    """The least size that passes every check. `assessment` is the full check at that size."""

    dimension: Dimension
    value: float
    unit: str
    governs_size: str  # the name of a check
    governs_strength: str | None  # the combination with the greatest design moment
    design_moment: float | None
    assessment: Assessment = field(repr=False)

    def plot(self) -> "Figure":
        return self.assessment.plot()

    def to_json(self) -> dict[str, Any]:
        """What `slipline size --json` prints."""
        keys = ("dimension", "value", "unit", "governs_size", "governs_strength", "design_moment")
        return {key: getattr(self, key) for key in keys} | self.assessment.to_json()

    def _repr_html_(self) -> str:
        return f"<p>Least {self.dimension}: {self.value:g} {self.unit}</p>{self.assessment._repr_html_()}"
