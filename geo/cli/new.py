"""`slipline new`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from geo.atomic import write_whole
from geo.cli import console
from geo.errors import ProjectError, suggestion
from geo.structures import KINDS

_KINDS = (*KINDS, "geometry")


def new(
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help=f"One of: {', '.join(_KINDS)}.", show_default=False)
    ],
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]", help="By default KIND.toml; - prints it instead.", show_default=False
        ),
    ] = None,
) -> None:
    """Write a commented starter file."""
    with console.guarded():
        key = kind.strip().casefold().replace("-", "_").replace(" ", "_").removeprefix("strip_")
        if key not in _KINDS:
            raise ProjectError("KIND", f"there is no starter named {kind!r}", suggestion(key, _KINDS))
        package = KINDS[key].table.__module__.rpartition(".")[0] if key in KINDS else "geo.cli"
        starter = (files(package) / f"{key}.toml").read_bytes()
        path = file or Path(f"{key}.toml")
        if str(path) == "-":
            print(starter.decode(), end="")
            return
        if path.exists():
            raise ProjectError(str(path), "it exists already", f"Name another: slipline new {key} other.toml")
        try:
            write_whole(path, starter)
        except OSError as error:
            raise ProjectError(
                str(path), f"it cannot be written ({error.strerror})", "Check the folder"
            ) from None
        print(f"Wrote {path}. Edit it, then run: slipline check {path}")
