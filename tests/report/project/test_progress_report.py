"""What is said and drawn of a project under way."""

import re
import warnings
from dataclasses import replace

import pytest
from pytest import approx

import rps
from rps import Actual, Crew, Project, Task
from rps.analysis.driving_chain import driving_chain
from rps.api.plan_file import project_to_write
from rps.engine.crew_time import crew_totals, find_stops
from rps.report.common.page import Marked
from rps.report.project.charts.progress import ProgressChart
from rps.report.project.charts.scene import Scene
from rps.report.project.progress_report import ProgressReport
from rps.report.project.schedule_tables import matrix_table
from rps.report.project.summary import result_text
from tests.sites import random_site, random_site_plan
from tests.sites_under_way import astray

# As planned, walls end on days 4, 8, 12 and 16, and each is painted in the four days after.
WALLS = Task(
    "WALL", [Crew(4, 4), Crew(8, 2)], wage=1, actual={1: Actual(0, 4), 2: Actual(4, remaining=4)}
)
PAINT = Task("PAINT", [Crew(2, 4)], after=["WALL"], wage=100, actual={1: Actual(4, remaining=1)})
HOUSES = Project([WALLS, PAINT], ["A", "B", "C", "D"], status_date=7, pace="observed")


def said(result):
    return " ".join(result_text(result).split())


def test_the_forecast_names_the_next_collision():
    text = said(rps.schedule(HOUSES))
    # The walls have taken 11 days for 8, so each further one takes 5.5.
    assert "the forecast finish at the pace shown so far is day 26, 6 days later than" in text
    assert "Next, PAINT runs into WALL at B on day 8, and waits 3 days." in text


def test_the_forecast_says_which_plan_it_is_later_than():
    assert "without any progress, the file's plan ends on day 20." in said(rps.schedule(HOUSES))


def test_work_with_no_days_remaining_is_finished():
    walls = replace(WALLS, actual={1: Actual(0, remaining=0)})
    text = said(rps.schedule(Project([walls], 2, status_date=4)))
    assert "1 activity is finished and 0 under way" in text


def test_a_finished_project_gets_no_forecast():
    over = Project([replace(WALLS, actual={1: Actual(0, 5)})], 1, status_date=9)
    assert "All work was finished on day 5, 1 day later than planned" in said(rps.schedule(over))


def test_finished_work_has_no_float_and_is_not_critical():
    schedule = rps.schedule(HOUSES).schedule
    walls = [row[1] for row in matrix_table(schedule).rows]
    assert walls[:2] == ["0 to 4\nfinished", Marked("4 to 11\nunder way\nfloat 0")]
    over = Project([replace(WALLS, actual={1: Actual(0, 4)})], 1, status_date=4)
    assert not Scene(rps.schedule(over)).stints.critical.any()


def test_a_wait_for_another_unit_names_both():
    paint = replace(PAINT, after=[rps.Link("WALL", units_ahead=1)])
    with pytest.warns(rps.RpsWarning, match="out of sequence"):
        text = said(rps.schedule(replace(HOUSES, tasks=[WALLS, paint])))
    assert "PAINT runs into WALL at B on day 8, and waits 8.5 days for its work in C." in text


@pytest.mark.parametrize("delay", ["full", 6])
@pytest.mark.parametrize(
    "command", [rps.schedule, pytest.param(rps.optimize, marks=pytest.mark.slow)]
)
def test_next_weeks_report_has_the_same_plan(command, delay):
    walls = Task("WALL", [Crew(1, 4)], actual={1: Actual(0, 4), 2: Actual(4, 8)})
    paint = Task("PAINT", [Crew(1, 1)], after=["WALL"], continuity=delay, actual={1: Actual(7, 8)})
    tiles = Task("TILE", [Crew(1, 1)], after=["WALL"])
    result = command(Project([walls, paint, tiles], 3, status_date=8))
    next_week = rps.schedule(project_to_write(result.schedule))
    assert next_week.schedule.start.tolist() == result.schedule.start.tolist()
    # The walls end on day 12, and the painters were to reach the last unit just then.
    assert ProgressReport(next_week).plan.start[1].tolist() == [10, 11, 12]


