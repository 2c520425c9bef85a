"""What `solve`, `check` and `size` return: records that can also show themselves in a notebook."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from geo.records.assessment import AssessmentRecord
from geo.records.solution import SolutionRecord
from geo.structures.common.kind import Dimension

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _shown(record: SolutionRecord | AssessmentRecord) -> str:
    from geo.report import notebook_html  # It is slow to import.

    return notebook_html(record)


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution(SolutionRecord):
    """The collapse factor at characteristic values."""

    def _repr_html_(self) -> str:
        return _shown(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Assessment(AssessmentRecord):
    """The Eurocode 7 verdict, and the checks behind it."""

    def _repr_html_(self) -> str:
        return _shown(self)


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
