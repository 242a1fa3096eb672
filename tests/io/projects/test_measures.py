"""A measure in a heading, a setting or a value is converted or refused."""

from datetime import date

import openpyxl
import pytest

import rps

TABLE = "task,wage,size,days\nA,100,2,6\n"
MONDAY = "start,2027-03-01\n"


@pytest.mark.parametrize(
    ("heading", "cell", "days"),
    [
        *[("days", text, 15) for text in ("3w", "3 wks?", "3 Wochen", "3 sem.", "3 semanas")],
        *[("days", text, 1.5) for text in ("12h", "12 Std.", "12 heures", "720 mins", "1.5 días")],
        *[
            (text, "3", 15)
            for text in ("Duration (weeks)", "Duration in weeks", "dur_wks", "Weeks")
        ],
        *[(text, "3", 15) for text in ("Dauer [Wochen]", "Days 1 (weeks)", "Duration (недели)")],
        *[(text, "3", 3) for text in ("Day(s)", "Duration (approx.)", "Days (per floor)")],
        ("Duration (8-hour days)", "3", 3),
        ("Duration (weeks)", "3 days", 3),
        ("Duration (calendar days)", "14", 10),
        ("Duration (months)", "3", 65),
        ("Time (weeks)", "1", 5),
        ("Man-days", "12", 3),
        ("Duration (man-hours)", "64", 2),
        ("Duration (weeks)", "1; 2", (5, 10)),
    ],
)
def test_durations(load, heading, cell, days):
    project = load(f"units,2\ntask,wage,size,{heading}\nA,1,4,{cell}")
    assert project.tasks[0].crews[0].days == days


@pytest.mark.parametrize(
    ("heading", "cell", "wage"),
    [
        *[
            (text, "25", 200)
            for text in ("Wage (per hour)", "Hourly rate", "Rate ($/h)", "wage/hr")
        ],
        *[(text, "1000", 200) for text in ("Weekly wage", "Wage (£ p/w)", "Lohn (€/Woche)")],
        *[(text, "200", 200) for text in ("Wage (USD/man-day)", "Wage (incl. 20% tax/levy)")],
        *[(text, "200", 200) for text in ("Wage (all-in)", "Wage (per 10-hour day)")],
        ("Wage (per crew)", "800", 200),
        ("Wage (per gang-hour)", "100", 200),
        ("Wage", "$25/h", 200),
        ("Wage (k€)", "0.2", 200),
    ],
)
def test_wages(load, heading, cell, wage):
    assert load(f"units,1\ntask,{heading},size,days\nA,{cell},4,1").tasks[0].wage == wage


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Output (per worker per day)", "10"),
        ("Output per man-hour", "1.25"),
        ("Output (m2/h)", "5"),
        ("Output (bricks/week)", "200"),
        ("Output", "10 m²/man-day"),
    ],
)
def test_outputs(load, heading, cell):
    project = load(f"units,1\ntask,size,quantity,{heading}\nA,4,160,{cell}")
    assert project.tasks[0].crews[0].output == 40


@pytest.mark.parametrize(
    ("settings", "key", "value"),
    [
        ("Liquidated damages (per week),7000", "tardiness_per_day", 1400),
        ("Weekly penalty,7k", "tardiness_per_day", 1400),
        ("Penalty,€7000 a week", "tardiness_per_day", 1400),
        ("Penalty,7000,per week", "tardiness_per_day", 1400),
        ("Penalty (£000),2", "tardiness_per_day", 2000),
        ("Penalty (per calendar day),1000", "tardiness_per_day", 1400),
        ("objective,total\nOverhead per month,13000", "overhead_per_day", 600),
        ("objective,total\nOverhead per month,9000\nDays per month,18", "overhead_per_day", 500),
        ("Deadline [weeks],4", "due", 20),
        ("Deadline,4,weeks", "due", 20),
        (f"Deadline: 4 weeks\n{MONDAY}workdays,mon-sat", "due", 24),
        ("Deadline (weeks),4\nDays per week,6", "due", 24),
        ("Deadline (hours),40\nHours per day,10 h", "due", 4),
        (f"{MONDAY}Deadline (calendar days),9", "due", date(2027, 3, 9)),
        (f"{MONDAY}Deadline (dd/mm/yyyy),19/03/2027", "due", date(2027, 3, 19)),
        ("Deadline (calendar days),14", "due", 10),
    ],
)
def test_settings(load, settings, key, value):
    assert getattr(load(f"{settings}\n{TABLE}", units=1), key) == value


def test_the_command_line_is_not_in_the_file_s_measure(load):
    text = f"Deadline (weeks),4\nPenalty (per week),500\n{TABLE}"
    project = load(text, units=1, due=7, tardiness=30)
    assert (project.due, project.tardiness_per_day) == (7, 30)


def test_what_was_assumed_is_told(load):
    load("units,1\ntask,predecessors,days\nA,,1 mo\nB,A+7 edays,4h")
    for assumed in ("21.67 working days", "5 in 7", "8 hours"):
        assert assumed in load.notices
    load("units,1\ntask,Duration (Takte)\nA,2")
    assert "'takte' is no measure" in load.notices


def test_yaml_takes_measures_too(load):
    tasks = "[{id: A, wage: 20/h, crews: [{size: 1, days: [1w, 5h]}], transfer: 10 hours}]"
    task = load(f"units: 2\nhours_per_day: 10\ntasks: {tasks}", "yaml").tasks[0]
    assert (task.wage, task.crews[0].days, task.transfer) == (200, (5, 0.5), 1)


