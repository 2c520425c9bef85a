"""Charts of made-up studies, in which the lower bound is the product of the inputs."""

import io
import math
from itertools import product

import matplotlib
import numpy as np

from geo.studies import Study
from geo.studies.job import RESULT_COLUMNS


def made_up(points, run="solve", title="", **cells):
    names = ["a", "b", "c"][: len(points[0])]
    rows = tuple(
        dict.fromkeys(RESULT_COLUMNS[run])
        | {"case": number, **dict(zip(names, map(float, point), strict=True))}
        | {"lower": math.prod(point), "upper": math.prod(point) + 1, "overdesign": math.prod(point)}
        | cells
        for number, point in enumerate(points, 1)
    )
    inputs = dict.fromkeys(names, "m")
    return Study(
        title=title, run=run, accuracy="draft", inputs=inputs, cases=len(rows), columns=(), rows=rows
    )


def drawn(axes, style):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_linestyle() == style]


def test_a_grid_makes_curves_and_panels():
    left, right = made_up(list(product([2, 1], [1, 3], [1, 10]))).plot().axes
    assert (left.get_title(), right.get_title(), left.get_xlabel()) == ("c = 1 m", "c = 10 m", "a (m)")
    assert drawn(right, "-") == [[[1, 10], [2, 20]], [[1, 30], [2, 60]]]
    assert drawn(left, "--") == [[[1, 2], [2, 3]], [[1, 4], [2, 7]]]


def test_a_failed_case_breaks_its_curve():
    study = made_up([(1,), (2,), (3,)])
    study.rows[1].update(lower=None, upper=None, status="error")
    figure = study.plot()
    np.testing.assert_equal(drawn(figure.axes[0], "-"), [[[1, 1], [2, math.nan], [3, 3]]])
    assert "1 error" in figure.get_supxlabel()


def test_unrelated_cases_are_not_joined():
    (axes,) = made_up([(1, 5), (2, 3), (3, 4)]).plot().axes
    assert drawn(axes, "-") == []
    assert [[1, 5], [2, 6], [3, 12]] in drawn(axes, "None")


def test_a_check_with_no_lower_bound_is_dashed():
    figure = made_up([(2,), (3,)], "check", lower=None, verdict="pass", basis="upper bound only").plot()
    assert drawn(figure.axes[0], "--") == [[[2, 2], [3, 3]]]
    assert [text.get_text() for text in figure.legends[0].texts] == ["from an upper bound only"]


def test_a_factor_above_one_that_does_not_pass_is_marked():
    (axes,) = made_up([(2,), (3,)], "check", verdict="undecided").plot().axes
    assert [line.get_xydata().tolist() for line in axes.lines if line.get_marker() == "x"] == [
        [[2, 2], [3, 3]]
    ]


def test_text_stays_text():
    figure = made_up([(1, 5), (2, 3)], title=r"$\bad{$ <b>", label="$x_$").plot()
    picture = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(picture, format="svg")
    assert r">$\bad{$ &lt;b&gt;<" in picture.getvalue()
    assert picture.getvalue().count(">$x_$<") == 2
