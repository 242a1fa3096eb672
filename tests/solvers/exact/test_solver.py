import signal
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine.bounds import bounds
from rps.engine.expansion import search_network
from rps.engine.scheduling import fastest_crews, forward_pass
from rps.solvers.baselines import unreachable_due
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.formulation import Formulation
from rps.solvers.exact.search import ExactSearch
from rps.solvers.exact.tie_break import TieBreak
from tests import reference
from tests.commands import run
from tests.engine.test_properties import random_solutions
from tests.projects import random_project, seven_tasks, table_5_3

PRICES = ("tardiness_per_day", "overhead_per_day")


def small(seed):
    return random_project(seed, 4, 4, 2, fractional=False, identical=seed % 3 == 0)


def in_sevenths(project):
    """The same project on a clock whose day is 7 of ours, so that its times are fractional."""

    def scaled(days):
        return tuple(map(scaled, days)) if isinstance(days, tuple) else days and days / 7

    tasks = tuple(
        replace(
            task,
            crews=tuple(
                rps.Crew(c.size, scaled(c.days), c.output and c.output * 7) for c in task.crews
            ),
            after=tuple(replace(link, lag=link.lag / 7) for link in task.after),
            breaks={unit: days / 7 for unit, days in task.breaks.items()},
            not_before={unit: day / 7 for unit, day in task.not_before.items()},
        )
        for task in project.tasks
    )
    return replace(project, tasks=tasks, due=scaled(project.due))


@pytest.mark.slow
def test_the_optima_of_table_5_3():
    for row in table_5_3():
        if row["method"] == "gara2":
            result = rps.optimize(seven_tasks(int(row["units"]), int(row["due"])))
            assert (result.status, result.gap) == ("optimal", 0)
            assert result.cost == result.lower_bound == int(row["optimum"])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(90))
def test_it_equals_brute_force(seed, monkeypatch):
    if seed % 3 == 0:  # with the warm start and the tie-break of large projects
        monkeypatch.setattr("rps.solvers.exact.warm_start._LEAST_TASKS", 1)
    project = small(seed)
    cost, duration = reference.best(reference.all_schedules(project, beyond=seed % 2))
    for scale, variant in (1, project), (7, in_sevenths(project)):
        seen = []
        result = rps.optimize(variant, on_progress=seen.append)
        assert result.status == "optimal"
        assert (result.cost * scale, result.duration * scale) == approx((cost, duration), abs=1e-6)
        assert all(progress.lower_bound * scale <= cost + 1e-3 for progress in seen)


@pytest.mark.slow
def test_of_equal_plans_it_gives_the_one_that_the_first_release_gave():
    schedule = rps.optimize(seven_tasks(20, 298)).schedule
    assert schedule.crews == (1, 2, 1, 3, 3, 1, 1)
    assert schedule.start[:, 0].tolist() == [0, 66, 91, 89, 72, 94, 218]


@pytest.mark.slow
def test_with_whole_numbers_the_proof_itself_finds_the_shortest_plan(monkeypatch):
    project = seven_tasks(40, 568)
    monkeypatch.setattr("rps.solvers.exact.warm_start._LEAST_TASKS", 7)
    with monkeypatch.context() as patch:
        patch.setattr(TieBreak, "of", lambda *_: TieBreak())
        in_two_solves = rps.optimize(project)
    monkeypatch.delattr(ExactSearch, "_shortest_at_best_cost")
    result = rps.optimize(project)
    assert (result.status, result.cost) == ("optimal", 4_176)
    assert result.duration == in_two_solves.duration


@pytest.mark.slow
def test_no_ga_beats_it():
    for seed in range(40):
        project = random_project(seed, tasks=8, units=7, identical=seed % 3 == 0)
        exact = rps.optimize(project)
        assert exact.status == "optimal"
        for method in ("cpma", "gsa", "gara1", "gara2"):
            found = rps.optimize(project, method, ga=rps.GASettings(generations=60))
            assert found.cost >= exact.lower_bound - 1e-3


@pytest.mark.slow
def test_every_plan_is_a_solution_of_the_programme():
    """So no row, and no cap, can lift the bound above the optimum."""
    for seed in range(120):
        network = search_network(random_project(seed, 12, 6, 4, identical=seed % 2 == 0))
        linked = np.ones(len(network.arcs), bool)
        made = Formulation(network, bounds(network), linked, spans=network.repeat[0] > 1)
        programme = made.programme
        for crews, idle in zip(*random_solutions(network, seed, 8), strict=True):
            values = made.values(crews, forward_pass(network, crews, idle))
            rows = programme.matrix @ values
            assert np.all(
                (programme.row_lower - 1e-7 <= rows) & (rows <= programme.row_upper + 1e-7)
            )
            assert np.all((programme.lower - 1e-7 <= values) & (values <= programme.upper + 1e-7))
            assert programme.cost @ values == approx(Candidate.of(network, crews, idle).cost)


