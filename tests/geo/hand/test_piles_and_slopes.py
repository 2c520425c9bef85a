import math

import pytest

import loads
from geo import hand

SAND = hand.Soil(unit_weight=20, phi=35)


def tan(degrees):
    return math.tan(math.radians(degrees))


@pytest.mark.parametrize(
    ("case", "uplift", "tension", "test_load"),
    [("Case A", 13259, 4823, 10128), ("Case B", 10722, 5595, 8393), ("Case C", 13259, 4379, 10510)],
)
def test_simpson_tension_pile(case, uplift, tension, test_load):
    combination = loads.design_code("ENV 1997-1:1994").combination(case)
    pile = hand.tension_pile(combination, uplift=uplift, weight=8880, correlation=1.5)
    assert (pile.design_tension, pile.test_load) == pytest.approx((tension, test_load), abs=1)


def test_piles_take_set_r4_in_da1_2_and_no_load_test_in_da3():
    code, station = loads.design_code(), {"uplift": 300, "weight": 200, "correlation": 1.4}
    assert hand.tension_pile(code.combination("DA1/2"), **station).test_load == pytest.approx(100 * 1.4 * 1.6)
    with pytest.raises(loads.InputError, match="load test bypasses"):
        hand.tension_pile(code.combination("DA3"), **station)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, tan(35) / tan(20)),
        ({"water_depth": 0}, (20 - 9.81) / 20 * tan(35) / tan(20)),
        ({"ru": 0.3}, (1 - 0.3 * (1 + tan(20) ** 2)) * tan(35) / tan(20)),
        ({"kh": tan(15)}, 1),
    ],
)
def test_infinite_slope_in_sand(options, expected):
    assert hand.infinite_slope(SAND, angle=20, depth=3, **options) == pytest.approx(expected)


def test_infinite_slope_in_clay_takes_no_pore_pressure():
    clay = hand.Soil(unit_weight=20, cu=30)
    assert hand.infinite_slope(clay, angle=15, depth=4, water_depth=0) == pytest.approx(2 * 30 / (80 * 0.5))
