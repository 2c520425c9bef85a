"""From data to design values: reliability, partial factors, test results and resistance formats."""

from loads.calibration.formats import design_resistance, design_strength, timber_kmod
from loads.calibration.models import ModelEvaluation, evaluate_model, evaluate_model_statistics
from loads.calibration.reliability import failure_probability, material_factor, reliability_index
from loads.calibration.samples import cautious_mean, characteristic_value, design_value

__all__ = [
    "ModelEvaluation",
    "cautious_mean",
    "characteristic_value",
    "design_resistance",
    "design_strength",
    "design_value",
    "evaluate_model",
    "evaluate_model_statistics",
    "failure_probability",
    "material_factor",
    "reliability_index",
    "timber_kmod",
]
