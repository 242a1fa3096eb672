"""From the network of a plan to that of a project under way.

A started activity becomes a fact: it has its actual start and days, and no arc holds it back. Each
crew that has started keeps one of them as the first stop of its route, so its waits from then on
count as any crew's do. The others stand on no route, like skipped activities, and pass links on.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.engine.past import Past
from rps.model.arrays import Indices, Ints, Mask
from rps.model.project import Project


def under_way(net: Network, project: Project) -> Network:
    """`net` has a column for every unit, and `project` a status date."""
    tasks = (project.tasks[i] for i in net.order)
    pasts = {i: Past(project, task) for i, task in enumerate(tasks) if task.actual}
    started, delay_from, breaks = net.started.copy(), net.not_before.copy(), net.breaks.copy()
    for i, past in pasts.items():
        for unit, (start, _) in past.times.items():
            started[i, unit], delay_from[i, unit], breaks[i, unit] = True, start, 0.0
    net = net._replace(
        has_status=True,
        started=started,
        delay_from=delay_from,
        breaks=breaks,
        sequence=_facts_first(net, started),
        **_routes(net, pasts),
        **_days_and_prices(net, pasts, paid_for_work=project.objective == "total"),
        **_arcs(net, started),
    )
    not_before, status = delay_from.copy(), project.status_day or 0.0
    for i in range(len(net.order)):
        for _, routes in net.layouts(i):
            for route in routes:
                # The rest of the route comes later anyway.
                for j in route[~started[i, route]][:1]:
                    not_before[i, j] = max(not_before[i, j], status - breaks[i, j])
    return net._replace(not_before=not_before)


def before_progress(project: Project) -> Project:
    """The project had nothing happened, without the delays and sequences of any re-plan."""
    if project.status_date is None:
        return project
    tasks = tuple(replace(t, actual={}, continuity="none", sequence=()) for t in project.tasks)
    return replace(project, tasks=tasks, status_date=None, pace="planned")


def _facts_first(net: Network, started: Mask) -> Indices:
    task, column = net.sequence.T
    group = np.searchsorted(net.first_task, task, side="right")
    return np.ascontiguousarray(net.sequence[np.lexsort((~started[task, column], group))])


def _routes(net: Network, pasts: dict[int, Past]) -> dict[str, Any]:
    crew_of, first_route = np.full_like(net.crew_of, SKIPPED), net.first_route.copy()
    all_routes: list[Ints | Indices] = []
    crews: list[int] = []
    for i in range(len(net.order)):
        layouts: list[tuple[Ints, Sequence[Any]]] = [
            (options, pasts[i].routes(options[0] - net.first_option[i]) if i in pasts else routes)
            for options, routes in net.layouts(i)
        ]
        crews.append(max(1, *(len(routes) for _, routes in layouts)))
        for options, routes in layouts:
            first_route[options] = len(all_routes)
            for number, route in enumerate(routes):
                crew_of[options[:, None], route] = number
            all_routes += [*routes, *[net.stops[:0]] * (crews[-1] - len(routes))]
    return {
        "crew_of": crew_of,
        "first_route": first_route,
        "first_crew": np.cumsum([0, *crews], dtype=np.int64),
        "first_stop": np.cumsum([0, *map(len, all_routes)], dtype=np.int64),
        "stops": np.concatenate(all_routes, dtype=np.int32),
    }


def _days_and_prices(
    net: Network, pasts: dict[int, Past], *, paid_for_work: bool
) -> dict[str, Any]:
    days, work_cost, fixed_cost = net.days.copy(), net.work_cost.copy(), net.fixed_cost.copy()
    for i, past in pasts.items():
        for k, option in enumerate(range(net.first_option[i], net.first_option[i + 1])):
            days[option], fixed_cost[option] = past.days(k), sum(past.fixed_costs(k))
            work_cost[option] = past.wages_for_work(k) * paid_for_work + past.idle_cost(k)
    return {"days": days, "work_cost": work_cost, "fixed_cost": fixed_cost}


def _arcs(net: Network, started: Mask) -> dict[str, Any]:
    arcs = net.arcs[~started[net.successor[net.arcs[:, 0]], net.arcs[:, 2]]]
    first_arc = np.searchsorted(arcs[:, 0], np.arange(len(net.lag) + 1)).astype(np.int64)
    arc_into = np.full_like(net.arc_into, NO_ARC)
    for link, i in enumerate(net.successor.tolist()):
        low, high = first_arc[link : link + 2]
        arcs[low:high, 3] = arc_into[i, arcs[low:high, 2]]
        arc_into[i, arcs[low:high, 2]] = np.arange(low, high)
    return {"arcs": arcs, "first_arc": first_arc, "arc_into": arc_into}
