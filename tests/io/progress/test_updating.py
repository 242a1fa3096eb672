"""The exported schedule is filled in as a planner would, and read back."""

import csv
import json
import random
import re
import warnings
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from openpyxl import load_workbook

import rps
from rps.engine.scheduling import planned_project
from rps.io.exports.result_json import result_json
from rps.io.exports.schedule_table import write_schedule_csv, write_schedule_xlsx
from tests.commands import RPS, run
from tests.sites import random_site
from tests.sites_under_way import astray


def march(day):
    return date(2027, 3, day)


def flats(**changes):
    """Its rows are WALL in 2 to 4 and PAINT in 5 to 7. Columns P to R are for progress."""
    walls = rps.Task("WALL", [rps.Crew(4, 5), rps.Crew(8, 3)], wage=10)
    paint = rps.Task("PAINT", [rps.Crew(2, 2)], after=["WALL"], wage=10)
    project = rps.Project([walls, paint], ["L1", "L2", "L3"], calendar=rps.Calendar(march(1)))
    return replace(project, **changes)


WEEK = {"P2": march(1), "Q2": march(8), "P3": march(9), "R3": 4}


@pytest.fixture
def filled(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def fill(cells, project=None, status=None):
        rps.save(project := project or flats(), "job.yaml")
        write_schedule_xlsx(rps.schedule(project).schedule, tmp_path / "sheet.xlsx")
        book = load_workbook("sheet.xlsx")
        for cell, value in cells.items():
            book["Schedule"][cell] = value
        if status:
            book["Summary"].cell(book["Summary"].max_row, 2, status)
        book.save("sheet.xlsx")
        return "sheet.xlsx"

    return fill


def test_a_filled_in_sheet_moves_the_forecast(filled):
    project = rps.load("job.yaml", progress=filled(WEEK, status=march(11)))
    assert project.tasks[0].actual == {
        1: rps.Actual(march(1), march(8)),
        2: rps.Actual(march(9), remaining=4),
    }
    assert rps.schedule(project).schedule.finish.tolist() == [[6, 12, 17], [10, 14, 19]]


def test_the_status_date_is_the_flags_or_the_sheets_or_the_projects(filled):
    sheet = filled(WEEK, flats(status_date=march(10)), march(11))
    assert rps.load("job.yaml", progress=sheet, status_date="2027-03-12").status_date == march(12)
    assert rps.load("job.yaml", progress=sheet).status_date == march(11)
    sheet = filled(WEEK)
    with pytest.raises(rps.RpsError, match=r"sheet\.xlsx: there is no status date; give --status"):
        rps.load("job.yaml", progress=sheet)
    rps.save(flats(status_date=march(10)), "job.yaml")
    assert rps.load("job.yaml", progress=sheet).status_date == march(10)


def test_a_flag_gives_the_status_date_that_a_files_actuals_lack(tmp_path):
    task = "{id: A, wage: 1, crews: [{size: 1, days: 2}], actual: {1: 0 to 4}}"
    (tmp_path / "a.yaml").write_text(f"units: 2\ntasks: [{task}]")
    assert rps.schedule(rps.load(tmp_path / "a.yaml", status_date=5, pace="observed")).duration == 9


def test_an_error_in_a_files_actuals_names_its_line_however_the_unit_is_written(tmp_path):
    task = "- id: A\n  wage: 1\n  crews: [{size: 1, days: 2}]\n  actual:\n"
    actuals = "    L1: 0 to 12\n    2: 5 to 3\n    l3:\n      start: 1\n      finish: 11\n"
    (tmp_path / "a.yaml").write_text(
        f"units: [L1, L2, L3]\nstatus_date: 9\ntasks:\n{task}{actuals}"
    )
    with pytest.raises(rps.RpsError) as caught:
        rps.load(tmp_path / "a.yaml")
    assert re.findall(r"line (\d+):", str(caught.value)) == ["8", "9", "12"]


@pytest.mark.slow
def test_the_example_recovers_its_due_date():
    """The walls take 22 days for 18, so three more end on day 28 + 22, and the rest 10 later."""
    folder = Path(__file__).parents[3] / "examples" / "progress"
    project = rps.load(folder / "terrace.yaml", progress=folder / "week-5.csv", pace="observed")
    result = rps.optimize(project)
    assert result.forecast.duration == pytest.approx(60)
    assert (result.schedule.crews, result.schedule.days_late) == ((1, 2, 1, 1), 0)


def test_slack_is_counted_before_progress(filled):
    """The fastest crews take 3 x 3 + 2 days."""
    project = rps.load("job.yaml", progress=filled(WEEK, status=march(11)), slack=100)
    assert project.due == 22
    rps.save(project, "job.yaml")
    assert rps.load("job.yaml", slack=100).due == 22


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"Q2": march(12)}, "row 2, column Q: actual_finish: 2027-03-12 is after the status date"),
        ({"P2": march(9)}, "row 2, column Q: actual_finish: 2027-03-08 is before the start"),
        ({"R3": None}, "row 3, column P: actual_start: needs a finish, or the days remaining"),
        ({"P3": None}, "row 3, column P: actual_start: is missing"),
        ({"R3": -1}, "row 3, column R: days_remaining: must be from 0"),
        ({"R3": "50%"}, "row 3, column R: days_remaining: must be working days"),
        ({"R2": 2}, "row 2, column R: days_remaining: is 2, but the work has a finish"),
        ({"A2": "WALLS"}, "row 2, column A: task: unknown task 'WALLS'; did you mean 'WALL'"),
        ({"C2": 4}, "row 2, column C: unit: unknown unit 4"),
        ({"D2": "L3"}, "row 2, column D: unit_name: the project's unit 1 is 'L1'"),
        ({"C3": 1, "D3": "L1"}, "row 3, column A: task: task 'WALL' in unit L1 is given twice"),
        ({"Q2": "done"}, "row 2, column Q: actual_finish: must be a date"),
        ({"Q2": True}, "row 2, column Q: actual_finish: must be a date"),
        ({"Q2": "=P2+7"}, "row 2, column Q: actual_finish: is a formula with no saved result"),
        ({"Q2": "46454"}, "row 2, column Q: actual_finish: 46454 looks like a date"),
    ],
)
def test_an_error_names_its_cell(filled, cells, message):
    with pytest.raises(rps.RpsError) as caught:
        rps.load("job.yaml", progress=filled(WEEK | cells, status=march(11)))
    (line,) = str(caught.value).splitlines()
    assert line.startswith(f"sheet.xlsx, sheet 'Schedule', {message}")


