"""A few of the seeded jobs of `python -m benchmarks.ordinary`, one of each structure."""

import pytest

import geo
from benchmarks.ordinary.comparison import compare
from benchmarks.ordinary.jobs import job


def test_every_job_is_a_valid_project():
    assert all(geo.Project.from_dict(job(seed)).structure for seed in range(200))


@pytest.mark.parametrize("seed", [0, 1, 47, 23, 4])
def test_the_verdict_stands_beside_the_conventional_one(seed):
    assert compare(seed).faults == ()
