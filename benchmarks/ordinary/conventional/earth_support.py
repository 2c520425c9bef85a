"""Limit equilibrium of an embedded wall: fixed earth, free earth, or a hinge at the lower of two supports."""

from dataclasses import dataclass

import numpy as np

from .bearing import ratio
from .ground import Array

# Fixed earth support adds a fifth to the embedment, for the reaction below the pivot.
TOE_ALLOWANCE = 1.2


@dataclass(frozen=True)
class Loading:
    """Forces on thin strips, which go on below the toe in case the wall is too short to balance."""

    depth: Array
    size: Array
    driving: Array
    resisting: Array
    dig: float
    supports: list[float]

    @property
    def bottoms(self) -> Array:
        return self.depth + self.size / 2

    def moments(self) -> tuple[Array, Array]:
        """Restoring and overturning, for a wall that ends, or pivots, at the bottom of each strip."""
        forces = (self.resisting, self.driving)
        if not self.supports:
            restoring, overturning = (_moment_about_bottoms(self, force) for force in forces)
            return restoring, overturning
        lever = self.depth - self.supports[-1]
        if len(self.supports) > 1:
            lever = np.maximum(lever, 0)
        return np.cumsum(self.resisting * lever), np.cumsum(self.driving * lever)


def rotation_ratio(loading: Loading, toe: float) -> float:
    end = toe if loading.supports else loading.dig + (toe - loading.dig) / TOE_ALLOWANCE
    return ratio(*(np.interp(end, loading.bottoms, moment) for moment in loading.moments()))


def member_forces(loading: Loading) -> tuple[float, list[float]]:
    """The greatest moment and the horizontal support forces, in the length of wall that just balances."""
    restoring, overturning = loading.moments()
    ratios = np.where(overturning > 0, restoring / np.maximum(overturning, 1e-9), np.inf)
    ratios[loading.bottoms <= loading.dig + 1e-9] = 0
    last = int(np.argmax(ratios >= 1) if ratios.max() >= 1 else ratios.argmax())
    # Scaling the resistance closes the last strip's excess, and stands in where no length balances.
    scale = 1 / ratios[last] if ratios[last] > 0 else 1.0
    net = (loading.driving - scale * loading.resisting) * (np.arange(len(ratios)) <= last)

    supports, reactions = loading.supports, []
    if len(supports) == 2:
        upper, lower = supports
        reactions.append(float(net @ np.maximum(lower - loading.depth, 0)) / (lower - upper))
    if supports:
        reactions.append(float(net.sum()) - sum(reactions))
    bending = _moment_about_bottoms(loading, net)
    for depth, reaction in zip(supports, reactions, strict=True):
        bending -= reaction * np.maximum(loading.bottoms - depth, 0)
    return float(np.abs(bending[: last + 1]).max()), reactions


def _moment_about_bottoms(loading: Loading, force: Array) -> Array:
    return loading.bottoms * np.cumsum(force) - np.cumsum(force * loading.depth)
