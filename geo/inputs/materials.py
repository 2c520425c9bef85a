"""Materials, and the layers made of them."""

from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from geo.errors import ProjectError
from geo.inputs.fields import Drainage, Name, NoSwitch, NotNegative, Number, Positive
from geo.inputs.table import Table

_FrictionAngle = Annotated[float, Field(allow_inf_nan=False, ge=0, le=85), NoSwitch]


class Material(Table):
    """A soil, drained (`phi`, `c`) or undrained (`cu`) or both; or a `rigid` material."""

    unit_weight: NotNegative | None = None
    """kN/m³. Only a material that is used for interfaces alone may leave it out."""
    saturated_unit_weight: NotNegative | None = None
    """kN/m³ below the water table; by default unit_weight."""
    phi: _FrictionAngle | None = None
    """The drained angle of friction, in degrees."""
    c: NotNegative = 0.0
    """The drained cohesion, in kPa."""
    dilation: _FrictionAngle | None = None
    """Degrees. Below phi, it applies Davis's reduction."""
    cu: NotNegative | None = None
    """The undrained strength, in kPa."""
    cu_gradient: Number = 0.0
    """The rise of cu, in kPa per metre below cu_datum."""
    cu_datum: Number = 0.0
    """The level y at which the strength is cu."""
    tension_cutoff: NotNegative | None = None
    """The tensile strength, in kPa."""
    water_filled_cracks: bool = False
    """Whether tension cracks hold water up to the ground surface."""
    rigid: bool = False
    """A material that does not yield, such as concrete."""

    def is_undrained(self, drainage: Drainage | None) -> bool:
        """Whether it is analysed with cu. A soil with one strength keeps it in either term."""
        return self.cu is not None and (self.phi is None or drainage == "undrained")

    @model_validator(mode="after")
    def _one_meaning(self) -> Self:
        given = [key for key, field in Material.model_fields.items() if getattr(self, key) != field.default]
        if self.rigid:
            for key in given:
                if key not in ("rigid", "unit_weight"):
                    raise ProjectError(key, "a rigid material has only a unit_weight", "Remove this key")
            return self
        if self.phi is None and self.cu is None:
            remedy = "Give phi (and c) for drained soil, cu for undrained soil, or rigid = true"
            raise ProjectError("", "it has neither phi nor cu", remedy)
        for key, needed in (("c", "phi"), ("dilation", "phi"), ("cu_gradient", "cu")):
            if key in given and needed not in given:
                raise ProjectError(key, f"it has no meaning without {needed}", f"Add {needed}, or remove it")
        if self.dilation is not None and self.phi is not None and self.dilation > self.phi:
            raise ProjectError("dilation", f"it is {self.dilation:g}, above phi", "Give a value up to phi")
        if self.water_filled_cracks and self.tension_cutoff is None:
            raise ProjectError("water_filled_cracks", "this soil cannot crack", "Add tension_cutoff = 0")
        return self


NameOrMaterial = Annotated[
    Annotated[Name, Tag("<name>")] | Annotated[Material, Tag("<table>")],
    Discriminator(lambda value: "<table>" if isinstance(value, dict | Material) else "<name>"),
]


class Layer(Table):
    """A level stratum. Layers are listed from y = 0 down, and the first also fills any ground above that."""

    material: NameOrMaterial
    thickness: Positive | None = None
    """Metres. Leave it out of the last layer, unless that rests on rock."""

    if TYPE_CHECKING:

        def __init__(self, material: str | Material, *, thickness: float | None = None) -> None: ...

    else:

        def __init__(self, material: Any, **keys: Any) -> None:
            super().__init__(material=material, **keys)

        __init__.__pydantic_base_init__ = True
