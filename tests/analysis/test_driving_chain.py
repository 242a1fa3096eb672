"""The chain is checked against the project's own links, and not against its network."""

from itertools import pairwise

import pytest

from rps.analysis.driving_chain import driving_chain
from rps.engine.scheduling import schedule_plan
from rps.model.project import Project
from rps.model.task import Crew, Link, Task
from tests.sites import random_site, random_site_plan


def is_linked(project, tail, head, step):
    for link in project.tasks[head.task].after:
        unit = link.from_unit or min(head.unit + link.units_ahead, project.units)
        joins = (project.index[link.task], unit) == tail[:2] and link.to_unit in (None, head.unit)
        if joins and (link.type, link.lag) == (step.ends, step.lag):
            return True
    return False


def is_move(schedule, tail, head, step):
    moves = [move for route in schedule.routes[head.task] for move in pairwise(route.units)]
    same_crew = tail.task == head.task and (tail.unit, head.unit) in moves
    return same_crew and (step.ends, step.lag) == ("FS", schedule.project.tasks[head.task].transfer)


@pytest.mark.slow
@pytest.mark.parametrize("delays", [("none",), ("none", "full"), ("none", "full", 2, 7.5)])
@pytest.mark.parametrize("seed", range(60))
def test_the_chain_is_unbroken_from_day_0_to_the_finish(seed, delays):
    project = random_site(seed, tasks=6)
    schedule = schedule_plan(project, random_site_plan(project, seed, delays))
    chain = driving_chain(schedule)

    def event(step, end):
        return (schedule.finish if end == "F" else schedule.start)[step.task, step.unit - 1]

    def pause(step):
        return project.tasks[step.task].breaks.get(step.unit, 0)

    first = chain[0]
    assert first.lag == project.earliest_days(project.tasks[first.task]).get(first.unit, 0)
    assert event(first, "S") == pytest.approx(first.lag + first.delay + pause(first))
    for before, step in pairwise(chain):
        tail, head = (step, before) if step.cause == "continuity" else (before, step)
        linked, moves = is_linked(project, tail, head, step), is_move(schedule, tail, head, step)
        assert {"link": linked, "crew": moves, "continuity": linked or moves}[step.cause]
        gap = event(head, step.ends[1]) - event(tail, step.ends[0])
        assert gap == pytest.approx(step.lag + step.delay + pause(head), abs=1e-6)
    assert event(chain[-1], "F") == pytest.approx(schedule.duration)

    for step in filter(lambda step: step.delay, chain):
        assert (step.unit, step.delay) in [
            (r.units[0], r.delay) for r in schedule.routes[step.task]
        ]
        assert 2 in delays, "a full delay is always explained by continuity"
    if not any(route.delay for routes in schedule.routes for route in routes):
        assert all(schedule.critical[step.task, step.unit - 1] for step in chain)


def test_in_a_loop_a_crew_is_held_against_another_crews_work():
    # Each of the two column crews has one floor. The first may start 3 days late, as the slab is
    # not ready before day 5. The long job behind it then sets the duration.
    columns = Task(
        "COL", (Crew(1, 2, count=2),), after=(Link("SLAB", units_ahead=-1),), continuity=(3, "none")
    )
    slab = Task("SLAB", (Crew(1, 4),), after=("COL",), not_before={1: 5})
    job = Task("JOB", (Crew(1, 50),), after=("COL",), units=(1,))
    chain = driving_chain(schedule_plan(Project((columns, slab, job), 2)))
    assert [step[:3] for step in chain] == [(1, 1, "start"), (0, 1, "continuity"), (2, 1, "link")]
