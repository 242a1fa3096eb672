"""An uncertainty in the forms that people type."""

import json

import pytest

import rps
from rps import Uncertainty
from rps.engine.expansion import has_identical_units

HEADER = "task,wage,size,days,uncertainty\n"


def load(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return rps.load(tmp_path / name)


def typed(tmp_path, value):
    task = {"id": "A", "wage": 1, "crews": [{"size": 1, "days": 2}], "uncertainty": value}
    return load(tmp_path, "p.json", json.dumps({"units": 2, "tasks": [task]})).tasks[0].uncertainty


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        *(
            (text, (0.85, 1.4))
            for text in (
                *(
                    "0.85 to 1.4",
                    "0.85-1.4",
                    "0.85 \u2013 1.4",
                    "0.85,1.4",
                    "0.85, 1.4",
                    "0.85..1.4",
                ),
                *("0,85; 1,4", "0,85 to 1,4", "85% to 140%", "-15% to +40%", "-15%/+40%"),
                *("-15%,+40%", "High: 1.4; Low: 0.85", "{low: 0.85, high: 1.4}", [0.85, 1.4]),
            )
        ),
        ("±10%", (0.9, 1.1)),
        ("+/-10%; correlation 20%", (0.9, 1.1, 0.2)),
        ("1,1", (1, 1)),
        ("1,1.5,0", (1, 1.5, 0)),
        ({"low": "90%", "high": 2, "correlation": 1}, (0.9, 2, 1)),
    ],
)
def test_forms(value, meant, tmp_path):
    assert typed(tmp_path, value) == Uncertainty(*meant)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        *((v, "must be a range such as") for v in (0.2, "20%", "wide", "0,85", "1;1;1;1", True)),
        ("low 0.9; low 0.8; high 2", "must be a range such as"),
        ("1.4 to 0.85", "low: must be from 0 to 1, not 1.4"),
        ("15% to 40%", "high: must be from 1 to 100, not 0.4"),
        ({"low": 0.9}, "high: is missing"),
        ({"low": 0.9, "high": 2, "corelation": 1}, "did you mean 'correlation'"),
        ([0.9, 2, -0.1], "correlation: must be from 0 to 1"),
    ],
)
def test_nonsense_is_refused_with_its_place(value, cause, tmp_path):
    with pytest.raises(rps.RpsError, match=f"task 'A', uncertainty.*{cause}"):
        typed(tmp_path, value)


@pytest.mark.parametrize("row", ["0.85 to 1.4; correlation 0.7", "0.85,1.4,0.7", "-15%,+40%,0.7"])
def test_a_sheet_has_a_row_for_the_project_and_a_column_for_tasks(row, tmp_path):
    text = f"units,3\nuncertainty,{row}\n{HEADER}A,1,1,2,\nB,1,1,2,1 to 2\n"
    project = load(tmp_path, "p.csv", text)
    assert project.uncertainty == Uncertainty(0.85, 1.4, 0.7)
    assert [task.uncertainty for task in project.tasks] == [None, Uncertainty(1, 2)]


def test_it_leaves_the_shortcut_for_identical_units_on():
    task = rps.Task("A", [rps.Crew(1, 2)], uncertainty={"low": 1, "high": 2})
    assert has_identical_units(rps.Project([task], 5, uncertainty=(0.9, 1.2)))
