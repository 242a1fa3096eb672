import warnings
from dataclasses import replace
from datetime import date

import pytest

from rps.engine.scheduling import schedule_plan
from rps.model.calendar import Calendar
from rps.model.project import Project
from rps.model.result import Result
from rps.model.task import Crew, Link, Task
from rps.report.common.page import Marked
from rps.report.project.chain_table import chain_table
from rps.report.project.charts.scene import Scene
from rps.report.project.project_report import report_files
from rps.report.project.schedule_tables import crew_table, matrix_table
from rps.report.project.summary import result_text
from tests.browser import browser, open_page  # noqa: F401
from tests.projects import random_plan, random_project, seven_tasks, with_tasks
from tests.report.project.test_charts import chain, drain
from tests.sites import random_site, random_site_plan
from tests.small_site import small_site

MARCH = Calendar(date(2027, 3, 1), holidays=(date(2027, 3, 4),))


def report(schedule):
    with warnings.catch_warnings(action="error"):
        return report_files(Result(schedule, "plan"))["report.html"].decode()


def point_at(page, line, share):
    """Move the pointer to a share of the way along a task's line, as the browser drew it."""
    path = page.locator("[id^=chart1-LineCollection] [style*='stroke-width: 2']").nth(line)
    path.scroll_into_view_if_needed()
    page.evaluate("new Promise(requestAnimationFrame)")
    script = """(path, share) => {
        const point = path.getPointAtLength(share * path.getTotalLength());
        const {x, y} = point.matrixTransform(path.getScreenCTM());
        return [x, y];
    }"""
    page.mouse.move(*path.evaluate(script, share))
    return page.get_by_role("tooltip").inner_text().splitlines()


@pytest.mark.slow
def test_the_files_and_their_bytes_are_the_same_every_time():
    result = Result(drain(), "plan")
    files = report_files(result)
    charts = ("line_of_balance", "gantt", "workers")
    assert set(files) == {"report.html", *(f"{c}.{e}" for c in charts for e in ("svg", "png"))}
    assert files == report_files(result)


@pytest.mark.slow
def test_the_summary_gives_method_bound_dates_and_costs(open_page):  # noqa: F811
    project = with_tasks(drain(calendar=MARCH, due=6).project, B={"wage": 10})
    project = replace(project, tardiness_per_day=100, objective="total", overhead_per_day=10)
    result = Result(schedule_plan(project), "gara2", lower_bound=200, seed=0, label="GARA-II")
    page = open_page(report_files(result, ["It saves <i>5</i>."])["report.html"])
    rows = page.locator("#section-1 tr").all_inner_texts()
    assert dict(row.split("\t") for row in rows) == {
        "Tasks": "2",
        "Units": "2",
        "Method": "GARA-II, seed 0",
        "Status": "Feasible",
        "Lower bound": "200",
        "Gap": "20.00%",
        "Start": "1 Mar 2027",
        "Finish": "10 Mar 2027 (day 6.5)",
        "Due": "9 Mar 2027 (day 6)",
        "Days late": "0.5",
        "Idle days": "3",
        "Tardiness cost": "50",
        "Idle cost": "90",
        "Work cost": "45",
        "Overhead cost": "65",
        "Total cost": "250",
    }
    assert page.locator("#section-1 p").all_inner_texts() == ["It saves <i>5</i>."]


@pytest.mark.slow
@pytest.mark.parametrize("width", [1280, 600])
def test_hover_gives_task_unit_dates_and_float(open_page, width):  # noqa: F811
    page = open_page(report(drain(calendar=MARCH, unit_names=("North", "South"))))
    page.set_viewport_size({"width": width, "height": 900})
    assert point_at(page, 1, 0.25) == [
        "B",
        "Unit: North",
        "Dates: 3 Mar 2027",
        "Working days: 2 to 3",
        "Total float: 3",
    ]
    assert point_at(page, 0, 0.7) == [
        "A",
        "Unit: South",
        "Dates: 5 Mar to 9 Mar 2027",
        "Working days: 3 to 6",
        "Total float: 0",
        "Break days before: 1",
    ]
    page.mouse.move(1, 1)
    assert not page.get_by_role("tooltip").is_visible()


@pytest.mark.slow
def test_hostile_names_stay_text(open_page):  # noqa: F811
    names = ["=1+1", "<b>x</b>", "$a_b$", "</script><b>", "<!--<script>", "基礎 🏗"]
    tasks = tuple(
        Task(name, (Crew(1, 1),), after=tuple(map(Link, names[:i]))) for i, name in enumerate(names)
    )
    project = Project(tasks, 1, name="<b>x</b>", unit_names=("<b>u</b>",))
    page = open_page(report(schedule_plan(project)))
    assert page.locator("b").count() == 0
    for i, name in enumerate(names):
        assert point_at(page, i, 0.5)[:2] == [name, "Unit: <b>u</b>"]
        assert page.locator("svg text").all_text_contents().count(name) == 2
        assert page.locator("th").all_text_contents().count(name) == 3  # crews, chain and matrix


