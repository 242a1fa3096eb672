"""From starts that keep the limits to the arcs that keep them, however the starts then move.

Each activity takes what it needs from the site's stock, or from activities that have finished, and
must then follow those. Activities that are under way together never follow one another, so they
hold different parts of the stock.
"""

from functools import cached_property

import numpy as np

from rps.engine.levelling.activities import Activities
from rps.engine.levelling.resources import SPARE
from rps.model.arrays import Floats
from rps.model.tolerance import TOLERANCE

Arc = tuple[int, int]
"""An activity, and one that starts once it has finished."""

_STOCK = -1
# A search that gives up only adds an arc that others imply.
_MOST_VISITS = 400


def handovers(activities: Activities, start: Floats, days: Floats) -> list[Arc] | None:
    """None if the starts, with these days, break a limit. Arcs that links imply are left out."""
    chains = _Chains(activities, start, days)
    for activity in np.argsort(start.round(7), kind="stable").tolist():
        if days[activity] > TOLERANCE and not chains.supply(activity):
            return None
    return [(tail, head) for head, tails in enumerate(chains.awaited) for tail in tails]


class _Chains:
    def __init__(self, activities: Activities, start: Floats, days: Floats) -> None:
        self._activities, self._start = activities, start.tolist()
        self._finish = [*(start + days).tolist(), -np.inf]  # The last is the stock's.
        self.awaited: list[list[int]] = [[] for _ in range(len(activities))]
        self._firm: list[list[tuple[int, bool]]] = [[] for _ in range(len(activities))]
        ends = (activities.tail, activities.head, activities.from_finish)
        for tail, head, done in zip(*(x[activities.is_firm].tolist() for x in ends), strict=True):
            self._firm[head].append((tail, done))
        limit, demand = activities.resources.limit, activities.resources.demand[activities.options]
        crews = np.bincount(activities.first // activities.columns, minlength=len(demand))
        self._scarce = crews @ demand + activities.resources.held.sum(axis=0) > limit
        self._holders = [{_STOCK: amount} for amount in limit.tolist()]
        self._spare = (10 * SPARE * limit).tolist()

    def supply(self, activity: int) -> bool:
        demand, finish = self._activities.demand[activity] * self._scarce, self._finish
        needs = [(r, demand[r]) for r in np.flatnonzero(demand).tolist()]
        now = self._start[activity] + TOLERANCE / 2
        free = [[h for h in self._holders[r] if finish[h] <= now] for r, _ in needs]
        since = min((finish[h] for each in free for h in each if h != _STOCK), default=np.inf)
        behind = self._finished_before(activity, since) | {_STOCK}
        for (r, amount), offers in zip(needs, free, strict=True):
            holders, missing = self._holders[r], amount
            offers.sort(key=finish.__getitem__)
            while missing > self._spare[r]:
                if not offers:
                    return False
                # What it follows anyway is free of charge, and the latest is least use to others.
                giver = next((h for h in reversed(offers) if h in behind), None)
                if giver is None:
                    barred = self._overtakers(activity)
                    giver = next((h for h in offers if h not in barred), offers[0])
                    implied = self._finished_before(giver, since)
                    kept = (a for a in self.awaited[activity] if a not in implied)
                    self.awaited[activity] = [*kept, giver]
                    behind |= implied | {giver}
                offers.remove(giver)
                taken = min(missing, holders[giver])
                missing, holders[giver] = missing - taken, holders[giver] - taken
                if not holders[giver]:
                    del holders[giver]
            holders[activity] = amount - missing
        return True

    def _finished_before(self, activity: int, since: float) -> set[int]:
        """What must finish before an activity starts, looking back as far as a day."""
        finished, seen, queue = set[int](), {activity}, [activity]
        for current in queue:
            for earlier, done in self._firm[current] + [(a, True) for a in self.awaited[current]]:
                if done:
                    finished.add(earlier)
                worth = self._start[earlier] >= since - TOLERANCE and len(seen) < _MOST_VISITS
                if worth and earlier not in seen:
                    seen.add(earlier)
                    queue.append(earlier)
        return finished

    def _overtakers(self, activity: int) -> set[int]:
        """Those that links lead to, and that may have started before it all the same.

        To follow one of them would close a cycle.
        """
        activities, found, queue = self._activities, set[int](), [activity]
        for current in queue:
            for head in activities.head[activities.arcs_from[current]].tolist():
                if head not in found and self._soonest[head] < self._start[activity]:
                    found.add(head)
                    queue.append(head)
        return found

    @cached_property
    def _soonest(self) -> list[float]:
        """The earliest start among an activity and all that links lead to."""
        activities, soonest = self._activities, list[float](self._start)
        tails = activities.tail.tolist()
        for task, column in activities.net.sequence[::-1].tolist():
            for arc in activities.arcs_into[head := task * activities.columns + column]:
                soonest[tails[arc]] = min(soonest[tails[arc]], soonest[head])
        return soonest
