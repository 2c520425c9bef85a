"""The released code beside today's, as whole processes, on the same files.

    python -m benchmarks.release [--only PART ...] [--record FILE] [--write]

Run it on a quiet machine, in a clone with its history. `--record` keeps each run in a file, and skips those
that are there already. `--write` puts the figures in docs/performance.md.
"""

import argparse
import io
import json
import math
import os
import statistics
import subprocess
import sys
import tarfile
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import tomlkit

from benchmarks import machine
from benchmarks.published import EXAMPLES, cases

RELEASE = "0b7d8ec"
ROOT = Path(__file__).parents[1]
_STARTERS = ("footing", "gravity_wall", "cantilever_wall", "embedded_wall")
_TRIVIAL_RUNS = 9
_NARROW = 0.01
_LABELS = {
    "check": "`check`: footings and walls",
    "size": "`size`: footings and walls",
    "solve": "`solve`: reference problems, slopes, dams, reinforced and gabion walls",
    "trivial": "`solve`: Rankine's wall, from start to exit",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    width: float | None  # of the bracket, or of the governing check's
    verdict: str  # or the status of a solve


def jobs(part: str, released: Path, folder: Path) -> Iterator[tuple[str, Path]]:
    """Each has a name and a file that the release can read."""
    if part == "trivial":
        yield from ((f"run {n}", EXAMPLES / "verification/rankine_active.toml") for n in range(_TRIVIAL_RUNS))
    elif part == "solve":
        for case in cases():
            path = EXAMPLES / f"{case.path}.toml"
            if (
                case.path.startswith("verification")
                or case.kind in ("slope", "reinforced")
                or "gabion" in path.stem
            ):
                yield path.stem, _with_released_keys(path, folder)
    else:
        yield from ((name, released / f"geo/structures/starters/{name}.toml") for name in _STARTERS)


def _with_released_keys(path: Path, folder: Path) -> Path:
    """Both must answer one question, so the search is unrestricted, and reinforcement is unfactored."""
    project = tomlkit.parse(path.read_text(encoding="utf-8")).unwrap()
    for key in ("least_depth", "region", "factor_reinforcement"):
        project.get("analysis", {}).pop(key, None)
    for material in project["materials"].values():
        if material.pop("crack_depth", None) is not None:
            material["tension_cutoff"] = 0
    for support in project.get("supports", ()):
        support.pop("rock", None)
    (folder / path.name).write_text(tomlkit.dumps(project), encoding="utf-8")
    return folder / path.name


def run(code: Path, part: str, file: Path) -> Run | None:
    """None if the file is refused."""
    command = [sys.executable, "-m", "geo.cli", part.replace("trivial", "solve"), str(file), "--json"]
    # As an installed program runs: with its bytecode kept.
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    began = time.perf_counter()
    done = subprocess.run(command, cwd=code, env=environment, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - began
    if done.returncode == 2:
        return None
    if not done.stdout:
        sys.exit(f"{file.name} failed in {code}:\n{done.stderr}")
    data = json.loads(done.stdout)
    data = data.get("assessment", data)
    bracket = next((each for each in data.get("checks", ()) if each["name"] == data["governing"]), data)
    width = bracket["upper"] / bracket["lower"] - 1 if bracket["upper"] and bracket["lower"] else None
    return Run(seconds, width, data.get("verdict") or data["status"])


def row_of(part: str, pairs: list[tuple[Run, Run]]) -> list[str]:
    combined = statistics.median if part == "trivial" else sum
    before, now = (combined([each.seconds for each in runs]) for runs in zip(*pairs, strict=True))
    allowed = 0.0 if part == "check" else math.inf if part == "size" else _NARROW  # Sizes differ.
    wider = sum(
        old.width is not None and (new.width is None or new.width > max(old.width, allowed))
        for old, new in pairs
    )
    counts = (
        1 if part == "trivial" else len(pairs),
        wider,
        sum(old.verdict != new.verdict for old, new in pairs),
    )
    times = (f"{each:.{2 if each < 10 else 0}f}" for each in (before, now))
    return [_LABELS[part], str(counts[0]), *times, f"{before / now:.1f}", *map(str, counts[1:])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_LABELS, default=list(_LABELS))
    parser.add_argument("--record", type=Path)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    if arguments.write and len(arguments.only) < len(_LABELS):
        parser.error("--write needs every part")
    record, rows = arguments.record, []
    lines = record.read_text(encoding="utf-8").splitlines() if record and record.exists() else []
    known = {key: found and Run(**found) for key, found in map(json.loads, lines)}
    with TemporaryDirectory() as name:
        folder = Path(name)
        archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder / RELEASE, filter="data")
        versions = {RELEASE: folder / RELEASE, "now": ROOT}
        for code in versions.values():  # so that no run pays for compiling
            run(code, "solve", EXAMPLES / "verification/acads_1c.toml")
        for part in arguments.only:
            pairs = []
            for job, file in jobs(part, versions[RELEASE], folder):
                for version, code in versions.items():
                    if (key := f"{version}: {part} {job}") not in known:
                        found = known[key] = run(code, part, file)
                        if record is not None:
                            with record.open("a", encoding="utf-8") as stream:
                                print(json.dumps([key, found and asdict(found)]), file=stream)
                old, new = (known[f"{version}: {part} {job}"] for version in versions)
                print(part, job, old, new, flush=True)
                if old and new:
                    pairs.append((old, new))
            rows.append(row_of(part, pairs))
    header = [
        "Command",
        "Jobs",
        f"Seconds, {RELEASE}",
        "Seconds now",
        "Times sooner",
        "Wider",
        "Other verdict",
    ]
    print(text := f"{machine.table(header, rows)}\n\nMeasured on {machine.description()}.")
    if arguments.write:
        machine.publish("performance.md", "release", text)


if __name__ == "__main__":
    main()
