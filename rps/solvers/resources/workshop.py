"""Breeding and annealing the genes of placements."""

import math
from typing import NamedTuple

import numpy as np

from rps.engine.levelling.profile import empty_profile
from rps.model.arrays import Floats, Ints
from rps.solvers.resources.annealing import DRAWS, Walk, anneal
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.placement import Board, Genes
from rps.solvers.resources.site import Site

# The activities placed between two looks at the clock.
_BATCH = 100_000
_COOLING = 0.02


class Individual(NamedTuple):
    genes: Genes
    cost: float
    """As annealing counts it, with a price on passing the longest duration allowed."""
    start: Floats


class Workshop:
    def __init__(self, site: Site, rng: np.random.Generator, *, pairs: bool = True) -> None:
        net, self.site, self.rng, self._pairs = site.net, site, rng, 0.3 * pairs
        self.evaluations, self.overtaking = 0, True
        self._net = net._replace(overhead=net.overhead + site.trifle)
        if math.isfinite(site.max_duration):
            day = net.idle_rate.sum() + (net.work_cost + net.fixed_cost).max()
            self._net = self._net._replace(due=site.max_duration, tardiness=float(day) + 1.0)
        self._group_of = np.repeat(np.arange(len(net.is_loop)), np.diff(net.first_task))
        holding = site.resources.held.any(axis=1)
        self._under_way = site.resources.started[holding], site.resources.held[holding]
        self._profile = empty_profile(site.resources, 2 * site.size)

    def placed(self, choice: Ints, patience: Floats | float, start: Floats | None = None) -> Genes:
        """Genes that place the groups in the order of their first starts, or else of the links."""
        net, groups = self._net, len(self._net.is_loop)
        first = np.zeros(groups)
        if start is not None:
            days = np.where(net.worked, start.reshape(net.worked.shape), np.inf).min(axis=1)
            first = np.minimum.reduceat(np.nan_to_num(days, posinf=0.0), net.first_task[:-1])
            for tail, head in self._group_of[np.c_[net.predecessor, net.successor]].tolist():
                first[head] = max(first[head], first[tail])
        turns = np.argsort(first, kind="stable")
        return Genes(choice, turns, np.zeros(len(choice)) + patience, np.zeros(groups, np.int64))

    def crossed(self, mother: Genes, father: Genes) -> Genes:
        """The mother's first groups, and then the others as the father has them."""
        first = mother.turns[: self.rng.integers(len(mother.turns) + 1)]
        hers = np.isin(np.arange(len(mother.turns)), first)
        return Genes(
            np.where(hers[self._group_of], mother.choice, father.choice),
            np.append(first, father.turns[~hers[father.turns]]),
            np.where(hers[self._group_of], mother.patience, father.patience),
            np.where(hers, mother.behind, father.behind),
        )

    def annealed(self, genes: Genes, heat: float, steps: int, clock: Clock) -> Individual:
        """The best of a walk that begins at a `heat`, in money. Without steps, the genes given."""
        net, site, groups = self._net, self.site, len(genes.turns)
        current, trial, best = (Genes._make(x.copy() for x in genes) for _ in range(3))
        start, ready, current_start, best_start = np.zeros((4, *net.breaks.shape))
        room = np.zeros(groups), np.zeros(net.crew_count)
        board = Board(site.resources.demand, *self._under_way, self.overtaking, start, ready, *room)
        fixed = site.resources.fits, self._group_of, np.zeros((2, groups), np.int64), self._pairs
        walk = Walk(current, trial, best, np.full(2, np.inf), current_start, best_start, *fixed)
        heats, batch = heat * _COOLING ** np.linspace(0, 1, steps + 1), 1 + _BATCH // site.size
        for first in range(0, len(heats), batch):
            some = heats[first : first + (batch if clock.left else 1)]
            draws = self.rng.random((len(some), DRAWS))
            self.evaluations += anneal(net, walk, board, self._profile, some, draws)
            if not clock.left:
                break
        return Individual(best, float(walk.costs[1]), best_start.ravel())
