"""Sheets that were laid out with no thought of rps."""

import random
from contextlib import suppress
from datetime import date

import pytest

import rps


def starts(project):
    times = rps.schedule(project).schedule.start
    return {task.id: times[i][0] for i, task in enumerate(project.tasks)}


def test_letter_case_is_forgiven_where_one_id_fits(load):
    project = load("task,after,days\nWall,,1\nab,WALL ss+1,1\nAB,ab,1", units=1)
    assert [task.after for task in project.tasks[1:]] == [
        (rps.Link("Wall", "SS", 1),),
        (rps.Link("ab"),),
    ]
    with pytest.raises(rps.RpsError, match="unknown predecessor 'Ab'"):
        load("task,after,days\nab,,1\nAB,,1\nC,Ab,1", units=1)
    tasks = "[{id: Wall, crews: {days: 1}}, {id: B, after: {task: wall}, crews: {days: 1}}]"
    assert load(f"tasks: {tasks}", "yaml", units=1).tasks[1].after == (rps.Link("Wall"),)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *[("Subcontractor", "Acme"), ("Site", "North"), ("Stage", "2"), ("Cost", "900")],
        *[("Unit", "m2"), ("Units", "m3"), ("Crew", "Masons"), ("Total days", "40")],
        *[("Hours", "32"), ("Week 1", "x"), ("Start", "2027-03-01"), ("Owner", "")],
    ],
)
def test_an_unknown_column_is_skipped_with_a_notice(load, heading, cell):
    project = load(f"Task,{heading},Duration\nWall,{cell},4", units=3)
    assert f"not read: {heading!r}" in load.notices
    assert project == load("Task,Duration\nWall,4", units=3)


@pytest.mark.parametrize(
    ("heading", "cell", "message"),
    [
        ("Predecesor", "A", "did you mean 'predecessor'"),
        ("Predecessor IDs", "A", "did you mean 'predecessors'"),
        ("Wgae", "9", "did you mean 'wage'"),
        ("Dyas 2", "9", "did you mean 'days'"),
        ("Lerning", "0.9", "did you mean 'learning'"),
        ("quantiy: L1", "9", "did you mean 'quantity'"),
        ("Successors", "A", "give each task's predecessors"),
        ("After,Lag", "A,2", "'Lag' is not read"),
        ("After,Type", "A,SS", "'Type' is not read"),
    ],
)
def test_a_column_that_matters_is_not_skipped(load, heading, cell, message):
    with pytest.raises(rps.RpsError, match=message):
        load(f"units,2\nTask,Days,{heading}\nA,1\nB,1,{cell}")


def test_a_suggestion_is_made_only_when_close(load):
    with pytest.raises(rps.RpsError, match=r"unknown predecessor 'Stairs'$"):
        load("task,after,days\nSlabs,,1\nB,Stairs,1", units=1)


@pytest.mark.parametrize(
    ("columns", "cells", "idle", "notice"),
    [
        ("", "", 1, "crew-days"),
        (",size", ",3", 3, "worker-days"),
        (",wage", ",70", 70, "whole crew"),
    ],
)
def test_wage_and_size_are_optional(load, columns, cells, idle, notice):
    project = load(f"task,after,days{columns}\nA,,3{cells}\nB,A,2{cells}", units=2)
    assert notice in load.notices
    assert rps.schedule(project).cost == idle  # B waits for one day.


def test_a_gap_among_wages_is_a_slip_unless_it_is_a_milestone_s(load):
    text = "task,after,wage,size,days\nA,,9,2,1\nB,A,,,"
    assert load(f"{text}0", units=1).tasks[1].wage == 0
    with pytest.raises(rps.RpsError, match="wage: is missing, though other tasks have one"):
        load(f"{text}1", units=1)


def test_a_matrix_names_its_units(load):
    rows = [["Plan"], ["Trade", "Firm", "Site 1", "Site 2", 3, "Total"], ["Dig", "X", 5, "-", 2, 7]]
    project = load([*rows, ["Fill", "Y", 1, 2, 3, 6]])
    assert project.unit_names == ("Site 1", "Site 2", "3")
    assert project.tasks[0].crews[0].days == (5, 0, 2)
    assert "no links were found" in load.notices
    assert "not read: 'Firm', 'Total'" in load.notices
    quantities = load("units,2\nTask,Output,East,West\nDig,10,40,60").tasks[0]
    assert quantities.days(1, 2).tolist() == [4, 6]


def test_a_blank_unit_gets_one_error(load):
    with pytest.raises(rps.RpsError, match=r"^[^\n]*column C.*0 or - to skip the unit$"):
        load("task,days: G,days: R\nA,1,\nB,1,-")


