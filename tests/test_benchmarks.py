"""The benchmarks' baselines and peers solve the same problem as rps. Nothing here is timed."""

from dataclasses import replace

import pytest
from pytest import approx

import rps
from experiments.benchmarks.peers import cp_sat, plain_milp, pyjobshop
from experiments.benchmarks.projects import flow_shop, generated, with_limits
from experiments.benchmarks.risk import plain_costs
from experiments.benchmarks.stock_ga import Plain, cost_of, run_stock
from tests.projects import seven_tasks

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(4))
def test_other_solvers_prove_the_same_optimum(seed):
    project = rps.generate(12, 10, restrictiveness=0.9, variation=0.5 * (seed % 2), seed=seed)
    project = rps.with_slack(project, 5)
    cost = rps.optimize(project).cost
    assert cost > 0
    for peer in plain_milp, cp_sat:
        assert peer(project, 300) == approx((cost, cost, True), abs=0.01)


@pytest.mark.parametrize(
    ("project", "peers"),
    [
        (generated(8, 5, 0, varied=True, site=True), [plain_milp, cp_sat]),
        (with_limits(generated(5, 3, 0, varied=True, site=True)), [cp_sat]),
        (with_limits(flow_shop(4, 4, 0)), [cp_sat, pyjobshop]),
        (replace(flow_shop(4, 5, 0), unit_order="free"), [cp_sat, pyjobshop]),
    ],
    ids=["site", "limits", "limits on time alone", "free order"],
)
def test_they_do_so_on_the_wider_model(project, peers):
    result = rps.optimize(project)
    assert result.status == "optimal"
    for peer in peers:
        assert peer(project, 300) == approx((result.cost, result.cost, True), abs=0.01)


def test_the_stock_ga_has_the_thesis_s_costs():
    table_5_5 = [0, 0, 2, 7, 1, 6, 2, 3, 2, 0, 0, 0, 0, 24]
    assert cost_of(Plain.of(seven_tasks()), "gara2", table_5_5) == 2390
    assert run_stock(seven_tasks(), "cpma", 0, generations=100) == 9016


def test_the_plain_simulation_has_the_same_samples():
    project = rps.with_slack(rps.generate(8, 6, variation=0.5), 20)
    risk = rps.risk(replace(project, uncertainty=(0.85, 1.4, 0.3)), samples=100)
    assert plain_costs(risk.schedule, 100) == approx(risk.cost.values)
