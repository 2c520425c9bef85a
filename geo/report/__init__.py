"""A calculation as one HTML page, or as the display of a notebook cell."""

import os

from geo.atomic import write_whole
from geo.records.assessment import AssessmentRecord
from geo.records.solution import SolutionRecord
from geo.report.page import render

__all__ = ["notebook_html", "write_report"]


def write_report(outcome: SolutionRecord | AssessmentRecord, path: str | os.PathLike[str]) -> None:
    """Write the whole calculation as one self-contained HTML file, whole or not at all."""
    write_whole(path, render("report.html", outcome).encode("utf-8", "replace"))


def notebook_html(outcome: SolutionRecord | AssessmentRecord) -> str:
    """The verdict, the warnings and the governing mechanism, as a fragment of HTML."""
    return render("notebook.html", outcome)
