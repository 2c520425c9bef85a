"""Actions, partial factors and load combinations to the Eurocodes. Units are kN, m, kPa and degrees."""

from loads import calibration, earthquake, gravity, snow, wind
from loads.actions import Action, accidental, permanent, prestress, seismic, variable
from loads.cases import LoadCase, load_cases
from loads.design_codes import CODES, DesignCode, design_code
from loads.envelopes import Envelope, envelope
from loads.errors import InputError, MissingFactorError
from loads.factors import Combination, FactorSet, PsiTable
from loads.search import Governing, governing
from loads.text import read_text

__all__ = [
    "CODES",
    "Action",
    "Combination",
    "DesignCode",
    "Envelope",
    "FactorSet",
    "Governing",
    "InputError",
    "LoadCase",
    "MissingFactorError",
    "PsiTable",
    "accidental",
    "calibration",
    "design_code",
    "earthquake",
    "envelope",
    "governing",
    "gravity",
    "load_cases",
    "permanent",
    "prestress",
    "read_text",
    "seismic",
    "snow",
    "variable",
    "wind",
]
