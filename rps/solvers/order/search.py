"""One thread's search for the order of units, the crews and their timing, in ever longer rounds."""

import threading
import time
from typing import NamedTuple

import numpy as np

from rps.engine.scheduling import fastest_crews
from rps.model.arrays import Ints
from rps.model.project import Project
from rps.model.result import Improvement
from rps.model.tolerance import TOLERANCE, reaches, same_cost
from rps.solvers.exact.candidate import Candidate
from rps.solvers.memetic.workshop import Individual, Workshop
from rps.solvers.order.annealing import OrderWorkshop
from rps.solvers.order.beam import BeamSearch
from rps.solvers.order.bound import bound_for_all_orders, duration_cost
from rps.solvers.order.flow_line import FlowLine, flow_line
from rps.solvers.order.greedy import IteratedGreedy
from rps.solvers.order.reordering import reorder, reorderable, unit_kinds

# The first round's steps of annealing and width of beam. Each round doubles them, so many times.
_STEPS, _WIDTH, _DOUBLINGS = 25, 16, 12
# Nodes x units x tasks of the widest beam, which keeps its memory and its steps small.
_WIDEST = 40_000_000
# Where cost does not depend on the duration alone, the shortest order is only a start. It may take
# such a share of the time that is left.
_WIDEST_START, _START_SHARE = 256, 0.2
# From a plan's crews to others, as in the memetic method.
_SHAKE, _SWEEPS = 0.1, 40


class OrderedPlan(NamedTuple):
    order: Ints
    plan: Candidate


class OrderSearch:
    """Other threads may read `best` and `bound` at any time, and set `stop`."""

    def __init__(self, project: Project, seed: int) -> None:
        self.began, self.deadline, self.stop = time.monotonic(), np.inf, threading.Event()
        self.net, self.pattern = net, pattern = reorderable(project)
        self.kinds, self.bound = unit_kinds(net, pattern), bound_for_all_orders(net, pattern)
        self.rounds, self._rng = 0, np.random.default_rng(seed)
        self.history: list[Improvement] = []
        self.listed, crews = np.arange(project.units), fastest_crews(net)
        self.best = OrderedPlan(self.listed, Candidate.of(net, crews, np.inf))
        self._workshop: OrderWorkshop | None = None
        self.offer(self.listed, Candidate.of(net, crews, 0.0))
        no_choice = len(net.days) == len(crews) and not (net.idle_rate.any() or net.milestones.size)
        self.only_line = flow_line(net, pattern, crews) if no_choice else None
        """The flow line, if the shortest order is the cheapest and nothing else is to choose."""

    @property
    def proved(self) -> bool:
        return reaches(self.best.plan.cost, self.bound)

    @property
    def evaluations(self) -> int:
        return self._workshop.evaluations if self._workshop else 0

    def should_stop(self) -> bool:
        return self.stop.is_set() or time.monotonic() >= self.deadline

    def offer(self, order: Ints, plan: Candidate) -> None:
        """Keep a plan if it is cheaper than the best, or as cheap and shorter."""
        old = self.best.plan
        ties = same_cost(plan.cost, old.cost)
        if plan.duration < old.duration - 10 * TOLERANCE if ties else plan.cost < old.cost:
            self.best = OrderedPlan(order.copy(), plan)
        if not self.history or not reaches(self.history[-1].cost, self.best.plan.cost):
            effort = self.rounds, self.evaluations, time.monotonic() - self.began
            self.history.append(Improvement(*effort, self.best.plan.cost))

    def run(self, rounds: float, stall: float = np.inf) -> None:
        """Search until so many rounds are done in all, or `stall` since the cost last fell.

        Even a plan whose cost is proved has one round, in which it may become shorter.
        """
        while self.rounds < min(rounds, self.history[-1].generation + stall):
            if self.should_stop() or (self.proved and self.rounds):
                return
            effort = 2 ** min(self.rounds, _DOUBLINGS)
            self.rounds += 1
            if self.only_line:
                shortest = self._shorten(self.only_line, _WIDTH * effort)
                self.bound = max(self.bound, duration_cost(self.net, shortest))
            else:
                line = flow_line(self.net, self.pattern, self.best.plan.choice)
                if line and _WIDTH * effort <= _WIDEST_START:
                    self._shorten(line, _WIDTH * effort, _START_SHARE)
                self._anneal(_STEPS * effort)

    def _shorten(self, line: FlowLine, width: int, share: float = 1.0) -> float:
        """Offer the line's shortest order found, and give a duration that every order needs."""
        choice, length = self.best.plan.choice, line.forward.length
        greedy = IteratedGreedy(line, self.best.order, self._rng)
        width = min(width, 1 + _WIDEST // length.size)
        now = time.monotonic()
        ends = now + share * (self.deadline - now)

        def enough() -> bool:
            return self.should_stop() or time.monotonic() >= ends

        def offer(order: Ints) -> None:
            reorder(self.net, self.pattern, order)
            self.offer(order, Candidate.of(self.net, choice, np.inf))

        def improve(work: float) -> None:
            offered = np.inf
            for spent in greedy.steps():
                if greedy.duration < offered:
                    offer(greedy.best)
                    offered = greedy.duration
                if (work := work - spent) <= 0 or enough():
                    return

        # About half of the beam's work, and enough to move every unit a few times.
        work = max(width / 4, 8) * len(length) * length.size
        improve(work)
        beam = BeamSearch(line, self.kinds, width, greedy.duration)
        if any(enough() for _ in beam.steps()):
            return 0.0
        if beam.order is not None:
            greedy.restart(beam.order)
        improve(work)
        return beam.bound

    def _anneal(self, steps: int) -> None:
        began = time.monotonic()

        def hurry() -> float:
            # The last tenth is for the timing.
            return (time.monotonic() - began) / max(0.9 * (self.deadline - began), TOLERANCE)

        workshop = self._workshop = self._workshop or self._new_workshop()
        order, start = self.best
        workshop.follow(order)
        plan = workshop.priced(start.choice, start.timing(self.net).idle)
        order, plan = workshop.reordered(order, plan, steps, hurry)
        for improve in (
            workshop.timed,
            lambda plan: workshop.spliced(plan, workshop.annealed(plan, _SHAKE, _SWEEPS)),
            workshop.timed,
        ):
            plan = improve(plan)
            self.offer(order, self.candidate(workshop, plan))

    def candidate(self, workshop: Workshop, plan: Individual) -> Candidate:
        return Candidate.of(self.net, plan.choice, *workshop.timing_of(plan))

    def _new_workshop(self) -> OrderWorkshop:
        """In its network a day costs a trifle more, so that the shorter of two plans wins a tie."""
        net = self.net
        day = net.idle_rate.max() + net.tardiness + net.overhead + net.milestone_rate.sum()
        dearer = net._replace(overhead=net.overhead + (1e-7 * float(day) or 1.0))
        return OrderWorkshop(dearer, self.pattern, self._rng, self.should_stop)
