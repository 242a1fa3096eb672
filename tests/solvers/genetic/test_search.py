import itertools
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
import pygad
import pytest
from pytest import approx

import rps
from rps.engine.expansion import search_network
from rps.model.settings import OPERATORS
from rps.solvers.genetic import operators
from rps.solvers.genetic.enumeration import own_optimum
from rps.solvers.genetic.search import GeneticSearch, PopulationGA
from tests import reference
from tests.projects import random_project, seven_tasks, table_5_3

RESTRICTED_METHODS = ("cpma", "gsa", "gara1")
GA_METHODS = (*RESTRICTED_METHODS, "gara2")
SHORT = rps.GASettings(generations=40)


@pytest.mark.slow
def test_table_5_3_with_seeds_0_to_9():
    reached, costs = Counter(), defaultdict(dict)
    for row in table_5_3():
        project, optimum = seven_tasks(int(row["units"]), int(row["due"])), int(row["optimum"])
        settings = rps.GASettings(target=optimum)
        best = min(
            rps.optimize(project, row["method"], seed=s, ga=settings).cost for s in range(10)
        )
        assert best >= optimum
        reached[row["method"]] += best == optimum
        costs[project.units, project.due][row["method"]] = best
    assert [reached[method] for method in RESTRICTED_METHODS] == [18, 18, 18]
    assert reached["gara2"] >= 16
    assert all(cell["gara2"] <= cell["gara1"] for cell in costs.values())


@pytest.mark.slow
def test_enumeration_gives_the_optima_of_table_5_3():
    for row in table_5_3():
        if row["method"] in RESTRICTED_METHODS:
            project = seven_tasks(int(row["units"]), int(row["due"]))
            assert own_optimum(project, row["method"]).cost == int(row["optimum"])


@pytest.mark.slow
@pytest.mark.parametrize("method", RESTRICTED_METHODS)
def test_small_projects_get_the_cheapest_and_then_shortest_plan(method):
    for seed in range(25):
        project = random_project(seed, tasks=3, crews=2)
        expected = approx(reference.best(reference.restricted_schedules(project, method)), abs=1e-5)
        for found in own_optimum(project, method), rps.optimize(project, method, ga=SHORT):
            assert (found.cost, found.duration) == expected


def test_enumeration_declines_a_large_space():
    assert own_optimum(rps.generate(40, 5), "cpma") is None


@pytest.mark.parametrize(
    ("method", "selection", "crossover", "population", "elites"),
    list(
        zip(
            itertools.cycle(GA_METHODS),
            itertools.cycle(OPERATORS["selection"].own),
            sorted(OPERATORS["crossover_type"].own * 3),
            [50, 7, 20, 2, 21, 30, 9, 50, 12],
            [1, 0, 3, 1, 2, 0, 8, 0, 1],
        )
    ),
)
def test_the_overrides_equal_plain_pygad(method, selection, crossover, population, elites):
    settings = replace(
        SHORT, selection=selection, crossover_type=crossover, population=population, elites=elites
    )
    outcomes = []
    for driver in (pygad.GA, PopulationGA):
        generations = []

        class Watched(driver):
            def run_update_population(self, seen=generations):
                super().run_update_population()
                seen.append(self.population.tolist())

        search = GeneticSearch(search_network(seven_tasks(20, 265)), method, settings, seed=3)
        best = [genes.tolist() for genes in search.run(Watched)]
        outcomes.append(
            (generations, best, [point._replace(seconds=0) for point in search.record.history])
        )
    assert len(outcomes[0][0]) == 40
    assert outcomes[0] == outcomes[1]


def test_a_seed_decides_a_run_whatever_the_task_order():
    project = rps.with_slack(rps.generate(15, 10), 20)
    first, other = (rps.optimize(project, "gara2", seed=seed, ga=SHORT) for seed in (0, 1))
    again = rps.optimize(replace(project, tasks=project.tasks[::-1]), "gara2", seed=0, ga=SHORT)
    assert first.schedule.delays == again.schedule.delays[::-1]
    assert first.schedule.crews == again.schedule.crews[::-1] != other.schedule.crews


def test_the_best_plan_is_kept_without_elites():
    seen = []
    settings = replace(SHORT, elites=0, mutation=0.5)
    result = rps.optimize(seven_tasks(), "gara1", ga=settings, on_progress=seen.append)
    costs = [point.cost for point in result.history]
    assert result.cost == costs[-1] == min(progress.cost for progress in seen)
    assert costs == sorted(set(costs), reverse=True)


def test_stopping_rules():
    def run(**rule):
        return rps.optimize(seven_tasks(), "gara2", ga=rps.GASettings(**rule))

    assert (run().generations, run().evaluations) == (500, 50 + 500 * 49)
    stalled = run(stall=7)
    assert stalled.generations == stalled.history[-1].generation + 7
    reached = run(target=5000)
    assert reached.history[-1].cost <= 5000 < reached.history[-2].cost
    assert reached.generations == reached.history[-1].generation
    assert run(time_limit=1e-9).generations == 1


def test_roulette_draws_in_proportion():
    draws = (np.arange(1000) + 0.5) / 1000
    assert np.bincount(operators.roulette(np.array([1.0, 6, 3]), draws)).tolist() == [100, 600, 300]
    assert operators.ranks(np.array([0.5, 0.1, 0.5, 0.9])).tolist() == [2.5, 1, 2.5, 4]


@pytest.mark.parametrize("cuts", [1, 2])
def test_crossover_is_decided_per_pair(cuts):
    parents = np.tile([[0] * 8, [1] * 8], (4000, 1))
    children = operators.cross(parents, 0.3, cuts, np.random.default_rng(0).random((4000, 3)))
    assert np.all(children[0::2] + children[1::2] == 1)
    switches = np.abs(np.diff(children[0::2]))
    assert set(switches.sum(axis=1)) == {0, cuts}
    assert switches.mean(axis=0) == approx([0.3 * cuts / 7] * 7, rel=0.25)


def test_mutation_is_per_gene_and_stays_in_range():
    sizes, is_amount = np.array([3, 2, 1, 50]), np.array([False, False, False, True])
    draws = np.random.default_rng(0).random((20_000, 4))
    genes = operators.mutate(np.zeros(draws.shape, np.int64), 0.2, sizes, is_amount, draws)
    assert (genes[:, :3] > 0).mean(axis=0) == approx([0.2, 0.2, 0], abs=0.01)
    assert [set(column) for column in genes.T] == [set(range(size)) for size in sizes]
