"""The genetic algorithm of thesis chapter 4, driven by PyGAD."""

import logging
from contextlib import nullcontext
from functools import cache
from typing import Any

import numpy as np
import pygad

from rps.analysis.generator import generate
from rps.engine.expansion import search_network
from rps.engine.network import Network
from rps.engine.scheduling import schedule_solution
from rps.model.arrays import Floats, Ints
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import OnProgress, Progress, Result
from rps.model.settings import GASettings, user_operators
from rps.model.tolerance import reaches
from rps.solvers.genetic import operators
from rps.solvers.genetic.chromosome import Chromosome
from rps.solvers.genetic.outside_operators import outside_arguments
from rps.solvers.record import Record
from rps.solvers.user_code.calling import global_seed

MAX_GENES = 20_000_000
_CUTS = {"one_point": 1, "two_point": 2, "uniform": 0}

# PyGAD would log a traceback for every error that it also raises.
_SILENT = logging.Logger("pygad")
_SILENT.addHandler(logging.NullHandler())


class PopulationGA(pygad.GA):  # type: ignore[misc]
    """pygad.GA with its per-individual Python loops replaced. Results are the same."""

    def cal_pop_fitness(self) -> Floats:
        self.num_fitness_evaluations += len(self.population)
        fitness: Floats = self.fitness_func(self, self.population, None)
        return fitness

    def best_solution(self, pop_fitness: Floats | None = None) -> tuple[Ints, float, int]:
        fitness = self.cal_pop_fitness() if pop_fitness is None else pop_fitness
        best = int(fitness.argmax())
        return self.population[best].copy(), fitness[best], best

    def steady_state_selection(self, fitness: Floats, num_parents: int) -> tuple[Ints, Ints]:
        fittest = fitness.argsort(kind="stable")[: -num_parents - 1 : -1]
        return self.population[fittest], fittest

    def change_population_dtype_and_round(self, population: Any) -> Ints:
        return np.asarray(population, np.int64)


class GeneticSearch:
    """One run: the callables that PyGAD calls, and the best plan that they have seen."""

    def __init__(
        self,
        network: Network,
        method: str,
        settings: GASettings,
        seed: int,
        on_progress: OnProgress | None = None,
    ) -> None:
        self.record = Record()
        self.settings, self.on_progress = settings, on_progress
        self.chromosome = Chromosome(network, method)
        if (genes := settings.population * len(self.chromosome.sizes)) > MAX_GENES:
            raise RpsError(f"ga.population: {genes:,} genes exceed the limit of {MAX_GENES:,}")
        self.rng = np.random.default_rng(seed)
        self.generations = self._trials = 0
        self._outside = outside_arguments(settings, self.chromosome, seed)
        if self._outside.get("mutation_type") == "adaptive" and settings.mutation:
            self._outside |= {"on_crossover": self._before_trial, "on_mutation": self._after_trial}

    def run(self, driver: type[pygad.GA] = PopulationGA) -> tuple[Ints, Floats]:
        """The crews and allowed idle days of the cheapest plan seen, the shortest among equals."""
        settings, sizes = self.settings, self.chromosome.sizes
        draws = self.rng.random((settings.population, len(sizes)))
        children = settings.population - settings.elites
        arguments = {
            "initial_population": operators.random_genes(sizes, self.chromosome.is_amount, draws),
            "gene_type": np.int64,
            "num_generations": settings.generations,
            "num_parents_mating": min(children + children % 2, settings.population),
            "fitness_func": self._fitness,
            "fitness_batch_size": settings.population,
            "parent_selection_type": self._select,
            "crossover_type": self._cross,
            "mutation_type": self._mutate,
            "keep_elitism": settings.elites,
            "keep_parents": 0,
            "on_generation": self._after_generation,
            "suppress_warnings": True,
            "logger": _SILENT,
        }
        driver(**arguments | self._outside).run()
        crews, allowed_idle = self.chromosome.decode(self._best)
        return crews[0], allowed_idle[0]

    @property
    def evaluations(self) -> int:
        """Chromosomes made so far. Elites are carried over, and so count once."""
        settings = self.settings
        children = settings.population - settings.elites
        return settings.population + (self.generations + self._trials) * children

    def _fitness(self, ga: pygad.GA, genes: Ints, _indices: object) -> Floats:
        self.generations = max(self.generations, ga.generations_completed)
        fitness, best, least, days = self.chromosome.judge(genes)
        if self.record.offer(least, days, self.generations, self.evaluations):
            self._best = genes[best : best + 1].copy()
        return fitness

    def _select(self, fitness: Floats, count: int, ga: pygad.GA) -> tuple[Ints, Ints]:
        if self.settings.selection == "tournament":
            draws = self.rng.random((count, operators.TOURNAMENT_SIZE))
            chosen = operators.tournament(fitness, draws)
        else:
            weights = operators.ranks(fitness) if self.settings.selection == "rank" else fitness
            chosen = operators.roulette(weights, self.rng.random(count))
        return ga.population.take(chosen, axis=0), chosen

    def _cross(self, parents: Ints, shape: tuple[int, int], _ga: pygad.GA) -> Ints:
        cuts = _CUTS[str(self.settings.crossover_type)]
        draws = self.rng.random((len(parents) // 2, 1 + (cuts or shape[1])))
        return operators.cross(parents, float(self.settings.crossover), cuts, draws)[: shape[0]]

    def _mutate(self, children: Ints, _ga: pygad.GA) -> Ints:
        rate, genes = float(self.settings.mutation), self.chromosome
        draws = self.rng.random(children.shape)
        return operators.mutate(children, rate, genes.sizes, genes.is_amount, draws)

    def _before_trial(self, ga: pygad.GA, _children: Ints) -> None:
        """Adaptive mutation prices the children before it changes them, and that counts too."""
        self.generations = ga.generations_completed + 1

    def _after_trial(self, _ga: pygad.GA, _children: Ints) -> None:
        self._trials += 1

    def _after_generation(self, ga: pygad.GA) -> str | None:
        settings, seconds = self.settings, self.record.seconds
        if self.on_progress:
            self.on_progress(Progress(seconds, self.record.cost, None))
        stalled = ga.generations_completed - self.record.history[-1].generation
        done = (
            (settings.stall is not None and stalled >= settings.stall)
            or (settings.time_limit is not None and seconds >= settings.time_limit)
            or (settings.target is not None and reaches(self.record.cost, settings.target))
        )
        return "stop" if done else None


def run_ga(
    project: Project,
    method: str,
    settings: GASettings,
    seed: int,
    on_progress: OnProgress | None = None,
) -> Result:
    _load_compiled_code()
    search = GeneticSearch(search_network(project), method, settings, seed, on_progress)
    with global_seed(seed) if user_operators(settings) else nullcontext():
        best = search.run()
    seconds = search.record.seconds
    return Result(
        schedule_solution(project, *best),
        method,
        seed=seed,
        seconds=seconds,
        generations=search.generations,
        evaluations=search.evaluations,
        history=tuple(search.record.history),
    )


@cache
def _load_compiled_code() -> None:
    """Before the clock starts, so that a process's first run is timed and limited as others are."""
    GeneticSearch(search_network(generate(4, 1)), "gara2", GASettings(generations=1), 0).run()
