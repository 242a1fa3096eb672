"""Laying a network out anew for another order of units, in place and compiled.

It gives what the expansion would, some thousand times sooner. Only `sequence` outside loops, which
no forward pass reads, is left as it was.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.expansion import full_network, network_links
from rps.engine.network import NO_ARC, Network
from rps.model.arrays import Floats, Ints, Mask
from rps.model.project import Project
from rps.model.routes import listed_orders

NO_UNIT = -1
# The lag of an arc that the present order does not have.
ABSENT = -1e18
_NEW, _OPEN, _DONE = 0, 1, 2


class Pattern(NamedTuple):
    """What in a network follows the order of units, and what stays with a unit."""

    heading: Ints  # task -> 1 with the order, -1 against it, or 0 along units that it lists
    worked: Mask  # task x unit
    learning: Floats  # task x a crew's stop -> the share of the days that is left
    crews: Ints  # option -> how many work
    plain_days: Floats  # option x unit, before learning
    work_rate: Floats  # option -> what a day of work adds to `work_cost`
    transfer_cost: Floats  # option -> the rest of its `work_cost`
    ahead: Ints  # link -> how far along the order it looks
    to_unit: Ints  # link -> the only unit that it holds back, or NO_UNIT
    lag: Floats  # link
    before: Ints  # task x unit -> the unit before it in the task's order, or NO_UNIT
    visits: Ints  # 2 x activity: scratch for sorting a loop


def reorderable(project: Project) -> tuple[Network, Pattern]:
    """A network in the listed order that is the caller's to change, and its pattern."""
    net, units = full_network(project), project.units
    tasks = [project.tasks[i] for i in net.order]
    links = [link for _, link in network_links(tasks)]
    before = np.full(net.breaks.shape, NO_UNIT)
    for i, task in enumerate(tasks):
        for chain in listed_orders(task.units, units):
            before[i, chain[1:]] = chain[:-1]
    plain = [replace(task, learning=1.0) for task in tasks]
    work_rate = net.idle_rate * (project.objective == "total")
    pattern = Pattern(
        heading=np.array([{None: 1, "reverse": -1}.get(task.units, 0) for task in tasks]),
        worked=net.worked,
        learning=np.array([np.arange(1, units + 1) ** math.log2(t.learning) for t in tasks]),
        crews=net.crew_of.max(axis=1).astype(np.int64) + 1,
        plain_days=np.array([t.days(k + 1, units) for t in plain for k in range(len(t.crews))]),
        work_rate=work_rate,
        transfer_cost=net.work_cost - work_rate * net.days.sum(axis=1),
        ahead=np.array([link.units_ahead for link in links], np.int64),
        to_unit=np.array([(link.to_unit or 0) - 1 for link in links], np.int64),
        lag=net.lag.copy(),
        before=before,
        visits=np.empty((2, net.breaks.size), np.int64),
    )
    # A link to one unit that looks back has no arc while that unit is among the first.
    lacking = np.flatnonzero((np.diff(net.first_arc) == 0) & (pattern.to_unit != NO_UNIT))
    spare = np.zeros((len(lacking), 4), np.int32)
    spare[:, 0] = lacking
    net = net._replace(
        arcs=np.insert(net.arcs, net.first_arc[lacking], spare, axis=0),
        first_arc=net.first_arc + np.searchsorted(lacking, np.arange(len(net.first_arc))),
    )
    for i in range(len(tasks)):
        _chain_arcs(net, i)
    reorder(net, pattern, np.arange(units))
    return net, pattern


def unit_kinds(net: Network, pattern: Pattern) -> Ints:
    """For each unit, the first of those with which it can change places to no effect."""
    named = pattern.worked[pattern.heading == 0].any(axis=0)
    named |= (pattern.before[pattern.heading == 0] != NO_UNIT).any(axis=0)
    listed = pattern.before[pattern.heading == 0]
    named[listed[listed != NO_UNIT]] = True
    named[net.milestones[:, 1]] = named[pattern.to_unit[pattern.to_unit != NO_UNIT]] = True
    link, theirs, own, _ = net.arcs.T
    named[theirs[(pattern.ahead[link] == 0) & (theirs != own)]] = True
    marks = named * np.arange(1, len(named) + 1)
    traits = np.vstack([pattern.plain_days, net.breaks, net.not_before, marks]).T.copy()
    first: dict[bytes, int] = {}
    return np.array([first.setdefault(row.tobytes(), unit) for unit, row in enumerate(traits)])


@compiled
def reorder(net: Network, pattern: Pattern, order: Ints) -> bool:
    """Lay out every option. False if the order closes a cycle of activities."""
    return lay_out(net, pattern, order, order[:0])


