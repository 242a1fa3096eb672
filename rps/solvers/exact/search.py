"""One thread's work on a network: proving the optimum, or improving a plan window by window."""

import itertools
import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from rps.engine import kernel
from rps.engine.bounds import Bounds, bounds
from rps.engine.network import Network
from rps.model.arrays import Floats, Mask
from rps.model.tolerance import TOLERANCE
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.formulation import Formulation, Reading
from rps.solvers.exact.missing_links import first_links, missing_links
from rps.solvers.exact.programme import Programme, solve

_FIRST_WINDOW = 20
_SECONDS_A_TASK = 0.2


class ExactSearch:
    """Other threads may read `best` and `bound` at any time, and set `stop`."""

    def __init__(self, net: Network, best: Candidate, max_duration: float, deadline: float) -> None:
        self.net, self.best, self.max_duration, self.deadline = net, best, max_duration, deadline
        self.bound = 0.0
        self.stop = threading.Event()
        # The programme's arcs. Others join them once a solution has broken them.
        self.linked = first_links(net)
        self._formulations: dict[bool, Formulation] = {}

    def proves(self, cost: float) -> bool:
        return cost - self.bound <= self._price(TOLERANCE, cost)

    def offer(self, plan: Candidate) -> None:
        """Keep a plan if it is cheaper than the best, or as cheap and shorter."""
        saving, noise = self.best.cost - plan.cost, self._price(2 * kernel.NOISE, plan.cost)
        shorter = plan.duration < self.best.duration - 10 * TOLERANCE
        better = saving > noise or (saving >= -noise and shorter)
        if better and plan.duration <= self.max_duration + TOLERANCE:
            self.best = plan

    def prove(self) -> None:
        """Find the least cost, then the shortest plan at that cost."""
        if not self.proves(self.best.cost):
            self._minimise(lambda f: f.programme.relaxed(), bounding=True)
        if not self.proves(self.best.cost):
            self._solve_window(range(0))  # the best timing for the rounded crews
        if not self.proves(self.best.cost):
            self._minimise(lambda f: f.programme, bounding=True, spans=self._identical)
        if self.proves(self.best.cost) and self.best.duration > self._bounds.shortest + TOLERANCE:
            self._minimise(self._shortest_at_best_cost, spans=self._identical)

    def improve(self, other: "ExactSearch") -> None:
        """Choose crews anew in one window of tasks after another, taking up `other`'s plans."""
        tasks, width = len(self.net.order), _FIRST_WINDOW
        for sweep in itertools.count():
            before = self.best
            for first in range(-(sweep % 2) * width // 2, tasks, width):
                if self._seconds_left() <= 0:
                    return
                self.offer(other.best)
                self._learn(other.linked)
                self._solve_window(range(max(0, first), min(first + width, tasks)))
            if self.best is before:
                if width > 2 * tasks:
                    return
                width += width // 2

    @cached_property
    def _bounds(self) -> Bounds:
        return bounds(self.net)

    @property
    def _identical(self) -> bool:
        return bool(self.net.repeat[0] > 1)

    def _price(self, days: float, cost: float) -> float:
        """What an error of so many days can hide in a cost."""
        # A huge penalty, as for a hard deadline, must not make the wages count as noise.
        wages = self.net.idle_rate.max()
        penalties = self.net.tardiness + self.net.milestone_rate.max(initial=0.0)
        project_day = min(penalties + self.net.overhead, 100 * wages or math.inf)
        return float(days * max(wages, project_day) + 1e-12 * cost)

    def _solve_window(self, window: range) -> None:
        """Only these tasks may change crews, but all may be retimed."""
        first_option = self.net.first_option
        allowed = np.zeros(first_option[-1])
        allowed[first_option[:-1] + self.best.choice] = 1.0
        allowed[first_option[window.start] : first_option[window.stop]] = 1.0
        seconds = _SECONDS_A_TASK * len(window) or math.inf
        self._minimise(lambda f: f.programme.limited(f.choice, allowed), seconds=seconds)

    def _shortest_at_best_cost(self, formulation: Formulation) -> Programme:
        programme = formulation.programme.costing_at_most(self.best.cost * (1 + 1e-13))
        # The cost can no longer vary, but as an objective it still guides the branching.
        objective = programme.cost.copy()
        objective[formulation.duration] += 1 / programme.scale
        return replace(programme, cost=objective)

    def _minimise(
        self,
        variant: Callable[[Formulation], Programme],
        *,
        bounding: bool = False,
        spans: bool = False,
        seconds: float = math.inf,
    ) -> None:
        """Solve a variant of the programme, adding the links that solutions break, until none."""
        end = time.monotonic() + seconds
        while (left := min(self._seconds_left(), end - time.monotonic())) > 0:
            if spans not in self._formulations:
                made = Formulation(self.net, self._bounds, self.linked, spans=spans)
                self._formulations[spans] = made
                continue
            formulation = self._formulations[spans]
            programme = variant(formulation).limited(formulation.duration, self.max_duration)
            if self._solve(formulation, programme, left, bounding):
                return

    def _solve(
        self, formulation: Formulation, programme: Programme, seconds: float, bounding: bool
    ) -> bool:
        """Solve once, and say whether there is no use in solving again."""
        known = self.linked

        def take(values: Floats) -> Mask:
            read = formulation.solution if programme.binary.any() else formulation.rounded
            choice, idle, starts = read(values)
            # Rounding first keeps the solver's noise out of the plan wherever that is free.
            for digits in (0, 5, None):
                times = (x if digits is None else x.round(digits) for x in (idle, starts))
                self.offer(Candidate.earliest(self.net, Reading(choice, *times)))
            missing = missing_links(formulation, values) & ~known
            self._learn(missing)
            return missing

        def should_stop(bound: float) -> bool:
            if bounding and math.isfinite(bound):
                self.bound = max(self.bound, bound)
            return self.stop.is_set()

        start = formulation.values(self.best.choice, self.best.timing(self.net))
        answer = solve(programme, seconds, start, take, should_stop)
        should_stop(answer.bound)
        complete = not answer.solved or not take(answer.values).any()
        return complete or (bounding and self.proves(self.best.cost))

    def _learn(self, links: Mask) -> None:
        if (links & ~self.linked).any():
            self.linked = self.linked | links
            self._formulations = {}

    def _seconds_left(self) -> float:
        return 0.0 if self.stop.is_set() else self.deadline - time.monotonic()
