"""The bound from blocks of tasks, and the large projects that use it."""

import math

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine.expansion import search_network
from rps.engine.scheduling import fastest_crews
from rps.solvers.exact import search, warm_start
from rps.solvers.exact.candidate import Candidate
from tests import site_reference
from tests.projects import random_project
from tests.sites import random_site

pytestmark = pytest.mark.slow


def bounds_of(project, size):
    """The relaxation's bound, and the blocks'."""
    network = search_network(project)
    start = Candidate.of(network, fastest_crews(network), np.inf)
    relaxed, blocks = (search.ExactSearch(network, start, math.inf, math.inf) for _ in range(2))
    relaxed._relax()
    blocks._bound_by_blocks(min(size, len(project.tasks)))
    return relaxed.bound, blocks.bound


def test_no_plan_costs_less_than_the_blocks():
    for seed in range(45):
        identical = random_project(seed, 5, 5, 2, identical=True)
        project = random_site(seed, 5, 5, 2) if seed % 3 else identical
        assert bounds_of(project, 2)[1] <= site_reference.least_cost(project) + 1e-4


@pytest.mark.parametrize("seed", range(3))
def test_blocks_raise_the_relaxation_s_bound(seed):
    project = rps.with_slack(
        rps.generate(30, 12, restrictiveness=0.95, variation=0.5, seed=seed), 5
    )
    relaxed, blocks = bounds_of(project, 10)
    assert relaxed < blocks <= rps.optimize(project).cost


@pytest.mark.parametrize("kind", [{}, {"variation": 0.5}, {"variation": 0.5, "site": True}])
def test_the_way_of_large_projects_proves_the_same_optimum(kind, monkeypatch):
    project = rps.with_slack(rps.generate(24, 6, restrictiveness=0.9, **kind), 5)
    plain, front = rps.optimize(project), rps.tradeoff(project, points=3)
    monkeypatch.setattr(warm_start, "_LEAST_TASKS", 1)
    monkeypatch.setattr(search, "_FIRST_BLOCK", 1 if not kind else 4)
    large = rps.optimize(project)
    assert (large.status, large.cost, large.duration) == (
        "optimal",
        approx(plain.cost),
        plain.duration,
    )
    assert [p.crew_cost for p in rps.tradeoff(project, points=3)] == approx(
        [p.crew_cost for p in front]
    )
