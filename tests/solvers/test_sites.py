"""Every method on loops, routes, several crews and milestones."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine.bounds import bounds
from rps.engine.expansion import full_network
from rps.engine.scheduling import forward_pass
from rps.solvers.exact.formulation import Formulation
from rps.solvers.genetic.enumeration import own_optimum
from tests import site_reference
from tests.engine.test_properties import random_solutions
from tests.sites import random_site

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(60))
def test_exact_equals_a_plain_model_with_a_start_for_each_activity(seed):
    project, seen = random_site(seed, 4, 5, 2), []
    least = site_reference.least_cost(project)
    result = rps.optimize(project, on_progress=seen.append)
    assert (result.status, result.cost) == ("optimal", approx(least, abs=1e-4))
    assert all(progress.lower_bound <= least + 1e-4 for progress in seen)
    if seed % 4 == 0:
        assert site_reference.least_cost(project, result.duration - 0.01) > least + 1e-6


def test_every_plan_is_a_solution_of_the_programme():
    """So no row, and no cap, can lift the bound above the optimum."""
    for seed in range(80):
        network = full_network(random_site(seed, 7, 6, 3))
        made = Formulation(network, bounds(network), np.ones(len(network.arcs), bool), spans=False)
        programme = made.programme
        for choice, allowed in zip(*random_solutions(network, seed, 8), strict=True):
            timing = forward_pass(network, choice, allowed)
            values = made.values(choice, timing)
            rows = programme.matrix @ values
            assert np.all(
                (programme.row_lower - 1e-7 <= rows) & (rows <= programme.row_upper + 1e-7)
            )
            assert np.all((programme.lower - 1e-7 <= values) & (values <= programme.upper + 1e-7))
            assert programme.cost @ values == approx(timing.cost)


def plain_optimum(project, choices):
    costs = []
    for options in itertools.product(*(range(1, len(t.crews) + 1) for t in project.tasks)):
        site = site_reference.Site(project, options)
        each = [itertools.product(choices, repeat=len(site.routes[t.id])) for t in project.tasks]
        costs += [site.schedule(delays).cost for delays in itertools.product(*each)]
    return min(costs)


@pytest.mark.parametrize("seed", range(12))
def test_the_genetic_methods_reach_what_their_genes_can_say(seed):
    project = random_site(seed, 3, 4, 2, fractional=False)
    for method, choices in {"cpma": ["none"], "gsa": ["full"], "gara1": ["none", "full"]}.items():
        best = plain_optimum(project, choices)
        assert own_optimum(project, method).cost == approx(best)
        assert rps.optimize(project, method, ga=rps.GASettings(generations=60)).cost == approx(best)
    least = site_reference.least_cost(project)
    found = rps.optimize(project, "gara2").cost
    assert least - 1e-6 <= found <= (best if full_network(project).is_loop.any() else least) + 1e-6


@pytest.mark.parametrize("seed", range(8))
def test_the_tradeoff_has_the_least_crew_cost_at_each_duration(seed):
    project = random_site(seed, 4, 4, 2, fractional=False)
    tasks = tuple(replace(task, due={}, tardiness_per_day=None) for task in project.tasks)
    unpriced = replace(project, tasks=tasks, tardiness_per_day=0, overhead_per_day=0)
    points = rps.tradeoff(project, points=3)
    for point in points:
        assert point.crew_cost == approx(
            site_reference.least_cost(unpriced, point.duration), abs=1e-4
        )
    assert site_reference.least_cost(unpriced, points[0].duration - 0.01) == np.inf
    assert points[-1].crew_cost == approx(site_reference.least_cost(unpriced), abs=1e-4)