@pytest.mark.slow
def test_the_sequence_of_a_replan_gets_no_notice_for_leaving_out_the_past():
    lift = Task("A", [Crew(1, 2)], uses={"crane": 1}, actual={1: Actual(0, 2)})
    other = replace(lift, id="B", actual={1: Actual(2, 4)})
    result = rps.schedule(Project([lift, other], 2, resources={"crane": 1}, status_date=4))
    with warnings.catch_warnings(action="error"):
        assert "day 8, as planned" in said(rps.schedule(project_to_write(result.schedule)))


def test_a_wait_that_the_plan_has_too_does_not_hide_a_new_one():
    quick = replace(PAINT, id="QUICK", crews=[Crew(1, 1)], actual={1: Actual(4, 5)})
    walls = replace(WALLS, actual={1: Actual(0, 4), 2: Actual(4, remaining=1)})
    late = Task("LATE", [Crew(1, 4)], actual={1: Actual(0, remaining=3)})
    behind = replace(PAINT, after=["LATE"], actual={})
    report = ProgressReport(rps.schedule(Project([walls, quick], 4, status_date=7)))
    assert report.outlook()[1].endswith("at unit 2 on day 7, and waits 1 day, as planned.")
    project = Project([walls, quick, late, behind], 4, status_date=7, pace="observed")
    collisions = ProgressReport(rps.schedule(project)).collisions
    assert [(c.waiting, c.awaited, c.day, c.days) for c in collisions] == [
        ((3, 2), (2, 2), 14, 6),
        ((1, 2), (0, 2), 7, 1),
    ]


def test_the_recovery_says_what_it_changes_and_saves():
    result = rps.optimize(HOUSES)
    assert (result.forecast.cost, result.cost) == (6 * 200, 3 * 200)
    assert "The recovery finishes on day 23 and saves 600: 600 against 1,200." in said(result)
    assert "WALL Use option 2 (8 workers) in place of option 1 (4 workers)." in said(result)


def test_work_out_of_sequence_gets_a_notice():
    early = replace(PAINT, actual={1: Actual(4, 6), 3: Actual(6, remaining=1)})
    with pytest.warns(rps.RpsWarning, match="out of sequence.*PAINT in C has not waited for WALL"):
        schedule = rps.schedule(replace(HOUSES, tasks=[WALLS, early])).schedule
    assert [route.units for route in schedule.routes[1]] == [(1, 3, 2, 4)]


def test_a_crew_that_can_no_longer_be_continuous_gets_a_notice():
    with pytest.warns(rps.RpsWarning, match="must_be_continuous .* PAINT will wait"):
        rps.schedule(replace(HOUSES, tasks=[WALLS, replace(PAINT, must_be_continuous=True)]))


def test_the_chart_parts_actual_from_forecast_at_the_status_line():
    report = ProgressReport(rps.schedule(HOUSES))
    chart = ProgressChart(Scene(report.forecast), report.plan, report.collisions)
    days = [
        [x for path in lines.get_paths() for x in path.vertices[:, 0] if x == x]
        for lines in chart.ax.collections[:3]
    ]
    assert [(min(each), max(each)) for each in days] == [(0, 20), (0, 7), (7, 26)]
    assert "Status day 7" in chart.ax.get_legend_handles_labels()[1]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::rps.model.errors.RpsWarning")
def test_the_parts_of_any_forecast_add_up():
    for seed in range(40):
        site = random_site(seed)
        result = rps.schedule(astray(site, seed), random_site_plan(site, seed))
        schedule, crews = result.schedule, list(crew_totals(result.schedule))
        assert sum(crew.idle_cost for crew in crews) == approx(schedule.idle_cost, abs=1e-6)
        assert sum(crew.fixed_cost for crew in crews) == approx(schedule.fixed_cost)
        assert find_stops(schedule).idle.min(initial=0) > -1e-6
        last = driving_chain(schedule)[-1]
        assert schedule.finish[last.task, last.unit - 1] == approx(schedule.duration)
        assert re.search("If nothing changes|All work was finished", said(result))


@pytest.mark.slow
def test_an_export_leaves_no_chart_of_an_earlier_project(tmp_path):
    rps.export(rps.optimize(HOUSES), tmp_path)
    assert "<h2>Recovery</h2>" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert (tmp_path / "progress.png").exists()
    rps.export(rps.schedule(Project([replace(WALLS, actual={})], 2)), tmp_path)
    assert not [*tmp_path.glob("progress.*"), *tmp_path.glob("recovery.*")]
