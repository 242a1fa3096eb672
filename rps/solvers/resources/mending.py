"""Improving a timetable window by window, each solved by CP-SAT."""

import numpy as np

from rps.model.tolerance import TOLERANCE
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.constraint_model import ConstraintModel
from rps.solvers.resources.constraint_solver import solve, timetable_of
from rps.solvers.resources.grid import fineness, grid_of
from rps.solvers.resources.retiming import retimed
from rps.solvers.resources.site import Site, Timetable
from rps.solvers.resources.window import around

_FIRST_WIDTH, _LEAST_WIDTH = 30.0, 8.0
_WINDOWS = 8
# Off the grid, every window needs all activities timed again.
_MOST_RETIMED = 6_000
# In CP-SAT's own measure of work, which does not depend on the machine.
_EFFORT = 0.02


class Mender:
    """Windows widen while the solver finishes them, and narrow while it does not."""

    def __init__(self, site: Site, rng: np.random.Generator) -> None:
        self._site, self._rng, self._width = site, rng, _FIRST_WIDTH
        self._worked = int(site.to_do.sum())

    def mended(self, timetable: Timetable, clock: Clock) -> Timetable:
        site, best = self._site, timetable
        horizon = max(site.horizon(best.cost), best.duration + TOLERANCE)
        grid = grid_of(site, horizon, fineness(site)[0])
        windows = _WINDOWS if grid.time.is_exact else min(_WINDOWS, _MOST_RETIMED // site.size)
        for _ in range(min(windows, int(2 * self._worked / self._width) + bool(self._worked))):
            if not clock.left:
                return best
            width = min(int(self._width), self._worked)
            first = self._rng.integers(-width // 2, self._worked - width // 2 + 1)
            window = around(site, best, int(np.clip(first, 0, self._worked - width)), width)
            made = ConstraintModel(site, grid, horizon, best, window)
            made.model.minimize(made.cost + made.duration)
            seed = int(self._rng.integers(2**31))
            outcome = solve(made, clock, max_deterministic_time=_EFFORT, random_seed=seed)
            self._width = max(width * (1.15 if outcome.solved else 0.85), _LEAST_WIDTH)
            found = outcome.found and timetable_of(made, *outcome.found, clock)
            if found and not best.beats(found):
                best = found
        if best.beats(timetable) and clock.left:
            found = retimed(site, best.choice, best.start, clock.left)
            best = found if found and not best.beats(found) else best
        return best
