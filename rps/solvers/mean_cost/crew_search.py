"""An iterated local search over the crews, in which every choice of crews is timed anew."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from rps.engine.levelling.resources import resources_of
from rps.engine.network import days_on_site
from rps.engine.scheduling import fastest_crews, schedule_plan
from rps.model.arrays import Floats, Ints
from rps.model.errors import RpsWarning
from rps.model.project import Project
from rps.model.schedule import Plan, Schedule
from rps.model.tolerance import reaches
from rps.solvers.mean_cost.margins import NOBODY
from rps.solvers.mean_cost.timer import Timed, Timer

_PRICES = 60  # the most that one timing takes
_FRUITLESS_KICKS = 12
_PACE_MOVES_A_TASK = 2


class CrewSearch:
    """Choices are in the project's order here, since a new sequence reorders the network.

    Attributes:
        found: The best timing of each choice of crews that was tried.
    """

    def __init__(
        self, first: Schedule, factors: Floats, rng: np.random.Generator, tick: Callable[[], bool]
    ) -> None:
        self._project, self._factors, self._rng, self._tick = first.project, factors, rng, tick
        self._timer = Timer(first, factors, tick)
        net, back = self._timer.net, np.argsort(self._timer.net.order)
        fits = resources_of(first.project, net).fits
        days = np.where(fits, days_on_site(net), np.inf)
        self._days = [days[net.options(i)] for i in back]
        self._fastest = fastest_crews(net, fits)[back]
        self._free = [i for i in net.order.tolist() if np.isfinite(self._days[i]).sum() > 1]
        self.best = self._timer.as_scheduled()
        self.found: dict[bytes, tuple[float, Plan]] = {}

    def run(self) -> None:
        self._keep(self._timer.retime(self.best, 3 * _PRICES))
        self._descend(self.best)
        if self._free and self._tick():
            self._descend(self._timed(self._fastest, self.best, np.inf))
        fruitless = 0
        while self._free and fruitless < _FRUITLESS_KICKS and self._tick():
            before, choice = self.best.cost, _choice(self.best)
            for _ in range(2):
                choice = self._at_one_pace(choice)
            self._descend(self._timed(choice, self.best, np.inf))
            fruitless = fruitless + 1 if reaches(before * (1 - 1e-4), self.best.cost) else 0

    def _descend(self, now: Timed) -> None:
        improved = True
        while improved:
            improved = False
            for move in self._moves():
                if not self._tick():
                    return
                choice = move(_choice(now))
                if choice.tobytes() in self.found:
                    continue
                if (timed := self._timed(choice, now, now.cost)).cost < now.cost:
                    now, improved = timed, True

    def _moves(self) -> Iterator[Callable[[Ints], Ints]]:
        """Every change of one task's option, and some of several tasks', in a random order."""

        def one_option(task: int, option: int) -> Callable[[Ints], Ints]:
            return lambda choice: np.where(np.arange(len(choice)) == task, option, choice)

        moves = [
            one_option(task, option)
            for task in self._free
            for option in np.flatnonzero(np.isfinite(self._days[task])).tolist()
        ]
        moves += [self._at_one_pace] * (_PACE_MOVES_A_TASK * len(self._free))
        return (moves[n] for n in self._rng.permutation(len(moves)))

    def _at_one_pace(self, choice: Ints) -> Ints:
        """Give a run of neighbouring tasks the options nearest to one's days on site."""
        rng, count = self._rng, len(self._free)
        length = min(count, int(2 * max(count / 2, 1) ** rng.random() + 0.5))
        first = int(rng.integers(count - length + 1))
        run = self._free[first : first + length]
        days = self._days[run[rng.integers(length)]]
        pace, choice = rng.choice(days[np.isfinite(days)]), choice.copy()
        for task in run:
            choice[task] = np.argmin(np.abs(self._days[task] - pace))
        return choice

    def _timed(self, choice: Ints, near: Timed, rival: float) -> Timed:
        """Time the crews, beginning from the best guess that a plan near them gives."""
        first = (self._resequenced if self._project.resources else self._guessed)(choice, near)
        return self._keep(first.timer.retime(first, _PRICES, rival))

    def _guessed(self, choice: Ints, near: Timed) -> Timed:
        """The best of keeping the crews' margins, their arrivals, and their last days."""
        timer, old, net = near.timer, near.arrivals, near.timer.net
        changes = zip(self._days, choice, _choice(near), strict=True)
        slower = np.array([days[new] - days[before] for days, new, before in changes])
        crews, own = np.diff(net.first_crew), choice[net.order]
        # A crew that had no work comes with its task's first.
        firsts = np.repeat(old.day[net.first_crew[:-1]], crews)
        days = np.where(old.activity == NOBODY, firsts, old.day)
        same_end = days - np.repeat(slower[net.order], crews)
        guesses = old.margin, timer.margins_for(own, days), timer.margins_for(own, same_end)
        return min((timer.price(own, margin)[0] for margin in guesses), key=lambda t: t.cost)

    def _resequenced(self, choice: Ints, near: Timed) -> Timed:
        """A sequence suits only its own crews, so the priority rule makes one where it must."""
        plan = near.timer.plan(near)
        kept = zip(plan.delays, choice == _choice(near), strict=True)
        delays = tuple(delay if same else 0.0 for delay, same in kept)
        plan = replace(plan, crews=tuple((choice + 1).tolist()), delays=delays)
        return Timer(quiet_schedule(self._project, plan), self._factors, self._tick).as_scheduled()

    def _keep(self, timed: Timed) -> Timed:
        key = _choice(timed).tobytes()
        if key not in self.found or timed.cost < self.found[key][0]:
            self.found[key] = timed.cost, timed.timer.plan(timed)
        if timed.cost < self.best.cost:
            self.best = timed
        return timed


def quiet_schedule(project: Project, plan: Plan) -> Schedule:
    """With no notice if the sequence has to be made anew, as the search means it to be."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RpsWarning)
        return schedule_plan(project, plan)


def _choice(timed: Timed) -> Ints:
    return timed.choice[np.argsort(timed.timer.net.order)]
