"""From starts that keep the limits to the arcs that keep them, however the starts then move.

Each activity takes what it needs from the site's stock, or from activities that have finished, and
must then follow those. Activities that are under way together never follow one another, so they
hold different parts of the stock.
"""

from bisect import bisect, insort
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rps.engine.levelling.activities import Activities
from rps.engine.levelling.resources import SPARE
from rps.model.arrays import Floats
from rps.model.tolerance import TOLERANCE

Arc = tuple[int, int]
"""An activity, and one that starts once it has finished."""


class _Holder(NamedTuple):
    activity: int
    finish: float
    bit: int
    behind: int
    """The activities that must finish before it starts, as their bits."""


_STOCK = _Holder(-1, -np.inf, 1, 0)


def handovers(activities: Activities, start: Floats, days: Floats) -> list[Arc] | None:
    """None if the starts, with these days, break a limit. Arcs that links imply are left out."""
    chains, by_links = _Chains(activities, start, days), activities.in_link_order
    for activity in by_links[np.argsort(start[by_links].round(7), kind="stable")].tolist():
        if not chains.supply(activity):
            return None
    return sorted(chains.arcs, key=lambda arc: arc[1])


class _Chains:
    def __init__(self, activities: Activities, start: Floats, days: Floats) -> None:
        self._activities, self._start = activities, start.tolist()
        self._finish = (start + days).tolist()
        self.arcs: list[Arc] = []
        self._firm: list[list[tuple[int, bool]]] = [[] for _ in range(len(activities))]
        ends = (activities.tail, activities.head, activities.from_finish)
        for tail, head, done in zip(*(x[activities.is_firm].tolist() for x in ends), strict=True):
            self._firm[tail].append((head, done))
        limit, demand = activities.resources.limit, activities.resources.demand[activities.options]
        crews = np.bincount(activities.first // activities.columns, minlength=len(demand))
        scarce = crews @ demand + activities.resources.held.sum(axis=0) > limit
        self._needs = (activities.demand * scarce * (days > TOLERANCE)[:, None]).tolist()
        self._holders = [[(_STOCK, amount)] for amount in limit.tolist()]
        self._spare = (10 * SPARE * limit).tolist()
        # Only for activities that are next to be supplied, since all would fill the memory.
        self._behind: dict[int, int] = {}
        self._bit = _STOCK.bit

    def supply(self, activity: int) -> bool:
        """Each activity takes its turn after those that start before it."""
        behind, now = self._behind.pop(activity, _STOCK.bit), self._start[activity] + TOLERANCE / 2
        needs = [(r, amount) for r, amount in enumerate(self._needs[activity]) if amount]
        awaited: list[_Holder] = []
        got = []
        for r, amount in needs:
            holders, missing = self._holders[r], amount
            while missing > self._spare[r]:
                offers = range(bisect(holders, now, key=lambda held: held[0].finish))
                if not offers:
                    return False
                # What it follows anyway is free of charge, and the latest is least use to others.
                k = next((k for k in reversed(offers) if holders[k][0].bit & behind), None)
                if k is None:
                    barred = self._overtakers(activity)
                    k = next((k for k in offers if holders[k][0].activity not in barred), 0)
                    giver = holders[k][0]
                    awaited = [*(a for a in awaited if not a.bit & giver.behind), giver]
                    behind |= giver.behind | giver.bit
                giver, held = holders[k]
                holders[k : k + 1] = [(giver, held - missing)] * (held > missing)
                missing -= min(missing, held)
            got.append((r, amount - missing))
        self.arcs += [(giver.activity, activity) for giver in awaited]

        self._bit <<= bool(needs)
        holder = _Holder(activity, self._finish[activity], self._bit * bool(needs), behind)
        for r, amount in got:
            insort(self._holders[r], (holder, amount), key=lambda held: held[0].finish)
        for head, done in self._firm[activity]:
            self._behind[head] = self._behind.get(head, 0) | behind | holder.bit * done
        return True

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
        for head in activities.in_link_order[::-1].tolist():
            for arc in activities.arcs_into[head]:
                soonest[tails[arc]] = min(soonest[tails[arc]], soonest[head])
        return soonest