def test_a_bad_status_date_is_blamed_on_where_it_was_given(filled):
    with pytest.raises(rps.RpsError, match=r"'Summary', row \d+, column B: status_date: the date"):
        rps.load("job.yaml", progress=filled({}, flats(calendar=None), march(11)))
    with pytest.raises(rps.RpsError, match=r"^--status-date: must be a date"):
        rps.load("job.yaml", status_date="soon")


def test_a_number_in_a_cell_formatted_for_dates_is_a_working_day(filled):
    book = load_workbook(sheet := filled({"P2": 0, "Q2": 6, "P3": 61.5, "R3": 1}))
    for cell in ("P2", "Q2", "P3"):
        book["Schedule"][cell].number_format = book["Schedule"].column_dimensions["P"].number_format
        assert book["Schedule"][cell].is_date
    book.save(sheet)
    actual = rps.load("job.yaml", progress=sheet, status_date=70).tasks[0].actual
    assert actual == {1: rps.Actual(0, 6), 2: rps.Actual(61.5, remaining=1)}


def test_a_csv_may_be_sorted_cut_and_saved_the_local_way(filled, tmp_path):
    filled({})
    (tmp_path / "a.csv").write_text(
        "Status date;15/03/2027\nDays remaining;Unit name;Task;Actual start;Actual finish\n"
        "1,5;L2;WALL;09/03/2027;\n;;Total;;\n;L1;WALL;01/03/2027;08/03/2027\n"
    )
    project = rps.load("job.yaml", progress="a.csv")
    assert project.status_date == march(15)
    assert project.tasks[0].actual == {
        1: rps.Actual(march(1), march(8)),
        2: rps.Actual(march(9), remaining=1.5),
    }


