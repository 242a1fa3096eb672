"""Limits within which some optimal plan lies, and every plan of the genetic methods.

The exact method's proofs rest on them, so here is why they hold.

1. Take an optimal schedule. Keep each crew's span, from its first start to its last, as an upper
   limit, and start everything as early as the arcs, the routes and those limits allow. Nothing
   ends later and no crew waits longer, so this schedule is optimal too. Outside a loop it gives
   each crew a delay from none to the full one. Only such schedules need to be bounded.

2. Outside a loop, number a crew's stops from 0. Let ready(k) be the day on which stop k's arcs and
   earliest day are met, and busy(k) the days that the crew needs to get there without a wait.
   With no delay it takes stop k up on day busy(k) + max(ready(m) - busy(m) for m <= k), and with
   the full delay the maximum runs over all m. Both rise with the ready days. So the predecessors'
   earliest days give this task's (`early`), and their latest give its latest (`late`).

3. A crew waits most with no delay: max((ready(m) - ready(0)) - busy(m) for all m). The rise
   ready(m) - ready(0) is at most late ready(m) - early ready(0). Where one link feeds both stops
   it is also at most the days between the predecessor's two events, which is far less, as both
   move together. For that, `least` and `most` bound the days from a task's first worked start to
   each of its starts. They follow from the rises as in 2.

4. In a loop, a start of the schedule in 1 is the length of a longest path that visits no activity
   twice. It enters the loop once, each step adds at most one activity's days and the largest lag,
   break or transfer before another, and a span's limit only leads back. The sum of all bounds it.
   A full delay in a loop ends no crew later than none does, so the same sum bounds those plans.

5. A crew that has started has no delay, which is among the schedules above.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Indices, Ints


class Bounds(NamedTuple):
    idle: Floats  # option -> the most idle days that its crews can have together
    crew_idle: Floats  # crew -> the most idle days that it can have under any option
    least: Floats  # task x column -> the fewest days from the task's first worked start to this
    most: Floats
    shortest: float  # no plan is shorter


def bounds(net: Network) -> Bounds:
    walk = _Walk(net)
    for group, loop in enumerate(net.is_loop.tolist()):
        low, high = net.first_task[group : group + 2].tolist()
        if loop:
            walk.loop(low, high)
        else:
            walk.task(low)
    return Bounds(walk.idle, walk.crew_idle, walk.least, walk.most, float(walk.early[1].max()))


class _Walk:
    def __init__(self, net: Network) -> None:
        self.net = net
        # The earliest and latest day of each activity's start ([0]) and finish ([1]).
        self.early, self.late = np.zeros((2, 2, *net.breaks.shape))
        self.least, self.most = np.zeros((2, *net.breaks.shape))
        self.idle, self.crew_idle = np.zeros(len(net.days)), np.zeros(net.crew_count)

    def task(self, i: int) -> None:
        net, own = self.net, self.net.options(i)
        days, breaks, layouts = net.days[own], net.breaks[i], net.layouts(i)
        first = _first_worked(layouts)
        early_ready, late_ready = self._ready(i, self.early), self._ready(i, self.late)
        rises = {first: self._rises(i, first, early_ready)}
        # These hold for skipped activities. The crews' stops are overwritten.
        soonest, last, most = early_ready.copy(), late_ready.copy(), rises[first].copy()
        least = np.full(days.shape, -np.inf)
        for options, routes in layouts:
            rows = options[:, None] - own.start
            for crew, route in enumerate(routes, net.first_crew[i]):
                if (head := int(route[0])) not in rises:
                    rises[head] = self._rises(i, head, early_ready)
                busy = net.busy(i, options, route) - breaks[route]
                waits = _waits(rises[head][rows, route], busy) * (not net.never_waits(i, route))
                self._allow(options, crew, waits[:, -1])
                soonest[rows, route] = busy + _waits(early_ready[rows, route], busy)
                last[rows, route] = busy + _waits(late_ready[rows, route], busy)[:, -1:]
                if head == first:
                    most[rows, route], least[rows, route] = busy + waits, busy
                else:  # This crew may take its full delay while the first takes none.
                    most[rows, route] = busy + _waits(rises[first][rows, route], busy)[:, -1:]
        soonest, last = soonest + breaks, last + breaks
        self.early[:, i] = soonest.min(0), (soonest + days).min(0)
        self.late[:, i] = last.max(0), (last + days).max(0)
        self.most[i] = most.max(0) + (breaks - breaks[first])
        least = least.min(0) + (breaks - breaks[first])
        apart = self.early[0, i] - self.late[0, i, first]
        self.least[i] = np.where(np.isfinite(least), least, apart)
        self.least[i, first] = 0.0

    def loop(self, low: int, high: int) -> None:
        net, tasks = self.net, range(low, high)
        shortest = np.array([net.days[net.options(i)].min(0) for i in tasks])
        longest = np.array([net.days[net.options(i)].max(0) for i in tasks])
        _earliest_in_loop(net, low, shortest, longest, self.early)
        # The loop's own latest days are still 0, so these are the days of entering it.
        latest = max(self._ready(i, self.late).max() for i in tasks)
        for i in tasks:
            step = max(0.0, net.transfer[i], *net.lag[net.links(i)])
            latest += (longest[i - low] + net.breaks[i] + step).sum()
        for i in tasks:
            layouts = net.layouts(i)
            first = _first_worked(layouts)
            self.late[0, i], self.late[1, i] = latest, latest
            self.least[i] = self.early[0, i] - latest
            self.most[i] = latest - self.early[0, i, first]
            self.least[i, first] = self.most[i, first] = 0.0
            for options, routes in layouts:
                for crew, route in enumerate(routes, net.first_crew[i]):
                    busy = net.busy(i, options, route) - net.breaks[i, route[0]]
                    span = (latest - self.early[0, i, route[0]]) * (len(route) > 1)
                    self._allow(options, crew, span - busy[:, -1])
                    if len(layouts) == 1 and route[0] == first:
                        self.least[i, route] = busy.min(0)

    def _allow(self, options: Ints, crew: int, idle: Floats) -> None:
        self.idle[options] += np.maximum(idle, 0.0)
        self.crew_idle[crew] = max(self.crew_idle[crew], idle.max())

    def _ready(self, i: int, events: Floats) -> Floats:
        """Option x column: the ready days, given the days of the predecessors' events."""
        net = self.net
        ready = np.tile(net.not_before[i], (net.first_option[i + 1] - net.first_option[i], 1))
        for link in net.links(i):
            own, days = self._demands(i, link, events)
            ready[:, own] = np.maximum(ready[:, own], days)
        return ready

    def _demands(self, i: int, link: int, events: Floats) -> tuple[Indices, Floats]:
        """The columns that a link holds back, and by option the days until which it does."""
        net = self.net
        own, theirs = net.linked_columns(link)
        days = events[int(net.from_finish[link]), net.predecessor[link], theirs] + net.lag[link]
        return own, days - net.days[net.options(i)][:, own] * net.to_finish[link]

    def _rises(self, i: int, head: int, early_ready: Floats) -> Floats:
        """Option x column: how much later than column `head` each can become ready."""
        net = self.net
        rises: Floats = net.not_before[i] - early_ready[:, [head]]
        for link in net.links(i):
            own, latest = self._demands(i, link, self.late)
            rise = latest - early_ready[:, [head]]
            if (at := np.flatnonzero(own == head)).size:
                p, theirs = net.predecessor[link], net.linked_columns(link)[1]
                their_days = net.days[net.options(p)][:, theirs] * net.from_finish[link]
                between = self.most[p, theirs] - self.least[p, theirs[at]]
                between += (their_days - their_days[:, at]).max(0)
                between[theirs == theirs[at]] = 0.0
                days = net.days[net.options(i)][:, own] * net.to_finish[link]
                rise = np.minimum(between - days + days[:, at], rise)
            rises[:, own] = np.maximum(rises[:, own], rise)
        rises[:, head] = 0.0
        return rises


