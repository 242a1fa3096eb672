"""The examples, and the projects shown in the reference, are what their text says."""

import re
from pathlib import Path

import pytest

import rps
from rps.analysis.milestones import find_milestones
from rps.engine.scheduling import crash_duration, schedule_plan
from rps.io.parsing.vocabulary import COLUMN_WORDS, SETTING_WORDS
from rps.io.projects.formats import read_project
from rps.model.schedule import Plan
from rps.solvers.baselines import baseline

ROOT = Path(__file__).parents[1]
REFERENCE = (ROOT / "docs/project-files.md").read_text(encoding="utf-8")
SPREADSHEETS = (ROOT / "docs/spreadsheets.md").read_text(encoding="utf-8")
LISTING = (ROOT / "examples/README.md").read_text(encoding="utf-8")
SIZES = {"tower.xlsx": (15, 12), "road.csv": (12, 8), "housing-estate.yaml": (12, 24)}
pytestmark = pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning")


@pytest.mark.parametrize("name", SIZES)
def test_an_example_has_its_listed_size_and_needs_more_than_the_smallest_crews(name):
    project = read_project(ROOT / "examples" / name)
    tasks, units = SIZES[name]
    assert (len(project.tasks), project.units) == (tasks, units)
    assert f"| `{name}` | {tasks} tasks, {units} " in LISTING
    assert "invented" in project.name
    smallest = Plan(tuple(len(task.crews) for task in project.tasks), ("none",) * tasks)
    assert crash_duration(project) < project.due_day < schedule_plan(project, smallest).duration


@pytest.mark.slow
@pytest.mark.parametrize("name", SIZES)
def test_the_best_plan_of_an_example_is_on_time_and_beats_both_customs(name):
    best = rps.optimize(read_project(ROOT / "examples" / name)).schedule
    assert best.days_late == 0
    assert {milestone.days_late for milestone in find_milestones(best)} == {0}
    assert max(map(len, best.routes)) > 1
    assert all(best.cost < baseline(best, custom).cost - 1 for custom in ("cpma", "gsa"))


@pytest.mark.slow
def test_the_trade_off_of_the_road_has_a_plan_that_ends_on_its_due_date():
    """Its days are quotients, which no rounding may take past the limit."""
    points = rps.tradeoff(read_project(ROOT / "examples/road.csv"), points=4)
    assert [point.status for point in points] == ["optimal"] * 4
    assert points[1].duration == pytest.approx(160, abs=1e-8)


def test_the_tower_can_be_built():
    schedule = rps.schedule(read_project(ROOT / "examples/tower.xlsx")).schedule
    ids = [task.id for task in schedule.project.tasks]
    start, finish = (dict(zip(ids, t, strict=True)) for t in (schedule.start, schedule.finish))
    assert start["COL"][0] > finish["CAPS"][0] > finish["PILE"][0]
    assert (start["COL"][1:] > finish["SLAB"][:-1]).all()
    assert (start["PROP"][:-1] > finish["SLAB"][1:]).all()  # props carry the next pour too
    assert start["DEC"][:-1].min() >= finish["ROOF"][-1]
    assert start["COMM"][0] >= max(finish["DEC"].max(), finish["LIFT"][-1])


@pytest.mark.parametrize("ending", ["yaml", "csv"])
def test_the_projects_in_the_reference_can_be_read(ending, tmp_path):
    path = tmp_path / f"shown.{ending}"
    path.write_text(re.search(f"```{ending}\n(.*?)```", REFERENCE + SPREADSHEETS, re.DOTALL)[1])
    task = read_project(path).tasks[1]
    assert (task.quantity, task.breaks) == ((120, 240, 0), {2: 10})


def test_the_reference_lists_every_synonym():
    text = (REFERENCE + SPREADSHEETS).replace("_", " ")
    assert [word for word in [*COLUMN_WORDS, *SETTING_WORDS] if word not in text] == []