def test_the_next_week_keeps_who_did_the_work(filled):
    first = rps.load("job.yaml", progress=filled(WEEK, status=march(11)))
    replan = planned_project(rps.schedule(first, rps.Plan((2, 1), ("none", "none"))).schedule)
    sheet = filled({"Q3": march(16), "P4": march(17), "R4": 2}, replan, march(18))
    rows = list(load_workbook(sheet)["Schedule"].values)[1:4]
    assert [row[4:6] for row in rows] == [(1, 4), (1, 4), (2, 8)]
    assert [row[9:11] for row in rows] == [(None, False), (0, True), (0, True)]
    with warnings.catch_warnings(action="error"):
        second = rps.load("job.yaml", progress=sheet)
    assert second.tasks[0].actual == {
        1: rps.Actual(march(1), march(8), crew=1),
        2: rps.Actual(march(9), march(16), crew=1),
        3: rps.Actual(march(17), remaining=2),
    }
    with pytest.warns(rps.RpsWarning, match="days remaining have not changed.*WALL in unit L2"):
        rps.load("job.yaml", status_date=march(18))
    rps.save(flats(), "old.yaml")
    with pytest.warns(rps.RpsWarning, match="crews differ from those of old.yaml for WALL, and"):
        rps.load("old.yaml", progress=filled({}, replan))


@pytest.mark.filterwarnings("ignore::rps.RpsWarning")
@pytest.mark.parametrize("seed", range(6))
def test_an_export_carries_its_actuals_in_any_order_of_rows(seed, tmp_path):
    project = astray(random_site(seed), seed)
    blank = tuple(replace(task, actual={}) for task in project.tasks)
    rps.save(replace(project, tasks=blank, status_date=None), tmp_path / "job.json")
    schedule = rps.schedule(project).schedule
    write_schedule_xlsx(schedule, tmp_path / "a.xlsx")
    write_schedule_csv(schedule, tmp_path / "a.csv")
    header, *rows = csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    random.Random(seed).shuffle(rows)
    with (tmp_path / "a.csv").open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    given = [{u: replace(a, crew=None) for u, a in t.actual.items()} for t in project.tasks]
    for name in ("a.xlsx", "a.csv"):
        read = rps.load(tmp_path / "job.json", progress=tmp_path / name)
        assert ([t.actual for t in read.tasks], read.status_date) == (given, project.status_date)


def test_json_tells_the_status_date_and_what_has_started(filled):
    project = rps.load("job.yaml", progress=filled(WEEK, status=march(11)))
    document = json.loads(result_json(rps.schedule(project, rps.Plan((2, 1), (0, 0)))))
    assert (document["status_date"], document["status_day"]) == ("2027-03-11", 8)
    assert [document["tasks"][0][key] for key in ("started", "finished", "unit_crews")] == [
        [True, True, False],
        [True, False, False],
        [1, 1, 2],
    ]


@pytest.mark.slow
def test_many_actuals_survive_a_workbook(tmp_path):
    done = {unit: rps.Actual(2 * unit, 2 * unit + 1.5) for unit in range(1, 1801)}
    few = rps.Task("B", [rps.Crew(1, 2)], actual={1: rps.Actual(0, 1)})
    tasks = [rps.Task("A", [rps.Crew(1, 2)], actual=done), few]
    project = rps.Project(tasks, 2000, name="Fence", status_date=4000)
    rps.save(project, tmp_path / "job.xlsx")
    assert rps.load(tmp_path / "job.xlsx") == project


@pytest.mark.slow
def test_out_never_overwrites_the_filled_in_sheet(filled, tmp_path):
    sheet = (tmp_path / filled(WEEK, status=march(11))).rename("schedule.xlsx")
    before, command = sheet.read_bytes(), [*RPS, "schedule", "job.yaml", "--progress", sheet]
    assert "schedule.xlsx: --out . would overwrite" in run([*command, "--out=."], tmp_path, 1)[1]
    assert sheet.read_bytes() == before
    out, _ = run([*command, "--status-date=2027-03-12", "--pace=observed", "--json"], tmp_path)
    assert (json.loads(out)["status_day"], json.loads(out)["pace"]) == (9, "observed")
