"""Duration against crew cost: the alternatives that thesis section 6.3 asks for."""

import math
from collections.abc import Callable

import numpy as np

from rps.engine.expansion import search_network
from rps.engine.network import Network, whole_days
from rps.engine.scheduling import schedule_solution
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import TradeoffPoint
from rps.model.tolerance import TOLERANCE, reaches
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.solver import Solution, solve_network
from rps.solvers.order.solver import settled


def shortest(network: Network, time_limit: float, threads: int) -> Solution:
    """The shortest plan. Its cost and bound are durations."""
    return solve_network(network.priced(project_day=1.0), time_limit, threads)


def tradeoff_points(
    project: Project,
    points: int,
    time_limit: float,
    threads: int,
    on_point: Callable[[int], None] = lambda done: None,
) -> tuple[TradeoffPoint, ...]:
    """At most `points` plans, each longer and cheaper than the last. Ctrl-C is passed on."""
    if (project := settled(project)).unit_order == "free":
        raise RpsError(
            f"{project.name or 'the project'}: unit_order: a trade-off does not choose the order "
            "of units. Give it as a list, as in the project.yaml that rps optimize --out writes"
        )
    network = search_network(project).without_lateness()
    solved: list[Solution] = []

    def checked(solution: Solution) -> Solution:
        if solution.interrupted:
            raise KeyboardInterrupt
        return solution

    def cheapest(start: Candidate, max_duration: float) -> Solution:
        found = solve_network(network, time_limit, threads, start=start, max_duration=max_duration)
        solved.append(checked(found))
        on_point(len(solved))
        return found

    quickest = checked(shortest(network, time_limit, threads))
    best = quickest.best.repriced(network)
    best = cheapest(best, best.duration).best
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

    front: list[Solution] = []
    for found in sorted(solved, key=lambda s: (round(s.best.duration, 5), s.best.cost)):
        if not front or not reaches(front[-1].best.cost, found.best.cost):
            front.append(found)
    return tuple(TradeoffPoint(schedule_solution(project, *s.best[:3]), s.status) for s in front)
