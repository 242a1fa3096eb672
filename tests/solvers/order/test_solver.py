"""Optimising a free order, against a plain linear programme for every order and every crew."""

import random
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import rps
from rps.solvers.order import search, solver
from rps.solvers.order.bound import bound_for_all_orders
from rps.solvers.order.reordering import reorder, reorderable
from rps.solvers.order.sieve import may_cost_less
from tests.orders import allowed_orders, free_site, random_line
from tests.site_reference import least_cost

pytestmark = pytest.mark.slow


def estate(tasks=6, units=14, slack=-10, **settings):
    project = rps.with_slack(rps.generate(tasks, units, variation=0.6, **settings), slack)
    return replace(project, unit_order="free")


@pytest.mark.parametrize("seed", range(12))
def test_small_projects_equal_enumeration_and_are_proved(seed):
    project = free_site(seed)
    costs = {order: least_cost(listed) for order, listed in allowed_orders(project)}
    result = rps.optimize(project)
    assert result.status == "optimal"
    assert result.lower_bound == result.cost == pytest.approx(min(costs.values()), abs=1e-4)
    assert result.cost == pytest.approx(costs[result.schedule.unit_order], abs=1e-4)
    assert rps.schedule(project, result.schedule.plan).cost == pytest.approx(result.cost)

    net, pattern = reorderable(project)
    assert bound_for_all_orders(net, pattern) <= min(costs.values()) + 1e-4
    for order, cost in costs.items():
        reorder(net, pattern, np.array(order) - 1)
        assert may_cost_less(net, cost + 0.01) and not may_cost_less(net, cost - 0.01)


def test_the_enumeration_finds_the_optimum_without_the_search(monkeypatch):
    project = estate(4, 5)
    expected = rps.optimize(project).cost
    monkeypatch.setattr(solver.OrderSearch, "run", lambda *_: None)
    result = rps.optimize(project)
    assert (result.status, result.cost) == ("optimal", pytest.approx(expected))
    assert expected < rps.optimize(replace(project, unit_order=None)).cost


def test_two_tasks_take_as_long_as_by_johnsons_rule():
    rng = random.Random(0)
    first, second = ([rng.randint(1, 99) for _ in range(60)] for _ in range(2))
    tasks = rps.Task("A", [rps.Crew(1, first)]), rps.Task("B", [rps.Crew(1, second)], after=["A"])
    project = rps.Project(tasks, 60, unit_order="free", due=0, tardiness_per_day=1)
    pairs = sorted(
        zip(first, second, strict=True), key=lambda d: d[0] if d[0] < d[1] else 200 - d[1]
    )
    done = end = 0
    for a, b in pairs:
        done += a
        end = max(end, done) + b
    result = rps.optimize(project)
    assert (result.status, result.duration) == ("optimal", end)


def test_without_prices_the_order_is_still_short():
    project = random_line(3)
    unpriced = rps.optimize(replace(project, due=None))
    assert unpriced.duration == rps.optimize(project).duration < rps.schedule(project).duration


def test_the_listed_order_stays_unless_another_is_better():
    project = rps.Project([rps.Task("A", [rps.Crew(1, (3, 1, 2))], wage=5)], 3, unit_order="free")
    assert rps.optimize(project).schedule.unit_order == (1, 2, 3)


@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_units_that_are_alike_need_no_search(method, monkeypatch):
    monkeypatch.delattr(solver, "OrderSearch")
    listed = rps.with_slack(rps.generate(5, 30), 10)
    listed = replace(listed, tasks=[replace(task, learning=0.95) for task in listed.tasks])
    result = rps.optimize(replace(listed, unit_order="free"), method)
    assert result.cost == rps.optimize(listed, method).cost
    assert result.schedule.project.unit_order == tuple(range(1, 31))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_search_ends_at_its_time_limit_and_shows_progress(threads):
    project, seen = estate(site=True), []
    result = rps.optimize(project, time_limit=1, threads=threads, on_progress=seen.append)
    assert result.status == "feasible" and 0 <= result.lower_bound < result.cost
    assert result.cost < rps.schedule(project).cost
    costs = [now.cost for now in seen]
    assert costs == sorted(costs, reverse=True) and costs[-1] == pytest.approx(result.cost)


@pytest.mark.parametrize("project", [estate(), random_line(1, 20, 40)], ids=["estate", "line"])
@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_ctrl_c_gives_the_best_plan_so_far(method, project):
    def press(_now):
        raise KeyboardInterrupt

    with pytest.warns(rps.RpsWarning, match="interrupted"):
        result = rps.optimize(project, method, time_limit=600, on_progress=press)
    assert result.seconds < 600
    assert sorted(result.schedule.unit_order) == list(range(1, project.units + 1))


def test_a_budget_of_rounds_is_repeatable_and_follows_the_seed():
    project = estate(units=25)
    runs = [rps.optimize(project, "memetic", seed=seed, generations=1) for seed in (1, 1, 2)]
    assert runs[0].schedule.plan == runs[1].schedule.plan != runs[2].schedule.plan
    assert runs[0].history[-1].cost == runs[0].cost
    assert runs[0].cost < rps.optimize(replace(project, unit_order=None)).cost


@pytest.mark.parametrize(
    ("project", "needless"),
    [
        (random_line(0), ["_load_annealing_code", "load_code_for"]),
        (estate(4, 4, site=True), ["_load_line_code"]),
    ],
    ids=["line", "site"],
)
def test_only_the_code_that_a_project_needs_is_compiled(project, needless, monkeypatch):
    for name in needless:
        monkeypatch.delattr(solver, name)
    assert rps.optimize(project).status == "optimal"


def test_the_search_for_a_short_start_leaves_time_for_annealing(monkeypatch):
    """Each look at the clock takes a second."""
    order_search = search.OrderSearch(estate(units=300), 0)
    monkeypatch.setattr(search, "time", SimpleNamespace(monotonic=count().__next__))
    order_search.deadline = 300
    order_search.run(1)
    assert order_search.evaluations > 2_000
