"""A square pad on clay. It is checked by formula, so its cases cost almost nothing and have a closed form."""

import math

import pytest

import geo

PAD = """
title = "Pad"
[materials.clay]
unit_weight = 19
cu = 60
[materials.sand]
unit_weight = 18
phi = 30
[[layers]]
material = "clay"
[footing]
width = 2
length = 2
unit_weight = 0
[[footing.actions]]
name = "column"
vertical = 500
[design]
approach = "DA1"
"""


@pytest.fixture
def pad_file(tmp_path):
    path = tmp_path / "pad.toml"
    path.write_text(PAD)
    return path


@pytest.fixture
def pad(pad_file):
    return geo.load(pad_file)


@pytest.fixture
def pad_overdesign():
    """EN 1997-1 D.3 with sc = 1.2. DA1/2 governs, since γcu = 1.4 is more than γG = 1.35."""
    return lambda cu, load=500: pytest.approx(2 * 2 * (2 + math.pi) * 1.2 * cu / 1.4 / load, rel=1e-3)