@inner
def lay_out(net: Network, pattern: Pattern, order: Ints, choice: Ints) -> bool:
    """Like `reorder`, but only for the options in `choice`, unless that is empty."""
    for i in range(len(pattern.heading)):
        low, high = net.first_option[i], net.first_option[i + 1]
        if len(choice):
            low, high = low + choice[i], low + choice[i] + 1
        for option in range(low, high if pattern.heading[i] else low):
            _lay_routes(net, pattern, order, i, option)
        moved = False
        for link in range(net.first_link[i], net.first_link[i + 1]):
            if pattern.ahead[link]:
                _lay_arcs(net, pattern, order, link)
                moved = True
        if moved:
            _chain_arcs(net, i)
    for group in range(len(net.is_loop)):
        low, high = net.first_task[group], net.first_task[group + 1]
        if net.is_loop[group] and not _sort_loop(net, pattern, order, low, high):
            return False
    return True


@inner
def _lay_routes(net: Network, pattern: Pattern, order: Ints, i: int, option: int) -> None:
    route, crews, last = net.first_route[option], pattern.crews[option], len(order) - 1
    worked, learns, forward = pattern.worked[i], pattern.learning[i, -1] < 1, pattern.heading[i] > 0
    if crews == 1 and not learns:
        stop = np.uintp(net.first_stop[route])
        for place in range(last + 1):
            unit = np.uintp(order[np.uintp(place if forward else last - place)])
            if worked[unit]:
                net.stops[stop] = unit
                stop += np.uintp(1)
        return
    crew, turn, days = 0, 0, 0.0
    for place in range(last + 1):
        unit = order[place if forward else last - place]
        if worked[unit]:
            net.stops[net.first_stop[route + crew] + turn], net.crew_of[option, unit] = unit, crew
            net.days[option, unit] = pattern.plain_days[option, unit] * pattern.learning[i, turn]
            days += net.days[option, unit]
            crew, turn = (crew + 1, turn) if crew + 1 < crews else (0, turn + 1)
    net.work_cost[option] = pattern.transfer_cost[option] + pattern.work_rate[option] * days


@inner
def _lay_arcs(net: Network, pattern: Pattern, order: Ints, link: int) -> None:
    arc, ahead, only = net.first_arc[link], pattern.ahead[link], pattern.to_unit[link]
    for place in range(len(order)):
        exists = place + ahead >= 0
        if order[place] == only or (exists and only == NO_UNIT):
            net.arcs[arc, 1] = order[min(max(place + ahead, 0), len(order) - 1)]
            net.arcs[arc, 2] = order[place]
            net.lag[link] = pattern.lag[link] if exists else ABSENT
            arc += 1


@compiled
def _chain_arcs(net: Network, i: int) -> None:
    for unit in range(net.arc_into.shape[1]):
        net.arc_into[i, unit] = NO_ARC
    for arc in range(net.first_arc[net.first_link[i]], net.first_arc[net.first_link[i + 1]]):
        if net.lag[net.arcs[arc, 0]] != ABSENT:
            net.arcs[arc, 3] = net.arc_into[i, net.arcs[arc, 2]]
            net.arc_into[i, net.arcs[arc, 2]] = arc


@inner
def _sort_loop(net: Network, pattern: Pattern, order: Ints, low: int, high: int) -> bool:
    """Fill in a loop's `sequence`, depth first. False at a cycle."""
    units, state, path = len(order), pattern.visits[0], pattern.visits[1]
    for i in range(low, high):
        for place in range(units):
            state[i * units + place] = _NEW
            if pattern.heading[i]:
                other = place - pattern.heading[i]
                pattern.before[i, order[place]] = order[other] if 0 <= other < units else NO_UNIT
    step = low * units
    for unit in order:
        for task in range(low, high):
            i, j, depth = task, unit, 0
            while state[i * units + j] != _DONE:
                state[i * units + j] = _OPEN
                waiting = _first_undone(net, pattern, low, i, j)
                if waiting < 0:
                    state[i * units + j] = _DONE
                    net.sequence[step, 0], net.sequence[step, 1] = i, j
                    step += 1
                    if depth:
                        depth -= 1
                        i, j = path[depth] // units, path[depth] % units
                elif state[waiting] == _OPEN:
                    return False
                else:
                    path[depth] = i * units + j
                    i, j, depth = waiting // units, waiting % units, depth + 1
    return True


@inner
def _first_undone(net: Network, pattern: Pattern, low: int, i: int, j: int) -> int:
    """An activity of the loop that this one waits for and that is not yet sorted, or -1."""
    units, state, arc = net.breaks.shape[1], pattern.visits[0], net.arc_into[i, j]
    if pattern.before[i, j] != NO_UNIT and state[i * units + pattern.before[i, j]] != _DONE:
        return int(i * units + pattern.before[i, j])
    while arc != NO_ARC:
        p = net.predecessor[net.arcs[arc, 0]]
        if p >= low and state[p * units + net.arcs[arc, 1]] != _DONE:
            return int(p * units + net.arcs[arc, 1])
        arc = net.arcs[arc, 3]
    return -1
