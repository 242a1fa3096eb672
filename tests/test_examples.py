"""The examples, and the projects shown in the reference, are what their text says."""

import re
from pathlib import Path

import pytest

from rps.engine.scheduling import crash_duration, schedule_plan
from rps.io.parsing.vocabulary import COLUMN_WORDS, SETTING_WORDS
from rps.io.projects.formats import read_project
from rps.model.schedule import Plan

ROOT = Path(__file__).parents[1]
REFERENCE = (ROOT / "docs/project-files.md").read_text(encoding="utf-8")
pytestmark = pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning")


@pytest.mark.parametrize(
    ("name", "tasks", "units"),
    [("tower.xlsx", 11, 12), ("road.csv", 10, 8), ("housing-estate.yaml", 10, 24)],
)
def test_an_example_has_a_due_date_that_forces_a_trade_off(name, tasks, units):
    project = read_project(ROOT / "examples" / name)
    assert (len(project.tasks), project.units) == (tasks, units)
    assert "invented" in project.name
    continuous = schedule_plan(project, Plan((1,) * tasks, ("full",) * tasks))
    assert crash_duration(project) < project.due_day < continuous.duration


@pytest.mark.parametrize("ending", ["yaml", "csv"])
def test_the_projects_in_the_reference_can_be_read(ending, tmp_path):
    path = tmp_path / f"shown.{ending}"
    path.write_text(re.search(f"```{ending}\n(.*?)```", REFERENCE, re.DOTALL)[1])
    task = read_project(path).tasks[1]
    assert (task.quantity, task.breaks) == ((120, 240, 0), {2: 10})


def test_the_reference_lists_every_synonym():
    text = REFERENCE.replace("_", " ")
    assert [word for word in [*COLUMN_WORDS, *SETTING_WORDS] if word not in text] == []
