"""Longest paths around a run of tasks, from which a change to the run is priced.

Here a crew's allowed idle days always limit its span, in loops too. The limit is an arc back from
its last activity to its first. A `tail` is the longest path from an activity's start to a target,
less the target's deadline. It does not depend on the tasks before the activity.
"""

import numpy as np

from rps.engine.compiling import inner
from rps.engine.kernel import NOISE, Pass, place_loop, place_task
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints
from rps.solvers.memetic.terrain import Paces, Targets

# A loop whose limits are not met by then is taken not to allow them.
_ROUNDS = 6


@inner
def place(net: Network, choice: Ints, allowed: Floats, times: Pass, group: int) -> float:
    """Schedule a group as early as its limits allow, and give its last finish.

    `allowed` becomes the idle days that its crews really have.
    """
    low, high = net.first_task[group], net.first_task[group + 1]
    crews = range(net.first_crew[low], net.first_crew[high])
    for crew in crews:
        times.delay[crew] = times.hold[crew] = 0.0
    last = 0.0
    if not net.is_loop[group]:
        last = place_task(net, choice, allowed, times, low)
    for attempt in range(2 * _ROUNDS if net.is_loop[group] else 0):
        last, held = place_loop(net, choice, times, low, high), False
        for i in range(low, high):
            for crew in range(net.first_crew[i], net.first_crew[i + 1]):
                excess = times.idle[crew] - allowed[crew]
                if excess > NOISE and not net.started[i, times.first_column[crew]]:
                    times.hold[crew] = times.start[i, times.first_column[crew]] + excess
                    held = True
                times.delay[crew] = 0.0
        if not held:
            break
        if attempt == _ROUNDS - 1:  # Begin again, with limits that this schedule shows can be met.
            for crew in crews:
                allowed[crew], times.hold[crew] = max(allowed[crew], times.idle[crew]), 0.0
    for crew in crews:
        allowed[crew] = times.idle[crew]
    return last


@inner
def own_overrun(net: Network, targets: Targets, times: Pass, i: int, target: int) -> float:
    """The worst overrun of a task's own milestones."""
    worst = -np.inf
    for m in range(targets.first_milestone[i], targets.first_milestone[i + 1]):
        if targets.target[m] == target:
            worst = max(worst, times.finish[i, net.milestones[m, 1]] - targets.deadline[m])
    return worst


@inner
def overrun_by(
    net: Network, paces: Paces, choice: Ints, times: Pass, tail: Floats, link: int
) -> float:
    """The worst overrun of a path that takes a link."""
    i = paces.successor[link]
    events = (times.finish if net.from_finish[link] else times.start)[net.predecessor[link]]
    days, breaks, tails = net.days[net.first_option[i] + choice[i]], net.breaks[i], tail[i]
    worst, to_finish = -np.inf, net.to_finish[link]
    for arc in range(np.uintp(net.first_arc[link]), np.uintp(net.first_arc[link + 1])):
        j = np.uintp(net.arcs[arc, 2])
        day = events[np.uintp(net.arcs[arc, 1])] + breaks[j] + tails[j]
        worst = max(worst, day - days[j] if to_finish else day)
    return float(worst + net.lag[link])


@inner
def find_tails(
    net: Network,
    paces: Paces,
    targets: Targets,
    choice: Ints,
    allowed: Floats,
    tails: Floats,
    after: Floats,
    group: int,
) -> None:
    """Fill in a group's tails, for every target, from those after it. `after` is scratch."""
    low, high = net.first_task[group], net.first_task[group + 1]
    for target in range(len(tails)):
        tail = tails[target]
        for i in range(low, high):
            days = net.days[net.first_option[i] + choice[i]]
            for j in range(len(days)):
                tail[i, j] = -np.inf if target else days[j]
            for m in range(targets.first_milestone[i], targets.first_milestone[i + 1]):
                if targets.target[m] == target:
                    j = net.milestones[m, 1]
                    tail[i, j] = days[j] - targets.deadline[m]
            for link in paces.out[paces.first_out[i] : paces.first_out[i + 1]]:
                if paces.successor[link] >= high:
                    for arc in range(net.first_arc[link], net.first_arc[link + 1]):
                        _pull(net, choice, tail, paces.successor[link], arc)
        crews = net.first_crew[high] - net.first_crew[low]
        for _ in range(crews + 1 if net.is_loop[group] else 1):
            if net.is_loop[group]:
                _back_through_loop(net, choice, tail, after, low, high)
            raised = False
            for i in range(low, high):
                raised |= _back_along_routes(net, paces, choice, allowed, tail, i)
            if not raised:
                break


@inner
def _pull(net: Network, choice: Ints, tail: Floats, i: int, arc: int) -> None:
    """Lengthen a predecessor's tail by way of an arc into task i."""
    link, unit, j = np.uintp(net.arcs[arc, 0]), np.uintp(net.arcs[arc, 1]), net.arcs[arc, 2]
    p = np.uintp(net.predecessor[link])
    days = tail[i, np.uintp(j)] + net.breaks[i, np.uintp(j)] + net.lag[link]
    if net.to_finish[link]:
        days -= net.days[net.first_option[i] + choice[i], j]
    if net.from_finish[link]:
        days += net.days[np.uintp(net.first_option[p] + choice[p]), unit]
    tail[p, unit] = max(tail[p, unit], days)


@inner
def _back_through_loop(
    net: Network, choice: Ints, tail: Floats, after: Floats, low: int, high: int
) -> None:
    columns = tail.shape[1]
    for crew in range(net.first_crew[low], net.first_crew[high]):
        after[crew] = -np.inf
    for step in range(high * columns - 1, low * columns - 1, -1):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option = net.first_option[i] + choice[i]
        if net.crew_of[option, j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[option, j]
            tail[i, j] = max(tail[i, j], after[crew] + net.days[option, j] + net.transfer[i])
            after[crew] = tail[i, j] + net.breaks[i, j]
        arc = net.arc_into[i, j]
        while arc != NO_ARC:
            if net.predecessor[net.arcs[arc, 0]] >= low:
                _pull(net, choice, tail, i, arc)
            arc = net.arcs[arc, 3]


@inner
def _back_along_routes(
    net: Network, paces: Paces, choice: Ints, allowed: Floats, tail: Floats, i: int
) -> bool:
    """Follow a task's routes and the arcs of its limits. Say whether a limit lengthened a tail."""
    option, raised = net.first_option[i] + choice[i], False
    days, breaks, tails = net.days[option], net.breaks[i], tail[i]
    for crew in range(net.first_crew[i + 1] - net.first_crew[i]):
        route = net.first_route[option] + crew
        stops = net.stops[net.first_stop[route] : net.first_stop[route + 1]]
        for again in range(2 if len(stops) > 1 else 0):
            after = -np.inf
            for stop in stops[::-1]:
                j = np.uintp(stop)
                after = max(tails[j], after + (days[j] + net.transfer[i]) * net.repeat[j])
                tails[j] = after
                after += breaks[j]
            span = paces.busy[paces.first_entry[option] + crew] + allowed[net.first_crew[i] + crew]
            binds = tails[stops[0]] - span > tails[stops[-1]] + NOISE
            if again or not binds or net.started[i, stops[0]]:
                break
            tails[stops[-1]], raised = tails[stops[0]] - span, True
    return raised
