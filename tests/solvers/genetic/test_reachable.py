"""A method's own optimum is what its genes can reach, or is not given."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine.expansion import search_network
from rps.engine.scheduling import schedule_solution
from rps.solvers.genetic import enumeration
from rps.solvers.genetic.chromosome import Chromosome
from rps.solvers.genetic.reachable import least_reachable
from tests.projects import seven_tasks
from tests.sites import random_site
from tests.sweep.helpers import IN_PROCESS

# Ending on day 21 needs 4 1/3 idle days of B, at 100 a day. Its gene steps by a hundredth of a
# day: 4.34 costs 434, and 4.33 costs 433 and is 1/300 of a day late, at 1,000 a day.
THIRDS = """
units: 4
due: 21
tardiness_per_day: 1000
tasks:
  - {id: A, wage: 100, quantity: 10, crews: [{size: 1, output: 3}]}
  - {id: B, after: [A], wage: 100, crews: [{size: 1, days: 1}]}
  - {id: C, after: [B], wage: 100, crews: [{size: 1, days: 3.5}]}
"""


def no_idle_days(problem, seed):
    problem.cost([0] * len(problem.sizes))
    return problem.best


@pytest.fixture
def thirds(tmp_path):
    (path := tmp_path / "thirds.yaml").write_text(THIRDS)
    return path


def reachable(project):
    exact = rps.optimize(project)
    assert exact.status == "optimal"
    return exact.cost, least_reachable(project, "gara2", exact.schedule.plan, exact.cost)


def test_the_optimum_may_lie_between_two_steps(thirds):
    assert reachable(rps.load(thirds)) == approx((1300 / 3, 434))


def test_none_is_given_if_it_cannot_be_proved(thirds, monkeypatch):
    monkeypatch.setattr(enumeration, "_WORK_LIMIT", 0)
    assert reachable(rps.load(thirds))[1] is None


def test_the_exact_plan_proves_it_where_there_are_too_many_to_try():
    assert reachable(seven_tasks()) == (2_088, 2_088)


@pytest.mark.slow
def test_it_is_the_least_of_all_chromosomes_with_loops_and_several_crews():
    loops = several = 0
    for seed in range(80):
        project = random_site(seed, tasks=3, units=3, crews=2, fractional=False)
        network = search_network(project)
        chromosome = Chromosome(network, "gara2")
        if math.prod(chromosome.sizes.tolist()) > 60:
            continue
        genes = np.array(list(itertools.product(*map(range, chromosome.sizes))))
        plans = zip(*chromosome.decode(genes), strict=True)
        least = min(schedule_solution(project, *plan).cost for plan in plans)
        assert reachable(project)[1] == approx(least), seed
        loops += network.is_loop.any()
        several += network.crew_count > len(project.tasks)
    assert min(loops, several) >= 5


def own_optima(path, *overrides):
    folder = f"hydra.sweep.dir={path.parent / 'sweep'}"
    runs = rps.run_sweep(*IN_PROCESS, f"network.file={path}", "seeds=1", folder, *overrides)
    return runs.set_index("method").own_optimum.astype(float).to_dict()


@pytest.mark.slow
def test_a_sweep_gives_each_method_its_own(thirds):
    # CPMA's B waits 7 days, and GSA ends 4 1/3 days late.
    expected = {"cpma": 700, "gsa": 13_000 / 3, "gara1": 700, "gara2": 434, "exact": 1300 / 3}
    assert own_optima(thirds) == approx(expected)


@pytest.mark.slow
def test_a_sweep_claims_none_for_a_method_whose_plans_it_does_not_know(thirds):
    found = own_optima(thirds, "method.names=[mine]", f"+method._target_={__name__}.no_idle_days")
    assert math.isnan(found["mine"])
