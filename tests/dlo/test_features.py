"""Each feature of the ground and of structures, against a closed form, with both bounds."""

import math
from dataclasses import replace

import pytest

import dlo
from tests.dlo.models import assert_brackets, block, box, slope, smooth_wall, specimen, tan, trough

WATER = 9.81
SAND = dlo.Soil(unit_weight=18, saturated_unit_weight=20, phi=30)
PUSH = dlo.PointLoad("push", (0, 0), force=(1, 0))


def draft(model, factor_on, **options):
    return dlo.solve(model, factor_on, accuracy="draft", **options)


def test_passive_thrust_with_the_table_at_mid_height():
    water = dlo.Water(table=[(0, -2), (12, -2)], within=["ground"])
    effective = 3 * (18 * 2**2 / 2 + 18 * 2 * 2 + (20 - WATER) * 2**2 / 2)
    result = draft(smooth_wall(SAND, water=[water]), "push")
    assert_brackets(result, effective + WATER * 2, 0.01)
    face = result.forces.interfaces["face"]
    assert face.water == pytest.approx(WATER * 2)
    assert face.effective_normal == pytest.approx(effective, rel=0.01)
    assert face.unique


def test_deep_water_over_a_wall_leaves_only_buoyant_weight():
    result = draft(smooth_wall(SAND, water=[dlo.Water(table=[(-1, 30), (12, 30)])]), "push")
    assert_brackets(result, 3 * (20 - WATER) * 4**2 / 2, 0.01)


def test_passive_thrust_under_ru():
    result = draft(smooth_wall(SAND, water=[dlo.Water(ru=0.3)]), "push")
    assert_brackets(result, (3 * 0.7 + 0.3) * 18 * 4**2 / 2, 0.01)


def test_water_on_one_side_pushes_and_lifts_a_block():
    water = dlo.Water(table=[(-1, 1), (0, 1), (2, 0), (3, 0)])
    assert_brackets(draft(block(PUSH, water=[water]), "push"), (40 - WATER) * tan(30) - WATER / 2, 1e-3)


def test_an_interface_has_its_own_regime():
    water = dlo.Water(table=[(0, 1.5), (2, 1.5)], within=["base"])
    assert_brackets(draft(block(PUSH, water=[water]), "push"), (40 - 3 * WATER) * tan(30), 1e-3)


def test_a_light_block_floats():
    result = draft(block(PUSH, water=[dlo.Water(table=[(0, 3), (2, 3)], within=["base"])]), "push")
    assert (result.status, result.upper, result.lower, result.stands) == ("unstable", None, None, False)


@pytest.mark.parametrize(
    ("parts", "exact"),
    [
        ({}, tan(30) / 0.5),
        ({"water": [dlo.Water(ru=0.3)]}, (1 - 0.3 * 1.25) * tan(30) / 0.5),
        (
            {"water": [dlo.Water(table=[(-10, 0), (0, 0), (20, 10), (40, 10)])]},
            (1 - WATER / 20 * 1.25) * tan(30) / 0.5,
        ),
        ({"water": [dlo.Water(table=[(-10, 15), (40, 15)])]}, tan(30) / 0.5),
        (
            {"seismic": dlo.Seismic(kh=-0.2, kv=0.1)},
            tan(30) / math.tan(math.atan(0.5) + math.atan(0.2 / 0.9)),
        ),
    ],
    ids=["dry", "ru", "seepage", "submerged", "earthquake"],
)
def test_sand_slopes_fail_as_infinite_slopes(parts, exact):
    result = draft(slope(SAND, **parts), "strength", bounds="upper")
    assert 0.97 * exact < result.upper < 1.001 * exact
    # With seepage, the corner at the toe is a little weaker than the endless slope.
    if "water" not in parts:
        assert result.skin_slip
        assert result.upper >= exact


@pytest.mark.parametrize("is_filled", [False, True])
def test_active_thrust_with_tension_cracks(is_filled):
    water = WATER * is_filled
    depth = 2 * 10 / (20 - water)
    thrust = water * depth**2 / 2 + 10 * (4**2 - depth**2) - 2 * 10 * (4 - depth)
    clay = dlo.Soil(unit_weight=20, c=10, tension_cutoff=0, water_filled_cracks=is_filled)
    result = draft(smooth_wall(clay, held=200, push=-1), "push")
    # Rankine's field is safe, but not exact: his wedge must also shear the crack behind it as it drops.
    safe, wedge = 200 - thrust, 200 - thrust + 10 * depth * (math.sqrt(2) - 1)
    assert 0.99 * safe <= result.lower <= wedge
    assert max(safe, result.lower) <= result.upper <= 1.04 * safe


def test_active_thrust_with_strength_that_grows_with_depth():
    clay = dlo.Soil(unit_weight=20, c=0, c_gradient=3, c_datum=0)
    assert_brackets(draft(smooth_wall(clay, held=200, push=-1), "push"), 200 - (20 - 2 * 3) * 4**2 / 2, 0.01)


def test_a_cut_off_limits_tension():
    assert_brackets(draft(specimen(dlo.Soil(c=10, phi=20, tension_cutoff=4), pressure=-1), "top"), 4, 1e-3)


def test_low_dilation_applies_the_reduction_of_davis():
    reduction = math.cos(math.radians(35))
    phi = math.atan(reduction * tan(35))
    exact = 2 * 10 * reduction * math.tan(math.pi / 4 + phi / 2)
    assert_brackets(draft(specimen(dlo.Soil(c=10, phi=35, dilation=0)), "top"), exact, 0.01)


