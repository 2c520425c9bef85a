"""What lies beside a structure: banks, surcharge and water."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .combinations import Combination, Table
from .ground import FAR, Array


@dataclass(frozen=True)
class Bank:
    """Ground that rises behind, or falls in front, and then levels off. The angle is in radians."""

    angle: float = 0.0
    height: float = 0.0

    @property
    def run(self) -> float:
        return self.height / math.tan(self.angle) if self.angle else 0.0

    def offset(self, distance: ArrayLike) -> Array:
        """How far it has risen or fallen at a distance from its start."""
        return np.clip(np.multiply(distance, math.tan(self.angle)), 0, self.height)

    def beyond(self, distance: float) -> "Bank":
        left = self.height - float(self.offset(distance))
        return Bank(self.angle, left) if left > 0 else Bank()


LEVEL = Bank()


@dataclass(frozen=True)
class Surcharge:
    """A pressure between two plan distances."""

    pressure: float = 0.0
    start: float = 0.0
    end: float = FAR

    def shifted(self, distance: float) -> "Surcharge":
        return Surcharge(self.pressure, self.start + distance, self.end + distance)

    def beyond(self, distance: float) -> "Surcharge":
        """The part past a distance, measured from there."""
        return Surcharge(self.pressure, max(self.start - distance, 0), max(self.end - distance, 0))

    def force(self, left: ArrayLike, right: ArrayLike) -> Array:
        return self.pressure * np.maximum(np.minimum(right, self.end) - np.maximum(left, self.start), 0)


def bank(structure: Table, key: str) -> Bank:
    """One without end stops well short of FAR, the water depth of dry ground."""
    angle = structure.get(key, 0.0)
    return Bank(math.radians(angle), structure.get(f"{key}_height", FAR / 10)) if angle else LEVEL


def design_surcharge(structure: Table, combination: Combination) -> Surcharge:
    start = structure.get("surcharge_setback", 0.0)
    pressure = structure.get("surcharge", 0.0) * combination.surcharge
    return Surcharge(pressure, start, start + structure.get("surcharge_width", FAR))


def water_depths(structure: Table, ground_in_front: float) -> tuple[float, float]:
    """Behind and in front."""
    behind = structure.get("water_depth", FAR)
    return behind, structure.get("water_depth_in_front", max(behind, ground_in_front))
