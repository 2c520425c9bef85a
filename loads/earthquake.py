"""The ENV 1998-1-1:1994 spectra, and pseudo-static coefficients. Accelerations are fractions of g."""

import math
from dataclasses import dataclass

from loads.errors import look_up, within
from loads.tables import interpolate

__all__ = ["PseudoStatic", "design_spectrum", "elastic_spectrum", "pseudo_static"]

# (S, TB, TC) by soil class, as given by Elnashai (1996).
_SOILS = {"A": (1.0, 0.10, 0.40), "B": (1.0, 0.15, 0.60), "C": (0.9, 0.20, 0.80)}
_AMPLIFICATION = 2.5
_TD = 3.0


@dataclass(frozen=True)
class PseudoStatic:
    """Magnitudes. Apply `kh` in the unfavourable direction, and `kv` both up and down."""

    kh: float
    kv: float


def elastic_spectrum(
    period: float, *, acceleration: float, soil: str, damping: float = 5.0, vertical: bool = False
) -> float:
    """Se(T), with `damping` in per cent of critical (ENV 1998-1-1 4.2.2)."""
    correction = max(0.7, math.sqrt(7 / (2 + within("damping", damping, 0.5, 30, unit="per cent"))))
    shape = _shape(period, soil, correction * _AMPLIFICATION, 1, 2)
    return _ground(acceleration) * shape * _component(period, vertical)


def design_spectrum(
    period: float, *, acceleration: float, soil: str, behaviour: float, vertical: bool = False
) -> float:
    """Sd(T) for the behaviour factor q (ENV 1998-1-1 4.2.4)."""
    shape = _shape(period, soil, _AMPLIFICATION / within("behaviour", behaviour, 1, 8), 2 / 3, 5 / 3)
    # With q up to 8 the plateau is above this floor, so it binds only on the falling branches.
    return _ground(acceleration) * max(0.2, shape) * _component(period, vertical)


def pseudo_static(
    acceleration: float, *, soil_factor: float, reduction: float, vertical_ratio: float
) -> PseudoStatic:
    """kh = αS/r, with r = 2 for a slope; kv = 0.5 kh if avg/ag > 0.6, else 0.33 kh (EN 1998-5 7.3.2.2)."""
    kh = _ground(acceleration) * within("soil_factor", soil_factor, 0.9, 2.6)
    kh /= within("reduction", reduction, 1, 2)
    return PseudoStatic(kh, kh * (0.5 if within("vertical_ratio", vertical_ratio, 0, 2) > 0.6 else 0.33))


def _ground(acceleration: float) -> float:
    return within("acceleration", acceleration, 0, 1, unit="(a fraction of g, not m/s²)")


def _shape(period: float, soil: str, plateau: float, first_decay: float, second_decay: float) -> float:
    factor, tb, tc = look_up("soil class", soil, _SOILS)
    if within("period", period, 0, unit="s") <= tc:
        return factor * interpolate(period, (0, 1.0), (tb, plateau))
    decay = math.pow(tc / min(period, _TD), first_decay) * math.pow(_TD / max(period, _TD), second_decay)
    return factor * plateau * decay


def _component(period: float, vertical: bool) -> float:
    return interpolate(period, (0.15, 0.7), (0.5, 0.5)) if vertical else 1.0