def _first_worked(layouts: list[tuple[Ints, list[Indices]]]) -> int:
    """The column with which the first crew begins, under every option."""
    routes = layouts[0][1]
    return int(routes[0][0]) if routes else 0


def _waits(ready: Floats, busy: Floats) -> Floats:
    """For each stop, the days that a crew has not worked by the time it takes that stop up."""
    return np.maximum.accumulate(ready - busy, axis=1)


@compiled
def _earliest_in_loop(
    net: Network, low: int, shortest: Floats, longest: Floats, early: Floats
) -> None:
    tasks, columns = shortest.shape
    free = np.zeros(tasks)
    for step in range(low * columns, (low + tasks) * columns):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        day, arc = net.not_before[i, j], net.arc_into[i, j]
        while arc != NO_ARC:
            link = net.arcs[arc, 0]
            event = early[int(net.from_finish[link]), net.predecessor[link], net.arcs[arc, 1]]
            day = max(day, event + net.lag[link] - longest[i - low, j] * net.to_finish[link])
            arc = net.arcs[arc, 3]
        # With several crews, which unit comes before this one depends on the option.
        alone = net.first_crew[i + 1] - net.first_crew[i] == 1
        chained = alone and net.crew_of[net.first_option[i], j] != SKIPPED
        early[0, i, j] = max(day, free[i - low] if chained else 0.0) + net.breaks[i, j]
        early[1, i, j] = early[0, i, j] + shortest[i - low, j]
        if chained:
            free[i - low] = early[1, i, j] + net.transfer[i]
