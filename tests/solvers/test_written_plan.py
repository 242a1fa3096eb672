from dataclasses import replace

import pytest

import rps
from rps.engine.scheduling import planned_project
from rps.solvers.written_plan import no_dearer_than_written

WALL = rps.Task("WALL", (rps.Crew(4, 5), rps.Crew(2, 9)), wage=10)
PAINT = rps.Task("PAINT", (rps.Crew(2, 3),), after=(rps.Link("WALL"),), wage=10, continuity=1)
# The painters would wait 2 + 2 days, less the 1 by which they are held back, at 20 a day.
PROJECT = rps.Project((WALL, PAINT), 3)


def found(project, delay, bound, crew=1):
    schedule = rps.schedule(project, rps.Plan((crew, 1), (0, delay))).schedule
    return rps.Result(schedule, "exact", lower_bound=bound)


@pytest.mark.parametrize(
    ("delay", "bound", "cost", "status"),
    [(0, 0, 60, "feasible"), (3, 0, 20, "feasible"), (0, 60, 60, "optimal")],
)
def test_the_cheaper_of_the_two_plans_is_kept(delay, bound, cost, status):
    result = no_dearer_than_written(PROJECT, found(PROJECT, delay, bound))
    assert (result.cost, result.status, result.lower_bound) == (cost, status, bound)


@pytest.mark.slow
def test_a_written_crew_that_breaks_a_limit_is_no_rival():
    project = replace(PROJECT, resources={"workers": 3})
    result = found(project, 0, 0, crew=2)
    assert no_dearer_than_written(project, result) is result


@pytest.mark.slow
def test_optimising_a_plan_again_in_no_time_does_not_spoil_it():
    project = rps.with_slack(rps.generate(30, 12, variation=0.5), 20)
    good = rps.optimize(project, "gara2")
    assert rps.optimize(project, time_limit=1e-6).cost > good.cost
    again = rps.optimize(planned_project(good.schedule), time_limit=1e-6)
    assert again.cost == pytest.approx(good.cost)
