"""The ground, its supports and the members in it."""

from typing import Annotated, Literal

from geo.inputs.fields import (
    AnyCase,
    Fraction,
    MaterialFactor,
    Name,
    NotNegative,
    OptionalName,
    Path,
    Point,
    Ring,
)
from geo.inputs.table import Table


class Solid(Table):
    """A polygon of one material. Solids touch but do not overlap."""

    name: OptionalName = ""
    material: Name
    polygon: Ring
    holes: tuple[Ring, ...] = ()
    restrain: tuple[Annotated[Literal["x", "y", "rotation"], AnyCase], ...] = ()
    """The motions that a rigid solid cannot make."""


class Support(Table):
    """Outer edges that are fixed, or smooth: they slide but cannot open. Other outer edges are free."""

    kind: Annotated[Literal["fixed", "smooth"], AnyCase] = "fixed"
    path: Path


class Interface(Table):
    """A contact between two solids, or between a solid and a fixed support."""

    name: OptionalName = ""
    path: Path
    roughness: Fraction = 1.0
    """Multiplies c and tan(phi)."""
    material: Name | None = None
    """By default the adjoining soil."""
    tension: bool = False


class Beam(Table):
    """A wall or slab of no thickness, on an edge or inside a solid."""

    name: OptionalName = ""
    path: Path
    plastic_moment: NotNegative | None = None
    """kNm per metre run. Without it the beam is rigid."""
    roughness: Fraction = 1.0
    weight: NotNegative = 0.0
    """kN per metre of its length, per metre run."""
    material_factor: MaterialFactor = 1.0


class Prop(Table):
    """A strut from a point of a beam or rigid solid to something that does not move."""

    name: OptionalName = ""
    at: Point
    direction: Point
    """From `at` along the strut."""
    compression: NotNegative | None = None
    """Its strength in kN per metre run; unlimited if left out."""
    tension: NotNegative = 0.0
    material_factor: MaterialFactor = 1.0


class Reinforcement(Table):
    """A straight soil nail or geogrid, which carries tension only. A head on a structure is tied to it."""

    name: OptionalName = ""
    head: Point
    tail: Point
    rupture: NotNegative | None = None
    """kN per metre run; unlimited if left out."""
    pullout: NotNegative | None = None
    """kN per metre of bonded length, per metre run; unlimited if left out."""
    roughness: Fraction = 1.0
    """Multiplies the strength of soil that slides along it."""
    material_factor: MaterialFactor = 1.0


class Anchor(Reinforcement):
    """A ground anchor, from its head on a wall to its tail."""

    free_length: NotNegative = 0.0
    """The length from the head that does not touch the soil."""
