"""Three ways to improve a plan: annealing, splicing with another, and exact timing."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rps.engine.network import Network
from rps.engine.scheduling import fastest_crews, forward_pass
from rps.model.arrays import Floats, Ints
from rps.model.tolerance import reaches
from rps.solvers.memetic.annealing import scratch_for, sweep
from rps.solvers.memetic.moves import DRAWS
from rps.solvers.memetic.terrain import paces_of, targets_of
from rps.solvers.memetic.timing import best_idle

_MOVES_A_GROUP = 8
# As a share of the wages for an average task.
_COLDEST = 0.001


class Individual(NamedTuple):
    choice: Ints  # task
    idle: Floats  # crew
    cost: float


class Workshop:
    """Its methods leave their arguments as they are, and end early if they `should_stop`."""

    def __init__(
        self,
        net: Network,
        rng: np.random.Generator,
        should_stop: Callable[[], bool],
        *,
        pace_moves: bool,
    ) -> None:
        self.net, self.rng, self.should_stop = net, rng, should_stop
        self.evaluations, self._pace_moves = 0, pace_moves
        self._paces, self._groups = paces_of(net), len(net.is_loop)
        self._targets = targets_of(net, forward_pass(net, fastest_crews(net), math.inf).finish)
        self._work = scratch_for(net, len(self._targets.rate))
        self._no_moves = np.empty((self._groups, 0, DRAWS))
        self._timed: dict[bytes, Individual] = {}
        work = net.days @ net.repeat
        day = net.tardiness + net.overhead + net.milestone_rate.max(initial=0.0)
        wages = float(np.mean(net.idle_rate * work + net.fixed_cost))
        self._heat = wages or day * float(work.mean())

    def priced(self, choice: Ints, allowed_idle: Floats) -> Individual:
        """The earliest schedule in which no crew is idle for longer than allowed, if any is."""
        idle = allowed_idle.copy()
        return Individual(choice, idle, self._sweep(choice, idle, 0.0, self._no_moves))

    def timing_of(self, plan: Individual) -> tuple[Floats, Floats]:
        """The plan's allowed idle days and holds, as the engine takes them."""
        self.priced(plan.choice, plan.idle)
        looped = np.repeat(self.net.in_loop, np.diff(self.net.first_crew))
        return np.where(looped, np.inf, plan.idle), self._work.times.hold * looped

    def annealed(self, plan: Individual, hottest: float, sweeps: int) -> Individual:
        """The best plan of the colder half, even if it is dearer than the first."""
        choice, idle, best = plan.choice.copy(), plan.idle.copy(), plan
        for done, share in enumerate(np.geomspace(hottest, _COLDEST, sweeps)):
            if self.should_stop():
                break
            draws = self.rng.random((self._groups, _MOVES_A_GROUP, DRAWS))
            draws[..., 0] *= self._pace_moves  # the run's length
            cost = self._sweep(choice, idle, share * self._heat, draws)
            if cost < best.cost or done == sweeps // 2:
                best = Individual(choice.copy(), idle.copy(), cost)
        return best

    def spliced(self, plan: Individual, other: Individual) -> Individual:
        """Take over each of many runs of the other plan's tasks, if that is cheaper."""
        net, groups = self.net, self._groups
        for middle, length in self.rng.random((min(3 * groups, 300), 2)):
            if self.should_stop():
                break
            half = (2 * groups) ** length / 2
            low, high = (min(max(round(middle * groups + x), 0), groups) for x in (-half, half))
            tasks = slice(net.first_task[low], net.first_task[high])
            crews = slice(net.first_crew[tasks.start], net.first_crew[tasks.stop])
            choice, idle = plan.choice.copy(), plan.idle.copy()
            choice[tasks], idle[crews] = other.choice[tasks], other.idle[crews]
            if (choice != plan.choice).any() or (idle != plan.idle).any():
                plan = cheaper(plan, self.priced(choice, idle))
        return cheaper(plan, other)

    def timed(self, plan: Individual) -> Individual:
        if (key := plan.choice.tobytes()) not in self._timed:
            idle = best_idle(self.net, self._paces, plan.choice, self.should_stop)
            self._timed[key] = plan if idle is None else self.priced(plan.choice, idle)
        return cheaper(plan, self._timed[key])

    def _sweep(self, choice: Ints, idle: Floats, temperature: float, draws: Floats) -> float:
        net, work = self.net, self._work
        cost = sweep(net, self._paces, self._targets, work, choice, idle, temperature, draws)
        self.evaluations += max(1, self._groups * draws.shape[1])
        if len(net.milestones):
            late = work.times.finish[net.milestones[:, 0], net.milestones[:, 1]] - net.milestone_due
            cost += float(np.maximum(late, 0.0) @ net.milestone_rate)
            if draws.size:
                self._targets = targets_of(net, work.times.finish)
        return cost


def cheaper(plan: Individual, other: Individual) -> Individual:
    """The first, unless the other saves more than rounding."""
    return plan if reaches(plan.cost, other.cost) else other
