import csv
from datetime import date, datetime

import pytest
from openpyxl import load_workbook

from rps.engine.scheduling import schedule_plan
from rps.io.cells import from_csv_text
from rps.io.exports import schedule_table
from rps.io.exports.schedule_table import write_schedule_csv, write_schedule_xlsx
from rps.model.calendar import Calendar
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.task import Crew, Link, Task
from tests.projects import random_plan, random_project, seven_tasks
from tests.small_site import small_site

NAMES = ["=1+1", "<b>x</b>", "$a_b$", "-2", "1.10", "#N/A", 'a,"b"\nc', "Béton 基礎"]


def drain():
    dig = Task("A", (Crew(4, (2, 0, 2.5)),), name="Dig", wage=50, breaks={3: 1})
    lay = Task("B", (Crew(9, (9, 0, 9)), Crew(3, (1, 0, 1))), after=(Link("A"),), wage=40, crew=2)
    return Project(
        (dig, lay),
        3,
        name="Drain",
        unit_names=("North", "Mid", "South"),
        due=date(2027, 3, 9),
        tardiness_per_day=100,
        calendar=Calendar(date(2027, 3, 1), holidays=(date(2027, 3, 4),)),
    )


def read_csv(schedule, folder):
    write_schedule_csv(schedule, folder / "schedule.csv")
    with (folder / "schedule.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def read_xlsx(schedule, folder):
    write_schedule_xlsx(schedule, folder / "schedule.xlsx")
    return load_workbook(folder / "schedule.xlsx")


def test_csv_of_a_schedule_worked_by_hand(tmp_path):
    write_schedule_csv(schedule_plan(drain()), tmp_path / "schedule.csv")
    assert (tmp_path / "schedule.csv").read_text("ascii").splitlines() == [
        "task,name,unit,unit_name,crew,size,start,finish,days,total_float,critical,"
        "idle_before,break_before,start_date,finish_date",
        "A,Dig,1,North,1,4,0,2,2,0,True,0,0,2027-03-01,2027-03-02",
        "A,Dig,2,Mid,1,4,0,0,0,6.5,False,0,0,2027-03-01,2027-03-01",
        "A,Dig,3,South,1,4,3,5.5,2.5,0,True,0,1,2027-03-05,2027-03-09",
        "B,,1,North,2,3,2,3,1,2.5,False,0,0,2027-03-03,2027-03-03",
        "B,,2,Mid,2,3,0,0,0,6.5,False,0,0,2027-03-01,2027-03-01",
        "B,,3,South,2,3,5.5,6.5,1,0,True,2.5,0,2027-03-09,2027-03-10",
    ]


def test_xlsx_has_real_numbers_and_dates_and_a_summary(tmp_path):
    book = read_xlsx(schedule_plan(drain()), tmp_path)
    assert book.sheetnames == ["Schedule", "Crews", "Summary"]
    assert list(book["Schedule"].values)[3] == (
        *("A", "Dig", 3, "South", 1, 4, 3, 5.5, 2.5, 0, True, 0, 1),
        *(datetime(2027, 3, 5), datetime(2027, 3, 9)),
        *(None, None, None),
    )
    assert list(book["Crews"].values)[2] == ("B", None, 2, 3, 40, 0, 2, 2.5, 300)
    summary = dict(book["Summary"].values)
    assert summary["finish_date"] == datetime(2027, 3, 10)
    figures = [summary[name] for name in ("due", "duration", "tardiness_cost", "idle_cost", "cost")]
    assert figures == [6, 6.5, 50, 300, 350]


def test_a_site_says_which_crew_works_where_and_what_is_late(tmp_path):
    schedule = schedule_plan(small_site())
    columns = ("route", "transfer_before", "idle_before", "milestone", "due", "days_late")
    rows = [[row[name] for name in columns] for row in read_csv(schedule, tmp_path)]
    assert rows[6:9] == [
        ["1", "0", "0", "True", "10", "0"],
        ["2", "0", "0", "False", "", ""],
        ["1", "1", "2", "True", "14", "1"],
    ]
    assert rows[12] == ["", "0", "0", "True", "", ""]

    book = read_xlsx(schedule, tmp_path)
    assert list(book["Crews"].values)[3] == ("WALL", None, 1, 4, 10, 0, 9, 2, 80, 1, 1000, 2)
    assert list(book["Routes"].values)[3:5] == [
        ("WALL", None, 1, 2, 6, 15, 0, 6, 2, 80, 1, 500),
        ("WALL", None, 2, 1, 9, 12, 0, 3, 0, 0, 0, 500),
    ]
    assert list(book["Milestones"].values)[1:] == [
        ("WALL", None, 1, "L1", 9, 10, 0, 0),
        ("WALL", None, 3, "L3", 15, 14, 1, 70),
        ("OPEN", None, 1, "L1", 21, None, None, 0),
    ]
    assert dict(book["Summary"].values)["fixed_cost"] == 1000


@pytest.mark.parametrize("seed", range(40))
def test_rows_add_up_to_the_schedule(tmp_path, seed):
    project = random_project(seed)
    schedule = schedule_plan(project, random_plan(project, seed))
    rows = read_csv(schedule, tmp_path)
    assert "start_date" not in rows[0]
    assert [float(row["start"]) for row in rows] == pytest.approx(schedule.start.ravel(), abs=1e-6)
    idle = [
        sum(float(row["idle_before"]) for row in rows if row["task"] == task.id)
        for task in project.tasks
    ]
    assert idle == pytest.approx(schedule.task_idle_days, abs=1e-5)


def test_names_stay_text(tmp_path):
    tasks = tuple(Task(name, (Crew(1, 1),), name=name) for name in NAMES)
    schedule = schedule_plan(Project(tasks, 1, name="=1+1", unit_names=("=2+2",)))

    rows = read_csv(schedule, tmp_path)
    assert [from_csv_text(row["name"]) for row in rows] == NAMES
    assert (rows[0]["task"], rows[0]["unit_name"]) == ("'=1+1", "'=2+2")
    assert (tmp_path / "schedule.csv").read_bytes().startswith(b"\xef\xbb\xbf")

    book = read_xlsx(schedule, tmp_path)
    for title in ("Schedule", "Crews"):
        assert [cell.value for cell in book[title]["B"][1:]] == NAMES
    kinds = {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    assert kinds == {"s", "n", "b"}


@pytest.mark.parametrize(("limit", "lengths"), [(16, [15, 15, 5]), (36, [35]), (35, [34, 1])])
def test_rows_beyond_a_sheet_go_on_in_the_next(tmp_path, monkeypatch, limit, lengths):
    monkeypatch.setattr(schedule_table, "_SHEET_ROWS", limit)
    monkeypatch.setattr(schedule_table, "_ROWS_MEASURED", 4)
    book = read_xlsx(schedule_plan(seven_tasks()), tmp_path)
    sheets = [list(sheet.values) for sheet in book if sheet.title.startswith("Schedule")]
    assert [len(rows) - 1 for rows in sheets] == lengths
    assert all(rows[0][0] == "task" for rows in sheets)
    assert [(row[0], row[2]) for rows in sheets for row in rows[1:]] == [
        (task, unit) for task in "ABCDEFG" for unit in range(1, 6)
    ]


@pytest.mark.filterwarnings("error")
def test_a_name_too_long_for_a_cell_is_refused(tmp_path):
    project = Project((Task("A", (Crew(1, 1),), name="x" * 40_000),), 1)
    with pytest.raises(RpsError, match=r"schedule\.xlsx: .*32,767"):
        read_xlsx(schedule_plan(project), tmp_path)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("write", [write_schedule_csv, write_schedule_xlsx])
def test_an_unusable_folder_is_a_plain_error(tmp_path, write):
    (tmp_path / "taken").touch()
    with pytest.raises(RpsError, match="cannot write"):
        write(schedule_plan(seven_tasks()), tmp_path / "taken" / "schedule")


def test_the_sheet_filters_and_keeps_each_rows_task_and_unit_in_view(tmp_path):
    sheet = read_xlsx(schedule_plan(drain()), tmp_path)["Schedule"]
    assert (sheet["D1"].value, sheet.freeze_panes) == ("unit_name", "E2")
    assert sheet.auto_filter.ref == sheet.dimensions
