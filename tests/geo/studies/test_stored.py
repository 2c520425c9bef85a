"""Stored studies, and the tables made from them. Never edit stored/: every release must open those files."""

import csv
import json
import math
from pathlib import Path

import openpyxl
import pytest

import geo
from geo.studies import load, sweep, sweeping

FORMAT_1 = Path(__file__).parent / "stored" / "format_1.jsonl"
LABELS = ["=1+1", "$x_$ <b>Bö", "bad"]


def test_format_1_opens():
    study = load(FORMAT_1)
    assert (study.title, study.run, study.cases) == ("Strip footing on clay", "solve", 3)
    assert study.inputs == {"materials.clay.cu": "kPa"}
    assert [row["label"] for row in study.rows] == LABELS
    assert [row["status"] for row in study.rows] == ["collapse", "collapse", "error"]
    for row in study.rows[:2]:
        # Prandtl, for a footing 2 m wide that weighs 25 kN/m and carries 300 kN/m.
        assert row["lower"] <= ((2 + math.pi) * row["materials.clay.cu"] * 2 - 25) / 300 <= row["upper"]


@pytest.mark.parametrize("ending", [b"\n", b"", b"\n\0\0\0"])
def test_format_1_resumes_in_a_later_release(tmp_path, monkeypatch, ending):
    data = FORMAT_1.read_bytes().replace(b"\r\n", b"\n")
    (tmp_path / "out.jsonl").write_bytes(data.rstrip() + ending)
    (tmp_path / "cases.csv").write_text("label,cu\n=1+1,40\n$x_$ <b>Bö,60\nbad,-5\n", "utf-8")
    project = geo.Project.from_dict(json.loads(data.splitlines()[0])["project"])
    monkeypatch.setattr(sweeping, "version", lambda: "99")
    with pytest.warns(UserWarning, match=r"keeps rows from Slipline 0\.1\.0"):
        study = sweep(project, cases=tmp_path / "cases.csv", accuracy="draft", output=tmp_path / "out.csv")
    assert study.rows == load(FORMAT_1).rows
    assert (tmp_path / "out.jsonl").read_bytes() == data


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"format": 1, "title": "Strip footing on clay", "run"', b'"format": 2, "run"', "Upgrade Slipline"),
        (b'{"case": 2,', b'{"case": 1,', "line 3: it repeats case 1"),
        (b'{"case": 2,', b'{"case": 4,', "line 3: it is damaged"),
        (b'{"case": 1,', b"{", "line 2: it is damaged"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, old, new, message):
    (tmp_path / "out.jsonl").write_bytes(FORMAT_1.read_bytes().replace(old, new))
    with pytest.raises(geo.ProjectError, match=message):
        load(tmp_path / "out.jsonl")


def test_text_stays_text(tmp_path):
    study = load(FORMAT_1)
    study.write(tmp_path / "out.XLSX")
    _, *rows = openpyxl.load_workbook(tmp_path / "out.XLSX").active.iter_rows()
    assert [(row[1].value, row[1].data_type) for row in rows] == [(label, "s") for label in LABELS]
    assert [row[2].value for row in rows] == [40, 60, -5]
    study.write(tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        cells = [(row["label"], row["materials.clay.cu"]) for row in csv.DictReader(file)]
    assert cells == [("'=1+1", "40.0"), (LABELS[1], "60.0"), ("bad", "-5.0")]
    assert "&lt;b&gt;" in study._repr_html_()
