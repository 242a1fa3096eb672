"""The parts of the memetic search, against the plain reference."""

import numpy as np
import pytest
from pytest import approx

from rps.engine.expansion import search_network
from rps.engine.scheduling import schedule_solution
from rps.solvers.memetic.moves import DRAWS
from rps.solvers.memetic.workshop import Workshop
from tests.engine.test_properties import random_solutions
from tests.engine.test_sites import site
from tests.projects import random_project
from tests.site_reference import Site

# Compiling the annealer takes a quarter of a minute.
pytestmark = pytest.mark.slow


def cases(count):
    for seed in range(count):
        project = site(seed) if seed % 4 else random_project(seed, 8, 7, identical=seed % 8 == 0)
        network = search_network(project)
        workshop = Workshop(network, np.random.default_rng(seed), lambda: False, pace_moves=True)
        plans = map(workshop.priced, *random_solutions(network, seed, 2))
        yield project, workshop, *plans


def reference_of(project, workshop, plan):
    made = schedule_solution(project, plan.choice, *workshop.timing_of(plan))
    return Site(project, made.crews), made.plan.delays


def test_a_plan_is_priced_as_the_reference_prices_it():
    for project, workshop, plan, _ in cases(150):
        for each in plan, workshop.annealed(plan, 0.5, 3):
            plain, delays = reference_of(project, workshop, each)
            assert each.cost == approx(plain.schedule(delays).cost, abs=1e-5)


def test_exact_timing_equals_a_plain_linear_programme():
    gains = 0
    for project, workshop, plan, _ in cases(150):
        least = reference_of(project, workshop, plan)[0].least_cost()
        assert workshop.timed(plan).cost == approx(least, abs=1e-4)
        gains += plan.cost > least + 1
    assert gains > 50


def test_a_cold_sweep_never_takes_a_dearer_plan():
    """So the longest paths from which a move is priced leave nothing out."""
    gains = 0
    for _, workshop, plan, _ in cases(200):
        choice, idle, cost = plan
        for _ in range(4):
            draws = workshop.rng.random((len(workshop.net.is_loop), 3, DRAWS))
            cost, before = workshop._sweep(choice, idle, 0.0, draws), cost
            assert cost <= before + 1e-6
        gains += cost < plan.cost
    assert gains > 150


def test_splicing_can_beat_both_parents():
    gains = 0
    for _, workshop, first, second in cases(60):
        child = workshop.spliced(first, second)
        assert child.cost <= min(first.cost, second.cost) + 1e-6
        gains += child.cost < min(first.cost, second.cost) - 1
    assert gains > 15
