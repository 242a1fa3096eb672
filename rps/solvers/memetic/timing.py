"""The best timing for given options, as a small linear programme on HiGHS.

Its columns are each crew's first and last start, day 0, the end, and what is late. Each row says
that one column is at least a path's length after another. A pass over the network finds the paths
that a solution is too short for, and these are added until there are none.
"""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from rps.engine.compiling import compiled
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints
from rps.solvers.memetic.terrain import Paces

# Well above HiGHS's tolerance, so that no row is added twice.
_SHORT = 1e-6


def best_idle(
    net: Network, paces: Paces, choice: Ints, should_stop: Callable[[], bool]
) -> Floats | None:
    """Each crew's idle days in the cheapest schedule, or None if it was not found in time."""
    crews, sizes = net.crew_count, np.diff(net.first_crew)
    options = np.repeat(net.first_option[:-1] + choice, sizes)
    number = np.arange(crews) - np.repeat(net.first_crew[:-1], sizes)
    busy, rate = paces.busy[paces.first_entry[options] + number], net.idle_rate[options]
    origin, end, late = 2 * crews + np.arange(3)
    cost = np.concatenate([-rate, rate, [0.0, net.overhead, net.tardiness], net.milestone_rate])

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in ("output_flag", False), ("threads", 1), ("presolve", "off"):
        highs.setOptionValue(option, value)
    columns = np.arange(len(cost), dtype=np.int32)
    latest, under_way = np.where(columns == origin, 0.0, math.inf), net.crews_under_way(choice)
    latest[:crews][under_way] = _longest_paths(net, choice, np.zeros(len(cost)))[1][:crews][
        under_way
    ]
    highs.addVars(len(cost), np.zeros(len(cost)), latest)
    highs.changeColsCost(len(cost), columns, cost / (rate.max() or cost.max() or 1.0))

    def add(earlier: Ints, later: Ints, least: Floats, most: Floats | float = math.inf) -> None:
        entries = np.column_stack([earlier, later]).ravel().astype(np.int32)
        starts = np.arange(0, len(entries), 2, dtype=np.int32)
        signs = np.tile([-1.0, 1.0], len(least))
        highs.addRows(len(least), least, least * 0 + most, len(entries), starts, entries, signs)

    firsts, steady = np.arange(crews), np.repeat(net.continuous, sizes) & ~under_way
    add(firsts, crews + firsts, busy, np.where(steady, busy, math.inf))
    if math.isfinite(net.due):
        add(np.array([end]), np.array([late]), np.array([-net.due]))
    while not should_stop():
        highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        days = np.array(highs.getSolution().col_value)
        source, needed = _longest_paths(net, choice, days)
        short = np.flatnonzero((needed > days + _SHORT) & (source != columns))
        if not short.size:
            idle: Floats = np.maximum(days[crews:origin] - days[:crews] - busy, 0.0)
            return idle.round() if paces.step else idle
        add(source[short], short, needed[short] - days[source[short]])
    return None


@compiled
def _longest_paths(net: Network, choice: Ints, days: Floats) -> tuple[Ints, Floats]:
    """For each column, the day that its longest path needs, and the column where that begins."""
    crews = net.first_crew[-1]
    origin, end = 2 * crews, 2 * crews + 1
    source, needed = np.full(len(days), origin), np.zeros(len(days))
    start, begins = np.empty(net.breaks.shape), np.empty(net.breaks.shape, np.int64)
    free, started = np.zeros(crews), np.zeros(crews, np.bool_)
    for step in range(len(net.sequence)):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option = net.first_option[i] + choice[i]
        day, begin, arc = net.not_before[i, j], origin, net.arc_into[i, j]
        while arc != NO_ARC:
            link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
            p = net.predecessor[link]
            event = start[p, unit] + net.lag[link] - net.days[option, j] * net.to_finish[link]
            event += net.days[net.first_option[p] + choice[p], unit] * net.from_finish[link]
            if event > day:
                day, begin = event, begins[p, unit]
            arc = net.arcs[arc, 3]
        day += net.breaks[i, j]
        if net.crew_of[option, j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[option, j]
            if not started[crew]:
                source[crew], needed[crew], started[crew] = begin, day, True
                day, begin = days[crew], crew
            elif free[crew] + net.breaks[i, j] >= day:
                day, begin = free[crew] + net.breaks[i, j], source[crews + crew]
            source[crews + crew], needed[crews + crew] = begin, day
            free[crew] = day + (net.days[option, j] + net.transfer[i]) * net.repeat[j]
        start[i, j], begins[i, j] = day, begin
        if day + net.days[option, j] > needed[end]:
            source[end], needed[end] = begin, day + net.days[option, j]
    for m in range(len(net.milestone_due)):
        i, j = net.milestones[m, 0], net.milestones[m, 1]
        finish = start[i, j] + net.days[net.first_option[i] + choice[i], j]
        source[end + 2 + m], needed[end + 2 + m] = begins[i, j], finish - net.milestone_due[m]
    return source, needed
