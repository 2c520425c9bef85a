"""Hand formulae, to set beside the numerical answer. Units are kN, m, kPa and degrees."""

from geo.hand.bearing import Bearing, annex_d_drained, annex_d_undrained, terzaghi
from geo.hand.coefficients import Coefficients, annex_c, coulomb, rankine
from geo.hand.embedded_walls import EmbeddedWall, WallForces, cantilever_wall, free_earth_support
from geo.hand.footing_bending import footing_moment
from geo.hand.footings import Footing, FootingCheck, check_footing, least_footing_width
from geo.hand.gravity_walls import Balance, GravityWall, gravity_wall
from geo.hand.ground import Layer, Soil
from geo.hand.piles import TensionPile, tension_pile
from geo.hand.pressure import Ordinate, PressureDiagram, earth_pressure
from geo.hand.retained import RetainedGround
from geo.hand.slopes import infinite_slope

__all__ = [
    "Balance",
    "Bearing",
    "Coefficients",
    "EmbeddedWall",
    "Footing",
    "FootingCheck",
    "GravityWall",
    "Layer",
    "Ordinate",
    "PressureDiagram",
    "RetainedGround",
    "Soil",
    "TensionPile",
    "WallForces",
    "annex_c",
    "annex_d_drained",
    "annex_d_undrained",
    "cantilever_wall",
    "check_footing",
    "coulomb",
    "earth_pressure",
    "footing_moment",
    "free_earth_support",
    "gravity_wall",
    "infinite_slope",
    "least_footing_width",
    "rankine",
    "tension_pile",
    "terzaghi",
]
