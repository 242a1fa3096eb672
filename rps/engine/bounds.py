"""Limits that hold for every choice of crews and every delay up to the full one.

A longer delay never helps, so a search may stay within them.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.network import Network
from rps.model.arrays import Floats, Mask


class Bounds(NamedTuple):
    idle: Floats  # crew -> the most idle days that it can have
    shortest: float  # no plan is shorter


def bounds(net: Network) -> Bounds:
    tasks, columns = net.breaks.shape
    # Earliest and latest day of each activity's start ([0]) and finish ([1]).
    early, late = np.empty((2, 2, tasks, columns))
    # Least and most days from a task's first worked start to each of its starts.
    least, most = np.empty((2, tasks, columns))
    idle = np.empty(len(net.days))
    for i in range(tasks):
        days, breaks = net.days[net.crew_rows(i)], net.breaks[i]
        worked = days[0] > 0
        first = int(np.argmax(worked))
        early_ready = late_ready = np.broadcast_to(net.not_before[i], days.shape)
        link_rises = []
        for link in net.links(i):
            p, units = net.predecessor[link], net.linked_columns(link)
            event, own = int(net.from_finish[link]), days * net.to_finish[link]
            latest = late[event, p, units] + net.lag[link] - own
            early_ready = np.maximum(early_ready, early[event, p, units] + net.lag[link] - own)
            late_ready = np.maximum(late_ready, latest)
            theirs = net.days[net.crew_rows(p)][:, units] * event
            rise = most[p, units] - least[p, units[first]] + (theirs - theirs[:, [first]]).max(0)
            rise[units == units[first]] = 0.0
            link_rises.append((rise - own + own[:, [first]], latest))

        # How much later than the first worked unit each unit can become ready.
        ready_rise = net.not_before[i] - early_ready[:, [first]]
        for rise, latest in link_rises:
            ready_rise = np.maximum(ready_rise, np.minimum(rise, latest - early_ready[:, [first]]))
        ready_rise[:, first] = 0.0

        # `busy` is when each unit is taken up by a crew that begins at 0 and never waits.
        spent = (days * net.repeat + breaks) * worked
        busy = spent.cumsum(axis=1) - spent
        waits = _waits(ready_rise, busy, worked) * (not net.continuous[i])
        idle[net.crew_rows(i)] = np.maximum(waits[:, -1], 0.0) if worked.any() else 0.0
        soonest = np.where(worked, busy + _waits(early_ready, busy, worked), early_ready) + breaks
        last = (
            np.where(worked, busy + _waits(late_ready, busy, worked)[:, -1:], late_ready) + breaks
        )
        early[:, i] = soonest.min(0), (soonest + days).min(0)
        late[:, i] = last.max(0), (last + days).max(0)
        since_first = breaks - breaks[first]
        most[i] = np.where(worked, busy + waits, ready_rise).max(0) + since_first
        least[i] = np.where(worked, busy.min(0) + since_first, early[0, i] - late[0, i, first])
        least[i, first] = 0.0
    return Bounds(idle, float(early[1].max()))


def _waits(ready: Floats, busy: Floats, worked: Mask) -> Floats:
    """For each unit, the days that a crew has not worked by the time it takes that unit up."""
    return np.maximum.accumulate(np.where(worked, ready - busy, -1e300), axis=1)
