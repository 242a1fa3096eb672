"""Proving a plan within limits: bounds without the limits, and then CP-SAT on the whole site."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from rps.model.arrays import Floats, Ints
from rps.model.tolerance import TOLERANCE
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.programme import SolverError
from rps.solvers.exact.search import ExactSearch
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.constraint_model import ConstraintModel
from rps.solvers.resources.constraint_solver import Outcome, solve, timetable_of
from rps.solvers.resources.grid import Grid, fineness, grid_of
from rps.solvers.resources.search import LimitedSearch
from rps.solvers.resources.window import whole

# In activities: CP-SAT may settle the first before a search is worth its time, and never the last.
_SMALL, _LARGE = 200, 4_000
# The first try, in CP-SAT's own measure of work, and how many times longer each next one is.
_GLANCE, _GROWTH = 0.1, 5
# Past the first grids, only rounding is left to prove, which is worth no more than a brief try.
_PATIENT_GRIDS, _BRIEF = 2, 1.0


class Proof:
    """One thread's work. It takes nothing from another, so a proved plan is always the same."""

    def __init__(self, search: LimitedSearch) -> None:
        self.search, self.site, self._clock = search, search.site, search.clock
        site, best = self.site, search.best
        self._shortest = site.resources.shortest(site.net)
        self.bound = max(0.0, site.least_for_crews + site.price_of(self._shortest))
        self.has_given_up = False
        self._fineness, self._grid = fineness(site), 0
        early = Candidate.of(site.unlimited, best.choice, np.inf)
        self._unlimited = ExactSearch(site.unlimited, early, site.max_duration, math.inf)
        self._unlimited.stop = self._clock.stop

    def proves(self, cost: float) -> bool:
        return cost - self.bound <= self._unlimited.price(TOLERANCE, cost)

    def run(self) -> None:
        """Find the least cost, then the shortest plan at that cost."""
        search, size = self.search, int(self.site.to_do.sum())
        if self._relax(self._clock.part(0.15)):
            return
        if size <= _LARGE:
            self._take_turns(size)
        if not self.proves(search.best.cost):
            self.has_given_up = True
            search.run(stall=search.settings.stall if size <= _LARGE else math.inf)
        elif size <= _LARGE and search.best.duration > self._shortest + TOLERANCE:
            self._shorten()

    def _take_turns(self, size: int) -> None:
        """The search and ever longer tries of CP-SAT, until more time would prove nothing more.

        The search keeps its turn while the cost falls. The more of the gap CP-SAT has closed, the
        sooner it is next. Turns are counted in work, so that they are the same in every run.
        """
        search, clock, relaxed = self.search, self._clock, self.bound
        # Where waiting is free, reasoning on the dates alone is far quicker than with a relaxation.
        if not self.site.net.idle_rate.any() and self._branch(clock.part(0.2), _GLANCE, linear=0):
            return
        search.run(generations=1)
        patience = search.settings.stall * min(1.0, size / (2 * _SMALL))
        effort, stall = _GLANCE, patience * (size > _SMALL)
        while clock.left:
            search.run(stall=stall, good_enough=self.proves)
            if self._branch(clock, effort) or self.proves(search.best.cost):
                return
            still_open = (search.best.cost - self.bound) / (search.best.cost - relaxed)
            effort, stall = effort * _GROWTH, stall + patience * still_open**2

    def _relax(self, clock: Clock) -> bool:
        """Solve the project without its limits, and say whether that plan keeps them."""
        relaxed = self._unlimited
        relaxed.deadline = clock.began + clock.limit
        with suppress(SolverError):  # CP-SAT does not depend on this bound.
            relaxed.prove()
        self.bound = max(self.bound, relaxed.bound)
        self.search.offer_unlimited(relaxed.best)
        best = self.search.best
        return self.proves(best.cost) and best.duration <= relaxed.best.duration + TOLERANCE

    def _branch(self, clock: Clock, effort: float, linear: int = 2) -> bool:
        """Solve on ever finer grids, and say whether more time would prove nothing more."""
        while not self.proves(self.search.best.cost):
            if not clock.left:
                return False
            made = self._model(math.inf)
            made.model.minimize(made.cost)
            raise_bound = partial(self._raise_bound, made.grid)
            brief = self._grid >= _PATIENT_GRIDS
            outcome = self._solve(made, clock, raise_bound, _BRIEF if brief else effort, linear)
            raise_bound(outcome.bound)
            if not outcome.solved:
                return brief
            if made.grid.time.is_exact or self._grid + 1 == len(self._fineness):
                break
            self._grid += 1
        return True

    def _raise_bound(self, grid: Grid, bound: float) -> None:
        self.bound = max(self.bound, bound / grid.cost_steps)

    def _shorten(self) -> None:
        made = self._model(self.search.best.duration + TOLERANCE)
        made.model.add(made.cost <= made.given_cost)
        made.model.minimize(made.duration)
        patient = not self._grid and self.site.to_do.sum() <= _SMALL
        self._solve(made, self._clock, lambda bound: None, math.inf if patient else _BRIEF, 2)

    def _model(self, longest: float) -> ConstraintModel:
        site, best = self.site, self.search.best
        horizon = min(max(site.horizon(best.cost), best.duration + TOLERANCE), longest)
        grid = grid_of(site, horizon, self._fineness[self._grid])
        return ConstraintModel(site, grid, horizon, best, whole(site, horizon))

    def _solve(
        self,
        made: ConstraintModel,
        clock: Clock,
        on_bound: Callable[[float], None],
        effort: float,
        linear: int,
    ) -> Outcome:
        def take(choice: Ints, start: Floats) -> None:
            self.search.offer(timetable_of(made, choice, start, self._clock))

        parameters = {"linearization_level": linear, "max_deterministic_time": effort}
        return solve(made, clock, take, on_bound, **parameters)
