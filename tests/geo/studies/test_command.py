"""`slipline sweep`, run as a user runs it."""

import csv
import signal
import subprocess
import sys
import time
from contextlib import chdir

import psutil
import pytest
from typer.testing import CliRunner

from geo.cli import app
from geo.studies import load

SWEEP = ["sweep", "pad.toml", "--run", "check", "--workers", "1"]


def run(folder, *arguments):
    with chdir(folder):
        return CliRunner().invoke(app, [*SWEEP, *arguments])


def test_a_table_and_a_chart(pad_file, pad_overdesign):
    done = run(pad_file.parent, "--vary", "cu=20,60")
    assert done.exit_code == 1, done.stderr
    assert "2 cases: 1 fail, 1 pass" in done.stdout
    with (pad_file.parent / "pad-study.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["overdesign"]) for row in csv.DictReader(file)] == [*map(pad_overdesign, (20, 60))]
    assert (pad_file.parent / "pad-study.png").read_bytes().startswith(b"\x89PNG")


def test_a_dry_run_writes_nothing(pad_file):
    done = run(pad_file.parent, "--vary", "cu=20:30:10", "--dry-run")
    assert done.stdout.splitlines() == ["case\tmaterials.clay.cu", "1\t20", "2\t30"]
    assert list(pad_file.parent.iterdir()) == [pad_file]


def test_a_misspelt_name_gets_one_message(pad_file):
    done = run(pad_file.parent, "--vary", "widht=1,2")
    assert (done.exit_code, done.stdout) == (2, "")
    (message,) = done.stderr.splitlines()
    assert message.startswith("pad.toml: input 'widht'")
    assert message.endswith("Did you mean 'footing.width'?")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows sends Ctrl-C only from a console")
def test_ctrl_c(pad_file):
    stored = pad_file.parent / "pad-study.jsonl"
    with subprocess.Popen(
        [sys.executable, "-m", "geo.cli", *SWEEP, "--vary", "cu=1:2000:1"],
        cwd=pad_file.parent,
        stderr=subprocess.PIPE,
        text=True,
        # A shell that runs the tests in the background has them ignore the signal.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as study:
        assert study.stderr.readline() == "0 of 2,000 cases\n"
        while study.poll() is None and not load(stored).rows:
            time.sleep(0.05)
        workers = psutil.Process(study.pid).children()
        study.send_signal(signal.SIGINT)
        said = study.stderr.read()
    assert study.returncode == 130
    assert "To resume" in said
    assert "Traceback" not in said
    assert [worker.is_running() for worker in workers] == [False]
    rows = load(stored).rows
    assert 0 < len(rows) < 2000
    assert not any(row["error"] for row in rows)
    assert not (pad_file.parent / "pad-study.csv").exists()
