"""Plates under line loads and the ends of pressures, and the shapes of everyday ground."""

import math

import numpy as np
import pytest
import shapely

import dlo
import geo
from geo.analysis.plates import with_plates
from geo.project.conversion import to_model
from geo.project.project import as_project
from geo.structures.drawing import Drawing

SAND = geo.Material(unit_weight=18, phi=34)
SLOPE = geo.Slope(height=5, angle=20, surcharge=12, ground=[geo.Layer(SAND)])


def drawn(structure, **tables):
    return Drawing(as_project(structure).replace(**tables)).project


def plates(structure, factored=(), width=None, **tables):
    model = to_model(drawn(structure, **tables))
    plated = with_plates(model, factored, width)
    assert width == 0 or not any("abruptly" in warning for warning in dlo.validate(plated))
    return [
        [round(x, 2) for x in shapely.LineString(b.path).bounds[::2]]
        for b in plated.beams[len(model.beams) :]
    ]


def test_a_plate_is_as_wide_as_its_load_needs_and_wider_at_a_crest():
    assert plates(SLOPE) == [[0, 2]]
    assert plates(SLOPE.replace(surcharge_setback=3)) == [[3, 3.8]]
    assert plates(SLOPE.replace(surcharge_setback=3), width=1.5) == [[3, 4.5]]
    assert plates(SLOPE, width=0) == []


def test_a_narrow_load_is_one_plate_and_a_wide_one_has_two():
    assert plates(SLOPE.replace(surcharge_setback=3, surcharge_width=1)) == [[3, 4]]
    assert sorted(plates(SLOPE.replace(surcharge_setback=3, surcharge_width=5))) == [[3, 3.8], [7.2, 8]]


@pytest.mark.parametrize(
    ("soil", "count"),
    [(SAND.replace(c=0.1), 1), (SAND.replace(c=15), 0), (geo.Material(unit_weight=18, cu=5), 0)],
)
def test_soil_that_bears_the_edge_itself_gets_no_plate(soil, count):
    assert len(plates(SLOPE.replace(ground=[geo.Layer(soil)]))) == count


def test_a_factored_load_may_grow_past_any_cohesion():
    assert plates(SLOPE.replace(ground=[geo.Layer(SAND.replace(c=15))]), ["surcharge"]) == [[0, 2]]


def test_a_plate_stops_short_of_a_wall():
    wall = geo.EmbeddedWall(height=3, embedment=4, surcharge=40, ground=[geo.Layer(SAND)])
    assert plates(wall) == []
    assert plates(wall.replace(surcharge_width=1)) == [[0.1, 1]]
    assert plates(wall.replace(surcharge=0), loads=[{"at": [0.3, 0], "force": [0, -5]}]) == [[0.03, 0.57]]


def test_a_line_load_on_clay_has_prandtls_capacity():
    clay = geo.Slope(height=0.5, angle=5, ground=[geo.Layer(geo.Material(unit_weight=18, cu=20))])
    project = as_project(clay).replace(
        loads=[{"name": "rail", "at": [3, 0], "force": [0, -10]}],
        analysis={"factor_on": ["rail"], "plate_width": 0.5},
    )
    found = geo.solve(project, accuracy="draft")
    assert 0.9 * found.upper < found.lower <= 2 + math.pi <= found.upper
    assert not found.result.forces.beams
    with pytest.raises(geo.ProjectError, match="attached to nothing"):
        geo.solve(project.replace(analysis={"plate_width": 0}))


BANKS = {"slope_behind": 15, "slope_behind_height": 2, "slope_in_front": 10, "slope_in_front_height": 1}
LOADED = {"surcharge": 10, "surcharge_setback": 1, "surcharge_width": 9, "water_depth": 2}


@pytest.mark.parametrize(
    ("structure", "top"),
    [
        (geo.GravityWall(height=4, width=2, embedment=0.5, backfill=SAND, **BANKS, **LOADED), 2),
        (geo.CantileverWall(height=4, width=3, toe=0.7, **BANKS, **LOADED), 1),
        (geo.EmbeddedWall(height=4, embedment=5, **BANKS, **LOADED), 0),
        (geo.Slope(height=4, angle=30, **BANKS, **LOADED), 0),
    ],
)
def test_banks_and_a_strip_of_surcharge(structure, top):
    project = drawn(structure.replace(ground=[geo.Layer(SAND.replace(c=1), thickness=1), geo.Layer(SAND)]))
    model = with_plates(to_model(project), (), None)
    assert dlo.validate(model) == ()
    (_, front), *_, (_, behind) = project.supports[0].path
    assert (front, behind) == pytest.approx((-5 + getattr(structure, "embedment", 0) * (top > 0), 2))
    assert project.water[0].table[0][1] == pytest.approx(front)
    xs = [x for load in project.loads for x, _ in load.path]
    assert (min(xs), max(xs)) == pytest.approx((top + 1, top + 10))
    weight = sum(
        np.mean(load.pressure or 0) * (load.path[1][0] - load.path[0][0])
        - math.dist(*load.path) * (load.traction or (0, 0))[1]
        for load in project.loads
    )
    assert weight == pytest.approx(90)


def test_ground_that_falls_to_the_rock_ends_there():
    project = drawn(geo.Slope(height=4, angle=30, slope_in_front=20, ground=[geo.Layer(SAND, thickness=5)]))
    assert dlo.validate(to_model(project)) == ()
    assert project.supports[0].path[0] == pytest.approx(
        (-4 * math.sqrt(3) - 1 / math.tan(math.radians(20)), -5)
    )


def test_a_factor_on_a_surcharge_covers_all_of_its_lengths():
    project = drawn(
        SLOPE.replace(slope_behind=10, slope_behind_height=1), analysis={"factor_on": ["surcharge"]}
    )
    assert project.analysis.factor_on == tuple(load.name for load in project.loads)


@pytest.mark.parametrize("keys", [{"slope_behind_height": 1}, {"surcharge_width": 2}])
def test_a_key_that_qualifies_nothing_is_refused(keys):
    with pytest.raises(geo.ProjectError, match="no meaning without"):
        geo.Slope(height=4, angle=30, **keys)