OUTLINES = {
    "wbs": "WBS,Name,After,Days\n1,Shell,,9\n1.1,Dig,,4\n1.2,Pour,1.1,5\n"
    "2,Inside,1FS+1,3\n2.1,Wire,,3\n2.2,Pipe,,2",
    "ids": "ID,Name,After,Days\n1.0,Shell,,\n1.1,Dig,,4\n1.2,Pour,1.1,5\n"
    "2.0,Inside,1.0FS+1,\n2.1,Wire,,3\n2.2,Pipe,,2",
    "indents": "ID,Name,After,Days\n1,Shell,,9\n2,  Dig,,4\n3,  Pour,2,1w\n"
    "4,Inside,1FS+1,3\n5,  Wire,,3\n6,  Pipe,,2",
    "levels": "ID,WBS,Outline Level,Name,After,Days\n1,a,1,Shell,,9\n2,b,2,Dig,,4\n3,c,2,Pour,2,5\n"
    "4,d,1,Inside,1FS+1,3\n5,e,2,Wire,,3\n6,f,2,Pipe,,2",
    "headings": "ID,Name,After,Days\nSHELL\n1,Dig,,4\n2,Pour,1,5\n"
    ",Inside\n3,Wire,2+1,3\n4,Pipe,2+1,2",
}


@pytest.mark.parametrize("text", OUTLINES.values(), ids=OUTLINES)
def test_summary_rows_are_no_crews_and_pass_their_links_on(load, text):
    project = load(f"units,1\n{text}")
    assert [task.name for task in project.tasks] == ["Dig", "Pour", "Wire", "Pipe"]
    assert list(starts(project).values()) == [0, 4, 10, 10]
    assert "Inside" in load.notices


def test_dotted_ids_alone_make_no_summary(load, tmp_path):
    tasks = [
        rps.Task(name, [rps.Crew(1, days)]) for name, days in (("1", 4), ("1.1", 2), ("1.2", 2))
    ]
    rps.save(project := rps.Project(tasks, 2), tmp_path / "own.csv")
    assert load((tmp_path / "own.csv").read_text(encoding="utf-8")) == project
    assert len(load("ID,Days\n1,1\n1.1,2\n1.2,2", units=1).tasks) == 3
    assert "if they only sum up" in load.notices


def test_a_summary_s_link_that_fits_no_single_row_is_refused(load):
    with pytest.raises(rps.RpsError, match=r"row 8.*SS link fits several"):
        load(OUTLINES["wbs"] + "\n3,Paint,2SS,1", units=1)


EXPORT = (
    "ID,Task Name,Duration,Start,Finish,Predecessors\n1,Dig,1 wk,Mon 5/3/27,Fri 5/7/27,\n"
    "2,Pour,2 days?,Wed 5/12/27,Thu 5/13/27,1FS+16 hrs"
)


def test_a_programme_points_to_import(load):
    with pytest.raises(rps.RpsError, match=r"rps import .*p\.csv --out"):
        load(EXPORT)
    project = load(EXPORT, units=1, due=12)
    assert (starts(project), project.due) == ({"1": 0, "2": 7}, 12)
    assert project.calendar.start == date(2027, 5, 3)
    assert "rps import" in load.notices
    with pytest.raises(rps.RpsError, match="rps import"):
        load("ID,Name,Days\n1,L1 dig,1\n2,L1 pour,1\n3,L2 dig,1\n4,L2 pour,1")


@pytest.mark.parametrize(
    "header",
    [
        "Nr.;Vorgangsname;Dauer;Vorgänger",
        "N°;Nom de la tâche;Durée;Prédécesseurs",
        "Id;Nombre de tarea;Duración;Predecesoras",
    ],
)
def test_microsoft_project_s_headings(load, header):
    assert starts(load(f"{header}\n1;a;2,5;\n2;b;1;1", units=1)) == {"1": 0, "2": 2.5}


@pytest.mark.parametrize(
    "typed",
    [
        *("Mon 5/3/27", "Mon 3/5/27", "03.05.27", "Mo 03.05.27", "lun 03/05/27", "3. Mai 2027"),
        *("3 de mayo de 2027", "May 3 '27", "Monday 3 May 2027"),
    ],
)
def test_dates(load, typed):
    assert load(f"start,{typed}\ntask,days\nA,1", units=1).calendar.start == date(2027, 5, 3)


@pytest.mark.parametrize("typed", ["5/3/27", "Tue 5/3/27", "27-05-03"])
def test_a_date_in_doubt_is_refused(load, typed):
    with pytest.raises(rps.RpsError, match="ambiguous"):
        load(f"start,{typed}\ntask,days\nA,1", units=1)


@pytest.mark.parametrize(
    "typed",
    [
        *("2027-08-11 - 2027-08-13", "2027-08-11..2027-08-13", "11/08/27 to 13/08/27"),
        *("11.08.2027-13.08.2027", "11-13 Aug 2027", "11 Aug \u2013 13 Aug 2027"),
    ],
)
def test_a_range_of_holidays(load, typed):
    calendar = load(f"start,2027-08-02\nholidays,{typed}\ntask,days\nA,1", units=1).calendar
    assert calendar.holidays == tuple(date(2027, 8, day) for day in (11, 12, 13))