@pytest.mark.slow
@pytest.mark.parametrize("variation", [0, 0.5])
def test_windows_alone_reach_the_optimum(variation):
    project = rps.with_slack(rps.generate(24, 8, restrictiveness=0.9, variation=variation), 10)
    network = search_network(project)
    start = Candidate.of(network, fastest_crews(network), np.zeros(24))
    search = ExactSearch(network, start, np.inf, np.inf)
    search.improve(search)
    assert start.cost > search.best.cost == approx(rps.optimize(project).cost)


@pytest.mark.parametrize("factor", [1e-6, 1e7])
def test_any_currency(factor):
    project = seven_tasks()
    tasks = tuple(replace(task, wage=task.wage * factor) for task in project.tasks)
    result = rps.optimize(replace(project, tasks=tasks, tardiness_per_day=2500 * factor))
    assert (result.status, result.cost) == ("optimal", approx(2088 * factor))


@pytest.mark.parametrize("penalty", [1e7, 1e9, 1e12])
def test_a_huge_penalty_does_not_hide_the_wages(penalty):
    on_time, late = (
        rps.optimize(replace(seven_tasks(40, due), tardiness_per_day=penalty)) for due in (505, 420)
    )
    assert (on_time.status, on_time.cost) == ("optimal", 26_448)
    assert (late.duration, late.schedule.idle_cost) == (
        421,
        rps.tradeoff(seven_tasks(40), points=2)[0].crew_cost,
    )


@pytest.mark.slow
@pytest.mark.parametrize("threads", [1, 2])
def test_a_time_limit_leaves_a_plan_and_an_honest_status(threads):
    project = rps.with_slack(rps.generate(400, 40, restrictiveness=0.95), 20)
    result = rps.optimize(project, time_limit=0.01, threads=threads)
    assert result.status == "feasible"
    assert 0 <= result.lower_bound < result.cost


@pytest.mark.slow
def test_ctrl_c_returns_the_best_plan_so_far():
    project = rps.with_slack(rps.generate(400, 40, restrictiveness=0.95), 20)
    with pytest.warns(rps.RpsWarning, match="interrupted"):
        result = rps.optimize(project, on_progress=lambda _: signal.raise_signal(signal.SIGINT))
    plan = result.schedule.plan
    assert result.status == "feasible"
    assert result.cost == reference.schedule(project, plan.crews, plan.delays).cost


@pytest.mark.parametrize("seed", range(25))
def test_the_tradeoff_lies_on_the_brute_force_front(seed):
    project = small(seed)
    plans = sorted({(s.duration, round(s.crew_cost, 6)) for s in reference.all_schedules(project)})
    front = [plans[0]]
    for duration, cost in plans:
        if cost < front[-1][1]:
            front.append((duration, cost))
    points = rps.tradeoff(project, points=200)
    assert np.array([(p.duration, p.crew_cost) for p in points]) == approx(np.array(front))
    assert {point.status for point in points} == {"optimal"}


@pytest.mark.slow
def test_a_due_date_is_called_unreachable_only_if_it_is():
    for seed in range(60):
        project = small(seed)
        shortest = min(made.duration for made in reference.all_schedules(project))
        for due, expected in (shortest, None), (shortest - 0.5, approx(shortest)):
            if due >= 0:
                assert unreachable_due(rps.schedule(replace(project, due=due)).schedule) == expected


def test_rounding_the_idle_days_never_costs_anything():
    """Thirds of a day at high prices: a hundred-thousandth of a day is worth hundreds."""
    for seed in range(30):
        project = small(seed)
        cost, _ = reference.best(reference.all_schedules(project))
        tasks = tuple(replace(task, wage=task.wage * 7e4) for task in project.tasks)
        prices = {key: getattr(project, key) * 7e4 for key in PRICES}
        result = rps.optimize(in_sevenths(replace(project, tasks=tasks, **prices)))
        assert (result.status, result.cost) == ("optimal", approx(cost * 1e4, abs=0.01))


@pytest.mark.slow
@pytest.mark.parametrize("order", ["theirs(); ours(); theirs()", "ours(); theirs(); ours()"])
def test_a_caller_s_own_use_of_highs_is_no_obstacle(order, tmp_path):
    program = f"""
import highspy, rps
def theirs():
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 2)
    highs.minimize(highs.addIntegral(1, 5))
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
def ours():
    assert rps.optimize(rps.with_slack(rps.generate(6, 5), 5)).status == "optimal"
{order}
"""
    run([sys.executable, "-c", program], tmp_path)
