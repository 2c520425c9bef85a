"""The [geometry] table of a project file."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from geo.inputs.fields import AnyCase, Name, NoSwitch
from geo.inputs.parts import Solid
from geo.inputs.table import Table

Units = Literal["m", "cm", "mm", "ft", "in"]
TOLERANCE = 0.01


@dataclass(frozen=True)
class Imported:
    solids: tuple[Solid, ...]
    notes: tuple[str, ...]  # whatever was skipped or interpreted


class Geometry(Table):
    """Solids from a DXF drawing, whose layers are materials, or from a mesh, whose regions are."""

    file: Annotated[str, Field(min_length=1)]
    """A DXF or mesh file, relative to the project file."""
    units: Annotated[Units, AnyCase] | None = None
    """Needed unless a drawing states its own."""
    materials: dict[Name, Name] = Field(default_factory=dict)
    """The material of each layer or region that is not named after one."""
    ignore: tuple[Name, ...] = ()
    """Layers or regions to leave out."""
    tolerance: Annotated[float, Field(ge=1e-5, le=1), NoSwitch] = TOLERANCE
    """Drawings: how far the straight edges may lie from a curve, in metres."""
    regions: Name | None = None
    """Meshes: the cell data that numbers the regions, if there is a choice."""
