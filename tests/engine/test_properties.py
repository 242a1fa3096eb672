"""The engine against the plain reference, on random projects that use every feature."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine import kernel
from rps.engine.bounds import bounds
from rps.engine.check import ScheduleError, check_schedule
from rps.engine.expansion import full_network, search_network
from rps.engine.scheduling import forward_pass, planned_project, schedule_solution
from tests import reference
from tests.projects import random_plan, random_project, seven_tasks, with_tasks

pytestmark = pytest.mark.slow


def cases(count, **options):
    for seed in range(count):
        project = random_project(seed, **options)
        yield project, random_plan(project, seed)


def random_solutions(network, seed, count=30):
    rng = np.random.default_rng(seed)
    crews = rng.integers(np.diff(network.first_option), size=(count, len(network.order)))
    return crews, rng.choice([0.0, 0.0, 2.5, np.inf, np.inf], (count, network.crew_count))


def test_schedules_equal_the_reference():
    for project, plan in cases(400):
        made = rps.schedule(project, plan).schedule
        expected = reference.schedule(project, plan.crews, plan.delays)
        assert made.start == approx(np.array(expected.start))
        assert made.task_idle_days == approx(expected.idle, abs=1e-9)
        assert (made.cost, made.duration) == approx((expected.cost, expected.duration), abs=1e-6)


@pytest.mark.parametrize("identical", [True, False])
def test_the_search_network_gives_true_costs(identical):
    for seed in range(100):
        project = random_project(seed, units=9, identical=identical)
        network = search_network(project)
        assert not identical or len(network.repeat) <= 2
        crews, idle = random_solutions(network, seed, 5)
        for n, found in enumerate(zip(*kernel.evaluate(network, crews, idle), strict=True)):
            plan = schedule_solution(project, crews[n], idle[n]).plan
            expected = reference.schedule(project, plan.crews, plan.delays)
            assert found == approx((expected.cost, expected.duration), abs=1e-6)


def test_the_full_delay_is_the_least_that_leaves_no_idle_time():
    delayed = 0
    for project, plan in cases(150):
        full = rps.schedule(project, replace(plan, delays=("full",) * len(plan.crews))).schedule
        assert full.idle_days == 0
        for i, delay in enumerate(full.delays):
            if delay > 0.01 and not project.tasks[i].must_be_continuous:
                delays = (*full.delays[:i], delay - 0.01, *full.delays[i + 1 :])
                assert reference.schedule(project, plan.crews, delays).idle[i] == approx(0.01)
                delayed += 1
    assert delayed > 100


def test_an_activity_can_slip_by_its_float_and_no_more():
    for project, plan in cases(80):
        made = rps.schedule(project, plan).schedule
        for (i, j), days in np.ndenumerate(made.total_float):
            assert reference.duration_after_slip(made, i, j, days) == approx(made.duration)
            assert reference.duration_after_slip(made, i, j, days + 1) == approx(made.duration + 1)


def test_task_order_changes_nothing():
    for project, plan in cases(60):
        backwards = replace(project, tasks=project.tasks[::-1])
        made = rps.schedule(project, plan).schedule
        other = rps.schedule(backwards, rps.Plan(plan.crews[::-1], plan.delays[::-1])).schedule
        assert made.cost == other.cost
        assert np.array_equal(made.start, other.start[::-1])
        assert np.array_equal(made.total_float, other.total_float[::-1])


def test_a_project_with_its_plan_reproduces_the_schedule():
    for project, plan in cases(100):
        made = rps.schedule(project, plan).schedule
        assert np.array_equal(rps.schedule(planned_project(made)).schedule.start, made.start)


@pytest.mark.parametrize("identical", [True, False])
def test_no_plan_passes_the_bounds(identical):
    for seed in range(300):
        project = random_project(seed, tasks=7, identical=identical)
        network = (search_network if seed % 2 else full_network)(project)
        limits = bounds(network)
        for crews, idle in zip(*random_solutions(network, seed), strict=True):
            timing = forward_pass(network, crews, idle)
            assert np.all(timing.idle <= limits.idle[network.first_option[:-1] + crews] + 1e-9)
            assert timing.duration >= limits.shortest - 1e-9


def moved(schedule, task, unit, days):
    shift = np.zeros(schedule.start.shape)
    shift[task, unit] = days
    return replace(schedule, start=schedule.start + shift, finish=schedule.finish + shift)


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda s: moved(s, 1, 0, -1), "B breaks link 1"),
        (lambda s: moved(s, 0, 0, -1), "A breaks its earliest day"),
        (lambda s: moved(s, 0, 1, -1), "A breaks the order of its units"),
        (lambda s: replace(s, crews=(2,) * 7), "its crew's days"),
        (lambda s: replace(s, task_idle_days=(0,) * 7), "its idle days"),
        (lambda s: replace(s, idle_cost=s.idle_cost + 1), "idle_cost"),
        (lambda s: replace(s, tardiness_cost=1), "tardiness_cost"),
        (lambda s: replace(s, duration=s.duration + 1), "duration"),
        (
            lambda s: replace(s, project=with_tasks(s.project, B={"must_be_continuous": True})),
            "B breaks continuity",
        ),
    ],
)
def test_the_check_finds_a_spoilt_schedule(spoil, fault):
    with pytest.raises(ScheduleError, match=fault):
        check_schedule(spoil(rps.schedule(seven_tasks()).schedule))
