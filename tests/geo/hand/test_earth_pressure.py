import math

import numpy as np
import pytest

from geo import hand
from loads import InputError

SAND = hand.Soil(unit_weight=18, saturated_unit_weight=20, phi=30)
CLAY = hand.Soil(unit_weight=20, cu=30)


def test_annex_c_published_values():
    found = hand.annex_c(38, delta=20)
    assert (round(found.active, 3), round(found.passive, 2)) == (0.206, 7.39)


@pytest.mark.parametrize("method", [hand.rankine, hand.coulomb, hand.annex_c])
@pytest.mark.parametrize(("phi", "passive"), [(0, 1), (30, 3)])
def test_every_method_agrees_on_a_smooth_wall(method, phi, passive):
    assert (method(phi).active, method(phi).passive) == pytest.approx((1 / passive, passive))


def test_rankine_on_a_slope_is_coulomb_with_the_thrust_parallel_to_it():
    assert hand.rankine(32, slope=15).active == pytest.approx(hand.coulomb(32, delta=15, slope=15).active)
    assert hand.rankine(32, slope=-15).passive == pytest.approx(hand.coulomb(32, delta=15, slope=-15).passive)


def trial_wedges(sign, phi, delta, slope, batter):
    """The horizontal thrust of each plane wedge behind a wall of unit height, in soil of weight 2."""
    phi, delta, slope, batter = np.radians([phi, delta, slope, batter])
    plane = np.linspace(slope, math.pi / 2 + batter, 20001)[1:-1]
    face = 1 / np.cos(batter)
    weight = face**2 * np.cos(batter - slope) * np.cos(plane - batter) / np.sin(plane - slope)
    thrust = weight * np.sin(plane - sign * phi) / np.cos(plane - sign * (phi + delta) - batter)
    return thrust[thrust > 0] * np.cos(batter + sign * delta)


@pytest.mark.parametrize("wall", [(30, 20, 0, 0), (35, 10, 15, 10), (28, 14, -10, -15), (25, 0, 10, 25)])
def test_coulomb_against_trial_wedges(wall):
    found = hand.coulomb(wall[0], delta=wall[1], slope=wall[2], batter=wall[3])
    assert found.active == pytest.approx(trial_wedges(1, *wall).max(), rel=1e-5)
    assert found.passive == pytest.approx(trial_wedges(-1, *wall).min(), rel=1e-5)


def test_coulomb_passive_is_infinite_when_no_wedge_can_move():
    assert hand.coulomb(40, delta=30, slope=25).passive == math.inf


def test_layers_water_and_surcharge():
    layers = [hand.Layer(SAND, thickness=4), hand.Layer(CLAY, cu_gradient=2)]
    found = hand.earth_pressure(
        layers, side="active", depth=6, surcharge=12, water_depth=2, water_unit_weight=10
    )
    expected = [(0, 4, 0), (2, 16, 0), (4, 68 / 3, 20), (4, 88 - 60, 0), (6, 128 - 68, 0)]
    assert np.allclose([(each.depth, each.earth, each.water) for each in found.ordinates], expected)
    assert found.moment("water", about=6) == pytest.approx(20 * (2 + 2 / 3))


def test_a_crack_carries_nothing_unless_it_is_under_water():
    dry = hand.earth_pressure([hand.Layer(CLAY)], side="active", depth=5)
    assert dry.force("earth") == pytest.approx(0.5 * 40 * 2)
    wet = hand.earth_pressure([hand.Layer(CLAY)], side="active", depth=5, water_depth=0)
    assert wet.force("earth") == pytest.approx(0.5 * 9.81 * 25)


def test_cohesion_follows_bell():
    soil = hand.Soil(unit_weight=18, phi=30, c=5)
    for side, k, sign in (("active", 1 / 3, -1), ("passive", 3, 1)):
        toe = hand.earth_pressure([hand.Layer(soil)], side=side, depth=4).ordinates[-1]
        assert toe.earth == pytest.approx(72 * k + sign * 10 * math.sqrt(k))


def test_a_rough_wall_in_clay_has_the_pressure_of_a_45_degree_fan():
    found = hand.earth_pressure([hand.Layer(CLAY)], side="passive", depth=2, roughness=1)
    assert found.force("earth") == pytest.approx(40 + 60 * (1 + math.pi / 2))
    assert found.force("friction") == pytest.approx(60)


def test_free_water_over_an_excavation_adds_no_effective_stress():
    found = hand.earth_pressure(
        [hand.Layer(SAND)], side="passive", depth=6, excavation=4, water_depth=1, water_unit_weight=10
    )
    assert (found.force("earth"), found.force("water")) == pytest.approx((60, 125))


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ([hand.Layer(SAND, thickness=2)], "must reach 5 m"),
        ([hand.Layer(SAND), hand.Layer(CLAY)], "no thickness"),
        ([hand.Layer(hand.Soil(unit_weight=9, phi=30))], "not the buoyant one"),
    ],
)
def test_bad_ground_is_refused(layers, message):
    with pytest.raises(InputError, match=message):
        hand.earth_pressure(layers, side="active", depth=5, water_depth=1)


def test_angles_beyond_phi_are_refused():
    with pytest.raises(InputError, match="0 to 30 degrees"):
        hand.annex_c(30, delta=31)
    with pytest.raises(InputError, match="-30 to 30 degrees"):
        hand.rankine(30, slope=31)
