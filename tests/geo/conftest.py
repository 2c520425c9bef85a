from dataclasses import replace
from pathlib import Path

import pytest

import dlo
import geo

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def examples():
    return EXAMPLES


@pytest.fixture
def block():
    """A 2 m by 1 m rigid block of 40 kN/m on rock, with friction of 30° and no soil."""

    def make(*loads, design=None, **tables):
        return geo.Project.from_dict(
            {
                "materials": {"concrete": {"rigid": True, "unit_weight": 20}, "joint": {"phi": 30}},
                "solids": [
                    {"name": "block", "material": "concrete", "polygon": [[0, 0], [2, 0], [2, 1], [0, 1]]}
                ],
                "supports": [{"kind": "fixed", "path": [[0, 0], [2, 0]]}],
                "interfaces": [{"name": "base", "path": [[0, 0], [2, 0]], "material": "joint"}],
                "loads": loads,
                "design": design or {},
            }
            | tables
        )

    return make


@pytest.fixture
def solves(monkeypatch):
    """Every call that reaches the solver, as (model, factor_on, options)."""
    calls, solve = [], dlo.solve

    def counted(model, factor_on, **options):
        calls.append((model, factor_on, options))
        return solve(model, factor_on, **options)

    monkeypatch.setattr(dlo, "solve", counted)
    return calls


# A few draft solves, shared by the tests of pictures, files and reports.


@pytest.fixture(scope="session")
def awkward():
    """Text that HTML, Jinja, mathtext and DXF would each read as markup."""
    return r'_<script>x</script> & "$\frac{$" {{7*7}} %%d ^J \U+0041'


@pytest.fixture(scope="session")
def footing(awkward):
    """Prandtl's problem: 2 m on weightless clay with cu = 10, so 20 kN/m collapses it at 2 + π."""
    project = geo.Project.from_dict(
        {
            "title": awkward,
            "materials": {
                "_$c_u$<b>": {"unit_weight": 0, "cu": 10},
                "slab": {"rigid": True, "unit_weight": 0},
            },
            "solids": [
                {"material": "_$c_u$<b>", "polygon": [[-5, -3], [5, -3], [5, 0], [-5, 0]]},
                {"material": "slab", "polygon": [[-1, 0], [1, 0], [1, 0.5], [-1, 0.5]]},
            ],
            "supports": [{"path": [[-5, 0], [-5, -3], [5, -3], [5, 0]]}],
            "loads": [
                {"name": "<i>$P$", "at": [0, 0.5], "force": [0, -20]},
                {"name": "rail", "at": [0, 0.5], "force": [1e-6, 0]},
            ],
            "analysis": {"factor_on": ["<i>$P$"]},
        }
    )
    return geo.solve(project, accuracy="draft")


@pytest.fixture(scope="session")
def wall():
    """Smith & Gilbert's gravity wall, which fails in sliding at level 2."""
    return geo.check(geo.load(EXAMPLES / "gravity_wall.toml"), accuracy="draft")


@pytest.fixture(scope="session")
def cantilever():
    """A 2 m beam of strength 30 kNm/m, built into a fixed block, with 10 kN/m at its tip: λ = 1.5."""
    model = dlo.Model(
        solids=[
            dlo.Solid("clay", dlo.Soil(c=1000), [(-2, -2), (3, -2), (3, -1), (-2, -1)]),
            dlo.Solid(
                "block", dlo.Rigid(), [(-1, -1), (0, -1), (0, 1), (-1, 1)], restrain=["x", "y", "rotation"]
            ),
        ],
        supports=[dlo.Support("fixed", [(-2, -2), (3, -2)])],
        beams=[dlo.Beam("arm", [(-0.5, 0), (2, 0)], plastic_moment=30)],
        loads=[dlo.PointLoad("tip", (2, 0), force=(0, -10))],
    )
    return dlo.solve(model, ["tip"], accuracy="draft", bounds="upper")


@pytest.fixture(scope="session")
def locked(cantilever):
    nothing = dict.fromkeys(("upper", "mechanism", "forces"))
    return replace(cantilever, status="locked", explanation="It cannot move.", **nothing)
