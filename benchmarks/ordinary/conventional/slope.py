"""Overall stability of a slope."""

import math

from .circles import through_slope, worst_circle
from .combinations import Combination, Table
from .ground import design_ground
from .section import infinite_slope, stepped_section
from .site import water_depths


def overall(job: Table, combination: Combination, term: str) -> dict[str, float]:
    slope = job["slope"]
    height = slope["height"]
    toe = -height / math.tan(math.radians(slope["angle"]))
    shore = toe * min(water_depths(slope, height)[1] / height, 1)
    ground = design_ground(job, combination, term)
    section = stepped_section(slope, ground, combination, (toe, height), 0.0, (shore, 0.0))
    banks = slope.get("slope_behind_height", 0) + slope.get("slope_in_front_height", 0)
    families = through_slope(section, toe, 0.0, reach=4 * (height + banks))
    return {
        "overall stability": min(worst_circle(section, family, combination) for family in families),
        "infinite slope": infinite_slope(section, combination),
    }
