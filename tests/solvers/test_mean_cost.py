"""The search for the least mean cost, against closed forms, enumeration and finite differences."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps import Crew, Project, Task
from rps.analysis.simulation.factors import draw_factors
from rps.engine.scheduling import planned_project
from rps.solvers.mean_cost.timer import Timer
from tests.sites import random_site, random_site_plan

pytestmark = pytest.mark.slow


def timer_of(seed):
    project = replace(random_site(seed), uncertainty=(0.7, 1.8))
    schedule = rps.schedule(project, random_site_plan(project, seed)).schedule
    order, rng = np.arange(len(project.tasks)), np.random.default_rng(seed)
    return Timer(schedule, np.stack(list(draw_factors(project, order, 64, rng))), lambda: True)


@pytest.mark.parametrize("seed", range(40))
def test_the_search_prices_a_plan_as_the_simulation_does(seed):
    timer = timer_of(seed)
    margin = np.random.default_rng(seed).integers(0, 4, timer.net.crew_count) * 1.0
    timed = timer.price(timer.trial.choice, margin)[0]
    risk = rps.risk(timer.trial.schedule.project, timer.plan(timed), samples=64, seed=seed)
    assert timed.cost == pytest.approx(risk.cost.mean, rel=2e-3, abs=0.1)


@pytest.mark.parametrize("seed", range(40))
def test_slopes_are_those_of_the_mean_cost(seed):
    timer = timer_of(seed)
    choice, crews = timer.trial.choice, timer.net.crew_count
    margin = np.random.default_rng(seed).uniform(0.1, 3, crews)
    timed, slope = timer.price(choice, margin)
    moved = [timer.price(choice, margin + 1e-6 * step)[0].cost for step in np.eye(crews)]
    assert slope == pytest.approx((np.array(moved) - timed.cost) / 1e-6, rel=1e-3, abs=0.1)


def test_one_arrival_is_the_newsvendor_s_percentile():
    # A day too early costs 100 and a day too late 25, so A should be done in 80% of samples.
    first = Task("A", [Crew(1, 100)], uncertainty=(0.8, 1.25))
    second = Task("B", [Crew(1, 10)], after=["A"], wage=100)
    project = Project([first, second], 1, objective="total", overhead_per_day=25)
    result = rps.optimize(project, risk=True)
    assert result.schedule.start[1, 0] == pytest.approx(125 - (0.2 * 45 * 25) ** 0.5, abs=0.5)
    assert (result.status, result.lower_bound) == ("feasible", None)
    assert result.deterministic.schedule.start[1, 0] == 100


def test_no_plan_on_a_grid_is_cheaper():
    def crews(*options):
        return [Crew(size, days) for size, days in options]

    tasks = [
        Task("A", crews((6, 4), (4, 5)), wage=50),
        Task("B", crews((8, 3), (4, 5)), wage=60, after=["A"]),
        Task("C", crews((5, 2), (3, 4)), wage=70, after=["B"]),
    ]
    project = Project(tasks, 5, due=40, tardiness_per_day=900, uncertainty=(0.85, 1.5))
    result = rps.optimize(project, risk=True, risk_samples=500)
    plans = itertools.product(itertools.product((1, 2), repeat=3), (0, 2, 6), (0, 2, 6, 12))
    grid = min(
        rps.risk(project, rps.Plan(c, (0, b, d)), samples=500).cost.mean for c, b, d in plans
    )
    assert result.risk.cost.mean <= grid < result.deterministic.risk.cost.mean


@pytest.mark.parametrize("seed", range(4))
def test_the_written_plan_gives_the_reported_figures(seed, tmp_path):
    project = replace(random_site(seed, crews=2), uncertainty=(0.8, 1.6))
    result = rps.optimize(project, risk=True, seed=seed, risk_samples=2_000)
    rps.save(planned_project(result.schedule), tmp_path / "project.yaml")
    again = rps.risk(rps.load(tmp_path / "project.yaml"), samples=2_000, seed=seed)
    assert again.schedule.start == pytest.approx(result.schedule.start)
    assert again.cost.values == pytest.approx(result.risk.cost.values)
    paper = result.deterministic.risk.cost.mean
    assert result.risk.cost.mean <= paper + paper.error


def test_a_plan_with_limits_is_improved_and_keeps_its_sequence(tmp_path):
    def early(problem):
        return rps.Plan((1,) * 4, ("none",) * 4)

    project = rps.with_slack(rps.generate(4, 3, crews=2), 30)
    most = max(crew.size for task in project.tasks for crew in task.crews)
    project = replace(project, resources={"workers": most}, uncertainty=(0.9, 1.6))
    result = rps.optimize(project, early, risk=True, risk_samples=500)
    assert result.risk.cost.mean < result.deterministic.risk.cost.mean
    rps.save(planned_project(result.schedule), tmp_path / "project.yaml")
    again = rps.risk(rps.load(tmp_path / "project.yaml"), samples=500)
    assert again.schedule.plan.sequence == result.schedule.plan.sequence != ()
    assert again.cost.values == pytest.approx(result.risk.cost.values)


def test_certain_days_keep_the_optimum_and_do_not_call_it_proved():
    project = replace(rps.with_slack(rps.generate(4, 4), 10), uncertainty=(1, 1))
    result = rps.optimize(project, risk=True, risk_samples=10)
    assert result.cost == pytest.approx(rps.optimize(project).cost)
    assert (result.status, result.deterministic.status) == ("feasible", "optimal")


def test_ctrl_c_gives_the_best_plan_so_far(monkeypatch):
    project = replace(rps.with_slack(rps.generate(4, 4), 10), uncertainty=(0.9, 1.5))
    retime, calls = Timer.retime, itertools.count()

    def interrupted(*arguments):
        if next(calls):
            raise KeyboardInterrupt
        return retime(*arguments)

    monkeypatch.setattr(Timer, "retime", interrupted)
    seen = []
    with pytest.warns(rps.RpsWarning, match="interrupted"):
        result = rps.optimize(project, risk=True, risk_samples=500, on_progress=seen.append)
    assert result.risk.cost.mean < result.deterministic.risk.cost.mean
    assert seen and not any(math.isnan(now.cost) or now.lower_bound for now in seen)


def test_a_project_without_uncertainty_is_refused():
    with pytest.raises(rps.RpsError, match="no uncertainty"):
        rps.optimize(rps.generate(4, 3), risk=True)
