"""The chain of activities that sets a schedule's duration, from day 0 to the finish.

Floats let every delay give way, so the critical activities begin only after the last held crew.
The chain also says why that crew starts when it does. It is a path over the arcs that have no
slack. It may run backwards from an activity that a held crew is timed to meet, and crosses a
delay as such only where nothing else explains it.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from rps.engine.crew_time import find_stops
from rps.engine.expansion import full_network
from rps.model.arrays import Floats, Ints, Mask
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

Cause = Literal["start", "link", "crew", "continuity"]
_DAY_0, _CREW_MOVE = -1, -2  # arcs that are no link of the network


class Step(NamedTuple):
    """An activity of the chain, and what ties it to the step before.

    With "start" it is the first, and waits `lag` days from day 0 for its earliest day. With "link"
    it follows the step before by `lag` days, and with "crew" by its crew's transfer. With
    "continuity" it is the other way round: it is held back as far as it can be without moving the
    step before, which follows it by the same `ends` and `lag`. A break comes on top of any lag.
    """

    task: int  # its position in the project
    unit: int  # from 1
    cause: Cause
    ends: str = "FS"  # the type of the link
    lag: float = 0.0
    delay: float = 0.0  # days more, which the plan gives the crew


class _Arcs(NamedTuple):
    """Activities are numbered task by task, and day 0 follows the last."""

    tail: Ints
    head: Ints
    link: Ints  # of the network, or `_DAY_0` or `_CREW_MOVE`
    delayed: Mask  # whether the arc's slack is its head's delay, and not 0


def driving_chain(schedule: Schedule) -> list[Step]:
    """The steps from day 0 to an activity that finishes last. Some may be skipped ones."""
    graph = _TightGraph(schedule)
    arcs, day_0 = graph.arcs, schedule.start.size
    back = graph.arcs_held_against()
    # Each kind of step outweighs any number of the kind before, so it is taken only if needed.
    dear = 3.0 * day_0
    cost = np.where(arcs.delayed, dear * day_0, np.where(arcs.link == _CREW_MOVE, 1.0, 2.0))
    tail, head = np.append(arcs.tail, arcs.head[back]), np.append(arcs.head, arcs.tail[back])
    cost, arc = np.append(cost, np.full(len(back), dear)), np.append(np.arange(len(cost)), back)
    by_cost = np.argsort(cost, kind="stable")
    pairs, first = np.unique((tail * (day_0 + 1) + head)[by_cost], return_index=True)
    cheapest = by_cost[first]
    matrix = _matrix(tail[cheapest], head[cheapest], cost[cheapest], day_0 + 1)
    distance, before = dijkstra(matrix, indices=[day_0], return_predecessors=True)
    distance, before = distance[0], before[0]

    last = np.flatnonzero(schedule.finish > schedule.duration - graph.tolerance)
    path = [int(last[np.lexsort((distance[last], ~schedule.worked.flat[last]))[0]])]
    while path[-1] != day_0:
        path.append(int(before[path[-1]]))
    path.reverse()
    taken = cheapest[np.searchsorted(pairs, [a * (day_0 + 1) + b for a, b in pairwise(path)])]
    return [graph.step(int(arc[n]), backwards=n >= len(arcs.tail)) for n in taken.tolist()]


class _TightGraph:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.network = schedule, full_network(schedule.project)
        self.units = schedule.project.units
        self.tolerance = TOLERANCE + 1e-15 * schedule.duration * self.units
        self.rank = np.argsort(self.network.order)
        self.called = (schedule.start - self.network.breaks[self.rank]).ravel()
        self.not_before = self.network.not_before[self.rank].ravel()
        # A delay does not count from the status date, so that matters only where it binds.
        later = self.called - self.not_before > self.tolerance
        self.not_before[later] = self.network.delay_from[self.rank].ravel()[later]
        self.delay = np.zeros(len(self.called))
        for i, routes in enumerate(schedule.routes):
            for route in routes:
                self.delay[i * self.units + route.units[0] - 1] = route.delay
        parts = []
        for tail, head, link, slack in self._slacks():
            delayed = slack > self.tolerance
            tight = ~delayed | (slack < self.delay[head] + self.tolerance)
            parts.append((tail[tight], head[tight], np.full(tight.sum(), link), delayed[tight]))
        self.arcs = _Arcs(*map(np.concatenate, zip(*parts, strict=True)))

    def _slacks(self) -> Iterator[tuple[Ints, Ints, int, Floats]]:
        network, called = self.network, self.called
        start, finish = self.schedule.start.ravel(), self.schedule.finish.ravel()
        every = np.arange(len(called))
        yield np.full(len(every), len(every)), every, _DAY_0, called - self.not_before
        stops = find_stops(self.schedule)
        at, moves = stops.task * self.units + stops.unit, stops.place > 0
        before, moves = np.roll(at, 1), moves & ~stops.started
        # A crew that has started goes on from the unit that it leaves last.
        for n in np.flatnonzero(moves & np.roll(stops.started, 1)).tolist():
            past = at[n - stops.place[n] : n]
            before[n] = past[finish[past].argmax()]
        yield before[moves], at[moves], _CREW_MOVE, stops.idle[moves]
        for link, successor in enumerate(network.successor.tolist()):
            own, theirs = network.linked_columns(link)
            head = network.order[successor] * self.units + own.astype(np.int64)
            tail = network.order[network.predecessor[link]] * self.units + theirs.astype(np.int64)
            days = finish[head] - start[head] if network.to_finish[link] else 0.0
            event = (finish if network.from_finish[link] else start)[tail]
            yield tail, head, link, called[head] + days - event - network.lag[link]

    def arcs_held_against(self) -> Ints:
        """The arcs that a held crew would push, within its task or its loop, by starting later."""
        arcs, sizes = self.arcs, np.diff(self.network.first_task)
        group = np.append(np.repeat(np.arange(len(sizes)), sizes)[self.rank], -1)
        same = group[arcs.tail // self.units] == group[arcs.head // self.units]
        inner, held = np.flatnonzero(same & ~arcs.delayed), np.flatnonzero(self.delay)
        if not len(held):
            return held
        matrix = _matrix(arcs.tail[inner], arcs.head[inner], np.ones(len(inner)), len(self.delay))
        pushed = np.isfinite(dijkstra(matrix, indices=held, min_only=True))
        return np.asarray(inner[pushed[arcs.tail[inner]]])

    def step(self, arc: int, *, backwards: bool) -> Step:
        network, link = self.network, int(self.arcs.link[arc])
        activity = int((self.arcs.tail if backwards else self.arcs.head)[arc])
        task, unit = divmod(activity, self.units)
        delay = float(self.delay[activity]) if self.arcs.delayed[arc] else 0.0
        cause: Cause
        if link == _DAY_0:
            cause, ends, lag = "start", "SS", self.not_before[activity]
        elif link == _CREW_MOVE:
            cause, ends, lag = "crew", "FS", network.transfer[self.rank[task]]
        else:
            ends = "SF"[int(network.from_finish[link])] + "SF"[int(network.to_finish[link])]
            cause, lag = "link", network.lag[link]
        return Step(task, unit + 1, "continuity" if backwards else cause, ends, float(lag), delay)


def _matrix(tail: Ints, head: Ints, cost: Floats, nodes: int) -> "csr_array[np.float64]":
    return csr_array((cost, (tail.astype(np.int32), head.astype(np.int32))), shape=(nodes, nodes))
