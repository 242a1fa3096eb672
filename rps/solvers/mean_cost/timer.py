"""The best arrival days for given crews, on a fixed set of samples.

The mean cost is convex in the arrival days, and one pass back along each sample's drivers gives
its slope in all of them. So a quasi-Newton method times all crews at once.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from rps.analysis.simulation.kernel import cost_and_slopes, empty_batch
from rps.analysis.simulation.trial import Trial
from rps.engine.scheduling import Timing, forward_pass
from rps.model.arrays import Floats, Ints
from rps.model.schedule import Plan, Schedule
from rps.model.tolerance import TOLERANCE
from rps.solvers.mean_cost.margins import NOBODY, Arrivals, read_arrivals, to_margins

# The first step of the descent, as a share of the duration.
_STRIDE = 0.03
_DIGITS = 2


class Timed(NamedTuple):
    """Options and margins in the order of a timer's network, and their mean cost."""

    cost: float
    timer: "Timer"
    choice: Ints
    arrivals: Arrivals


class Timer:
    """It keeps a schedule's order of units and sequence, and takes any options and margins."""

    def __init__(self, schedule: Schedule, factors: Floats, tick: Callable[[], bool]) -> None:
        """`factors` is a stack of batches in the project's order. `tick` says whether to go on."""
        self.trial = trial = Trial(schedule)
        self.net = net = trial.net
        self._tick = tick
        self._factors = np.ascontiguousarray(factors[:, net.order])
        self._batch = empty_batch(net, factors.shape[-1])
        self._stride = _STRIDE * max(schedule.duration, TOLERANCE)
        self._steady = net.continuous & ~net.in_loop
        self._steady_crews = np.repeat(self._steady, np.diff(net.first_crew))
        # Unlike a delay, a margin counts from the status date.
        self._paper = net._replace(
            continuous=np.zeros_like(net.continuous), delay_from=net.not_before
        )
        self._option_cost = net.work_cost + net.fixed_cost
        if schedule.project.objective == "total":
            excess = np.repeat(self._factors.mean(axis=(0, 3)) - 1, np.diff(net.first_option), 0)
            self._option_cost += net.idle_rate * (net.days * excess).sum(axis=1)

    def as_scheduled(self) -> Timed:
        schedule, order, choice = self.trial.schedule, self.net.order, self.trial.choice
        times = schedule.start[order], schedule.finish[order]
        return self.price(choice, read_arrivals(self.net, choice, self._steady, *times).margin)[0]

    def margins_for(self, choice: Ints, days: Floats) -> Floats:
        """Those that have each crew arrive on its day, or as soon after it as can be."""
        first = self._arrivals(choice, np.zeros(len(days))).activity
        earliest, at = self.net.not_before.copy(), first[first != NOBODY]
        wanted = days[first != NOBODY] - self.net.breaks.flat[at]
        earliest.flat[at] = np.maximum(earliest.flat[at], wanted)
        timing = forward_pass(self.net._replace(not_before=earliest), choice, math.inf)
        return read_arrivals(self.net, choice, self._steady, timing.start, timing.finish).margin

    def price(self, choice: Ints, margin: Floats) -> tuple[Timed, Floats]:
        """The mean cost, and its slope in each margin."""
        arrivals, slope = self._arrivals(choice, margin), np.zeros(len(margin))
        # Where a crew arrives just as its unit is ready, the slope wanted is that of a later day.
        days = arrivals.day + TOLERANCE
        total = cost_and_slopes(self.net, choice, days, self._factors, self._batch, slope)
        to_margins(arrivals.leader, arrivals.in_turn, slope)
        slope[self.net.started.flat[arrivals.activity]] = 0.0  # such a crew has arrived
        samples = len(self._factors) * len(self._batch.duration)
        cost = total / samples + self._option_cost[self.net.first_option[:-1] + choice].sum()
        return Timed(cost, self, choice, arrivals), slope / samples

    def retime(self, timed: Timed, prices: int, rival: float = math.inf) -> Timed:
        """Descend for at most so many pricings, or until `rival`'s cost is out of reach."""
        best, trail = timed, list[float]()

        def objective(strides: Floats) -> tuple[float, Floats]:
            nonlocal best
            now, slope = self.price(timed.choice, strides * self._stride)
            best = now if now.cost < best.cost else best
            trail.append(best.cost)
            hopeless = len(trail) > 5 and best.cost - 3 * (trail[-6] - best.cost) > rival
            if len(trail) >= prices or hopeless or not self._tick():
                raise _Enough
            return now.cost, slope * self._stride

        first = timed.arrivals.margin / self._stride
        with suppress(_Enough):
            minimize(
                objective,
                first,
                method="L-BFGS-B",
                jac=True,
                bounds=[(0.0, None)] * len(first),
                options={"ftol": 1e-7, "maxcor": 20},
            )
        return best

    def plan(self, timed: Timed) -> Plan:
        """With delays that a person can read."""
        net, schedule = self.net, self.trial.schedule
        timing, nobody = (
            self._on_paper(timed.choice, timed.arrivals.margin),
            np.zeros_like(self._steady),
        )
        by_links = net._replace(not_before=net.delay_from)
        held = read_arrivals(by_links, timed.choice, nobody, timing.start, timing.finish).margin
        delay = np.where(timing.delay > 0, held, 0.0).round(_DIGITS)
        working = timed.arrivals.activity != NOBODY
        back = np.argsort(net.order).tolist()
        by_task = (delay[net.crews(i)][working[net.crews(i)]].tolist() for i in back)
        delays = tuple(tuple(each) if len(each) > 1 else sum(each, 0.0) for each in by_task)
        return replace(schedule.plan, crews=tuple((timed.choice[back] + 1).tolist()), delays=delays)

    def _on_paper(self, choice: Ints, margin: Floats) -> Timing:
        # A negative allowance of idle days holds a steady crew for that long past its full delay.
        allowed_idle = np.where(self._steady_crews, -margin, math.inf)
        return forward_pass(self._paper, choice, allowed_idle, margin)

    def _arrivals(self, choice: Ints, margin: Floats) -> Arrivals:
        timing = self._on_paper(choice, margin)
        return read_arrivals(self.net, choice, self._steady, timing.start, timing.finish)


class _Enough(Exception):
    """Ends SciPy's descent from within a pricing."""
