"""Ruling out an order of units in microseconds, so that the exact method sees only a few.

For given options, timing is a linear programme whose dual is a circulation. Links and routes are
arcs of any capacity. Each price is an arc back, with the price as its capacity: from a crew's last
unit to its first, from the end to day 0, and from a milestone to day 0. Every circulation's length
is a lower bound, and cycles are added while one has a positive length. The options are branched on
task by task. A task that is still open takes whichever of its options' days ask least.
"""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import NOISE
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints

_OPEN = -1
# Arcs looked at for one order, after which the exact method is likely to be quicker.
_EFFORT = 20_000_000


def count_orders(kinds: Ints) -> int:
    alike = Counter(kinds.tolist()).values()
    return math.factorial(len(kinds)) // math.prod(map(math.factorial, alike))


def all_orders(kinds: Ints) -> Iterator[Ints]:
    """Every order in which the units of one kind stand as they are listed."""
    members, row = np.argsort(kinds, kind="stable"), sorted(kinds.tolist())
    while True:
        order = np.empty(len(row), np.int64)
        order[np.argsort(row, kind="stable")] = members
        yield order
        low = next((k for k in range(len(row) - 2, -1, -1) if row[k] < row[k + 1]), None)
        if low is None:
            return
        high = next(k for k in range(len(row) - 1, low, -1) if row[k] > row[low])
        row[low], row[high] = row[high], row[low]
        row[low + 1 :] = row[:low:-1]


@compiled
def may_cost_less(net: Network, cost: float) -> bool:
    """False only if no plan of the network costs less."""
    tasks, units = net.breaks.shape
    most = len(net.arcs) + 4 * tasks * units + len(net.milestone_due) + 2
    ends, figures = np.empty((most, 2), np.int64), np.empty((most, 3))
    days, labels = np.empty((2, tasks, units)), np.empty(tasks * units + 2)
    marks, choice = np.empty((2, tasks * units + 2), np.int64), np.full(tasks, _OPEN)
    decided, effort = 0, 0
    while effort < _EFFORT:
        count, fixed = _relax(net, choice, days, ends, figures)
        beaten, passes = _exceeds(ends[:count], figures[:count], labels, marks, cost - fixed)
        effort += count * (passes + 2)
        if not beaten:
            while decided < tasks and _options(net, decided) == 1:
                decided += 1
            if decided == tasks:
                return True
            decided += 1
        else:
            while decided and max(choice[decided - 1], 0) == _options(net, decided - 1) - 1:
                decided -= 1
                choice[decided] = _OPEN
            if not decided:
                return False
        choice[decided - 1] += 1
    return True


@inner
def _options(net: Network, i: int) -> int:
    return int(net.first_option[i + 1] - net.first_option[i])


