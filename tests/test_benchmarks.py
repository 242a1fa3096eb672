"""The benchmarks' baselines and peers solve the same problem as rps. Nothing here is timed."""

import pytest
from pytest import approx

import rps
from experiments.benchmarks.peers import Plain, cp_sat, plain_milp
from experiments.benchmarks.stock_ga import cost_of, run_stock
from tests.projects import seven_tasks


@pytest.mark.parametrize("seed", range(6))
def test_other_solvers_prove_the_same_optimum(seed):
    project = rps.generate(12, 10, restrictiveness=0.9, variation=0.5 * (seed % 2), seed=seed)
    project = rps.with_slack(project, 5)
    cost = rps.optimize(project).cost
    assert cost > 0
    for peer in plain_milp, cp_sat:
        assert peer(project, 300) == approx((cost, cost, True), abs=0.01)


def test_the_stock_ga_has_the_thesis_s_costs():
    table_5_5 = [0, 0, 2, 7, 1, 6, 2, 3, 2, 0, 0, 0, 0, 24]
    assert cost_of(Plain.of(seven_tasks()), "gara2", table_5_5) == 2390
    assert run_stock(seven_tasks(), "cpma", 0, generations=100) == 9016
