import json
import random
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from rps.engine.scheduling import schedule_plan
from rps.io.projects.document import project_from_document, project_to_document
from rps.io.projects.formats import read_project, write_project, write_template
from rps.model.calendar import Calendar
from rps.model.errors import RpsError
from tests.projects import random_project, seven_tasks, with_tasks

pytestmark = pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning")

ENDINGS = ["yaml", "json", "csv", "tsv", "xlsx"]
HOSTILE = [
    *("=1+1", "'=1", "<b>x</b>", "$a_b$", "NO", "1.10", "010", "2", "3", "a b", "A", "A-1", "-"),
    *("A SS+2", "a, b", "a;b", " pad ", 'say "x"', '"q"', "two\nlines", "bell\x07", "#1", "Total"),
    *("null", "none", "2027-03-01", "é楼", "@x", "a: b", "1,234", "#N/A", "<<"),
]


def hostile_project(seed):
    rng = random.Random(seed)
    project = random_project(seed)
    ids = dict(zip(project.index, rng.sample(HOSTILE, len(project.tasks)), strict=True))
    tasks = tuple(
        replace(
            task,
            id=ids[task.id],
            name=rng.choice(HOSTILE),
            after=tuple(replace(link, task=ids[link.task]) for link in task.after),
            wage=rng.choice([0, 1.234, rng.random(), 1e-7]),
            not_before={j: rng.choice([d, date(2027, 4, 3)]) for j, d in task.not_before.items()},
            crew=rng.randint(1, len(task.crews)),
            continuity=rng.choice(["none", "full", 0, 9 * rng.random()]),
        )
        for task in project.tasks
    )
    holidays = (date(2027, 5, 3), date(2027, 3, 26))[: rng.randint(0, 2)]
    return replace(
        project,
        tasks=tasks,
        name=rng.choice(HOSTILE),
        unit_names=tuple(rng.sample(HOSTILE, project.units)),
        due=rng.choice([project.due, date(2027, 6, 1)]),
        calendar=Calendar(date(2027, 3, 1), ("sat", "mon")[: rng.randint(1, 2)], holidays),
    )


@pytest.mark.slow
@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("make", [random_project, hostile_project])
def test_a_written_project_reads_back_equal(make, ending, tmp_path):
    path = tmp_path / f"tour [é], (2).{ending}"
    for seed in range(60):
        write_project(project := make(seed), path)
        assert read_project(path) == project, seed


def test_a_document_survives_json_and_is_canonical():
    for project in map(hostile_project, range(60)):
        stored = json.loads(json.dumps(project_to_document(project)))
        assert project_from_document(stored, "store") == project
    whole, real = (json.dumps(project_to_document(seven_tasks(due=due))) for due in (85, 85.0))
    assert whole == real


def test_text_is_never_written_as_a_formula(tmp_path):
    project = with_tasks(seven_tasks(), A={"name": "=1+1"})
    write_project(project, tmp_path / "p.csv")
    write_project(project, tmp_path / "p.xlsx")
    assert "A,'=1+1," in (tmp_path / "p.csv").read_text(encoding="utf-8")
    cell = openpyxl.load_workbook(tmp_path / "p.xlsx")["Tasks"]["B2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_text_too_long_for_xlsx_is_refused_not_cut(tmp_path):
    with pytest.raises(RpsError, match="32,767 characters"):
        write_project(with_tasks(seven_tasks(), A={"name": "x" * 40_000}), tmp_path / "p.xlsx")


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_template_runs_and_overwrites_nothing(ending, tmp_path):
    write_template(path := tmp_path / f"new.{ending}")
    schedule = schedule_plan(read_project(path))
    # The foundations take 10 days, and then a floor takes 4 for columns and 6 for the slab.
    assert schedule.start[1, :4].tolist() == [10, 20, 30, 40]
    assert schedule.start[-1].min() == schedule.start[-1, -1] >= schedule.finish[3].max()
    assert schedule.days_late == 0
    path.write_text("mine")
    with pytest.raises(RpsError, match="already exists"):
        write_template(path)
    assert path.read_text() == "mine"
