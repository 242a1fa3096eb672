"""The four methods' chromosomes (thesis Fig. 4.4 and Table 5.2), as rows of integers."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from rps.engine import kernel
from rps.engine.bounds import bounds
from rps.engine.compiling import compiled, inner
from rps.engine.network import Network, whole_days
from rps.model.arrays import Floats, Ints
from rps.model.result import fitness_of

_FRACTIONAL_STEP = 0.01
_fitness_of = inner(fitness_of)


class Timing(NamedTuple):
    """How a method decides the idle days that a crew may keep."""

    fixed: float | None = None
    """The same for every crew, which then has no gene."""
    is_amount: bool = False
    """A crew's gene counts the days."""

    @property
    def is_switch(self) -> bool:
        """A crew's gene allows all idle days or none."""
        return self.fixed is None and not self.is_amount


TIMINGS = {
    "cpma": Timing(fixed=np.inf),
    "gsa": Timing(fixed=0.0),
    "gara1": Timing(),
    "gara2": Timing(is_amount=True),
}


class Chromosome:
    """A gene for each task's option. The GARA methods follow it with one for each of its crews.

    GARA-I's is a switch. GARA-II's counts the idle days that the crew may keep, and the delay is
    the full delay less that number, so the gene keeps its meaning when other genes change.
    """

    def __init__(self, network: Network, method: str) -> None:
        self.network, self.timing = network, TIMINGS[method]
        tasks = len(network.order)
        timed = self.timing.fixed is None
        self.option_genes = np.arange(tasks) + network.first_crew[:-1] * timed
        genes = tasks + network.crew_count * timed
        self.crew_genes = np.delete(np.arange(genes), self.option_genes)
        self.sizes: Ints = np.full(genes, 2)
        """How many values each gene has."""
        self.sizes[self.option_genes] = np.diff(network.first_option)
        self.is_amount = np.zeros(genes, bool)
        """True for genes whose values are ordered, so that a near value gives a near plan."""
        at_zero, self._step = np.inf if self.timing.fixed is None else self.timing.fixed, 0.0
        if self.timing.is_amount:
            at_zero = 0.0
            self._step = 1.0 if whole_days(network) else _FRACTIONAL_STEP
            self.sizes[self.crew_genes] = np.ceil(self.most_idle / self._step) + 1
            self.is_amount[self.crew_genes] = True
        self._code = self.option_genes, self.crew_genes, network.crew_count, at_zero, self._step

    @cached_property
    def most_idle(self) -> Floats:
        """For each crew, the most idle days that any plan can give it."""
        return bounds(self.network).crew_idle

    def around(self, choice: Ints, allowed_idle: Floats) -> Ints:
        """GARA-II's chromosomes for a plan, with its days rounded to nearest, down and up."""
        steps = allowed_idle / self._step
        genes = np.empty((3, len(self.sizes)), np.int64)
        genes[:, self.option_genes] = choice
        genes[:, self.crew_genes] = np.round(steps), np.floor(steps + 1e-6), np.ceil(steps - 1e-6)
        return np.minimum(genes, self.sizes - 1)

    def decode(self, genes: Ints) -> tuple[Ints, Floats]:
        """For each row, every task's option and every crew's allowed idle days."""
        return _decode(genes, *self._code)

    def judge(self, genes: Ints) -> tuple[Floats, int, float, float]:
        """The fitness of each row, and the best one's index, cost and duration."""
        return _judge(self.network, genes, *self._code)


@compiled
def _judge(
    net: Network,
    genes: Ints,
    option_genes: Ints,
    crew_genes: Ints,
    crews: int,
    at_zero: float,
    step: float,
) -> tuple[Floats, int, float, float]:
    """For a small project, calls from Python would take longer than the work, so this is one."""
    choices, allowed_idle = _decode(genes, option_genes, crew_genes, crews, at_zero, step)
    figures = kernel.run(net, choices, allowed_idle, np.empty((2, 0)))[0]
    best, fitness = kernel.best_plan(figures[0], figures[1]), np.empty(len(genes))
    for n in range(len(genes)):
        fitness[n] = _fitness_of(figures[0, n])
    return fitness, best, figures[0, best], figures[1, best]


@compiled
def _decode(
    genes: Ints, option_genes: Ints, crew_genes: Ints, crews: int, at_zero: float, step: float
) -> tuple[Ints, Floats]:
    """A crew may keep `at_zero` idle days if its gene is 0 or absent, or else `step` a count."""
    choices = np.empty((len(genes), len(option_genes)), np.int64)
    allowed_idle = np.empty((len(genes), crews))
    for n in range(len(genes)):
        for task in range(len(option_genes)):
            choices[n, task] = genes[n, option_genes[task]]
        for crew in range(crews):
            count = genes[n, crew_genes[crew]] if len(crew_genes) else 0
            allowed_idle[n, crew] = count * step if count else at_zero
    return choices, allowed_idle
