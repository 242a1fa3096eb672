"""The rule by which a plan keeps the limits when it has no sequence of its own."""

import heapq

import numpy as np

from rps.engine.levelling.activities import Activities
from rps.engine.levelling.profile import book_first_fit, empty_profile
from rps.model.arrays import Floats, Mask

_ALONE = np.zeros(1)


def by_priority(
    activities: Activities, start: Floats, latest: Floats, steady: Mask, *, overtaking: bool
) -> Floats:
    """Move the starts of a schedule without limits to the first days on which they fit.

    Among the activities whose predecessors are placed, the one with the earliest `latest` start
    goes next. A `steady` crew goes as a whole, so that it never waits. Without `overtaking`, no
    activity starts before one that it is linked to, whatever the link allows.
    """
    count, start = len(activities), start.copy()
    gap = (activities.gap if overtaking else activities.gap.clip(0.0)).tolist()
    blocks = {int(activities.first[crew]): crew for crew in np.flatnonzero(steady).tolist()}
    leader = np.arange(count)
    for first, crew in blocks.items():
        leader[activities.routes[crew]] = first
    outer = leader[activities.tail] != leader[activities.head]
    waiting = np.bincount(leader[activities.head[outer]], minlength=count).tolist()
    latest = np.where(activities.net.started.ravel(), -np.inf, latest)
    heads, leaders, urgency = activities.head.tolist(), leader.tolist(), latest.round(7).tolist()
    queue = sorted((urgency[a], a) for a in range(count) if leaders[a] == a and not waiting[a])
    profile = empty_profile(activities.resources, count)
    while queue:
        first = heapq.heappop(queue)[1]
        members, offsets = np.array([first]), _ALONE
        if first in blocks:
            members, offsets = activities.routes[blocks[first]], activities.offsets(blocks[first])
        if activities.days[first]:
            ready, days = (start[members] - offsets).max(), activities.days[members]
            demand = activities.demand[first]
            start[members] = book_first_fit(profile, ready, offsets, days, demand) + offsets
        for member in members.tolist():
            for arc in activities.arcs_from[member]:
                if (next_up := leaders[head := heads[arc]]) != first:
                    start[head] = max(start[head], start[member] + gap[arc])
                    waiting[next_up] -= 1
                    if not waiting[next_up]:
                        heapq.heappush(queue, (urgency[next_up], next_up))
    return start
