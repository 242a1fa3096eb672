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
from rps.model.arrays import Floats, Ints, Mask
from rps.model.tolerance import TOLERANCE
from rps.solvers.exact.blocks import split
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.formulation import Formulation, Reading
from rps.solvers.exact.missing_links import first_links, likely_links, missing_links
from rps.solvers.exact.programme import Programme, SolverError, solve
from rps.solvers.exact.tie_break import TieBreak
from rps.solvers.exact.warm_start import WarmStart, brief_settings, is_worth_a_search
from rps.solvers.memetic.settings import MemeticSettings

_FIRST_WINDOW = 20
_FIRST_BLOCK = 25
# The blocks together may leave this share of the cost unproved.
_BLOCK_GAP = 0.003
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
        self._tie_break = TieBreak()

    def proves(self, cost: float) -> bool:
        return cost - self.bound <= self.price(TOLERANCE, cost)

    def offer(self, plan: Candidate) -> None:
        """Keep a plan if it is cheaper than the best, or as cheap and shorter."""
        saving, noise = self.best.cost - plan.cost, self.price(2 * kernel.NOISE, plan.cost)
        shorter = plan.duration < self.best.duration - 10 * TOLERANCE
        better = saving > noise or (saving >= -noise and shorter)
        if better and plan.duration <= self.max_duration + TOLERANCE:
            self.best = plan

    def prove(self) -> None:
        """Find the least cost, then the shortest plan at that cost."""
        steps = [self._relax, self._retime, self._branch]
        if is_worth_a_search(self.net):
            steps = [self._search_and_bound, self._relax, self._branch]
        for step in steps:
            if not self.proves(self.best.cost):
                step()
        if not self.proves(self.best.cost) or self._tie_break.is_shortest(self.best):
            return
        if self.best.duration > self._bounds.shortest + TOLERANCE:
            self._minimise(self._shortest_at_best_cost, spans=self._identical)

    def improve(self, other: "ExactSearch") -> None:
        """Search on, then choose crews anew window by window, taking up `other`'s plans."""
        if is_worth_a_search(self.net):
            self._warm_start(MemeticSettings(stall=5)).run()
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

    def price(self, days: float, cost: float) -> float:
        """What an error of so many days can hide in a cost."""
        # A huge penalty, as for a hard deadline, must not make the wages count as noise.
        wages = self.net.idle_rate.max()
        penalties = self.net.tardiness + self.net.milestone_rate.max(initial=0.0)
        project_day = min(penalties + self.net.overhead, 100 * wages or math.inf)
        return float(days * max(wages, project_day) + 1e-12 * cost)

    def _relax(self) -> None:
        self._minimise(lambda f: f.programme.relaxed(), bounding=True)

    def _retime(self) -> None:
        self._solve_window(range(0))

    def _branch(self) -> None:
        # A small project's second solve is quick, and users rely on which tied plan it gives.
        is_large = is_worth_a_search(self.net)
        if is_large and math.isinf(self.max_duration) and self._seconds_left() > 0:
            scale = self._formulation(self._identical).programme.scale
            self._tie_break = TieBreak.of(self.net, self.best.cost, scale)
        self._minimise(self._tie_break.programme, bounding=True, spans=self._identical)

    def _warm_start(self, settings: MemeticSettings) -> WarmStart:
        def should_stop() -> bool:
            return self._seconds_left() <= 0

        return WarmStart(self.net, self.max_duration, settings, should_stop, self.offer)

    def _search_and_bound(self) -> None:
        """For a large project: a good plan soon, and bounds from ever larger blocks of tasks."""
        warm_start = self._warm_start(brief_settings(self.net))
        warm_start.run()
        tasks, size = len(self.net.order), _FIRST_BLOCK
        # With identical units, the whole programme's own bound is good until it gets too large.
        fewest_blocks = 24 if self._identical else 3
        if not self._identical and fewest_blocks * size <= tasks:
            self._learn(likely_links(self.net))
        while fewest_blocks * size <= tasks and not self.proves(self.best.cost):
            if (choice := self._bound_by_blocks(size)) is None:
                return
            warm_start.take_up(choice)
            size, fewest_blocks = 2 * size, max(fewest_blocks, 4)

    def _bound_by_blocks(self, size: int) -> Ints | None:
        """Raise the bound, and give the options that the blocks chose, unless time runs out."""
        before = -math.inf
        while True:
            made = Formulation(self.net, self._bounds, self.linked, spans=self._identical)
            programme = made.programme.limited(made.duration, self.max_duration)
            if not (relaxed := solve(programme.relaxed(), self._seconds_left())).solved:
                return None
            self.bound = max(self.bound, bound := relaxed.bound)
            # The last arcs that the relaxation breaks take as long as the first, and add little.
            if bound - before <= 0.005 * self.best.cost or self._identical:
                break
            self._learn(missing_links(made, relaxed.values))
            before = bound

        values, tasks = relaxed.values.copy(), len(self.net.order)
        gap = _BLOCK_GAP * self.best.cost * size / tasks
        for part, columns in split(programme, relaxed, made.tasks() * (tasks // size) // tasks):
            try:
                answer = solve(part, self._seconds_left(), None, should_stop=self._stopped, gap=gap)
            except SolverError:  # Rounding in the prices can leave a block without a least cost.
                continue
            bound += max(0.0, answer.bound - float(part.cost @ relaxed.values[columns]))
            self.bound = max(self.bound, bound)
            if not answer.solved:
                return None
            values[columns] = answer.values
        self._learn(missing_links(made, values))
        return made.likeliest(values)

    def _stopped(self, _bound: float) -> bool:
        return self.stop.is_set()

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
        while min(self._seconds_left(), end - time.monotonic()) > 0:
            formulation = self._formulation(spans)
            programme = variant(formulation).limited(formulation.duration, self.max_duration)
            left = min(self._seconds_left(), end - time.monotonic())
            if left <= 0 or self._solve(formulation, programme, left, bounding):
                return

    def _formulation(self, spans: bool) -> Formulation:
        if spans not in self._formulations:
            made = Formulation(self.net, self._bounds, self.linked, spans=spans)
            self._formulations[spans] = made
        return self._formulations[spans]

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
                plan = Candidate.earliest(self.net, Reading(choice, *times))
                # A plan that rounding takes past the limit would undercut every true one.
                if digits is None or plan.duration <= self.max_duration + kernel.NOISE:
                    self.offer(plan)
            missing = missing_links(formulation, values) & ~known
            self._learn(missing)
            return missing

        def should_stop(bound: float) -> bool:
            if bounding and math.isfinite(bound):
                self.bound = max(self.bound, self._tie_break.cost_bound(bound))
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