@pytest.mark.slow
@pytest.mark.parametrize("tasks", [7, 30])
def test_sixty_units_are_shown_whole_and_fit_the_paper(open_page, tasks):  # noqa: F811
    html = report(
        schedule_plan(replace(chain(tasks, 60).project, calendar=Calendar(date(2027, 12, 1))))
    )
    assert "Abridged" not in html
    assert "lack of room" not in html
    page = open_page(html)
    assert page.locator(".grid td").count() == tasks * 60
    page.emulate_media(media="print")
    # US Letter on its side, less the margins. A4 is wider.
    page.set_viewport_size({"width": 965, "height": 725})
    assert page.evaluate("document.documentElement.scrollWidth") == 965
    assert all(figure.bounding_box()["height"] < 660 for figure in page.locator("figure").all())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("tasks", "units", "omissions"),
    [
        (150, 2, ["name only some of the tasks", "first 100 of 150 tasks"]),
        (2, 20_000, ["draw every 20 units as one", "first 3,000 of 20,000 units"]),
    ],
)
def test_a_huge_project_says_what_is_abridged(tasks, units, omissions):
    html = report(chain(tasks, units))
    assert all(text in html for text in [*omissions, "schedule.csv"])
    assert len(html) < 3_000_000


@pytest.mark.slow
def test_a_project_without_work_or_due_date():
    html = report(schedule_plan(Project((Task("A", (Crew(1, 0),)),), 1, calendar=MARCH)))
    assert ">no work<" in html
    assert ">skipped<" in html
    assert "Days late" not in html


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_every_worked_activity_of_a_random_project_has_a_tip(seed):
    project = replace(random_project(seed), calendar=MARCH if seed % 2 else None)
    schedule = schedule_plan(project, random_plan(project, seed))
    assert report(schedule).count("Total float: ") == schedule.worked.sum()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_a_random_site_has_a_tip_for_every_activity_and_its_chain(seed):
    project = random_site(seed)
    schedule = schedule_plan(project, random_site_plan(project, seed))
    html = report(schedule)
    assert html.count("Total float: ") == schedule.worked.sum()
    assert "Why then" in html


def test_the_chain_table_says_why_each_stretch_starts():
    # B would wait 4 days before each of its units 2 and 3, so it is held for 8.
    a, b = Task("A", (Crew(1, 5),), not_before={1: 2}), Task("B", (Crew(1, 1),), after=("A",))
    plant = Task("P", (Crew(1, 1),), after=(Link("B", "SS", 2),), units=(3,))
    c = Task("C", (Crew(1, 9),), after=(Link("P", lag=1),), continuity=4)
    schedule = schedule_plan(Project((a, replace(b, continuity="full"), plant, c), 3))
    rows = chain_table(schedule, Scene(schedule).chain).rows
    assert [row[:3] for row in rows] == [
        ["A", "1 to 3", "2 to 17"],
        ["B", "3 back to 1", "15 to 18"],
        ["C", "1 to 3", "22 to 49"],
    ]
    assert rows[0][3].startswith("Cannot start before day 2.")
    assert rows[1][3].endswith("Held back for continuity, to be just in time for unit 3.")
    assert rows[2][3].startswith("Follows B in unit 1 (SS+3). The plan delays the crew by 4 days.")


def test_the_terminal_has_a_row_a_crew_the_milestones_and_the_fixed_cost():
    text = result_text(Result(schedule_plan(small_site()), "plan"))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    assert {
        "WALL #1 6 to 15 1 of 1 4 10 0 6 2 80",
        "WALL #2 9 to 12 1 of 1 4 10 0 3 0 0",
        "WALL L3 day 15 day 14 1 70",
        "OPEN L1 day 21",
        "Milestones met 1 of 2",
        "Fixed cost 1,000",
    } <= set(lines)
    units = [row[2] for row in crew_table(schedule_plan(small_site())).rows]
    assert units == ["L1", "L1 to L3", "L1, L3", "L2", "L3 to L1", ""]


def test_the_matrix_has_planned_and_latest_dates_and_float():
    table = matrix_table(drain())
    assert table.header == ["Unit", "A", "B"]
    assert table.rows == [
        ["1", Marked("0 to 2\n0 to 2\nfloat 0"), "2 to 3\n5 to 6\nfloat 3"],
        ["2", Marked("3 to 6\n3 to 6\nfloat 0"), Marked("6 to 6.5\n6 to 6.5\nfloat 0")],
    ]


def test_the_matrix_names_both_years_only_where_they_differ():
    rows = matrix_table(drain(calendar=Calendar(date(2027, 12, 31)))).rows
    assert rows[0][1].text.startswith("31 Dec 2027 to 3 Jan 2028\n")
    assert rows[1][1].text.startswith("5 Jan to 7 Jan 2028\n")


def test_the_crew_table_prices_the_waiting():
    # B takes 5 days after each of A's 9, so its 6 workers wait 4 x 4 days at 60.
    row = crew_table(schedule_plan(seven_tasks())).rows[1]
    assert row == ["B", "9 to 50", "1 of 3", "6", "60", "0", "25", "16", "5,760"]


@pytest.mark.slow
def test_a_crew_that_works_downwards_is_on_site_from_the_top_unit_to_the_bottom_one():
    schedule = schedule_plan(Project((Task("A", (Crew(1, 2),), units="reverse"),), 3))
    assert crew_table(schedule, brief=True).rows[0][:2] == ["A", "0 to 6"]


def test_the_terminal_wraps_long_names_to_its_width(monkeypatch):
    monkeypatch.setenv("COLUMNS", "140")
    name = "Mechanical, electrical and public-health first fix to corridors and risers"
    text = result_text(Result(schedule_plan(with_tasks(drain().project, A={"name": name})), "plan"))
    assert max(map(len, text.splitlines())) <= 140
    assert set(name.split()) <= set(text.split())


def test_the_summary_tells_the_milestones_lateness_from_the_projects():
    project = with_tasks(drain(due=6, tardiness_per_day=100).project, A={"due": {2: 4}})
    text = " ".join(result_text(Result(schedule_plan(project), "plan")).split())
    assert "Tardiness cost 250 of which milestones 200" in text
