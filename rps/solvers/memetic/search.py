"""The memetic algorithm: a few plans, bred by PyGAD, and each improved as it is bred."""

import logging
import math
import time
from collections.abc import Callable

import numpy as np
import pygad

from rps.engine.network import Network
from rps.engine.scheduling import fastest_crews
from rps.model.arrays import Floats, Ints
from rps.model.result import Improvement, fitness_of
from rps.model.tolerance import reaches
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.memetic.workshop import Individual, Workshop, cheaper

# The first temperatures, as shares of an average task's wages: from a new start to a light shake.
_HOTTEST, _MILDEST = 0.5, 0.02

# PyGAD would log a traceback for every error that it also raises.
_SILENT = logging.Logger("pygad")
_SILENT.addHandler(logging.NullHandler())


class MemeticSearch:
    """One run. Other threads may read `best` at any time.

    A chromosome is each task's option, then each crew's idle days, which set its pace.
    """

    def __init__(
        self, net: Network, settings: MemeticSettings, seed: int, should_stop: Callable[[], bool]
    ) -> None:
        self.began = time.perf_counter()
        self.net, self.settings, self.should_stop = net, settings, should_stop
        self.rng = np.random.default_rng(seed)
        self.workshop = Workshop(net, self.rng, should_stop, pace_moves=settings.pace_moves)
        self.generations = 0
        self.on_plan: Callable[[Individual], None] = lambda plan: None
        self.history: list[Improvement] = []
        self.best = Individual(fastest_crews(net), np.zeros(net.crew_count), math.inf)
        for allowed_idle in (0.0, math.inf):
            self.note(self.workshop.priced(self.best.choice, np.full(net.crew_count, allowed_idle)))

    def run(self) -> None:
        size = self.settings.population
        pygad.GA(
            initial_population=np.tile(_genes(self.best), (size, 1)),
            num_generations=self.settings.generations,
            num_parents_mating=size,
            fitness_func=self._fitness,
            parent_selection_type=self._everyone,
            crossover_type=self._cross,
            mutation_type=self._mutate,
            keep_elitism=0,
            keep_parents=0,
            on_generation=self._after_generation,
            suppress_warnings=True,
            logger=_SILENT,
        ).run()

    def _plan(self, genes: Floats) -> Individual:
        tasks = len(self.net.order)
        return self.workshop.priced(genes[:tasks].astype(np.int64), genes[tasks:])

    def _fitness(self, _ga: pygad.GA, genes: Floats, _index: int) -> float:
        return fitness_of(self._plan(genes).cost)

    def _everyone(self, fitness: Floats, _count: int, ga: pygad.GA) -> tuple[Floats, Ints]:
        """No child is dearer than its first parent, so all breed, the fittest first."""
        order = np.argsort(-fitness, kind="stable")
        return ga.population[order], order

    def _cross(self, parents: Floats, _shape: tuple[int, int], _ga: pygad.GA) -> Floats:
        """The fittest takes the best parts of all the others."""
        plans = [self._plan(genes) for genes in parents]
        if self.settings.splicing:
            for mate in plans[1:]:
                plans[0] = self.note(self.workshop.spliced(plans[0], mate))
        return np.array([_genes(plan) for plan in plans])

    def _mutate(self, children: Floats, _ga: pygad.GA) -> Floats:
        self.generations += 1
        return np.array([_genes(self._improved(self._plan(genes))) for genes in children])

    def _improved(self, plan: Individual) -> Individual:
        settings, workshop = self.settings, self.workshop
        shake = self.rng.random() * (self.generations > 1)
        changed = workshop.annealed(
            plan, _HOTTEST * (_MILDEST / _HOTTEST) ** shake, settings.sweeps
        )
        if settings.exact_timing:
            changed = workshop.timed(self.note(changed))
        if not settings.splicing:
            return self.note(cheaper(plan, changed))
        plan = workshop.spliced(plan, self.note(changed))
        return self.note(workshop.timed(plan) if settings.exact_timing else plan)

    def note(self, plan: Individual) -> Individual:
        """Keep a plan if it is the cheapest so far, and give it back."""
        if not reaches(self.best.cost, plan.cost) or not self.history:
            self.best, seconds = plan, time.perf_counter() - self.began
            evaluations = self.workshop.evaluations
            self.history.append(Improvement(self.generations, evaluations, seconds, plan.cost))
            self.on_plan(plan)
        return plan

    def _after_generation(self, _ga: pygad.GA) -> str | None:
        stalled = self.generations - self.history[-1].generation >= self.settings.stall
        return "stop" if stalled or self.should_stop() or reaches(self.best.cost, 0.0) else None


def _genes(plan: Individual) -> Floats:
    return np.concatenate([plan.choice, plan.idle])
