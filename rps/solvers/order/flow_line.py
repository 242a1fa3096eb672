"""A network in which units pass the tasks one behind the other, as in a flow shop.

Then all that some first units leave to the others is the day on which each crew is free: their
`front`. The last units have a front too, in the network's mirror image, and two fronts that meet
give the duration. So a unit is tried in any place at the price of scheduling that unit alone.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rps.engine.compiling import inner
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints, Mask
from rps.solvers.order.reordering import Pattern


class Side(NamedTuple):
    """The line from its start, or mirrored from its end. An activity holds its crew for `length`.

    A front has an entry for each task, and last the duration that its units need by themselves.
    """

    length: Floats  # unit x task
    worked: Mask
    head: Floats  # unit x task -> the days before it, if the unit had the site to itself
    tail: Floats
    first_link: Ints  # task -> link
    predecessor: Ints  # link -> task
    gap: Floats  # unit x link -> the days from the predecessor's end to this start
    empty: Floats  # the front of no units


class FlowLine(NamedTuple):
    forward: Side
    backward: Side


def flow_line(net: Network, pattern: Pattern, choice: Ints) -> FlowLine | None:
    """The line of these options with no delays, if the network is one."""
    options, units = net.first_option[:-1] + choice, len(net.repeat)
    follows = (pattern.heading == 1) & (pattern.learning[:, -1] == 1) & ~net.continuous
    if (
        net.is_loop.any()
        or pattern.ahead.any()
        or (np.diff(net.first_arc) != units).any()
        or (net.arcs[:, 1] != net.arcs[:, 2]).any()
        or (pattern.crews[options] > 1).any()
        or not (follows | (pattern.worked.sum(axis=1) <= 1)).all()
    ):
        return None
    days, worked = pattern.plain_days[options].T, pattern.worked.T
    moving, before, after = net.transfer * worked, net.predecessor, net.successor
    length = net.breaks.T + days + moving
    gap = net.lag - moving[:, before] - days[:, before] * ~net.from_finish
    gap -= days[:, after] * net.to_finish
    head, tail = net.not_before.T.copy(), -moving
    for link, (p, i) in enumerate(zip(before, after, strict=True)):
        head[:, i] = np.maximum(head[:, i], head[:, p] + length[:, p] + gap[:, link])
    for link, (p, i) in reversed(list(enumerate(zip(before, after, strict=True)))):
        tail[:, p] = np.maximum(tail[:, p], tail[:, i] + length[:, i] + gap[:, link])
    last = len(choice) - 1
    mirrored = (values[:, ::-1] for values in (length, worked, tail, head))
    return FlowLine(
        _side(before, after, gap, length, worked, head, tail),
        _side(last - after, last - before, gap, *mirrored),
    )


def may_be_flow_line(net: Network, pattern: Pattern) -> bool:
    """Whether some choice of options makes the network one."""
    by_task = np.split(pattern.crews, net.first_option[1:-1])
    return flow_line(net, pattern, np.array([crews.argmin() for crews in by_task])) is not None


def _side(before: Ints, after: Ints, gap: Floats, *by_activity: NDArray[Any]) -> Side:
    length, worked, head, tail = (np.array(values, order="C") for values in by_activity)
    links = np.argsort(after, kind="stable")
    first_link = np.searchsorted(after[links], np.arange(length.shape[1] + 1))
    soonest = np.where(worked.any(axis=0), np.where(worked, head, np.inf).min(axis=0), 0.0)
    gaps, empty = np.ascontiguousarray(gap[:, links]), np.append(soonest, 0.0)
    return Side(length, worked, head, tail, first_link, before[links], gaps, empty)


@inner
def advance(side: Side, unit: int, front: Floats, new: Floats, ends: Floats) -> None:
    """Put a unit behind a front, and write the `new` one. `ends` is scratch."""
    # Unsigned indices spare the test for a negative one.
    u, link, longest, end = np.uintp(unit), np.uintp(0), front[-1], 0.0
    for task in range(len(front) - 1):
        i, start = np.uintp(task), side.head[u, np.uintp(task)]
        if side.worked[u, i]:
            start = max(start, front[i])
        while link < np.uintp(side.first_link[np.uintp(task + 1)]):
            p = side.predecessor[link]
            start = max(start, (end if p == task - 1 else ends[np.uintp(p)]) + side.gap[u, link])
            link += np.uintp(1)
        ends[i] = end = start + side.length[u, i]
        new[i] = end if side.worked[u, i] else front[i]
        longest = max(longest, end + side.tail[u, i])
    new[-1] = longest


@inner
def meet(front: Floats, other: Floats) -> float:
    """The duration, given the fronts from both sides."""
    tasks, duration = len(front) - 1, max(front[-1], other[-1])
    for i in range(tasks):
        duration = max(duration, front[np.uintp(i)] + other[np.uintp(tasks - 1 - i)])
    return float(duration)
