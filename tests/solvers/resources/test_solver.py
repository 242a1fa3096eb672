"""Optimising within limits, against branching on a plain linear programme."""

import math
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps import Crew, Project, Task
from rps.engine.scheduling import planned_project
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.constraint_model import ConstraintModel
from rps.solvers.resources.constraint_solver import solve
from rps.solvers.resources.grid import Scale, grid_of
from rps.solvers.resources.proof import Proof
from rps.solvers.resources.search import LimitedSearch
from rps.solvers.resources.site import Site
from rps.solvers.resources.window import around, whole
from tests.limited_sites import crowd_in, least_cost_within_limits, limited_site, tight_site
from tests.orders import allowed_orders
from tests.sites_under_way import astray

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error:the plan.s sequence")]

CRANE = {"crane": 1}


def lifts(days, due=0, **settings):
    tasks = [Task(f"T{i}", [Crew(1, d)], wage=1, uses=CRANE) for i, d in enumerate(days)]
    return Project(tasks, 1, due=due, tardiness_per_day=100, **{"resources": CRANE} | settings)


def busy_site(units=5):
    project = rps.generate(5, units, variation=0.5)
    workers = max(crew.size for task in project.tasks for crew in task.crews)
    return replace(rps.with_slack(project, 0), resources={"workers": workers + 2})


def first_timetable(site):
    return LimitedSearch(site, MemeticSettings(), 0, Clock(math.inf)).best