def test_one_number_settles_the_decimal_comma_of_another(load):
    assert load("task;days;wage\nA;1,5;99,5", units=2).tasks[0].crews[0].days == 1.5


def test_thousands_are_settled_by_a_plain_number_beside_them(load):
    rows = 'task,output,quantity\nA,9,"4,000"\nB,9,"1,250"\nC,9,"12,500"\n'
    project = load(f"{rows}D,9,800", units=1)
    assert [task.quantity for task in project.tasks] == [4000, 1250, 12500, 800]
    assert "thousands" in load.notices
    with pytest.raises(rps.RpsError, match=r"^[^\n]*ambiguous.*likewise in 2 more places[^\n]*$"):
        load(rows, units=1)


def test_the_same_error_in_many_cells_is_told_once(load):
    rows = "".join(f"T{i},tbc {i}\n" for i in range(200))
    with pytest.raises(rps.RpsError) as error:
        load(f"task,days\n{rows}Z,-1", units=1)
    first, second = str(error.value).splitlines()
    assert "row 2, column B" in first
    assert "199 more places: row 3, column B;" in first
    assert "must be from 0" in second


@pytest.mark.parametrize(
    ("cell", "hint"), [(1.2, "1, 2"), (2.1, "2, 1"), (1.1, "1, 10"), (1200, "1, 200")]
)
def test_links_that_a_spreadsheet_made_a_number(load, cell, hint):
    rows = [["ID", "After", "Days"], *([n, None, 1] for n in (1, 2, 10, 200)), [5, cell, 1]]
    with pytest.raises(rps.RpsError, match=f"did you mean '{hint}'"):
        load(rows, units=1)


@pytest.mark.parametrize(
    "text",
    [
        "```csv\nID,After,days: Tie-in,days: Café\n1,,1,2\n2,1,3,4\n```\n",
        "ID,After,days: Tie In,days: Cafe\u0301\n1,,1,2\n2,1.0,3,4",
        "ID,After,days: Tie-in,days: Café\n,-,days,(d)\n1,,1,2\n2,1,3,4",
    ],
    ids=["fence", "spellings", "measures"],
)
def test_what_copying_and_other_programs_do_to_a_sheet(load, text):
    head, _, rest = text.partition("ID,")
    project = load(f"{head}units,Tie-in,Café\nID,{rest}")
    assert [task.crews[0].days for task in project.tasks] == [(1, 2), (3, 4)]
    assert project.tasks[1].after == (rps.Link("1"),)


def test_a_column_of_totals_is_no_unit(load):
    assert load("task,days: A,days: B,days: Total\nDig,1,2,3").unit_names == ("A", "B")


def test_only_rps_errors_escape_from_jumbled_sheets(load):
    cells = [
        *("Task", "ID", "Name", "WBS", "Outline Level", "After", "Days", "Weeks", "Start", "Crew"),
        *("Wage (per crew)", "Size", "Output per man-day", "Quantity (m2)", "days: A", "G", "due"),
        *("units", "holidays", "hours per day", "workdays", "1", "1.1", "2", "0", "-", "", "", "#"),
        *("  x", "1SS+50%", "2 edays", "9e99 wks", "2027-03-01", "1-3 May 2027", "weeks", "Total"),
    ]
    draw, read = random.Random(0), 0
    for _ in range(100):
        rows = [line.split(",") for line in f"units,2\n{OUTLINES['wbs']}".split("\n")]
        for _ in range(draw.randint(1, 5)):
            row, at = draw.choice(rows), draw.randrange(5)
            row[at : at + 1] = [draw.choice(cells)]
        with suppress(rps.RpsError):
            read += bool(load("\n".join(map(",".join, rows))))
    assert 0 < read < 100


@pytest.mark.parametrize("corner", ["", "Trade / Floor", "Activity"])
def test_the_corner_of_a_matrix(load, corner):
    project = load(f"{corner};East;West\nDig;1;2\nFill;3;4\nTotal days;4;6")
    assert (project.unit_names, list(project.index)) == (("East", "West"), ["Dig", "Fill"])


def test_columns_of_facts_are_no_matrix(load):
    with pytest.raises(rps.RpsError, match="no column 'days'"):
        load("Task,Cost,Height,Span\nDig,900,3,4")


def test_a_gang_is_a_size_or_a_name(load):
    assert load("Task,Gang,Days\nDig,4,1", units=1).tasks[0].crews[0].size == 4
    assert load("Task,Gang,Days\nDig,Reds,1", units=1).tasks[0].crews[0].size == 1
