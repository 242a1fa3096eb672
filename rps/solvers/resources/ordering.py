"""Choosing the order of units for a project with limits."""

import itertools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rps.engine.scheduling import fastest_crews, in_order
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import OnProgress, Progress
from rps.solvers.order.solver import prepared, search_order
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.placement import Genes
from rps.solvers.resources.site import Site
from rps.solvers.resources.workshop import Individual, Workshop

Order = tuple[int, ...]

_FEW_UNITS = 4
_ROUNDS = 5
# Steps of annealing for each task: to begin with, and to let the crews adapt to a changed order.
_THOROUGH, _BRIEF = 200, 5
_MOVES_A_UNIT = 40
_HEAT = 0.2


class Orders(NamedTuple):
    ranked: list[Order]
    """The most promising first."""
    are_all: bool
    bound: float
    """A cost that no plan beats, in any order."""
    interrupted: bool


def promising_orders(
    project: Project, seed: int, clock: Clock, on_progress: OnProgress | None
) -> Orders:
    """Begin with the best order without the limits, and move units while that pays within them."""
    trials = _Trials(project, seed, clock, on_progress)
    listed, bound = tuple(range(1, project.units + 1)), 0.0
    few = project.units <= _FEW_UNITS
    trials.price(listed, _THOROUGH, clock.part(0.1))
    try:
        if not few:
            seconds = max(clock.left / 3, 1e-3)
            found, interrupted = search_order(_unlimited(project), seed, seconds, rounds=_ROUNDS)
            bound = found.lower_bound or 0.0
            if interrupted:
                raise KeyboardInterrupt
            trials.price(found.schedule.unit_order, _THOROUGH, clock.part(0.2))
            trials.move_units(_MOVES_A_UNIT * project.units)
        for order in itertools.permutations(listed) if few else ():
            if not clock.left:
                return Orders(trials.ranked(), False, bound, False)
            trials.price(order, _THOROUGH, clock)
    except KeyboardInterrupt:
        return Orders(trials.ranked(), False, bound, True)
    return Orders(trials.ranked(), few, bound, False)


class _Trials:
    def __init__(
        self, project: Project, seed: int, clock: Clock, on_progress: OnProgress | None
    ) -> None:
        self._project, self._clock, self._on_progress = project, clock, on_progress
        self._rng = np.random.default_rng(seed)
        self._costs: dict[Order, float] = {}
        self._best: tuple[Order, Individual] | None = None

    def ranked(self) -> list[Order]:
        return sorted(self._costs, key=self._costs.__getitem__)

    def price(self, order: Order, steps: int, clock: Clock) -> None:
        try:
            site = Site.of(in_order(self._project, order))
        except RpsError:  # In this order, the links close a cycle.
            return
        workshop, crews = Workshop(site, self._rng), fastest_crews(site.net, site.resources.fits)
        genes: Genes = self._best[1].genes if self._best else workshop.placed(crews, 0.0)
        cost = workshop.annealed(genes, 0.0, 0, clock).cost - site.least_for_crews
        heat = _HEAT * steps / _THOROUGH * max(cost, 0.0) / len(crews)
        found = workshop.annealed(genes, heat, steps * len(crews), clock)
        self._costs[order] = min(found.cost, self._costs.get(order, math.inf))
        if not self._best or found.cost <= self._best[1].cost:
            self._best = order, found
        if self._on_progress:
            self._on_progress(Progress(clock.seconds, self._best[1].cost, None))

    def move_units(self, moves: int) -> None:
        for _ in range(moves):
            if not self._clock.left or not self._best:
                return
            order = list(self._best[0])
            a, b = self._rng.choice(len(order), 2, replace=False).tolist()
            if self._rng.random() < 0.5:
                order[a], order[b] = order[b], order[a]
            else:
                order.insert(b, order.pop(a))
            self.price(tuple(order), _BRIEF, self._clock)


def _unlimited(project: Project) -> Project:
    tasks = (
        replace(task, uses={}, sequence=(), crews=tuple(replace(c, uses=None) for c in task.crews))
        for task in project.tasks
    )
    return replace(project, tasks=tuple(tasks), resources={})


def load_order_code(project: Project) -> None:
    """Before the clock starts, so that compiling cannot use up the time limit."""
    if project.units > _FEW_UNITS:
        prepared(_unlimited(project), 0, 0.0, exact=False)
