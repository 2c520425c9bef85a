"""Undrifted snow on roofs, in kPa on plan. EN 1991-1-3:2003 and its prestandard agree on these."""

from loads.errors import positive, within
from loads.tables import interpolate

__all__ = ["ground_load", "roof_load", "shape_coefficient"]


def ground_load(basic: float, *, altitude: float) -> float:
    """sk = sb + (0.09 + 0.1 sb)(A − 100)/100, from the ENV map of Ireland and the UK (ENV 1991-2-3)."""
    basic = positive("basic snow load", basic)
    # The map is drawn for 100 m and holds unchanged below that.
    rise = max(0.0, within("altitude", altitude, 0, 500, unit="m") - 100)
    return basic + (0.09 + 0.1 * basic) * rise / 100


def shape_coefficient(pitch: float, *, retained: bool = False) -> float:
    """μ1, which stays at 0.8 where a fence or parapet keeps the snow `retained` (EN 1991-1-3 Table 5.2)."""
    pitch = within("pitch", pitch, 0, 90, unit="degrees")
    return 0.8 if retained else interpolate(pitch, (30, 0.8), (60, 0.0))


def roof_load(
    ground: float, *, pitch: float, exposure: float = 1.0, thermal: float = 1.0, retained: bool = False
) -> float:
    """s = μ1 Ce Ct sk (EN 1991-1-3 5.2(3))."""
    return (
        shape_coefficient(pitch, retained=retained)
        * within("exposure", exposure, 0.8, 1.25)
        * within("thermal", positive("thermal", thermal), 0, 1.2)
        * within("ground snow load", ground, 0, unit="kPa")
    )
