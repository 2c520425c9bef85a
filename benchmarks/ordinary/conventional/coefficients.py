"""Horizontal earth pressure coefficients on a vertical face. Angles are in radians.

`tilt` is the angle by which an earthquake turns the body force, in the direction that does harm.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from .ground import Array


def active_coefficient(phi: float, delta: float, rise: float = 0.0, tilt: ArrayLike = 0.0) -> Array:
    """Mononobe-Okabe, which is Coulomb with no tilt. EN 1998-5 drops the root where it has no value."""
    tilt = np.minimum(tilt, math.radians(85) - delta)
    spare = np.maximum(np.sin(phi - rise - tilt), 0)
    root = np.sqrt(math.sin(phi + delta) * spare / (np.cos(delta + tilt) * math.cos(rise)))
    return math.cos(delta) * np.cos(phi - tilt) ** 2 / (np.cos(tilt) * np.cos(delta + tilt) * (1 + root) ** 2)


def passive_coefficient(phi: float, delta: float, fall: float = 0.0, tilt: ArrayLike = 0.0) -> Array:
    """The stress fan of Annex C, turned for falling ground and for an earthquake."""
    sin_phi = math.sin(phi)
    lean = np.minimum(np.add(fall, tilt), phi)
    at_wall = math.cos(delta) * (math.cos(delta) + math.sqrt(max(sin_phi**2 - math.sin(delta) ** 2, 0)))
    at_surface = np.cos(lean) - np.sqrt(np.maximum(sin_phi**2 - np.sin(lean) ** 2, 0))
    fan = math.asin(min(math.sin(delta) / sin_phi, 1)) + delta
    fan = fan - np.arcsin(np.minimum(np.sin(lean) / sin_phi, 1)) - lean + 2 * np.minimum(tilt, phi)
    return at_wall / at_surface * np.exp(fan * math.tan(phi)) * math.cos(fall) / np.cos(np.minimum(tilt, phi))


def cohesion_coefficient(coefficient: ArrayLike, roughness: float) -> Array:
    """Annex C.1, with the adhesion at roughness × c."""
    return min(2 * math.sqrt(1 + roughness), 2.56) * np.sqrt(coefficient)
