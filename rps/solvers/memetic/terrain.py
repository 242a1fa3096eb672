"""What the annealer looks up about a network: paces, successors, and the dates that cost money."""

from typing import NamedTuple

import numpy as np

from rps.engine.network import Network, whole_days
from rps.model.arrays import Floats, Ints

# Each watched milestone needs longest paths of its own. The others are only kept from slipping.
_WATCHED = 6


class Paces(NamedTuple):
    """A crew's pace is the days from its first start to its last, for each unit in between."""

    first_entry: Ints  # option -> entry; it has one for each crew of its task
    busy: Floats  # entry -> those days if the crew never waits
    reach: Floats  # entry -> the units from its first to its last, or 0 if it has fewer than two
    first_out: Ints  # task -> place in `out`
    out: Ints  # the links by predecessor
    successor: Ints  # link -> task
    step: float  # idle days are multiples of this, unless it is 0
    under_way: int  # the number of groups up to the last one that has started


class Targets(NamedTuple):
    """Target 0 is the project's end. Each other is the worst overrun of some milestones."""

    first_milestone: Ints  # task -> milestone
    target: Ints  # milestone -> target
    deadline: Floats  # milestone
    rate: Floats  # target -> the cost of a day's overrun


def paces_of(net: Network) -> Paces:
    crews = np.repeat(np.diff(net.first_crew), np.diff(net.first_option))
    first_entry = np.cumsum([0, *crews])
    busy, reach = np.zeros((2, first_entry[-1]))
    for i in range(len(net.order)):
        for options, routes in net.layouts(i):
            for crew, route in enumerate(routes):
                days = net.busy(i, options, route)
                busy[first_entry[options] + crew] = days[:, -1] - days[:, 0]
                reach[first_entry[options] + crew] = net.repeat[route[:-1]].sum() * len(routes)
    out = np.argsort(net.predecessor, kind="stable")
    first_out = np.searchsorted(net.predecessor[out], np.arange(len(net.order) + 1))
    last_started = np.flatnonzero(net.started.any(axis=1)).max(initial=-1)
    under_way = int(np.searchsorted(net.first_task, last_started, side="right"))
    step = float(whole_days(net))
    return Paces(first_entry, busy, reach, first_out, out, net.successor, step, under_way)


def targets_of(net: Network, finish: Floats) -> Targets:
    """The milestones nearest to being late, given a schedule's finishes, get a target each."""
    tasks, columns = net.milestones.T
    late = finish[tasks, columns] - net.milestone_due
    urgent = np.argsort(-np.where(late > 0, late * net.milestone_rate, late), kind="stable")
    target = np.minimum(np.argsort(urgent), _WATCHED) + 1
    deadline = net.milestone_due + np.maximum(late, 0) * (target > _WATCHED)
    rate = np.zeros(target.max(initial=0) + 1)
    np.maximum.at(rate, target, net.milestone_rate)
    return Targets(np.searchsorted(tasks, np.arange(len(net.order) + 1)), target, deadline, rate)