@pytest.mark.parametrize(
    "text",
    [
        "task,days (weeks): G,days (weeks): R\nA,1,2",
        "task,days: G (weeks),days: R (days)\nA,1,10",
        "All durations are in weeks\ntask,G,R\nA,1,2",
        "Time unit,weeks\ntask,duration: G,duration: R\nA,1,2",
        "task,G,R\n,weeks,weeks\nA,1,2",
    ],
)
def test_a_measure_for_the_columns_of_units(load, text):
    project = load(text)
    assert (project.unit_names, project.tasks[0].crews[0].days) == (("G", "R"), (5, 10))


@pytest.mark.parametrize(
    "row", ["Duration (weeks),40", "Contract duration in weeks", "Time: 9 weeks"]
)
def test_the_project_s_own_length_is_no_measure_for_its_tasks(load, row):
    assert load(f"{row}\n{TABLE}", units=1).tasks[0].crews[0].days == 6


def test_a_cell_s_format_may_hold_the_measure(tmp_path):
    book = openpyxl.Workbook()
    for row in (["task", "wage", "size", "days"], ["A", 1, 1, 3]):
        book.active.append(row)
    book.active["D2"].number_format = '0.0 "wks"'
    book.save(tmp_path / "p.xlsx")
    assert rps.load(tmp_path / "p.xlsx", units=1).tasks[0].crews[0].days == 15


def test_a_share_under_a_heading_in_percent(load):
    project = load("units,2\ntask,days,Learning (%)\nA,1,90\nB,1,0.9\nC,1,90%")
    assert {task.learning for task in project.tasks} == {0.9}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,days (total)\nA,9", "column B.*another measure"),
        ("task,Duration (min)\nA,9", "another measure"),
        ("task (weeks),G,R\nA,2,3", "cannot apply"),
        ("task,days\nA,2m", "working days"),
        ("task,days\nA,1w 2d", "working days"),
        ("task,days\nA,50%", "working days"),
        ("task,size,days\nA,2,4 men", "working days"),
        ("task,size,days\nA,2 days,4", "must be a number"),
        ("task,wage,days\nA,2 weeks,4", "must be a number"),
        ("task,days,wage (per m2)\nA,9,9", "another measure"),
        ("task,days,fixed cost (per floor)\nA,9,9", "another measure"),
        ("task,quantity,output (h/m2)\nA,9,9", "another measure"),
        ("task,quantity (km),output (m/day)\nA,9,9", "quantity is in km and the output in m"),
        ("task,quantity,output (per worker)\nA,9,9", "crew's size"),
        ("task,wage (per crew),size 1,days 1,size 2,days 2\nA,9,1,2,2,1", "differ in size"),
        ("task,duration,in\nA,2,weeks\nB,3,days", "'in' holds measures"),
        (f"Penalty (% of contract),1\n{TABLE}", "row 1, column A.*another measure"),
        (f"Penalty (per house per day),1\n{TABLE}", "another measure"),
        ("Penalty ($),1\ntask,wage (EUR),days\nA,1,1", "is not in EUR"),
        ("hours per day,30\ntask,days\nA,4h", "from 1 to 24"),
        (f"{MONDAY}days per week,6\n{TABLE}", "5 workdays"),
    ],
)
def test_refusals(load, text, message):
    with pytest.raises(rps.RpsError, match=message):
        load(text, units=1)


@pytest.mark.parametrize(
    ("typed", "kind", "lag"),
    [
        ("7FS+1 wk", "FS", 5),
        ("7SS+50%", "SS", 3),
        ("7FS-25 %", "FS", -1.5),
        ("7FS+14 edays", "FS", 10),
        ("7: SS 2", "SS", 2),
        ("7: FF -4h", "FF", -0.5),
        ("7AA+2 Tage", "SS", 2),
        ("7EE+7 fTage", "FF", 5),
        ("7FD+7 jours écoulés", "FS", 5),
        ("7DF+1 sem", "SF", 5),
        ("7CC+3 días", "SS", 3),
        ("dig FC+2 working days", "FS", 2),
    ],
)
def test_lags(load, typed, kind, lag):
    project = load(f"units,2\nID,Name,Predecessors,Days\n7,Dig,,6\n8,Fill,{typed},1")
    assert project.tasks[1].after == (rps.Link("7", kind, lag),)


@pytest.mark.parametrize(("days", "cause"), [("4; 6,", "unit"), ("4,6", "crew")])
def test_a_share_of_days_that_vary_is_refused(load, days, cause):
    with pytest.raises(rps.RpsError, match=f"row 4, column B.*depend on its {cause}"):
        load(f"units,2\ntask,after,days 1,days 2\nA,,{days}\nB,A SS+50%,1,")


def test_a_faulty_length_of_day_matters_only_if_it_is_needed(load):
    assert load(f"Working hours,07:00-17:00\n{TABLE}", units=1).tasks[0].crews[0].days == 6
    assert "was not read" in load.notices
    text = "calendar: {start: 2027-03-01, hours_per_day: 10}\ntasks: [{id: A, crews: {days: 5h}}]"
    assert load(text, "yaml", units=1).tasks[0].crews[0].days == 0.5
