"""Forecasts from a status date and actual dates."""

import random
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from pytest import approx

import rps
from rps import Actual, Crew, Project, Task
from rps.engine.check import ScheduleError, check_schedule
from rps.engine.scheduling import planned_project
from tests.limited_sites import limited_site
from tests.sites import random_site, random_site_plan
from tests.sites_under_way import Rest, astray, reported, starts_of, without_learning

pytestmark = pytest.mark.filterwarnings("ignore::rps.model.errors.RpsWarning")

WALLS = Task(
    "WALL",
    [Crew(4, 5, fixed_cost=70), Crew(6, 2, fixed_cost=300)],
    wage=10,
    actual={1: Actual(0, 6), 2: Actual(8, remaining=3)},
)
PAINT = Task("PAINT", [Crew(2, 1), Crew(1, 2)], after=["WALL"], wage=100, actual={1: Actual(6, 7)})
HOUSES = Project([WALLS, PAINT], 4, status_date=12)


def test_the_past_is_a_fact_and_the_rest_follows_from_it():
    schedule = rps.schedule(HOUSES).schedule
    assert schedule.start.tolist() == [[0, 8, 15, 20], [6, 15, 20, 25]]
    assert schedule.finish.tolist() == [[6, 15, 20, 25], [7, 16, 21, 26]]
    assert schedule.task_idle_days == (2, 16)
    assert schedule.cost == 2 * 40 + 16 * 200 + 70


def test_the_past_is_priced_at_the_named_crew_whichever_does_the_rest():
    project = replace(HOUSES, objective="total")
    schedule = rps.schedule(project, rps.Plan((2, 2), ("full", 9))).schedule
    assert schedule.start.tolist() == [[0, 8, 15, 17], [6, 15, 17, 19]]
    assert schedule.idle_cost == 2 * 40 + (12 - 7) * 200 + (15 - 12) * 100
    assert schedule.work_cost == 13 * 40 + 4 * 60 + 1 * 200 + 6 * 100
    assert schedule.fixed_cost == 70 + 300


def test_a_crew_that_stays_when_another_joins_is_not_hired_again():
    crews = [Crew(4, 5, count=[1, 2], fixed_cost=70)]
    project = Project([replace(WALLS, crews=crews)], 6, status_date=12)
    schedule = rps.schedule(project, rps.Plan((2,), ("none",))).schedule
    assert [route.units for route in schedule.routes[0]] == [(1, 2, 3, 5), (4, 6)]
    assert schedule.start.tolist() == [[0, 8, 15, 12, 20, 17]]
    assert schedule.fixed_cost == 140


def test_the_observed_pace_scales_what_has_not_started():
    schedule = rps.schedule(replace(HOUSES, pace="observed")).schedule
    assert (schedule.finish - schedule.start).tolist() == [[6, 7, 6.5, 6.5], [1, 1, 1, 1]]


def test_a_new_kind_of_crew_learns_from_the_beginning():
    project = Project([replace(WALLS, learning=0.8)], 4, status_date=12)
    days = [
        np.ptp([s.start[0], s.finish[0]], axis=0)[2:]
        for s in (rps.schedule(project, rps.Plan((k,), (0,))).schedule for k in (1, 2))
    ]
    assert days[0] == approx([5 * 3 ** np.log2(0.8), 5 * 0.64])
    assert days[1] == approx([2, 2 * 0.8])


def test_dates_are_mornings_but_for_a_finish():
    monday = date(2027, 3, 1)
    actual = {1: Actual(monday, date(2027, 3, 5)), 2: Actual(date(2027, 3, 8), remaining=3)}
    tasks = [replace(WALLS, actual=actual), Task("FENCE", [Crew(1, 1)])]
    project = Project(tasks, 3, calendar=rps.Calendar(monday), status_date=date(2027, 3, 10))
    assert rps.schedule(project).schedule.finish.tolist() == [[5, 10, 15], [8, 9, 10]]


@pytest.mark.slow
@pytest.mark.parametrize("make", [random_site, pytest.param(limited_site, marks=pytest.mark.slow)])
def test_a_site_that_keeps_to_its_plan_keeps_its_dates_and_cost(make):
    for seed in range(80):
        site = make(seed)
        plan = rps.schedule(site, random_site_plan(site, seed)).schedule
        tasks = zip(plan.project.tasks, plan.plan.crews, plan.plan.delays, strict=True)
        tasks = [replace(task, crew=crew, continuity=delays) for task, crew, delays in tasks]
        status = random.Random(seed).uniform(0, plan.duration)
        forecast = rps.schedule(reported(replace(plan.project, tasks=tasks), plan, status)).schedule
        assert forecast.start == approx(plan.start), seed
        assert forecast.cost == approx(plan.cost), seed
        assert [[r.units for r in each] for each in forecast.routes] == [
            [r.units for r in each] for each in plan.routes
        ]


