"""What a method is given, and what rps makes of its answer."""

import random
import re
import sys
from functools import partial

import numpy as np
import pytest
from pytest import approx

import rps
from tests.projects import random_project, seven_tasks

# Thesis Tables 5.4 and 5.5, at 5 units and 85 days.
TABLE_5_5 = [0, 0, 2, 7, 1, 6, 2, 3, 2, 0, 0, 0, 0, 24]
PROJECT = seven_tasks()
EARLY, BUSY = (rps.Plan((1,) * 7, (delay,) * 7) for delay in ("none", "full"))
BEST = rps.Plan(
    tuple(crew + 1 for crew in TABLE_5_5[::2]), tuple(float(d) for d in TABLE_5_5[1::2])
)


def cost_of(plan, project=PROJECT):
    return rps.schedule(project, plan).cost


def sampling(problem, seed, rounds=3):
    rng = np.random.default_rng(seed)
    for _ in range(rounds):
        problem.costs(rng.integers(problem.sizes, size=(20, len(problem.sizes))))
    return problem.best


def test_a_plan_costs_what_the_thesis_says_in_any_container():
    problem = rps.Problem(PROJECT)
    crews, delays = np.array(BEST.crews), np.array(BEST.delays)
    plans = [BEST, rps.Plan(crews, delays), rps.Plan(list(crews * 1.0), list(delays.astype(int)))]
    assert [problem.cost(plan) for plan in plans] == [2390] * 3
    assert problem.cost(rps.Plan([1] * 7, np.array(["full"] * 7))) == cost_of(BUSY)
    assert problem.evaluations == 4


def test_the_best_plan_is_safe_from_arrays_changed_later():
    problem = rps.Problem(PROJECT)
    crews = np.array(BEST.crews)
    problem.cost(rps.Plan(crews, BEST.delays))
    crews[:] = 1
    assert problem.best == BEST
    problem, genes = rps.Problem(PROJECT), np.zeros((1, len(problem.sizes)), int)
    (cost,) = problem.costs(genes)
    genes[:] = problem.sizes - 1
    assert cost_of(problem.best) == cost != problem.cost(genes[0])


@pytest.mark.parametrize("seed", range(12))
def test_both_forms_give_the_cost_of_the_checked_schedule(seed):
    project, rng = random_project(seed), np.random.default_rng(seed)
    problem = rps.Problem(project)
    low, high = np.transpose(problem.bounds)
    genes = np.vstack([low, high, rng.uniform(low, high, (4, len(low)))])
    plans = [problem.plan(row) for row in genes]
    expected = approx([cost_of(plan, project) for plan in plans], abs=1e-5)
    assert problem.costs(genes).tolist() == expected
    assert [problem.cost(plan) for plan in plans] == expected
    assert (problem.evaluations, problem.generations) == (12, 6)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda genes: genes - 1, "genes[0, 0]: must be from 0 to 2, not -1"),
        (lambda genes: genes + 3, "genes[0, 0]: must be from 0 to 2, not 3"),
        (lambda genes: genes * np.nan, "not nan"),
        (lambda genes: genes.T, "need rows of 14 numbers, not shape (14, 2)"),
        (lambda genes: genes[0], "not shape (14,)"),
        (lambda genes: [[0], [0, 1]], "not list"),
        (lambda genes: None, "not NoneType"),
    ],
)
def test_wrong_genes_never_reach_the_kernel(spoil, message):
    problem = rps.Problem(PROJECT)
    with pytest.raises(rps.RpsError, match=re.escape(message)):
        problem.costs(spoil(np.zeros((2, len(problem.sizes)), int)))
    assert problem.evaluations == 0


def test_a_function_is_run_with_its_seed_and_settings():
    seen = []
    result = rps.optimize(PROJECT, sampling, seed=4, rounds=5, on_progress=seen.append)
    assert (result.method, result.seed) == ("sampling", 4)
    assert (result.evaluations, result.generations, len(seen)) == (100, 4, 5)
    assert result.cost == result.history[-1].cost == seen[-1].cost
    again = rps.optimize(PROJECT, partial(sampling, rounds=5), seed=4)
    assert (again.method, again.schedule.plan) == ("sampling", result.schedule.plan)


