"""What a researcher's own method is given."""

from dataclasses import fields, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rps.engine import kernel
from rps.engine.expansion import search_network
from rps.engine.levelling.resources import resources_of
from rps.engine.scheduling import fastest_crews, price_plan, schedule_plan, schedule_solution
from rps.engine.timing import plan_of
from rps.model.arrays import Floats, Ints, Mask
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import Improvement, OnProgress, Progress
from rps.model.schedule import Plan
from rps.solvers.genetic.chromosome import Chromosome
from rps.solvers.genetic.genes import checked_genes
from rps.solvers.record import Record

_Item = TypeVar("_Item", bound=np.generic)


class Problem:
    """A project to search, which prices plans, counts them and records convergence.

    A method is a function `(problem, seed, **settings)` that returns a `Plan`. It prices one plan
    with `cost`, or a whole population with `costs`, which is much quicker. A population has a row
    of genes for each plan, in GARA-II's chromosome. Take the genes' ranges from `sizes` or
    `bounds`, and their meaning from `plan`: their number and order are not promised. With limits on
    resources, genes are scheduled one row at a time by the priority rule.

    Args:
        project: The project to plan.
        on_progress: Called after each pricing, with the seconds so far and the best cost.

    Attributes:
        project: The project to plan.

    Example:
        >>> import numpy as np, rps
        >>> problem = rps.Problem(rps.with_slack(rps.generate(6, 10), 20))
        >>> genes = np.random.default_rng(0).integers(problem.sizes, size=(50, len(problem.sizes)))
        >>> costs = problem.costs(genes)
        >>> problem.evaluations
        50
        >>> bool(np.isclose(problem.cost(problem.best), costs.min()))
        True
    """

    def __init__(self, project: Project, on_progress: OnProgress | None = None) -> None:
        self._record = Record()
        self.project, self._on_progress = project, on_progress
        self._network = search_network(project)
        self._evaluations = self._pricings = 0
        self._best: Plan | Ints | None = None

    def cost(self, plan: Plan | ArrayLike) -> float:
        """Price one plan, as one evaluation.

        Args:
            plan: A `Plan`, which may hold lists and NumPy's numbers, or one row of genes.

        Returns:
            The cost that its schedule has.

        Raises:
            RpsError: If the plan does not fit the project.
        """
        if not isinstance(plan, Plan):
            return float(self.costs(self._one_row(plan))[0])
        plan = plain_plan(plan)
        cost, duration = price_plan(self.project, self._network, plan)
        self._priced(1, plan, cost, duration)
        return float(cost)

    def costs(self, population: ArrayLike) -> Floats:
        """Price a whole population, as one evaluation a row.

        Args:
            population: A row of genes for each plan. Fractions are rounded to whole numbers.

        Returns:
            The cost of each row.

        Raises:
            RpsError: If a row has the wrong length, or a gene is outside its range.
        """
        genes = checked_genes(population, self.sizes)
        if not len(genes):
            return np.empty(0)
        cost: Floats
        if self.project.resources:
            cost, duration = np.array([self._within_limits(row) for row in genes]).T.copy()
        else:
            cost, duration = kernel.evaluate(self._network, *self._chromosome.decode(genes))
        best = kernel.best_plan(cost, duration)
        self._priced(len(genes), genes[best].copy(), cost[best], duration[best])
        return cost

    def plan(self, genes: ArrayLike) -> Plan:
        """Give the plan that genes stand for. This is no evaluation.

        Args:
            genes: One row of genes. Fractions are rounded to whole numbers.

        Returns:
            The plan, with its delays in days.

        Raises:
            RpsError: If the row has the wrong length, or a gene is outside its range.
        """
        decoded = self._decoded(self._one_row(genes)[0])
        if self.project.resources:
            return schedule_plan(self.project, plan_of(self._network, *decoded)).plan
        return schedule_solution(self.project, *decoded).plan

    @cached_property
    def sizes(self) -> Ints:
        """How many values each gene has. A gene is a whole number from 0 to its size less 1."""
        return _read_only(self._chromosome.sizes)

    @property
    def bounds(self) -> list[tuple[int, int]]:
        """The least and the greatest value of each gene, as SciPy's optimisers take them."""
        return [(0, size - 1) for size in self.sizes.tolist()]

    @cached_property
    def is_amount(self) -> Mask:
        """True for a gene whose near values give near plans, and False for a choice."""
        return _read_only(self._chromosome.is_amount)

    @property
    def best(self) -> Plan:
        """The cheapest plan priced so far, and the shortest among equals.

        Raises:
            RpsError: If no plan has been priced.
        """
        if self._best is None:
            raise RpsError("problem.best: no plan has been priced yet")
        if not isinstance(self._best, Plan):
            self._best = self.plan(self._best)
        return self._best

    @property
    def evaluations(self) -> int:
        """How many plans have been priced."""
        return self._evaluations

    @property
    def generations(self) -> int:
        """The calls of `cost` and `costs` after the first, which is generation 0."""
        return max(0, self._pricings - 1)

    @property
    def history(self) -> tuple[Improvement, ...]:
        """The generation, evaluations, seconds and cost at each fall of the best cost."""
        return tuple(self._record.history)

    @property
    def seconds(self) -> float:
        """The time since the search began."""
        return self._record.seconds

    @cached_property
    def _chromosome(self) -> Chromosome:
        return Chromosome(self._network, "gara2")

    def _decoded(self, genes: Ints) -> tuple[Ints, Floats]:
        choices, allowed_idle = self._chromosome.decode(genes[None])
        return self._fitting[self._network.first_option[:-1] + choices[0]], allowed_idle[0]

    @cached_property
    def _fitting(self) -> Ints:
        """Each option's number in its task, or that of the fastest if it is above a limit."""
        net = self._network
        task = np.repeat(np.arange(len(net.order)), np.diff(net.first_option))
        fits = resources_of(self.project, net).fits
        own = np.arange(len(task)) - net.first_option[task]
        return own if fits.all() else np.where(fits, own, fastest_crews(net, fits)[task])

    def _within_limits(self, genes: Ints) -> tuple[float, float]:
        plan = plan_of(self._network, *self._decoded(genes))
        return price_plan(self.project, self._network, plan)

    def _one_row(self, genes: Any) -> Ints:
        return checked_genes([genes], self.sizes)

    def _priced(self, count: int, best: Plan | Ints, cost: float, duration: float) -> None:
        self._evaluations += count
        self._pricings += 1
        if self._record.offer(float(cost), float(duration), self.generations, self._evaluations):
            self._best = best
        if self._on_progress:
            self._on_progress(Progress(self.seconds, self._record.cost, None))


def plain_plan(plan: Plan) -> Plan:
    """A copy in tuples of Python's own numbers, which later changes to its arrays cannot reach."""
    plan = replace(plan, **{f.name: _plain(getattr(plan, f.name)) for f in fields(plan)})
    for name in "crews", "delays":
        if not isinstance(value := getattr(plan, name), tuple):
            raise RpsError(f"plan: {name}: needs a value for each task, not {value!r}")
    whole = (int(c) if isinstance(c, float) and c % 1 == 0 else c for c in plan.crews)
    return replace(plan, crews=tuple(whole))


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return tuple(map(_plain, value)) if isinstance(value, list | tuple | range) else value


def _read_only(array: NDArray[_Item]) -> NDArray[_Item]:
    array = array.copy()
    array.setflags(write=False)
    return array
