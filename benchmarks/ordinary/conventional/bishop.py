"""Bishop's simplified method, for many circles at once."""

from dataclasses import dataclass

import numpy as np

from .combinations import Combination
from .ground import WATER, Array, pore_pressure
from .section import Section

SLICES = 24
# Shallower slips are left to the infinite slope: at a surcharge's edge on sand, their factor has no floor.
LEAST_DEPTH = 1.0


@dataclass(frozen=True)
class Circles:
    """Columns, one row a circle: the centre's x and depth, the radius, and the x of the arc's ends."""

    x: Array
    depth: Array
    radius: Array
    left: Array
    right: Array

    def arc(self, x: Array) -> Array:
        return self.depth + np.sqrt(np.maximum(self.radius**2 - (x - self.x) ** 2, 0))


def bishop(section: Section, circles: Circles, combination: Combination) -> Array:
    """The factor on strength of each circle, or infinity for one that cannot slip."""
    edges = _slice_edges(section, circles)
    x, width = (edges[:, 1:] + edges[:, :-1]) / 2, np.diff(edges)
    angles = np.arcsin(np.clip((edges - circles.x) / circles.radius, -1, 1))
    inclination = (angles[:, 1:] + angles[:, :-1]) / 2
    sin, cos = np.sin(inclination), np.cos(inclination)
    base, top, water = circles.arc(x), section.surface_at(x), section.water_at(x)

    block = section.block
    under = (x > block.left) & (x < block.right) if block else np.zeros(x.shape, bool)
    if block:
        top = np.where(under, block.depth, top)
    soil = section.ground.column(top, base, water)
    tan_phi, cohesion = section.ground.strength(base)
    if block and section.behind:
        filled = x >= block.right
        soil = np.where(filled, section.behind.column(top, base, water), soil)
        tan_phi, cohesion = np.where(filled, section.behind.strength(base), (tan_phi, cohesion))

    buried = base > top
    soil = soil * width
    load = section.surcharge.force(edges[:, :-1], edges[:, 1:]) * (buried & ~under)
    free_water = pore_pressure(np.minimum(top, base), water) * width * ~under
    weight = (1 - combination.kv) * (soil + load) + free_water
    inertia = soil * ((top + base) / 2 - circles.depth) + load * (top - circles.depth)
    driving = (weight * (x - circles.x) + combination.kh * inertia).sum(1, keepdims=True)
    driving += _water_thrust(section, circles, circles.right) - _water_thrust(section, circles, circles.left)
    if block:
        driving += block.moment - block.weight * circles.x - block.push * circles.depth
        weight = weight + under * width * block.weight / (block.right - block.left)

    effective = np.maximum(weight - pore_pressure(base, water) * width, 0)
    strength = (cohesion * circles.radius * np.diff(angles) * cos + effective * tan_phi) * buried
    strength *= circles.radius / np.maximum(driving, 1e-9)
    factor = np.full_like(driving, 1.5)
    for _ in range(12):
        # Friction at a steep exit would otherwise grow without limit.
        m_alpha = np.maximum(cos + sin * tan_phi / factor, np.minimum(cos, 0.2))
        factor = np.maximum((strength / m_alpha).sum(1, keepdims=True), 1e-3)

    possible = (driving[:, 0] > 1e-6) & ((base - top).max(1) >= LEAST_DEPTH)
    return np.where(possible & (base.max(1) <= section.ground.bottoms[-1]), factor[:, 0], np.inf)


def _slice_edges(section: Section, circles: Circles) -> Array:
    """Equal angles, and an edge wherever the surface, the load or the soil on the arc changes."""
    first, last = (
        np.arcsin(np.clip((end - circles.x) / circles.radius, -1, 1)) for end in (circles.left, circles.right)
    )
    edges = [circles.x + circles.radius * np.sin(first + (last - first) * np.linspace(0, 1, SLICES + 1))]
    breaks = [x for x, _ in section.surface[1:-1]]
    boundaries = set(section.ground.bottoms[:-1])
    if section.block:
        breaks += [section.block.left, section.block.right]
    if section.behind:
        boundaries |= set(section.behind.bottoms[:-1])
    edges.append(np.tile(breaks, (len(circles.x), 1)))
    for boundary in boundaries:
        half = np.sqrt(np.maximum(circles.radius**2 - (boundary - circles.depth) ** 2, 0))
        edges += [circles.x - half, circles.x + half]
    return np.sort(np.clip(np.hstack(edges), circles.left, circles.right))


def _water_thrust(section: Section, circles: Circles, end: Array) -> Array:
    """The moment about the centre of the water that stands above an end of the arc."""
    depth = circles.arc(end)
    head = np.maximum(depth - section.water_at(end), 0)
    return WATER * head**2 / 2 * (depth - head / 3 - circles.depth)
