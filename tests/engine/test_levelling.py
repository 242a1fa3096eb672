"""Scheduling within the limits of resources: the priority rule, the sequence and the check."""

import random
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps import Crew, Link, Plan, Project, Task
from rps.engine.check import ScheduleError, check_schedule
from rps.engine.scheduling import planned_project
from tests.limited_sites import crowd_in, limited_site
from tests.site_reference import Site
from tests.sites import random_site_plan

pytestmark = pytest.mark.filterwarnings("error::rps.RpsWarning")

CRANE = {"crane": 1}


def two_trades(units=2, first=(), second=(), **resources):
    slab = Task("SLAB", [Crew(4, 3)], wage=10, uses=CRANE, **dict(first))
    wall = Task("WALL", [Crew(2, 2)], wage=10, uses=CRANE, after=["SLAB"], **dict(second))
    return Project([slab, wall], units, resources=CRANE | resources)


def scheduled(project, plan=None):
    return rps.schedule(project, plan).schedule


def test_the_activity_with_the_earliest_latest_start_gets_the_crane():
    schedule = scheduled(two_trades())
    assert schedule.start.tolist() == [[0, 3], [6, 8]]
    assert schedule.plan.sequence == (("SLAB", 2, "WALL", 1),)
    assert not schedule.total_float.any()


def test_a_break_may_pass_while_another_crew_has_the_crane():
    assert scheduled(two_trades(second={"breaks": {1: 2}})).start.tolist() == [[0, 3], [6, 8]]


def test_a_sequence_that_joins_tasks_in_a_loop_is_followed():
    plan = Plan((1, 1), ("none", "none"), sequence=(("WALL", 1, "SLAB", 2),))
    schedule = scheduled(two_trades(), plan)
    assert schedule.start.tolist() == [[0, 5], [3, 8]]
    assert schedule.cost == 2 * 40 + 3 * 20


@pytest.mark.parametrize("steady", [{"must_be_continuous": True}, {"continuity": "full"}])
def test_a_steady_crew_stays_so_in_a_loop_of_the_sequence(steady):
    lift = Task("LIFT", [Crew(1, (2, 2))], uses=CRANE, not_before={2: 6}, **steady)
    other = Task("OTHER", [Crew(1, 1)], uses=CRANE)
    sequence = (("OTHER", 1, "LIFT", 1), ("LIFT", 2, "OTHER", 2))
    plan = Plan((1, 1), (lift.continuity, "none"), sequence=sequence)
    schedule = scheduled(Project([lift, other], 2, resources=CRANE), plan)
    assert schedule.start.tolist() == [[4, 6], [0, 8]]


@pytest.mark.parametrize(
    "edit",
    [
        {"sequence": [Link("SLAB", from_unit=1, to_unit=2)]},
        {"sequence": [Link("GONE", from_unit=1, to_unit=1)]},
        {"sequence": [Link("WALL", from_unit=2, to_unit=1)]},
    ],
    ids=["too little", "a removed task", "a cycle"],
)
def test_a_spoilt_sequence_gives_way_to_the_rule_with_a_notice(edit):
    with pytest.warns(rps.RpsWarning, match="priority rule"):
        assert scheduled(two_trades(second=edit)).start.tolist() == [[0, 3], [6, 8]]


def test_a_sequence_that_would_make_a_continuous_crew_wait_is_spoilt():
    first = {"must_be_continuous": True, "sequence": [Link("WALL", from_unit=1, to_unit=2)]}
    with pytest.warns(rps.RpsWarning, match="priority rule"):
        assert scheduled(two_trades(first=first)).task_idle_days[0] == 0