@pytest.mark.parametrize("fractional", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_small_projects_equal_the_reference(seed, fractional):
    project = tight_site(seed, fractional=fractional)
    result = rps.optimize(project, threads=1)
    least = least_cost_within_limits(project, below=result.cost + 1)
    assert crowd_in(result.schedule) is None
    assert result.cost == pytest.approx(least, abs=1e-3)
    assert (result.status, result.lower_bound) == ("optimal", result.cost)
    again = rps.schedule(planned_project(result.schedule)).schedule
    np.testing.assert_allclose(again.start, result.schedule.start, atol=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_a_grid_too_coarse_for_the_data_still_gives_a_bound(seed):
    project = tight_site(seed, fractional=True)
    site = Site.of(project)
    first = first_timetable(site)
    horizon = site.horizon(first.cost)
    grid = grid_of(site, horizon)._replace(time=Scale(0.7, False), money=Scale(0.1, False))
    made = ConstraintModel(site, grid, horizon, first, whole(site, horizon))
    made.model.minimize(made.cost)
    outcome = solve(made, Clock(math.inf))
    assert outcome.solved
    bound = outcome.bound / grid.cost_steps
    assert least_cost_within_limits(project, below=bound) == bound > 0


@pytest.mark.parametrize("seed", range(15))
def test_a_window_holds_the_timetable_that_it_was_cut_from(seed):
    site = Site.of(limited_site(seed, fractional=False))
    first = first_timetable(site)
    horizon, worked = site.horizon(first.cost), int(site.net.worked.sum())
    window = around(site, first, worked // 3, 1 + worked // 3)
    made = ConstraintModel(site, grid_of(site, horizon), horizon, first, window)
    made.model.minimize(made.cost)
    choice, start = solve(made, Clock(math.inf)).found
    found = site.planned(site.priced(site.activities(choice), start))
    assert found.cost <= first.cost + 1e-6


@pytest.mark.filterwarnings("ignore:work is out of sequence")
@pytest.mark.parametrize("seed", range(10))
def test_a_project_under_way_is_searched_to_the_cost_that_is_proved(seed):
    project = astray(tight_site(seed, units=3, fractional=False), seed)
    proved, searched = rps.optimize(project, threads=1), rps.optimize(project, "memetic", stall=2)
    assert (proved.status, proved.cost) == ("optimal", pytest.approx(searched.cost))
    assert proved.cost <= rps.schedule(project).cost + 1e-6


def test_work_under_way_keeps_its_crane_while_the_rest_is_planned():
    project = lifts([5, 4, 1])
    started = replace(project.tasks[0], actual={1: rps.Actual(1, remaining=3)})
    urgent = replace(project.tasks[2], due={1: 0})
    tasks = (started, project.tasks[1], urgent)
    result = rps.optimize(replace(project, tasks=tasks, status_date=2))
    assert (result.status, result.schedule.start.ravel().tolist()) == ("optimal", [1, 6, 5])


def test_thirds_of_a_day_are_proved():
    result = rps.optimize(lifts([1 / 3, 2 / 7, 1 / 3, 0.2], resources={"crane": 2}))
    assert (result.status, result.duration) == ("optimal", pytest.approx(1 / 3 + 2 / 7))


def test_days_that_lie_on_no_grid_keep_the_limit():
    days = [math.pi, math.e, math.sqrt(2), math.sqrt(7)]
    result = rps.optimize(lifts(days, resources={"crane": 2}))
    assert crowd_in(result.schedule) is None
    assert result.duration == pytest.approx(math.e + math.sqrt(7), abs=1e-9)
    assert result.status == "optimal"


def test_demands_that_pass_a_limit_by_less_than_the_grid_do_not_work_together():
    tasks = [Task(name, [Crew(1, 1)], uses={"power": 0.5 + 1e-8}) for name in "AB"]
    project = Project(tasks, 1, due=0, tardiness_per_day=1, resources={"power": 1})
    assert rps.optimize(project).duration == 2


def test_of_plans_that_cost_nothing_the_shortest_is_chosen():
    result = rps.optimize(lifts([3, 3, 2, 2, 2], due=100, resources={"crane": 2}))
    assert (result.status, result.cost, result.duration) == ("optimal", 0, 6)


def test_an_option_above_a_limit_is_never_chosen():
    task = Task("A", [Crew(9, 1), Crew(3, 5)])
    project = Project([task], 2, due=0, tardiness_per_day=1, resources={"workers": 4})
    for method in "exact", "memetic":
        assert rps.optimize(project, method).schedule.crews == (2,)


@pytest.mark.parametrize("seed", range(6))
def test_the_memetic_method_reaches_small_optima(seed):
    project = tight_site(seed, fractional=True)
    result = rps.optimize(project, "memetic", seed=seed, stall=2)
    assert crowd_in(result.schedule) is None
    least = least_cost_within_limits(project, below=result.cost + 1)
    assert result.cost == pytest.approx(least, abs=1e-3)
    assert (result.status, result.history[-1].cost) == ("feasible", result.cost)


def test_a_seed_decides_a_run():
    a, b = (rps.optimize(busy_site(), "memetic", seed=3, generations=2) for _ in range(2))
    assert (a.schedule.plan, a.evaluations) == (b.schedule.plan, b.evaluations)


def test_where_waiting_is_free_the_constraint_solver_comes_before_the_search():
    tasks = [Task(f"T{i}", [Crew(1, days)], uses=CRANE) for i, days in enumerate([3, 3, 2, 2, 2])]
    site = Site.of(Project(tasks, 1, due=0, tardiness_per_day=1, resources={"crane": 2}))
    proof = Proof(search := LimitedSearch(site, MemeticSettings(), 0, Clock(60.0)))
    assert search.best.cost > 6
    proof.run()
    assert (search.best.cost, proof.bound, search.generations) == (6, 6, 0)


def test_the_first_plans_spare_the_scarcest_resource():
    # Without the limit, the slow crews are on time and cheaper. With it, their days are late days.
    crews = [Crew(1, 5), Crew(1, 2, fixed_cost=10), Crew(1, 1, fixed_cost=1_000)]
    tasks = [Task(f"T{i}", crews, wage=1, uses=CRANE) for i in range(6)]
    site = Site.of(Project(tasks, 1, due=5, tardiness_per_day=100, resources=CRANE))
    search = LimitedSearch(site, MemeticSettings(), 0, Clock(60.0))
    search.run(generations=0)
    assert search.best.cost == 6 * 10 + (6 * 2 - 5) * 100


def test_no_handover_repeats_what_a_long_chain_of_links_says():
    lift = Task("T0", [Crew(1, 1)], uses=CRANE)
    tasks = [Task(f"T{i}", [Crew(1, 1)], after=[f"T{i - 1}"]) for i in range(1, 500)]
    tasks[-1] = replace(tasks[-1], uses=CRANE)
    schedule = rps.schedule(Project([lift, *tasks], 1, resources=CRANE)).schedule
    assert (schedule.duration, schedule.plan.sequence) == (500, ())


@pytest.mark.parametrize("method", ["exact", "memetic"])
def test_no_time_or_ctrl_c_still_gives_a_plan(method):
    def interrupt(now):
        raise KeyboardInterrupt

    project = busy_site(30)
    assert crowd_in(rps.optimize(project, method, time_limit=1e-3).schedule) is None
    with pytest.warns(rps.RpsWarning, match="interrupted"):
        assert crowd_in(rps.optimize(project, method, on_progress=interrupt).schedule) is None


@pytest.mark.parametrize("seed", range(3))
def test_a_free_order_is_proved_over_all_orders(seed):
    project = replace(tight_site(seed, fractional=False), unit_order="free")
    result = rps.optimize(project, threads=1)
    each = (listed for _, listed in allowed_orders(project))
    least = min(least_cost_within_limits(listed, below=result.cost + 1) for listed in each)
    assert (result.status, result.cost) == ("optimal", pytest.approx(least, abs=1e-3))
    assert rps.schedule(project, result.schedule.plan).cost == pytest.approx(result.cost)


@pytest.mark.parametrize(("method", "settings"), [("memetic", {"stall": 1}), ("exact", {})])
def test_a_free_order_of_many_units_is_chosen_with_the_limits_in_mind(method, settings):
    # Only unit 6 has a due date, and one crane serves both trades.
    first = Task("A", [Crew(1, (1, 2, 3, 4, 5, 6))], uses=CRANE)
    second = Task("B", [Crew(1, 2)], after=["A"], uses=CRANE, due={6: 0}, tardiness_per_day=10)
    project = Project([first, second], 6, unit_order="free", resources=CRANE)
    result = rps.optimize(project, method, **settings)
    assert (result.schedule.unit_order[0], result.cost) == (6, 80)


@pytest.mark.parametrize("seed", [1, 2])
def test_each_point_of_a_tradeoff_is_the_cheapest_that_is_so_short(seed):
    project = tight_site(seed, fractional=False)
    tasks = [replace(task, due={}, tardiness_per_day=None) for task in project.tasks]
    project = replace(project, tasks=tasks, tardiness_per_day=0, overhead_per_day=0)
    points = rps.tradeoff(project, points=3, threads=1)
    for point in points:
        assert crowd_in(point.schedule) is None
        least = least_cost_within_limits(project, point.duration)
        assert (point.status, point.crew_cost) == ("optimal", pytest.approx(least, abs=1e-3))
    assert least_cost_within_limits(project, points[0].duration - 0.5) == math.inf
    assert points[-1].crew_cost == pytest.approx(least_cost_within_limits(project), abs=1e-3)


@pytest.mark.parametrize("seed", range(4))
def test_a_method_of_ones_own_is_given_costs_within_the_limits(seed):
    project = limited_site(seed)
    problem = rps.Problem(project)
    genes = np.random.default_rng(seed).integers(problem.sizes, size=(3, len(problem.sizes)))
    for row, cost in zip(genes, problem.costs(genes), strict=True):
        schedule = rps.schedule(project, problem.plan(row)).schedule
        assert crowd_in(schedule) is None
        assert schedule.cost == pytest.approx(cost)


def test_the_thesis_methods_and_measures_refuse_limits():
    project = lifts([1, 2])
    for ask in (
        lambda: rps.optimize(project, "gara2"),
        lambda: rps.cpm_idle(project, (1, 1)),
        lambda: rps.search_space(project, "gara1"),
    ):
        with pytest.raises(rps.RpsError, match="limits on resources"):
            ask()
