"""The public surface, as a set of facts that a program may rely on.

At a release, run `python -m tests.compatibility.surface > tests/compatibility/released/VERSION/surface.txt`.
"""

import dataclasses
import importlib
import inspect

import pydantic
import typer

import geo
from geo.cli import app

PACKAGES = (
    "dlo",
    "geo",
    "geo.cli",
    "geo.export",
    "geo.hand",
    "geo.imports",
    "geo.plot",
    "geo.report",
    "geo.studies",
    "loads",
)
BLOCK = {
    "materials": {"concrete": {"rigid": True, "unit_weight": 20}, "joint": {"phi": 30}},
    "solids": [{"name": "block", "material": "concrete", "polygon": [[0, 0], [2, 0], [2, 1], [0, 1]]}],
    "supports": [{"path": [[0, 0], [2, 0]]}],
    "interfaces": [{"name": "base", "path": [[0, 0], [2, 0]], "material": "joint"}],
    "beams": [{"name": "mast", "path": [[1, 0.5], [1, 3]], "plastic_moment": 10}],
    "props": [{"name": "strut", "at": [2, 0.5], "direction": [1, 0], "compression": 30}],
    "loads": [{"name": "push", "at": [1, 3], "force": [3, 0]}],
}
PAD = {
    "materials": {"clay": {"unit_weight": 18, "cu": 60}},
    "layers": [{"material": "clay"}],
    "footing": {"width": 2, "length": 2, "actions": [{"vertical": 400}]},
}


def facts():
    found = {fact for name in PACKAGES for fact in _module(importlib.import_module(name), name)}
    return found | set(_commands()) | set(_json())


def _module(module, path):
    for name in module.__all__:
        value = getattr(module, name)
        yield f"{path}.{name}"
        if inspect.ismodule(value):
            yield from _module(value, f"{path}.{name}")
        elif inspect.isclass(value):
            yield from _class(value, f"{path}.{name}")
        elif callable(value):
            yield from _arguments(value, f"{path}.{name}")


def _class(cls, path):
    if issubclass(cls, pydantic.BaseModel):
        for name, field in cls.model_fields.items():
            yield f"{path}({name})"
            yield f"{path}.{name}"
            if not field.is_required():
                yield f"{path}({name}={_shown(field.default)})"
    elif dataclasses.is_dataclass(cls):
        yield from (f"{path}.{field.name}" for field in dataclasses.fields(cls) if field.name[0] != "_")
        yield from _arguments(cls, path)
    for base in (each for each in cls.__mro__ if each.__module__.split(".")[0] in ("dlo", "geo", "loads")):
        for name, value in vars(base).items():
            if not name.startswith(("_", "model_")) or name == "_repr_html_":
                yield f"{path}.{name}"
                if inspect.isfunction(value):
                    yield from _arguments(value, f"{path}.{name}")


def _arguments(function, path):
    for index, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        if name.startswith("_"):
            continue
        yield f"{path}({name})"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{path}({name} at {index})"
        if parameter.default is not parameter.empty:
            yield f"{path}({name}={_shown(parameter.default)})"


def _shown(default):
    return repr(default) if isinstance(default, str | int | float | tuple | None) else "..."


def _commands():
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            yield from (f"slipline {name} {flag}" for flag in parameter.opts)


def _json():
    block = geo.Project.from_dict(BLOCK)
    shaken = block.replace(seismic={"kh": 0.1}, analysis={"factor_on": "seismic"})
    outcomes = [
        ("solve", geo.solve(block, factor_on="loads", accuracy="draft")),
        ("solve", geo.solve(shaken, accuracy="draft")),
        ("check", geo.check(block, approach="DA2", accuracy="draft")),
        ("size", geo.size(geo.Project.from_dict(PAD))),
    ]
    return (fact for command, outcome in outcomes for fact in _keys(outcome.to_json(), f"{command} --json: "))


def _keys(data, path):
    for key, value in data.items() if isinstance(data, dict) else ():
        yield path + key
        for each in value if isinstance(value, list) else [value]:
            yield from _keys(each, f"{path}{key}.")


if __name__ == "__main__":
    print(*sorted(facts()), sep="\n")
