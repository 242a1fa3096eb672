"""Appendix A."""

import math
import random

import pytest

import rps
from tests.projects import seven_tasks, with_tasks


def chain(units, *days):
    tasks = tuple(
        rps.Task(f"T{i}", (rps.Crew(1, length),), after=(rps.Link(f"T{i - 1}"),) * (i > 0))
        for i, length in enumerate(days)
    )
    return rps.Project(tasks, units)


def brute_force(project, finishes=None):
    """Walks through every plan, unit by unit."""
    finishes = finishes or {}
    if len(finishes) == len(project.tasks):
        return 1
    task = project.tasks[project.order[len(finishes)]]
    ready = [
        max((finishes[link.task][j] for link in task.after), default=0)
        for j in range(project.units)
    ]
    plans = 0
    for crew in task.crews:
        for delay in range(10**6):
            days = [ready[0] + delay + crew.days]
            for day in ready[1:]:
                days.append(max(day, days[-1]) + crew.days)
            continuous = not crew.days or days[-1] - days[0] == crew.days * (project.units - 1)
            if continuous or not task.must_be_continuous:
                plans += brute_force(project, finishes | {task.id: days})
            if continuous:
                break
    return plans


def test_the_restricted_methods_do_not_depend_on_the_units():
    for units in (5, 40):
        sizes = [rps.search_space(seven_tasks(units), m) for m in ("cpma", "gsa", "gara1")]
        assert sizes == [2_187, 2_187, 279_936]
    bound = with_tasks(seven_tasks(), B={"must_be_continuous": True})
    assert rps.search_space(bound, "gara1") == 139_968


def test_table_a1():
    project = chain(5, 10, 8, 5)
    continuous = {"must_be_continuous": True}
    b_choices = rps.search_space(chain(5, 10, 8), "gara2")
    c_choices = rps.search_space(with_tasks(project, T1=continuous), "gara2")
    assert (b_choices, c_choices) == (9, 13)
    # Each day less of B's delay gives C's range a day more.
    assert rps.search_space(project, "gara2") == sum(range(13, 22)) == 153


@pytest.mark.parametrize("seed", range(150))
def test_the_count_equals_brute_force(seed):
    rng = random.Random(seed)
    tasks = [
        rps.Task(
            f"T{i}",
            tuple(
                rps.Crew(1, 0 if skipped else rng.randint(1, 5)) for _ in range(rng.randint(1, 2))
            ),
            after=tuple(rps.Link(f"T{p}") for p in range(i) if rng.random() < 0.5),
            must_be_continuous=rng.random() < 0.1,
        )
        for i, skipped in enumerate(rng.random() < 0.1 for _ in range(rng.randint(1, 6)))
    ]
    rng.shuffle(tasks)
    project = rps.Project(tuple(tasks), rng.randint(1, 4))
    assert rps.search_space(project, "gara2") == brute_force(project)


@pytest.mark.slow
def test_the_first_six_of_the_seven_tasks_equal_brute_force():
    project = rps.Project(seven_tasks().tasks[:6], 2)
    assert rps.search_space(project, "gara2") == brute_force(project)


def test_counts_beyond_64_bits_are_exact():
    # Behind a slow task, the delays of 40 quick ones share 100 days in any way.
    assert rps.search_space(chain(101, 2, *[1] * 40), "gara2") == math.comb(140, 40)


@pytest.mark.parametrize(
    "change",
    [
        {"learning": 0.9},
        {"breaks": {2: 1}},
        {"crews": (rps.Crew(1, 2.5),)},
        {"after": (rps.Link("A", "SS"),)},
        {"after": (rps.Link("A", lag=1),)},
    ],
)
def test_what_cannot_be_counted_is_refused(change):
    with pytest.raises(rps.RpsError, match="only for identical units"):
        rps.search_space(with_tasks(seven_tasks(), B=change), "gara2")


def test_too_many_states_and_unknown_methods_are_refused():
    with pytest.raises(rps.RpsError, match="too varied"):
        rps.search_space(chain(1_000, 20_000, 1, 1), "gara2")
    with pytest.raises(rps.RpsError, match="method"):
        rps.search_space(seven_tasks(), "exact")
