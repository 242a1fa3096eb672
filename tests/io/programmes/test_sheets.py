import re
from datetime import date, datetime

import openpyxl
import pytest
from openpyxl.styles import Alignment

import rps
from tests.io.programmes.invented import dates_by_id, times_by_id, trades_of

NAMES = ["Level 1", "Columns", "Slab", "Level 2", "Columns", "Slab"]
DAYS = [9, 4, 5, 9, 4, 5]
LINKS = ["", "", "2", "1", "", "5"]
LEVELS = [1, 2, 2, 1, 2, 2]
TIMES = {"2": (0, 4), "3": (4, 9), "5": (9, 13), "6": (13, 18)}


def sheet(heading="", column=("",) * 6, names=NAMES, days=DAYS):
    rows = zip(range(1, 7), names, days, LINKS, column, strict=True)
    lines = [("ID", "Task Name", "Duration", "Predecessors", heading), *rows]
    return "\n".join(",".join(map(str, line)) for line in lines)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.remove(book.worksheets[0])
    book.save(path)
    return book


@pytest.mark.parametrize(
    "text",
    [
        sheet("Outline_Level", LEVELS),
        sheet("WBS", ["1", "1.1", "1.2", "2", "2.1", "2.2"]),
        sheet(names=["   " * level + name for level, name in zip(LEVELS, NAMES, strict=True)]),
        sheet(days=["", 4, 5, "", 4, 5]),
    ],
    ids=["levels", "numbers", "indents", "headings"],
)
def test_the_outline_is_read_however_it_is_shown(text, imported):
    project = imported(text, "a.csv").project
    assert (project.unit_names, times_by_id(project)) == (("Level 1", "Level 2"), TIMES)
    assert [row.level for row in project.outline] == LEVELS


def test_a_workbook_may_indent_by_its_cell_format(tmp_path):
    book = workbook(path := tmp_path / "a.xlsx", Plan=[r.split(",") for r in sheet().split("\n")])
    for row, level in enumerate(LEVELS, 2):
        book["Plan"].cell(row, 2).alignment = Alignment(indent=level - 1)
    book.save(path)
    assert times_by_id(rps.import_programme(path).project) == TIMES


def test_wbs_numbers_may_be_the_ids(imported):
    text = "WBS,Task Name,Predecessors,Duration\n1,Frame,,9\n1.1,Columns,,4\n1.2,Slab,1.1,5\n"
    text += "2,Fit-out,1,6\n2.1,Walls,,3"
    assert times_by_id(imported(text, "a.csv").project)["2.1"] == (9, 12)


def test_units_come_from_a_column(imported):
    text = "Activity,Days,Predecessors,House\nDig,2,,Ash\nBuild,9,1,Ash\nDig,2,1,Elm\nBuild,9,3,Elm"
    result = imported(text, "a.csv")
    assert (result.units_from, result.project.unit_names) == ("column:House", ("Ash", "Elm"))


def test_p6_s_workbook_has_two_headers_and_a_sheet_of_links(tmp_path):
    def at(day, hour):
        return datetime(2027, 3, day, hour)

    tasks = [
        (
            "task_code",
            "wbs_id",
            "wbs_name",
            "task_name",
            "target_drtn_hr_cnt",
            "start_date",
            "end_date",
        ),
        (
            "Activity ID",
            "WBS Code",
            "WBS Name",
            "Activity Name",
            "Original Duration(d)",
            "(*)Start",
            "(*)Finish",
        ),
        ("A1", "T.1", "East", "Dig", 4, "01-Mar-27 08:00 A", at(4, 17)),
        ("A2", "T.2", "West", "Dig", 4, at(5, 8), at(10, 17)),
        ("A3", "T.1", "East", "Slab", 5, at(3, 8), at(9, 17)),
        ("A4", "T.2", "West", "Slab", 5, at(11, 8), at(17, 17)),
        ("M1", "T", "", "Done", 0, None, at(17, 17)),
    ]
    links = [
        ("pred_task_id", "task_id", "pred_type", "lag_hr_cnt"),
        ("Predecessor", "Successor", "Relationship Type", "Lag(d)"),
        *[
            ("A1", "A2", "FS", 0),
            ("A1", "A3", "SS", 2),
            ("A2", "A4", "FS", 0),
            ("A4", "M1", "FF", 0),
        ],
    ]
    workbook(path := tmp_path / "a.xlsx", TASK=tasks, TASKPRED=links)
    result = rps.import_programme(path)
    assert result.project.unit_names == ("East", "West")
    assert trades_of(result.project) == {"Dig": 2, "Slab": 2}
    times = {"A1": (0, 4), "A2": (4, 8), "A3": (2, 7), "A4": (8, 13), "M1": (13, 13)}
    assert times_by_id(result.project) == times
    assert not any(task.not_before for task in result.project.tasks)
    assert [len(task.actual) for task in result.project.tasks] == [1, 0, 0]


def test_the_week_and_the_holidays_follow_from_the_dates(imported):
    """Sunday to Thursday, without Tuesday the 9th."""
    spans = [
        (4, "02-28", "03-03"),
        (5, "03-04", "03-11"),
        (1, "03-14", "03-14"),
        (6, "03-15", "03-22"),
    ]
    rows = [
        f"{n},Job {'abcd'[n]},{d},2027-{a},2027-{b},{n - 1 if n else ''}"
        for n, (d, a, b) in enumerate(spans)
    ]
    rows.append("4,Job e,3,2027-03-08,2027-03-11,")
    rows.append("5,Job f,1,2027-03-10,2027-03-10,")
    result = imported("\n".join(["ID,Name,Duration,Start,Finish,Predecessors", *rows]), "a.csv")
    calendar = result.project.calendar
    assert calendar.workdays == ("mon", "tue", "wed", "thu", "sun")
    assert calendar.holidays == (date(2027, 3, 9),)
    assert not result.differences
    assert any("these holidays: 2027-03-09" in notice for notice in result.notices)


