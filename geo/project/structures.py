"""Everyday structures, described by their dimensions.

y = 0 is the top of a wall, a slope's crest or the ground at a footing. Depths run down from it.
 Walls and slopes face −x.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from pydantic.json_schema import SkipJsonSchema

import loads
from geo.errors import ProjectError
from geo.project.actions import Classified
from geo.project.fields import (
    Angle,
    AnyCase,
    Fraction,
    MaterialFactor,
    NoSwitch,
    NotNegative,
    Number,
    Positive,
)
from geo.project.materials import Layer, NameOrMaterial
from geo.project.table import Table

_Inclination = Annotated[float, Field(allow_inf_nan=False, ge=1, le=90), NoSwitch]
_Fall = Annotated[float, Field(allow_inf_nan=False, ge=-60, le=60), NoSwitch]


class StructureLoad(Classified):
    """Forces at the middle of the top of a structure, or a surcharge on the ground."""

    vertical: Number = 0.0
    """Downward."""
    horizontal: Number = 0.0
    """Along +x."""
    moment: Number = 0.0
    """Anticlockwise."""
    eccentricity: Number = 0.0
    """How far along +x the vertical force acts."""
    surcharge: NotNegative = 0.0
    """kPa, beside a footing or behind a wall or slope."""
    setback: NotNegative = 0.0
    """Of a surcharge from the top of a wall or the crest of a slope."""
    width: Positive | None = None
    """Of a surcharge; by default it has no end."""

    @property
    def is_force(self) -> bool:
        return bool(self.vertical or self.horizontal or self.moment)

    @model_validator(mode="after")
    def _force_or_surcharge(self) -> Self:
        if self.is_force and self.surcharge:
            raise ProjectError("", "it is both a force and a surcharge", "Give each an action of its own")
        if self.is_force and (self.setback or self.width):
            raise ProjectError(
                "", "only a surcharge has a setback or a width", "Place a force by its eccentricity"
            )
        if not self.model_fields_set & {"vertical", "horizontal", "moment", "surcharge"}:
            raise ProjectError("", "it has no value", "Give vertical, horizontal, moment or surcharge")
        return self


def _actions_as(key: str) -> BeforeValidator:
    """Reads the value of each `loads.Action` as this key."""

    def table(action: loads.Action) -> dict[str, Any]:
        labels = {each: getattr(action, each) for each in ("name", "effect", "category", "source", "group")}
        return labels | {
            "action": action.kind,
            "geotechnical": action.geotechnical or None,
            key: action.value,
        }

    def convert(actions: Any) -> Any:
        if not isinstance(actions, list | tuple):
            return actions
        return [table(each) if isinstance(each, loads.Action) else each for each in actions]

    return BeforeValidator(convert)


class Structure(Table):
    """What all structures share."""

    # In a file the ground is the [[layers]] table.
    ground: SkipJsonSchema[tuple[Layer, ...]] = ()
    actions: Annotated[tuple[StructureLoad, ...], _actions_as("surcharge")] = ()
    surcharge: NotNegative = 0.0
    """A variable pressure in kPa, beside a footing or behind a wall or slope."""
    water_depth: NotNegative | None = None
    """The depth of the water table."""


class StripFooting(Structure):
    """A rigid footing centred on x = 0."""

    actions: Annotated[tuple[StructureLoad, ...], _actions_as("vertical")] = ()
    width: Positive
    depth: NotNegative = 0.0
    """Of its base below the ground."""
    thickness: Positive | None = None
    """By default its depth, or 0.5 m on the surface. Fill makes up the rest of the depth."""
    unit_weight: NotNegative = 25.0
    roughness: Fraction = 1.0
    """Of its base."""
    side_roughness: Fraction = 0.0
    column: NotNegative = 0.0
    """The width of the wall or column on it, for the bending moment."""
    length: Positive | None = None
    """Makes it a pad, with loads in kN, which is checked by formula only."""
    slope_height: Positive | None = None
    """Of a slope that falls away towards −x."""
    slope_angle: _Inclination | None = None
    slope_distance: NotNegative = 0.0
    """From the edge of the footing to the crest."""

    @property
    def actual_thickness(self) -> float:
        return self.thickness or self.depth or 0.5

    @model_validator(mode="after")
    def _fits(self) -> Self:
        sloping = self.slope_height or self.slope_angle or self.slope_distance
        if sloping and not (self.slope_height and self.slope_angle):
            raise ProjectError("", "its slope is incomplete", "Give both slope_height and slope_angle")
        if any(action.setback or action.width for action in self.actions):
            cause = "a surcharge beside a footing has no setback or width"
            raise ProjectError("actions", cause, "Give it as one of the [[loads]], with a path")
        if self.column > self.width:
            raise ProjectError("column", "it is wider than the footing", "Widen the footing")
        return self


class Retaining(Structure):
    """A structure with lower ground in front of it."""

    height: Positive
    water_depth_in_front: NotNegative | None = None
    """Also below y = 0. By default the ground in front, or water_depth if that is lower."""
    slope_behind: _Fall = 0.0
    """Degrees at which the ground rises behind the top of the wall, or the crest."""
    slope_behind_height: Positive | None = None
    """How far it rises before it levels off; by default it never does."""
    slope_in_front: _Fall = 0.0
    """Degrees at which the ground falls away from the toe."""
    slope_in_front_height: Positive | None = None
    """How far it falls before it levels off; by default it never does."""
    surcharge_setback: NotNegative = 0.0
    """From the top of the wall, or the crest."""
    surcharge_width: Positive | None = None
    """By default it has no end."""

    @model_validator(mode="after")
    def _qualifies_something(self) -> Self:
        needs = {"slope_behind_height": "slope_behind", "slope_in_front_height": "slope_in_front"}
        for key, needed in (
            needs | dict.fromkeys(("surcharge_setback", "surcharge_width"), "surcharge")
        ).items():
            if getattr(self, key) and needed not in self.model_fields_set:
                raise ProjectError(key, f"it has no meaning without {needed}", f"Add {needed}, or remove it")
        return self


class StandingWall(Retaining):
    """A rigid wall on a level base, with its toe at x = 0. `height` runs from its base to its top."""

    width: Positive
    """Of its base."""
    embedment: NotNegative = 0.0
    """The depth of its base below the ground in front."""
    unit_weight: NotNegative = 24.0
    roughness: Fraction = 0.5
    """Of its faces."""
    base_roughness: Fraction = 1.0
    base_material: NameOrMaterial | None = None
    """The soil whose strength the base slides on; by default the ground under it."""
    backfill: NameOrMaterial | None = None
    """Replaces the layers behind the wall, down to its base."""
    uplift: Annotated[Literal["linear", "full"], AnyCase] = "linear"
    """Water pressure under the base falls from heel to toe, or keeps the full head behind the wall."""

    @model_validator(mode="after")
    def _retains(self) -> Self:
        if self.embedment >= self.height:
            raise ProjectError("embedment", "it buries the whole wall", "Give less than the height")
        return self


class GravityWall(StandingWall):
    """A mass wall with a vertical back."""

    top_width: Positive | None = None
    """Less than the width, it batters the front face."""

    @model_validator(mode="after")
    def _no_overhang(self) -> Self:
        if self.top_width is not None and self.top_width > self.width:
            raise ProjectError("top_width", "it exceeds the width of the base", "Widen the base")
        return self


class CantileverWall(StandingWall):
    """A T wall, or with no toe an L wall."""

    unit_weight: NotNegative = 25.0
    toe: NotNegative = 0.0
    """The length of base in front of the stem."""
    stem_thickness: Positive = 0.3
    base_thickness: Positive = 0.4

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.toe + self.stem_thickness > self.width + 1e-9:
            raise ProjectError("width", "it is less than the toe and the stem together", "Widen the base")
        if self.base_thickness >= self.height:
            raise ProjectError("base_thickness", "it leaves no stem", "Give less than the height")
        return self


class WallProp(Table):
    """A level prop in front of an embedded wall."""

    depth: NotNegative
    compression: Positive | None = None
    """Its strength in kN per metre run; unlimited if left out."""
    material_factor: MaterialFactor = 1.0


class WallAnchor(Table):
    """A ground anchor behind an embedded wall."""

    depth: NotNegative
    angle: Angle = 20.0
    """Degrees below the horizontal."""
    free_length: NotNegative
    bond_length: Positive
    rupture: Positive | None = None
    """kN per metre run; unlimited if left out."""
    pullout: Positive | None = None
    """kN per metre of bonded length, per metre run; unlimited if left out."""
    material_factor: MaterialFactor = 1.0


class EmbeddedWall(Retaining):
    """A sheet-pile or diaphragm wall at x = 0. `height` is the planned depth of the excavation."""

    embedment: Positive
    """Below the planned excavation."""
    plastic_moment: Positive | None = None
    """kNm per metre run. Without it the wall is rigid, and a check gives the moment it needs."""
    material_factor: MaterialFactor = 1.0
    roughness: Fraction = 0.5
    overdig: NotNegative | None = None
    """Unplanned excavation in a check; by default that of EN 1997-1 9.3.2.2."""
    props: tuple[WallProp, ...] = ()
    anchors: tuple[WallAnchor, ...] = ()
    stages: bool = True
    """Check each stage of digging, before the next prop or anchor is in."""
    dig_below_support: NotNegative = 0.5
    """How far the ground is dug below a prop or anchor to put it in."""

    @property
    def support_depths(self) -> tuple[float, ...]:
        return (*(prop.depth for prop in self.props), *(anchor.depth for anchor in self.anchors))

    @property
    def design_overdig(self) -> float:
        """A tenth of the height below the lowest support, at most 0.5 m (EN 1997-1 9.3.2.2)."""
        if self.overdig is not None:
            return self.overdig
        return min(0.5, (self.height - max(self.support_depths, default=0.0)) / 10)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if any(depth >= self.height for depth in self.support_depths):
            raise ProjectError("", "a prop or anchor is not above the excavation", "Lessen its depth")
        if self.embedment <= self.design_overdig:
            cause = f"it does not reach below the over-dig of {self.design_overdig:g} m"
            raise ProjectError("embedment", cause, "Lengthen the wall")
        return self


class Slope(Retaining):
    """A plane slope with its crest at the origin."""

    angle: _Inclination
    """Degrees from the horizontal."""

    @model_validator(mode="after")
    def _only_surcharges(self) -> Self:
        if any(action.is_force for action in self.actions):
            raise ProjectError("actions", "a slope has nothing to carry a force", "Give a surcharge")
        return self
