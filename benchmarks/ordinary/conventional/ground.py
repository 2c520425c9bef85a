"""Level layers at their design strengths. Depths run down from y = 0."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .combinations import Combination, Table

Array = NDArray[np.float64]

WATER = 9.81
# A depth that nothing reaches. It is finite so that differences and interpolation stay defined.
FAR = 1e4


@dataclass(frozen=True)
class Soil:
    weight: float
    saturated: float
    tan_phi: float
    cohesion: float
    gradient: float = 0.0
    datum: float = 0.0

    @property
    def undrained(self) -> bool:
        return self.tan_phi == 0

    @property
    def phi(self) -> float:
        return math.atan(self.tan_phi)

    def cohesion_at(self, depth: ArrayLike) -> Array:
        return self.cohesion + self.gradient * np.maximum(np.subtract(depth, self.datum), 0)


def design_soil(material: Table, combination: Combination, term: str) -> Soil:
    """A soil with only one kind of strength has it in both terms."""
    weight = material.get("unit_weight", 0.0)
    saturated = material.get("saturated_unit_weight", weight)
    if "cu" in material and (term == "undrained" or "phi" not in material):
        cu, gradient = (material.get(key, 0.0) / combination.undrained for key in ("cu", "cu_gradient"))
        return Soil(weight, saturated, 0.0, cu, gradient, -material.get("cu_datum", 0.0))
    tan_phi = math.tan(math.radians(material["phi"]))
    return Soil(weight, saturated, tan_phi / combination.drained, material.get("c", 0) / combination.drained)


@dataclass(frozen=True)
class Ground:
    """The first soil continues upward without end, and rock lies below the last bottom."""

    soils: tuple[Soil, ...]
    bottoms: tuple[float, ...]

    def layers(self) -> list[tuple[Soil, float, float]]:
        return list(zip(self.soils, (-FAR, *self.bottoms[:-1]), self.bottoms, strict=True))

    def index(self, depth: ArrayLike) -> NDArray[np.intp]:
        """On a boundary it is the lower layer, whatever the rounding of summed thicknesses."""
        return np.searchsorted(self.bottoms[:-1], np.add(depth, 1e-9))

    def soil_at(self, depth: float) -> Soil:
        return self.soils[self.index(depth)]

    def strength(self, depth: Array) -> tuple[Array, Array]:
        """tan φ and cohesion."""
        index = self.index(depth)
        tan_phi = np.array([soil.tan_phi for soil in self.soils])[index]
        return tan_phi, np.choose(index, [soil.cohesion_at(depth) for soil in self.soils])

    def column(self, top: ArrayLike, bottom: ArrayLike, water: ArrayLike) -> Array:
        """The total weight of the soil between two depths, on unit area."""
        total = np.zeros(())
        for soil, upper, lower in self.layers():
            start, end = np.maximum(top, upper), np.minimum(bottom, lower)
            wet = np.maximum(end - np.maximum(start, water), 0)
            total = total + soil.weight * np.maximum(end - start, 0) + (soil.saturated - soil.weight) * wet
        return total

    def vertical_stress(self, surface: ArrayLike, depth: ArrayLike, water: ArrayLike) -> Array:
        """Total, with any free water above the surface."""
        return self.column(surface, depth, water) + pore_pressure(np.minimum(surface, depth), water)

    def backfilled(self, fill: Soil, depth: float) -> "Ground":
        below = [(soil, bottom) for soil, _, bottom in self.layers() if bottom > depth]
        return Ground((fill, *(soil for soil, _ in below)), (depth, *(bottom for _, bottom in below)))


def pore_pressure(depth: ArrayLike, water: ArrayLike) -> Array:
    return WATER * np.maximum(np.subtract(depth, water), 0)


def design_ground(job: Table, combination: Combination, term: str) -> Ground:
    layers = job["layers"]
    soils = tuple(design_soil(job["materials"][layer["material"]], combination, term) for layer in layers)
    return Ground(soils, tuple(np.cumsum([layer.get("thickness", FAR) for layer in layers]).tolist()))


def terms(job: Table) -> list[str]:
    materials = job["materials"].values()
    if any("cu" in material and "phi" in material for material in materials):
        return ["drained", "undrained"]
    return ["undrained" if any("cu" in material for material in materials) else "drained"]