@pytest.mark.parametrize("clocks", [("", "", ""), (" 08:00", " 13:00", " 17:00")])
def test_work_that_starts_at_noon_is_neither_stretched_nor_taken_for_a_holiday(clocks, imported):
    morning, noon, evening = clocks
    text = f"""ID,Name,Duration,Start,Finish,Predecessors
        1,Dig,1.5,2027-03-01{morning},2027-03-02{noon},
        2,Pour,3,2027-03-02{noon},2027-03-05{noon},1
        3,Strike,1.5,2027-03-05{noon},2027-03-08{evening},2
        4,Fill,1,2027-03-09{morning},2027-03-09{evening},3
        5,Sweep,1,2027-03-10{morning},2027-03-10{evening},4
        6,Leave,1,2027-03-11{morning},2027-03-11{evening},5"""
    result = imported(text.replace("  ", ""), "a.csv")
    assert list(times_by_id(result.project).values())[:3] == [(0, 1.5), (1.5, 4.5), (4.5, 6)]
    assert not result.project.calendar.holidays
    assert not result.differences


def test_overlong_work_that_starts_at_noon_still_ends_on_its_date(imported):
    text = "ID,Name,Duration,Start,Finish,Predecessors\n1,Dig,0.5,2027-03-01,2027-03-01,\n"
    text += "2,Pour,1,2027-03-01,2027-03-04,1\n3,Cure,4,2027-03-01,2027-03-04,"
    result = imported(text, "a.csv")
    assert (times_by_id(result.project)["2"], dict(result.differences)) == ((0.5, 3.5), {})


def test_dates_alone_give_the_durations(imported):
    text = "Task,Start,Finish\nDig,01.03.2027,05.03.2027\nSlab,10.03.2027,16.03.2027"
    result = imported(text, "a.csv")
    assert times_by_id(result.project) == {"1": (0, 5), "2": (7, 12)}
    assert dates_by_id(result.project)["2"] == ("2027-03-10", "2027-03-16")
    assert "No links were found." in result.notices


def test_resource_names_give_the_size_of_a_crew(imported):
    text = 'ID,Name,Duration,Resource Names\n1,Slab,2,"Gang[1,250%],Foreman,Concrete[20 m3]"'
    assert imported(text, "a.csv").project.tasks[0].crews[0].size == 13.5


def floors(starts):
    """A sheet of unlinked trades, from each trade's start dates in March by floor."""
    rows = [
        f"{trade},Floor {floor},1,2027-03-{day:02}"
        for trade, days in starts.items()
        for floor, day in enumerate(days, 1)
    ]
    return "\n".join(["Name,Floor,Duration,Start", *rows])


@pytest.mark.parametrize(("against", "order"), [(3, "123"), (4, "132")])
def test_units_keep_their_listed_order_unless_most_trades_take_another(against, order, imported):
    starts = {t: (1, 3, 2) if n < against else (1, 2, 3) for n, t in enumerate("ABCDE")}
    project = imported(floors(starts), "a.csv", units_from="column:Floor").project
    assert project.unit_names == tuple(f"Floor {n}" for n in order)


@pytest.mark.parametrize(("link", "named"), [("", ["1 (Wiring)"]), (" 3", [])])
def test_a_trade_that_nothing_waits_for_is_named(link, named, imported):
    text = "ID,Name,Duration,Predecessors\n1,Slab L1,5,\n2,Slab L2,5,1\n3,Wiring L1,1,1\n"
    text += f"4,Wiring L2,1,2 3\n5,Paint L1,3,1{link}\n6,Paint L2,3,2"
    notices = "\n".join(imported(text, "a.csv").notices)
    assert re.findall(r"no other work waits for: (.*?)\.", notices) == named


@pytest.mark.parametrize(
    "text",
    [
        "ID,Name,Duration,Predecessors\n1,Dig,2 wks,\n2,Pour,16 hrs,1SS+50%",
        "Nr.;Vorgangsname;Dauer;Vorgänger\n1;Dig;0,5 Monate;\n2;Pour;2 Tage?;1AA+1 Woche",
        "Hours per day,10\nID,Name,Duration (h),Predecessors\n1,Dig,100,\n2,Pour,20,1: SS 5",
        "ID,Name,Duration in weeks,Predecessors\nA,Dig,2,\nB,Pour,2d,a SS+5",
        "Durations in weeks\nID,Name,Duration,Predecessors\n1.0,Dig,2,\n2.0,Pour,2d,1SS+5",
        "ID,Name,Duration,Predecessors\n,-,hours,\n1,Dig,80,\n2,Pour,16,1SS+5",
        "Name,Start,Finish\nDig,46447,46458\nPour,46454,46455",
    ],
)
def test_measures_are_converted(text, imported):
    assert list(times_by_id(imported(text, "a.csv").project).values()) == [(0, 10), (5, 7)]


def test_an_hourly_wage_is_converted(imported):
    project = imported("ID,Name,Duration,Wage (per hour)\n1,Dig,2,25", "a.csv").project
    assert project.tasks[0].wage == 200