def test_the_second_of_two_crews_may_go_first():
    gangs = Task("A", [Crew(1, 2, count=2)], uses=CRANE, not_before={1: 1})
    schedule = scheduled(Project([gangs], 2, resources=CRANE))
    assert crowd_in(schedule) is None
    plan = Plan((1,), ("none",), sequence=(("A", 2, "A", 1),))
    assert scheduled(schedule.project, plan).start.tolist() == [[2, 0]]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_any_plan_is_scheduled_within_the_limits_and_can_be_repeated(seed):
    project = limited_site(seed)
    plan = random_site_plan(project, seed)
    schedule = scheduled(project, plan)
    assert crowd_in(schedule) is None
    start = {
        (task.id, j + 1): day
        for task, row in zip(project.tasks, schedule.start, strict=True)
        for j, day in enumerate(row)
    }
    assert schedule.cost == pytest.approx(Site(project, plan.crews).cost(start), abs=1e-5)
    for again in (scheduled(project, schedule.plan), scheduled(planned_project(schedule))):
        np.testing.assert_allclose(again.start, schedule.start, atol=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_limits_that_never_bind_change_nothing(seed):
    project = limited_site(seed)
    plan = random_site_plan(project, seed)
    roomy = replace(project, resources=dict.fromkeys(project.resources, 10_000))
    tasks = [
        replace(t, uses={}, crews=[replace(c, uses=None) for c in t.crews]) for t in roomy.tasks
    ]
    free = scheduled(replace(project, tasks=tasks, resources={}), plan)
    np.testing.assert_allclose(scheduled(roomy, plan).start, free.start, atol=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_the_sequence_keeps_the_limits_whatever_the_days_turn_out_to_be(seed):
    rng = random.Random(seed)
    tasks = [
        Task(
            f"T{i}",
            [Crew(rng.randint(2, 6), rng.randint(1, 6), count=rng.randint(1, 2))],
            after=[f"T{rng.randrange(i)}"] if i else [],
            uses=rng.choice([{}, CRANE]),
        )
        for i in range(6)
    ]
    project = scheduled(Project(tasks, 4, resources=CRANE | {"workers": 11})).project
    slipped = [
        replace(task, crews=[replace(task.crews[0], days=rng.choices(range(1, 20), k=4))])
        for task in project.tasks
    ]
    schedule = scheduled(replace(project, tasks=slipped))
    assert crowd_in(schedule) is None
    assert schedule.plan.sequence == scheduled(project).plan.sequence


@pytest.mark.parametrize("tighter", [{"crane": 1}, {"workers": 5.9}])
def test_the_check_finds_a_broken_limit(tighter):
    schedule = scheduled(two_trades(crane=2, workers=6))
    project = replace(schedule.project, resources=schedule.project.resources | tighter)
    with pytest.raises(ScheduleError, match=f"{next(iter(tighter))} is over its limit .* day 3"):
        check_schedule(replace(schedule, project=project))


def test_the_check_finds_a_broken_sequence():
    schedule = scheduled(two_trades(crane=2))
    project = two_trades(second={"sequence": [Link("SLAB", from_unit=2, to_unit=1)]}, crane=2)
    with pytest.raises(ScheduleError, match="WALL breaks its sequence"):
        check_schedule(replace(schedule, project=project))


def test_an_option_above_a_limit_cannot_be_scheduled_but_spoils_no_other():
    project = Project([Task("A", [Crew(9, 1), Crew(3, 5)])], 2, resources={"workers": 4})
    with pytest.raises(
        rps.RpsError, match="crew 1 of task 'A' needs 9 workers, but the limit is 4"
    ):
        scheduled(project)
    assert scheduled(project, Plan((2,), ("none",))).duration == 10
    assert rps.with_slack(project, 0).due == 10


@pytest.mark.parametrize(
    "sequence", [3, [("SLAB", 1)], [("X", 1, "WALL", 1)], [("SLAB", 3, "WALL", 1)]]
)
def test_a_plan_with_a_malformed_sequence_is_refused(sequence):
    with pytest.raises(rps.RpsError, match="plan: sequence"):
        scheduled(two_trades(), Plan((1, 1), (0, 0), sequence=sequence))
