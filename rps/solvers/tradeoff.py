"""Duration against crew cost: the alternatives that thesis section 6.3 asks for."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from rps.engine.expansion import search_network
from rps.engine.network import Network, whole_days
from rps.engine.scheduling import schedule_solution
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import Status, TradeoffPoint
from rps.model.schedule import Schedule
from rps.model.sequence import without_sequence
from rps.model.tolerance import TOLERANCE, reaches
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.solver import Solution, solve_network
from rps.solvers.order.solver import settled

if TYPE_CHECKING:
    from rps.solvers.resources.points import LimitedPoints


def shortest(network: Network, time_limit: float, threads: int) -> Solution:
    """The shortest plan. Its cost and bound are durations."""
    return solve_network(network.priced(project_day=1.0), time_limit, threads)


class _Found(NamedTuple):
    best: Any
    """A plan in the solver's own form, with its `cost` and `duration`."""
    status: Status


class _Unlimited:
    """Solves the points of a project without limits on resources."""

    def __init__(self, project: Project, time_limit: float, threads: int) -> None:
        self._project, self._effort = project, (time_limit, threads)
        self.network = search_network(project).without_lateness()

    def shortest(self) -> Solution:
        found = shortest(self.network, *self._effort)
        return found._replace(best=found.best.repriced(self.network))

    def cheapest(self, start: Candidate, max_duration: float) -> Solution:
        return solve_network(self.network, *self._effort, start=start, max_duration=max_duration)

    def schedule(self, best: Candidate) -> Schedule:
        return schedule_solution(self._project, *best[:3])


def tradeoff_points(
    project: Project,
    points: int,
    time_limit: float,
    threads: int,
    on_point: Callable[[int], None] = lambda done: None,
) -> tuple[TradeoffPoint, ...]:
    """At most `points` plans, each longer and cheaper than the last. Ctrl-C is passed on."""
    if (project := settled(without_sequence(project))).unit_order == "free":
        raise RpsError(
            f"{project.name or 'the project'}: unit_order: a trade-off does not choose the order "
            "of units. Give it as a list, as in the project.yaml that rps optimize --out writes"
        )
    solver: _Unlimited | LimitedPoints
    if project.resources:
        from rps.solvers.resources import points as limited

        solver = limited.LimitedPoints(project, time_limit, threads)
    else:
        solver = _Unlimited(project, time_limit, threads)
    network, solved = solver.network, list[_Found]()

    def checked(solution: Any) -> _Found:
        if solution.interrupted:
            raise KeyboardInterrupt
        return _Found(solution.best, solution.status)

    def cheapest(start: Any, max_duration: float) -> _Found:
        solved.append(checked(solver.cheapest(start, max_duration)))
        on_point(len(solved))
        return solved[-1]

    quickest = checked(solver.shortest())
    best = cheapest(quickest.best, quickest.best.duration).best
    if quickest.status != "optimal":
        solved[0] = solved[0]._replace(status="feasible")
    last = cheapest(best, math.inf).best
    between = np.linspace(best.duration, last.duration, points)[1:-1]
    between = between.round(0 if whole_days(network) else 2)
    if between.size and best.duration < network.due < last.duration:
        between[np.abs(between - network.due).argmin()] = network.due
    for duration in np.unique(between):
        if best.duration + TOLERANCE < duration < last.duration - TOLERANCE:
            best = cheapest(best, duration).best

    front: list[_Found] = []
    for found in sorted(solved, key=lambda s: (round(s.best.duration, 5), s.best.cost)):
        if not front or not reaches(front[-1].best.cost, found.best.cost):
            front.append(found)
    return tuple(TradeoffPoint(solver.schedule(s.best), s.status) for s in front)
