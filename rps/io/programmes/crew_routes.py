"""As many crews for a trade as it has activities running at once."""

from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from heapq import heapify, heappop, heappush
from itertools import pairwise

from rps.io.programmes.repetition.search import Work
from rps.io.programmes.timing import Activity
from rps.model.tolerance import TOLERANCE

Order = list[Activity]


def working_orders(works: Sequence[Work]) -> list[Order]:
    """Each task's activities by date, unless links with leads would then run in a circle.

    The activities' ranks are renewed, so that they follow these orders too.
    """
    orders = [
        [a for _, a in sorted(w.activities.items(), key=lambda p: (round(p[1].start, 6), p[0]))]
        for w in works
    ]
    waits = {a: [arc.before for arc in a.after] for order in orders for a in order}
    for order in orders:
        for earlier, later in pairwise(order):
            waits[later].append(earlier)
    try:
        in_order = list(TopologicalSorter(waits).static_order())
    except CycleError:
        in_order = list(_by_date_and_links(waits))
    for rank, activity in enumerate(in_order):
        activity.rank = rank
    return [sorted(order, key=lambda activity: activity.rank) for order in orders]


def _by_date_and_links(activities: Iterable[Activity]) -> Iterator[Activity]:
    sorter = TopologicalSorter({a: [arc.before for arc in a.after] for a in activities})
    sorter.prepare()
    ready = [(a.start, a.rank, a) for a in sorter.get_ready()]
    heapify(ready)
    while ready:
        activity = heappop(ready)[2]
        yield activity
        sorter.done(activity)
        for freed in sorter.get_ready():
            heappush(ready, (freed.start, freed.rank, freed))


def routes_of(order: Order) -> list[Order]:
    """A free crew goes on where a link leads it. Otherwise the one that came free last goes."""
    routes: list[Order] = []
    busy: list[tuple[float, int]] = []
    free: dict[Activity, int] = {}
    for activity in order:
        while busy and busy[0][0] <= activity.start + TOLERANCE / 2:
            crew = heappop(busy)[1]
            free[routes[crew][-1]] = crew
        linked = (arc.before for arc in activity.after if arc.before in free)
        last = next(linked, None) or next(reversed(free), None)
        # In an order that links forced, a crew that came free may be busy at this date.
        if last and last.finish <= activity.start + TOLERANCE / 2:
            crew = free.pop(last)
        elif activity.started and (
            handing_over := [e for e in busy if _hands_over(routes[e[1]][-1], activity)]
        ):
            crew = handing_over[0][1]
            busy.remove(handing_over[0])
            heapify(busy)
        else:
            crew = len(routes)
            routes.append([])
        routes[crew].append(activity)
        heappush(busy, (activity.finish, crew))
    return routes


def _hands_over(earlier: Activity, later: Activity) -> bool:
    """Actual dates may overlap where one crew was planned, as on the day that it moves on."""
    linked = any(arc.before is earlier and arc.type == "FS" and arc.lag >= 0 for arc in later.after)
    return linked and earlier.started and earlier.finish <= later.finish