@pytest.mark.slow
def test_any_actual_dates_give_the_starts_of_a_plain_reference():
    for seed in range(80):
        site = without_learning(random_site(seed))
        site = replace(site, tasks=[replace(t, must_be_continuous=False) for t in site.tasks])
        project, options = astray(site, seed), random_site_plan(site, seed).crews
        schedule = rps.schedule(project, rps.Plan(options, ("none",) * len(options))).schedule
        assert starts_of(schedule) == approx(Rest(project, options).early_starts()), seed


@pytest.mark.slow
@pytest.mark.parametrize("make", [random_site, pytest.param(limited_site, marks=pytest.mark.slow)])
def test_the_written_plan_gives_the_same_schedule_again(make, tmp_path):
    for seed in range(60):
        site = make(seed)
        project = replace(astray(site, seed), pace=["planned", "observed"][seed % 2])
        schedule = rps.schedule(project, random_site_plan(site, seed)).schedule
        rps.save(planned_project(schedule), path := tmp_path / "project.json")
        again = rps.schedule(rps.load(path)).schedule
        assert again.start == approx(schedule.start), seed
        assert again.cost == approx(schedule.cost), seed


@pytest.mark.slow
def test_new_work_waits_until_what_is_under_way_is_back_within_a_limit():
    def lift(name, **more):
        return Task(name, [Crew(1, 4)], uses={"crane": 1}, **more)

    tasks = [lift(name, actual=Actual(0, remaining=left)) for name, left in (("A", 2), ("B", 5))]
    project = Project([*tasks, lift("C")], 1, resources={"crane": 1}, status_date=3)
    assert rps.schedule(project).schedule.start.tolist() == [[0], [0], [8]]


@pytest.mark.slow
def test_work_that_jumped_the_queue_for_a_resource_is_a_fact():
    first = Task("A", [Crew(1, 2)], uses={"crane": 1})
    queued = [rps.Link("A", from_unit=1, to_unit=1)]
    second = replace(first, id="B", sequence=queued, actual=Actual(0, 2))
    project = Project([first, second], 1, resources={"crane": 1}, status_date=3)
    assert rps.schedule(project).schedule.start.tolist() == [[3], [0]]


@pytest.mark.parametrize(
    ("change", "rule"),
    [({"status_date": 12.5}, "its actual dates"), ({"pace": "observed"}, "its crew's days")],
)
def test_the_check_holds_a_schedule_to_the_facts(change, rule):
    schedule = rps.schedule(HOUSES).schedule
    with pytest.raises(ScheduleError, match=rule):
        check_schedule(replace(schedule, project=replace(HOUSES, **change)))


def test_the_check_refuses_a_start_before_the_status_date():
    project = Project([Task("A", [Crew(1, 1)])], 2)
    with pytest.raises(ScheduleError, match="the status date"):
        check_schedule(
            replace(rps.schedule(project).schedule, project=replace(project, status_date=1))
        )


@pytest.mark.parametrize(
    ("actual", "message"),
    [
        (Actual(13, remaining=1), "actual, 2, start: day 13 is after the status date, day 12"),
        (Actual(8, 13), "actual, 2, finish: day 13 is after the status date, day 12"),
        (Actual(8, 7), "actual, 2, finish: day 7 is before the start, day 8"),
        (Actual(8), "start: needs a finish, or the days remaining"),
        ({"finish": 9}, "actual, 2, start: "),
        (Actual(8, 9, remaining=1), "remaining: is 1, but the work has a finish"),
        (Actual(8, 9, crew=3), "crew: must be from 1 to 2, not 3"),
        (Actual(8, remaining=-1), "actual, 2, remaining: "),
    ],
)
def test_impossible_actual_dates_are_errors_with_their_place(actual, message):
    with pytest.raises(rps.RpsError, match=message):
        Project([replace(WALLS, actual={2: actual})], 4, status_date=12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"status_date": None}, "status_date: is missing, but task WALL has actual dates"),
        ({"unit_order": "free"}, "unit_order: cannot be free once there is a status_date"),
        ({"tasks": [replace(WALLS, units=[1, 3])]}, "2, start: the task has no work in this unit"),
    ],
)
def test_progress_must_fit_its_project(change, message):
    with pytest.raises(rps.RpsError, match=message):
        replace(HOUSES, **change)
