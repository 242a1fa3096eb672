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

# CP-SAT gets all the time up to so many activities, and less and less beyond.
_PROVABLE = 200
_LEAST_SHARE = 0.05
# In CP-SAT's own measure of work. It settles a small project before a search is worth its time.
_GLANCE = 0.3
# Past the first grids, only rounding is left to prove, which is worth no more than a brief try.
_PATIENT_GRIDS, _BRIEF = 2, 1.0
_STALL = 6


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
        search, clock = self.search, self._clock
        share = min(1.0, _PROVABLE / max(1, int(self.site.to_do.sum())))
        if self._relax(clock.part(0.15)):
            return
        search.run(generations=1)
        done = share == 1 and self._branch(clock, effort=_GLANCE)
        if not done and share >= _LEAST_SHARE:
            search.run(stall=_STALL, clock=clock.part(0.4))
            done = self._branch(clock.part(share))
        if not self.proves(search.best.cost):
            self.has_given_up = True
            search.run(stall=_STALL if done else math.inf)
        elif share >= _LEAST_SHARE and search.best.duration > self._shortest + TOLERANCE:
            self._shorten(clock.part(share))

    def _relax(self, clock: Clock) -> bool:
        """Solve the project without its limits, and say whether that plan keeps them."""
        relaxed = self._unlimited
        relaxed.deadline = clock.began + clock.limit
        with suppress(SolverError):  # CP-SAT does not depend on this bound.
            relaxed.prove()
        self.bound = max(self.bound, relaxed.bound)
        self.search.take_up(relaxed.best)
        best = self.search.best
        return self.proves(best.cost) and best.duration <= relaxed.best.duration + TOLERANCE

    def _branch(self, clock: Clock, effort: float = math.inf) -> bool:
        """Solve on ever finer grids, and say whether more time would prove nothing more."""
        while not self.proves(self.search.best.cost):
            if not clock.left:
                return False
            made = self._model(math.inf)
            made.model.minimize(made.cost)
            raise_bound = partial(self._raise_bound, made.grid)
            brief = self._grid >= _PATIENT_GRIDS
            outcome = self._solve(made, clock, raise_bound, _BRIEF if brief else effort)
            raise_bound(outcome.bound)
            if not outcome.solved:
                return brief
            if made.grid.time.is_exact or self._grid + 1 == len(self._fineness):
                break
            self._grid += 1
        return True

    def _raise_bound(self, grid: Grid, bound: float) -> None:
        self.bound = max(self.bound, bound / grid.cost_steps)

    def _shorten(self, clock: Clock) -> None:
        made = self._model(self.search.best.duration + TOLERANCE)
        made.model.add(made.cost <= made.given_cost)
        made.model.minimize(made.duration)
        self._solve(made, clock, lambda bound: None, _BRIEF if self._grid else math.inf)

    def _model(self, longest: float) -> ConstraintModel:
        site, best = self.site, self.search.best
        horizon = min(max(site.horizon(best.cost), best.duration + TOLERANCE), longest)
        grid = grid_of(site, horizon, self._fineness[self._grid])
        return ConstraintModel(site, grid, horizon, best, whole(site, horizon))

    def _solve(
        self, made: ConstraintModel, clock: Clock, on_bound: Callable[[float], None], effort: float
    ) -> Outcome:
        def take(choice: Ints, start: Floats) -> None:
            self.search.offer(timetable_of(made, choice, start, self._clock))

        parameters = {"linearization_level": 2, "max_deterministic_time": effort}
        return solve(made, clock, take, on_bound, **parameters)
