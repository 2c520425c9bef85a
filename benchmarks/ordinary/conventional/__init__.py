"""EN 1997-1:2004 as a checker does it by spreadsheet. It shares no code with the solver."""

from .calculation import Calculation, calculate

__all__ = ["Calculation", "calculate"]
