"""Solving a constraint model with CP-SAT, so that another thread can end it."""

import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from rps.model.arrays import Floats, Ints
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.constraint_model import ConstraintModel
from rps.solvers.resources.retiming import retimed
from rps.solvers.resources.site import Timetable

_TICK = 0.05
# Its options for dynamic precedences are quicker on a fine grid, but can abort the process.
_PARAMETERS = {"num_workers": 1, "catch_sigint_signal": False}


class Outcome(NamedTuple):
    solved: bool
    """Whether the search was complete."""
    bound: float
    objective: float
    found: tuple[Ints, Floats] | None


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, made: ConstraintModel, listen: Callable[[Ints, Floats], object]) -> None:
        super().__init__()
        self._made, self._listen = made, listen

    def on_solution_callback(self) -> None:
        self._listen(*self._made.read(self))


def solve(
    made: ConstraintModel,
    clock: Clock,
    on_solution: Callable[[Ints, Floats], object] | None = None,
    on_bound: Callable[[float], None] | None = None,
    **parameters: float,
) -> Outcome:
    """With one worker, and unless the clock ends it, the outcome is always the same."""
    solver: Any = cp_model.CpSolver()
    for name, value in {**_PARAMETERS, "max_time_in_seconds": clock.left, **parameters}.items():
        setattr(solver.parameters, name, value)
    solver.best_bound_callback = on_bound
    done = threading.Event()

    def watch() -> None:
        while not done.wait(_TICK):
            if not clock.left:
                solver.stop_search()

    watcher = threading.Thread(target=watch, name="rps-watch")
    watcher.start()
    try:
        status = solver.solve(made.model, on_solution and _Listener(made, on_solution))
    finally:
        done.set()
        watcher.join()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Outcome(False, 0.0, float("inf"), None)
    bound, objective = solver.best_objective_bound, solver.objective_value
    return Outcome(status == cp_model.OPTIMAL, bound, objective, made.read(solver))


def timetable_of(
    made: ConstraintModel, choice: Ints, start: Floats, clock: Clock
) -> Timetable | None:
    """A solution in real days. None if it kept the limits only thanks to rounding."""
    site, time = made.site, made.grid.time
    activities = site.activities(choice)
    if not time.is_exact:
        days = made.days[activities.options].ravel() / time.steps
        return retimed(site, choice, start, clock.left, days)
    return site.priced(activities, start) if activities.keep_limits(start) else None
