import re

import numpy as np
import pygad
import pytest

import rps
from rps.model.settings import OPERATORS
from tests.projects import seven_tasks

PROJECT = seven_tasks(20, 265)
METHODS = {
    "sss": "steady_state_selection",
    "rws": "roulette_wheel_selection",
    "sus": "stochastic_universal_selection",
}


def search(seed=0, **settings):
    ga = rps.GASettings(**{"population": 10, "generations": 4} | settings)
    return rps.optimize(PROJECT, "gara2", seed=seed, ga=ga)


def outcome(result):
    return result.schedule.plan, [point._replace(seconds=0) for point in result.history]


@pytest.mark.parametrize(
    ("key", "name"), [(key, name) for key in OPERATORS for name in OPERATORS[key].pygad]
)
def test_each_of_pygad_s_operators_runs_and_repeats(key, name, monkeypatch):
    from rps.solvers.genetic.search import PopulationGA

    method = METHODS.get(name, f"{name}_{key.removesuffix('_type')}")
    original, results = getattr(pygad.GA, method), []

    def watched(self, *arguments, **keywords):
        results.append(original(self, *arguments, **keywords))
        return results[-1]

    monkeypatch.setattr(PopulationGA, method, watched)
    short = name if name not in OPERATORS[key].own else f"pygad.{name}"
    first = search(**{key: f"pygad.{name}"}, mutation=0.4, elites=0)
    last, calls = results[-1], len(results)
    assert outcome(search(**{key: short}, mutation=0.4, elites=0)) == outcome(first)
    assert calls >= 4
    np.testing.assert_equal(results[-1], last)
    assert first.evaluations == 10 + 4 * 10 * (2 if name == "adaptive" else 1)


def test_a_user_s_operators_breed_the_population():
    def fittest(fitness, num_parents, ga):
        chosen = np.full(num_parents, fitness.argmax())
        return ga.population[chosen], chosen

    def copies(parents, offspring_size, ga):
        return parents[: offspring_size[0]].tolist()

    def unchanged(offspring, ga):
        bred.append(len(np.unique(offspring, axis=0)))
        assert (ga.mutation_probability, len(ga.gene_space)) == (0.05, offspring.shape[1])
        return offspring

    bred = []
    result = search(selection=fittest, crossover_type=copies, mutation_type=unchanged)
    assert bred == [1] * 4
    assert [point.generation for point in result.history] == [0]


def test_the_seed_decides_a_user_s_operator():
    def redraw(offspring, ga):
        sizes = [len(values) for values in ga.gene_space]
        drawn.append(np.random.randint(sizes, size=offspring.shape).tolist())
        return drawn[-1]

    drawn = []
    for seed in 1, 1, 2:
        search(seed, mutation_type=redraw, generations=1)
    assert drawn[0] == drawn[1] != drawn[2]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"mutation_type": lambda genes, ga: genes + 9}, "ga.mutation_type failed: genes[0, 0]"),
        ({"mutation_type": lambda genes, ga: genes[:2]}, "must return 9 rows of genes, not 2"),
        ({"mutation_type": lambda genes, ga: None}, "not NoneType"),
        ({"mutation_type": lambda genes: genes}, "ga.mutation_type: must take (offspring, ga)"),
        ({"crossover_type": lambda *_: {}[0]}, "ga.crossover_type raised KeyError: 0 (test_"),
        ({"selection": lambda fitness, count, ga: fitness}, "the parents and their indices"),
        ({"selection": "absent.select"}, "ga.selection: absent.select: there is no module absent"),
        ({"selection": "pygad.nsga2"}, "sus, random, pygad.rank, pygad.tournament or a function"),
    ],
)
def test_a_wrong_operator_is_told_in_one_line(settings, message):
    with pytest.raises(rps.RpsError, match=re.escape(message)):
        search(**settings)