def test_the_seed_decides_global_generators_and_leaves_them_as_they_were():
    def careless(problem, seed):
        return rps.Plan(np.random.randint(1, 3, 7), [random.randrange(99) for _ in range(7)])

    before = random.getstate(), np.random.get_state()[1].tolist()
    plans = [rps.optimize(PROJECT, careless, seed=seed).schedule.plan for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before


def test_the_curve_ends_at_the_plan_returned():
    def prices(problem, plans, answer):
        for plan in plans:
            problem.cost(plan)
        return answer

    def curve(plans, answer):
        result = rps.optimize(PROJECT, prices, plans=plans, answer=answer)
        assert (result.cost, result.seed) == (cost_of(answer), None)
        return [(point.evaluations, point.cost) for point in result.history]

    worst, middle = sorted([EARLY, BUSY], key=cost_of, reverse=True)
    assert curve([], BEST) == [(0, 2390)]
    assert curve([worst, worst], BEST) == [(1, cost_of(worst)), (2, 2390)]
    with pytest.warns(rps.RpsWarning, match="prices returned a dearer plan"):
        assert curve([worst, BEST], middle) == [(1, cost_of(worst)), (2, cost_of(middle))]


def test_the_time_limit_ends_a_method_unless_it_keeps_the_limit_itself():
    def endless(problem):
        while True:
            try:
                problem.cost(BEST)
            except Exception:
                continue

    def punctual(problem, time_limit):
        assert time_limit == 1e-9
        problem.cost(EARLY)
        return BEST

    result = rps.optimize(PROJECT, endless, time_limit=1e-9)
    assert (result.cost, result.evaluations) == (2390, 1)
    assert rps.optimize(PROJECT, punctual, time_limit=1e-9).cost == 2390


@pytest.mark.parametrize(
    ("method", "settings", "message"),
    [
        (lambda problem: 1 / 0, {}, "ZeroDivisionError: division by zero (test_problem.py, line"),
        (lambda problem: sys.exit(3), {}, "called sys.exit(3) (test_problem.py, line"),
        (lambda problem: None, {}, "returned None, which is no rps.Plan"),
        (lambda problem: problem.best, {}, "no plan has been priced"),
        (lambda problem: rps.Plan((9,) * 7, BEST.delays), {}, "bad plan: crews 1: must be"),
        (lambda problem: rps.Plan((1.5,) * 7, BEST.delays), {}, "bad plan: crews 1: must be"),
        (lambda problem: rps.Plan(BEST.crews, (np.nan,) * 7), {}, "bad plan: delays 1"),
        (lambda problem: rps.Plan(BEST.crews, "none"), {}, "delays: needs a value for each task"),
        (lambda problem: problem.cost(rps.Plan((1,), (0,))), {}, "for each of the 7 tasks"),
        (lambda: BEST, {}, "must take an rps.Problem first"),
        (lambda problem, tries: BEST, {}, "needs the setting tries"),
        (sampling, {"round": 2}, "no setting round; it takes rounds, time_limit; did you mean"),
        ("gara2", {"tries": 2}, "gara2 has no setting tries"),
    ],
)
def test_a_failure_is_one_clear_line(method, settings, message):
    with pytest.raises(rps.RpsError, match=re.escape(message)) as error:
        rps.optimize(PROJECT, method, **settings)
    assert "\n" not in str(error.value)


def test_a_function_does_not_pass_for_a_built_in_method():
    def exact(problem):
        return BEST

    assert rps.optimize(PROJECT, exact).method == f"{__name__}.exact"


def test_both_forms_agree_in_a_loop_with_several_crews():
    columns = rps.Task(
        "columns",
        (rps.Crew(2, 3), rps.Crew(2, 5, count=2)),
        after=(rps.Link("slab", units_ahead=-1),),
        wage=10,
    )
    slab = rps.Task("slab", (rps.Crew(3, 4),), after=(rps.Link("columns"),), wage=10)
    finish = rps.Task("finish", (rps.Crew(2, 9, count=2),), after=(rps.Link("slab"),), wage=10)
    project = rps.Project((finish, slab, columns), 6, due=50, tardiness_per_day=30)
    problem = rps.Problem(project)
    genes = np.random.default_rng(0).integers(problem.sizes, size=(10, len(problem.sizes)))
    plans = [problem.plan(row) for row in genes]
    as_lists = [[list(d) if isinstance(d, tuple) else d for d in plan.delays] for plan in plans]
    expected = approx([cost_of(plan, project) for plan in plans])
    assert problem.costs(genes).tolist() == expected
    assert [
        problem.cost(rps.Plan(p.crews, d)) for p, d in zip(plans, as_lists, strict=True)
    ] == expected