@pytest.mark.parametrize("pressure", [10, 80])
def test_factor_on_strength_above_and_below_one(pressure):
    # From q = 2 (c/F) tan(45° + φF/2), with tan φF = tan φ / F.
    exact = 2 / pressure * math.sqrt(10 * (10 + pressure * tan(20)))
    assert_brackets(draft(specimen(dlo.Soil(c=10, phi=20), pressure), "strength"), exact, 0.01)


def test_critical_acceleration_of_a_sliding_block():
    result = draft(block(seismic=dlo.Seismic(kh=1, kv=0.5)), "seismic")
    assert_brackets(result, tan(30) / (1 + 0.5 * tan(30)), 1e-3)


def test_a_tall_block_topples_about_its_toe():
    result = draft(block(dlo.PointLoad("push", (0, 5), force=(1, 0)), height=5), "push")
    assert_brackets(result, 200 * 1 / 5, 1e-3)
    at_toe, at_heel, outside = result.mechanism.velocity([(2, 0), (0, 0), (5, 5)])
    assert at_toe == pytest.approx([0, 0], abs=1e-6)
    assert at_heel[1] > 0
    assert math.isnan(outside[0])


def test_a_moment_and_a_traction_act_on_a_body():
    assert_brackets(draft(block(dlo.PointLoad("turn", (1, 1), moment=-1)), "turn"), 40, 1e-3)
    drag = dlo.SurfaceLoad("drag", [(0, 1), (2, 1)], traction=(1, 0))
    assert_brackets(draft(block(drag), "drag"), 40 * tan(30) / 2, 1e-3)


def test_a_prop_adds_its_strength():
    result = draft(block(PUSH, props=[dlo.Prop("strut", (2, 0.1), (1, 0), compression=15)]), "push")
    assert_brackets(result, 40 * tan(30) + 15, 1e-3)
    assert result.forces.members["strut"].force == pytest.approx(-15, rel=1e-3)
    assert result.mechanism.yielding_members == ("strut",)


def test_a_propped_cantilever_finds_its_hinges():
    model = dlo.Model(
        solids=[dlo.Solid("abutment", dlo.Rigid(), box(-1, -1, 0, 1))],
        supports=[dlo.Support("fixed", [(-1, -1), (0, -1)])],
        beams=[dlo.Beam("slab", [(-0.5, 0), (10, 0)], plastic_moment=100)],
        props=[dlo.Prop("post", (10, 0), (0, -1))],
        loads=[dlo.SurfaceLoad("deck", [(0, 0), (10, 0)], traction=(0, -1))],
    )
    result = dlo.solve(model, "deck")
    assert_brackets(result, 6 + 4 * math.sqrt(2), 0.005)
    assert max(hinge.at[0] for hinge in result.mechanism.hinges) == pytest.approx(
        10 * (2 - math.sqrt(2)), abs=0.1
    )
    assert result.forces.beams["slab"].max_moment == pytest.approx(100, rel=0.005)


@pytest.mark.parametrize(
    ("rupture", "free_length", "exact"), [(25, 0, 25), (None, 0, 5 * 8), (None, 2, 5 * 6)]
)
def test_reinforcement_breaks_or_pulls_out(rupture, free_length, exact):
    tie = dlo.Reinforcement("tie", (0, -2), (8, -2), rupture=rupture, pullout=5, free_length=free_length)
    result = draft(smooth_wall(dlo.Soil(c=500), push=-1, reinforcements=[tie]), "push")
    assert_brackets(result, exact, 1e-3)
    assert result.forces.members["tie"].force == pytest.approx(exact, rel=1e-3)


def test_the_least_strength_of_a_prop():
    model = block(replace(PUSH, force=(50, 0)), props=[dlo.Prop("strut", (2, 0.1), (1, 0), compression=100)])
    assert_brackets(draft(model, dlo.MemberStrength("strut")), 100 / (50 - 40 * tan(30)), 1e-3)


def test_a_plug_falls_into_a_cavity():
    """No mechanism can need more than the plain trapdoor, 2·c·depth per width."""
    ground = dlo.Solid("ground", dlo.Soil(c=1), box(-6, -5, 6, 0), holes=[box(-2, -3, 2, -1)])
    load = dlo.SurfaceLoad("surcharge", [(-6, 0), (6, 0)], pressure=1)
    result = draft(dlo.Model(solids=[ground], supports=trough(-6, -5, 6, 0, 0), loads=[load]), "surcharge")
    assert 0.85 * result.upper < result.lower <= result.upper < 2 * 1 / 4
    assert result.mechanism.velocity((0, -0.5))[1] < -0.3


@pytest.mark.slow
def test_the_embedded_wall_of_smith_and_gilbert():
    ground = [(-18, -16), (14, -16), (14, 0), (0, 0), (0, -4), (-18, -4)]
    model = dlo.Model(
        solids=[dlo.Solid("ground", dlo.Soil(unit_weight=16, phi=30), ground)],
        supports=trough(-18, -16, 14, -4, 0),
        beams=[dlo.Beam("wall", [(0, 0), (0, -12)], plastic_moment=409 / 1.35, roughness=0)],
        loads=[dlo.SurfaceLoad("surcharge", [(0, 0), (14, 0)], pressure=11.11)],
    )
    result = dlo.solve(model, "surcharge")
    assert 2.31 < result.lower < 2.323
    assert 2.322 < result.upper < 1.02 * 2.322
    assert result.mechanism.hinges[0].at[1] == pytest.approx(-6.73, abs=0.1)
    # Below the hinge the wall is at rest, so only bounds on its pressure are known.
    retained = result.forces.interfaces["wall left"]
    assert not retained.unique
    assert 16 * 12**2 / 6 < retained.normal < 3 * 16 * 12**2 / 2