@inner
def _relax(
    net: Network, choice: Ints, days: Floats, ends: Ints, figures: Floats
) -> tuple[int, float]:
    """Write the arcs between the days on which crews are called. Give their number and the cost
    that the options have at least."""
    tasks, units = net.breaks.shape
    origin, end, count, fixed = tasks * units, tasks * units + 1, 0, 0.0
    least, most = days[0], days[1]
    for i in range(tasks):
        low, high = net.first_option[i], net.first_option[i + 1]
        if choice[i] != _OPEN:
            low, high = low + choice[i], low + choice[i] + 1
        price, rate, same_routes, at = np.inf, np.inf, True, i * units
        for option in range(low, high):
            price = min(price, net.work_cost[option] + net.fixed_cost[option])
            rate = min(rate, net.idle_rate[option])
            same_routes &= net.first_route[option] == net.first_route[low]
        fixed += price
        for j in range(units):
            least[i, j], most[i, j] = np.inf, 0.0
            for option in range(low, high):
                least[i, j] = min(least[i, j], net.days[option, j])
                most[i, j] = max(most[i, j], net.days[option, j])
            count = _add(ends, figures, count, origin, at + j, net.not_before[i, j], np.inf)
            count = _add(ends, figures, count, at + j, end, net.breaks[i, j] + least[i, j], np.inf)
        for crew in range((net.first_crew[i + 1] - net.first_crew[i]) * same_routes):
            route, busy = net.first_route[low] + crew, 0.0
            stops = net.stops[net.first_stop[route] : net.first_stop[route + 1]]
            for k in range(len(stops) - 1):
                j, pause = stops[k], net.breaks[i, stops[k]] + net.transfer[i]
                length, busy = pause + least[i, j], busy + pause + most[i, j]
                count = _add(ends, figures, count, at + j, at + stops[k + 1], length, np.inf)
            if len(stops) > 1:
                wage = np.inf if net.continuous[i] else rate
                count = _add(ends, figures, count, at + stops[-1], at + stops[0], -busy, wage)
    for arc in range(len(net.arcs)):
        link, theirs, j, i = net.arcs[arc, 0], net.arcs[arc, 1], net.arcs[arc, 2], 0
        while net.first_link[i + 1] <= link:
            i += 1
        p = net.predecessor[link]
        length = net.breaks[p, theirs] + least[p, theirs] * net.from_finish[link] + net.lag[link]
        length -= most[i, j] * net.to_finish[link]
        count = _add(ends, figures, count, p * units + theirs, i * units + j, length, np.inf)
    for m in range(len(net.milestone_due)):
        i, j = net.milestones[m, 0], net.milestones[m, 1]
        length = net.breaks[i, j] + least[i, j] - net.milestone_due[m]
        count = _add(ends, figures, count, i * units + j, origin, length, net.milestone_rate[m])
    count = _add(ends, figures, count, end, origin, -net.due, net.tardiness)
    return _add(ends, figures, count, end, origin, 0.0, net.overhead), fixed


@inner
def _add(
    ends: Ints, figures: Floats, count: int, tail: int, head: int, length: float, capacity: float
) -> int:
    """An arc's figures are its length, and the room left along it and against it."""
    ends[count, 0], ends[count, 1] = tail, head
    figures[count, 0], figures[count, 1], figures[count, 2] = length, capacity, 0.0
    return count + 1


@inner
def _exceeds(
    ends: Ints, figures: Floats, labels: Floats, marks: Ints, target: float
) -> tuple[bool, int]:
    """Whether some circulation is as long as the target, and the passes that it took to tell."""
    via, seen, nodes, total = marks[0], marks[1], len(labels), 0.0
    for node in range(nodes):
        labels[node], via[node] = 0.0, -1
    for passes in range(_EFFORT // len(ends)):
        if total >= target:
            return True, passes
        raised = False
        # A step is twice its arc, and one more if it goes against the arc.
        for arc in range(len(ends)):
            tail, head, length = ends[arc, 0], ends[arc, 1], figures[arc, 0]
            if figures[arc, 1] > 0 and labels[tail] + length > labels[head] + NOISE:
                labels[head], via[head], raised = labels[tail] + length, 2 * arc, True
            elif figures[arc, 2] > 0 and labels[head] - length > labels[tail] + NOISE:
                labels[tail], via[tail], raised = labels[head] - length, 2 * arc + 1, True
        if not raised:
            return False, passes
        for node in range(nodes):
            seen[node] = -1
        for first in range(nodes):
            node = first
            while seen[node] < 0 and via[node] >= 0:
                seen[node], node = first, ends[via[node] // 2, via[node] % 2]
            if seen[node] == first:
                total += _send_round(ends, figures, via, node)
    return False, _EFFORT // len(ends)


@inner
def _send_round(ends: Ints, figures: Floats, via: Ints, first: int) -> float:
    """Send all that fits round the cycle through a node, and give the length that this adds."""
    room, length, node = np.inf, 0.0, first
    while True:
        arc, against = via[node] // 2, via[node] % 2
        room = min(room, figures[arc, 1 + against])
        length, node = length + figures[arc, 0] * (1 - 2 * against), ends[arc, against]
        if node == first:
            break
    room = room if room < np.inf else 0.0  # Only rounding can make such a cycle look long.
    while via[node] >= 0:
        arc, against = via[node] // 2, via[node] % 2
        figures[arc, 1 + against] -= room
        figures[arc, 2 - against] += room
        via[node] = -1
        node = ends[arc, against]
    return float(room * length)
