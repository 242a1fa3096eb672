"""Simulated annealing in sweeps from the first task to the last, compiled.

At each group, runs of groups that begin there are changed. All before a run is scheduled, and all
after it has its tails, so pricing a change takes no more than scheduling the run. A crew that has
started cannot give way, so its idle days change too: such tasks are scheduled with every run.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import Pass
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints
from rps.solvers.memetic.moves import LONGEST_RUN, propose, run_length
from rps.solvers.memetic.paths import find_tails, overrun_by, own_overrun, place
from rps.solvers.memetic.terrain import Paces, Targets


class Scratch(NamedTuple):
    times: Pass
    tails: Floats  # target x task x column
    unled: Floats  # target x group -> the worst overrun of a path that begins in it or after it
    passing: Floats  # target x run length -> the worst overrun of a path that avoids the run
    behind: Floats  # target -> the worst overrun among the groups that are done
    open_links: Ints  # the links from groups that are done to others, and last their number
    choice: Ints  # a changed copy of the plan
    allowed: Floats


def scratch_for(net: Network, targets: int) -> Scratch:
    shape, crews = net.breaks.shape, net.crew_count
    by_activity, by_crew = np.zeros((3, *shape)), np.zeros((4, crews))
    return Scratch(
        Pass._make([*by_activity, *by_crew, np.zeros(crews, np.int64)]),
        np.empty((targets, *shape)),
        np.full((targets, len(net.is_loop) + 1), -np.inf),
        np.empty((targets, len(net.is_loop) + 1)),
        np.empty(targets),
        np.empty(len(net.lag) + 1, np.int64),
        np.empty(shape[0], np.int64),
        np.empty(crews),
    )


@compiled
def sweep(
    net: Network,
    paces: Paces,
    targets: Targets,
    work: Scratch,
    choice: Ints,
    allowed: Floats,
    temperature: float,
    draws: Floats,
) -> float:
    """Improve a plan in place, and give its cost without the milestones'.

    `draws` is group x move x draw. The plan's schedule is left in `work.times`.
    """
    groups = len(net.is_loop)
    _copy(net, choice, allowed, work.choice, work.allowed, 0, len(choice))
    _renew_tails(net, paces, targets, work, 0, groups if draws.size else 0)
    for target in range(len(work.behind)):
        work.behind[target] = -np.inf
    work.open_links[-1], total = 0, 0.0
    for group in range(groups):
        low, cost = net.first_task[group], np.inf
        stale = True
        # Move -1 changes nothing, and so prices the plan as it stands.
        for move in range(-1 if draws.size else 0, draws.shape[1]):
            if stale:
                _find_passing(net, paces, work, group)
            length = 1 if move < 0 else run_length(draws[group, move], groups - group)
            high = net.first_task[group + length]
            if move >= 0:
                propose(net, paces, work.choice, work.allowed, low, high, draws[group, move])
                if _same(net, choice, allowed, work, low, high):
                    stale = False
                    continue
            length = max(length, paces.under_way - group)
            high = net.first_task[group + length]
            lateness = _lateness(net, paces, targets, work, group, length)
            rise = lateness - cost + _crew_cost(net, work.choice, work.allowed, low, high)
            rise -= _crew_cost(net, choice, allowed, low, high)
            accepted = move < 0 or rise <= -temperature * np.log(1 - draws[group, move, -1])
            stale = accepted and length > 1
            if accepted:
                cost = lateness
                _copy(net, work.choice, work.allowed, choice, allowed, low, high)
                _renew_tails(net, paces, targets, work, group + 1, group + length)
            else:
                _copy(net, choice, allowed, work.choice, work.allowed, low, high)
        total += _close(net, paces, targets, work, group)
        _copy(net, work.choice, work.allowed, choice, allowed, low, net.first_task[group + 1])
    return total + _price(net, targets, 0, work.behind[0])


@inner
def _lateness(
    net: Network, paces: Paces, targets: Targets, work: Scratch, group: int, length: int
) -> float:
    """Schedule a run of the changed plan, and give what all the targets then cost."""
    low, high, last = net.first_task[group], net.first_task[group + length], 0.0
    for placed in range(group, group + length):
        last = max(last, place(net, work.choice, work.allowed, work.times, placed))
    cost = 0.0
    for target in range(len(work.tails)):
        worst = max(work.passing[target, length], -np.inf if target else last)
        for i in range(low, high):
            worst = max(worst, own_overrun(net, targets, work.times, i, target))
        for link in paces.out[paces.first_out[low] : paces.first_out[high]]:
            if paces.successor[link] >= high:
                tail = work.tails[target]
                worst = max(worst, overrun_by(net, paces, work.choice, work.times, tail, link))
        cost += _price(net, targets, target, worst)
    return cost


@inner
def _price(net: Network, targets: Targets, target: int, overrun: float) -> float:
    if target:
        return float(max(overrun, 0.0) * targets.rate[target])
    return max(overrun - net.due, 0.0) * net.tardiness + overrun * net.overhead


@inner
def _close(net: Network, paces: Paces, targets: Targets, work: Scratch, group: int) -> float:
    """Schedule a group for good, and give what its crews cost."""
    low, high = net.first_task[group], net.first_task[group + 1]
    work.behind[0] = max(work.behind[0], place(net, work.choice, work.allowed, work.times, group))
    for target in range(1, len(work.behind)):
        for i in range(low, high):
            overrun = own_overrun(net, targets, work.times, i, target)
            work.behind[target] = max(work.behind[target], overrun)
    count = 0
    for links in (
        work.open_links[: work.open_links[-1]],
        paces.out[paces.first_out[low] : paces.first_out[high]],
    ):
        for link in links:
            if paces.successor[link] >= high:
                work.open_links[count] = link
                count += 1
    work.open_links[-1] = count
    return _crew_cost(net, work.choice, work.allowed, low, high)


@inner
def _find_passing(net: Network, paces: Paces, work: Scratch, group: int) -> None:
    shortest = max(1, paces.under_way - group)
    lengths = range(shortest, max(shortest, min(LONGEST_RUN, len(net.is_loop) - group)) + 1)
    for target in range(len(work.tails)):
        passing = work.passing[target]
        for length in lengths:
            passing[length] = max(work.behind[target], work.unled[target, group + length])
        for link in work.open_links[: work.open_links[-1]]:
            if paces.successor[link] >= net.first_task[group + 1]:
                overrun = overrun_by(net, paces, work.choice, work.times, work.tails[target], link)
                for length in lengths:
                    if paces.successor[link] >= net.first_task[group + length]:
                        passing[length] = max(passing[length], overrun)


@inner
def _renew_tails(
    net: Network, paces: Paces, targets: Targets, work: Scratch, first: int, end: int
) -> None:
    for group in range(end - 1, first - 1, -1):
        choice, allowed = work.choice, work.allowed
        find_tails(net, paces, targets, choice, allowed, work.tails, work.times.free, group)
        for target in range(len(work.tails)):
            worst = work.unled[target, group + 1]
            for i in range(net.first_task[group], net.first_task[group + 1]):
                for j in range(net.breaks.shape[1]):
                    day = net.not_before[i, j] + net.breaks[i, j]
                    worst = max(worst, day + work.tails[target, i, j])
            work.unled[target, group] = worst


@inner
def _crew_cost(net: Network, choice: Ints, idle: Floats, low: int, high: int) -> float:
    cost = 0.0
    for i in range(low, high):
        option = net.first_option[i] + choice[i]
        cost += net.work_cost[option] + net.fixed_cost[option]
        for crew in range(net.first_crew[i], net.first_crew[i + 1]):
            cost += idle[crew] * net.idle_rate[option]
    return cost


@inner
def _same(net: Network, choice: Ints, allowed: Floats, work: Scratch, low: int, high: int) -> bool:
    same = True
    for i in range(low, high):
        same &= choice[i] == work.choice[i]
    for crew in range(net.first_crew[low], net.first_crew[high]):
        same &= allowed[crew] == work.allowed[crew]
    return same


@inner
def _copy(
    net: Network,
    choice: Ints,
    allowed: Floats,
    to_choice: Ints,
    to_allowed: Floats,
    low: int,
    high: int,
) -> None:
    for i in range(low, high):
        to_choice[i] = choice[i]
    for crew in range(net.first_crew[low], net.first_crew[high]):
        to_allowed[crew] = allowed[crew]
