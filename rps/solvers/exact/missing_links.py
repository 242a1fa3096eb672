"""Which arcs a programme starts with, and which of the others a solution of it breaks."""

import numpy as np

from rps.engine.compiling import compiled
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints, Mask
from rps.model.tolerance import TOLERANCE
from rps.solvers.exact.formulation import Formulation


def first_links(net: Network) -> Mask:
    """Each link's first and last arc, and the arcs within loops, which set their pace."""
    link = net.arcs[:, 0]
    group = np.repeat(np.arange(len(net.is_loop)), np.diff(net.first_task))
    linked: Mask = (group[net.predecessor] == group[net.successor])[link]
    some = np.flatnonzero(np.diff(net.first_arc))
    linked[net.first_arc[some]] = linked[net.first_arc[some + 1] - 1] = True
    return linked


def likely_links(net: Network) -> Mask:
    """For each link and pair of options, the arc that binds if neither crew ever waits."""
    likely = np.zeros(len(net.arcs), bool)
    for link, (p, i) in enumerate(zip(net.predecessor, net.successor, strict=True)):
        own, theirs = net.linked_columns(link)
        if len(own):
            done, days = net.days[net.options(p)].cumsum(1)[:, theirs], net.days[net.options(i)]
            lead = done[:, None] - (days.cumsum(1) - days)[:, own]
            likely[net.first_arc[link] + lead.argmax(axis=2)] = True
    return likely


def missing_links(formulation: Formulation, values: Floats) -> Mask:
    """The worst broken arc of each link, in each stretch that a crew works without a wait.

    If a solution with whole choices has none, it extends to every activity at the same cost.
    """
    net = formulation.net
    days = np.add.reduceat(net.days * values[formulation.choice, None], net.first_option[:-1])
    options = net.first_option[:-1] + formulation.likeliest(values)
    start, duration = values[formulation.start], values[formulation.duration]
    excess, stretch = _excess(net, options, formulation.kept, days, start, duration)
    arcs = np.flatnonzero(excess > TOLERANCE)
    link, _, own, _ = net.arcs[arcs].T
    where = link.astype(np.int64) * (len(net.repeat) + 1) + stretch[net.successor[link], own] + 1
    worst_first = np.argsort(-excess[arcs], kind="stable")
    broken = np.zeros(len(net.arcs), bool)
    broken[arcs[worst_first[np.unique(where[worst_first], return_index=True)[1]]]] = True
    return broken


@compiled
def _excess(
    net: Network, options: Ints, kept: Mask, days: Floats, start: Floats, duration: float
) -> tuple[Floats, Ints]:
    """The days by which each arc is broken, and for each activity the end of its stretch."""
    latest, stretch = np.empty(start.shape), np.empty(start.shape, np.int64)
    needed, current = np.full(net.first_crew[-1], np.inf), np.full(net.first_crew[-1], -1)
    # The latest starts that leave the kept activities where they are.
    for step in range(len(net.sequence) - 1, -1, -1):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        if net.crew_of[options[i], j] == SKIPPED:
            latest[i, j], stretch[i, j] = start[i, j] if kept[i, j] else duration, j
        else:
            crew = net.first_crew[i] + net.crew_of[options[i], j]
            limit = needed[crew] - (days[i, j] + net.transfer[i]) * net.repeat[j]
            latest[i, j] = start[i, j] if kept[i, j] else limit
            if latest[i, j] < limit - TOLERANCE:
                current[crew] = j
            needed[crew], stretch[i, j] = latest[i, j] - net.breaks[i, j], current[crew]

    excess, free = np.empty(len(net.arcs)), np.full(net.first_crew[-1], -np.inf)
    for step in range(len(net.sequence)):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        if not kept[i, j]:
            start[i, j] = net.breaks[i, j]
        arc = net.arc_into[i, j]
        while arc != NO_ARC:
            link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
            p = net.predecessor[link]
            day = start[p, unit] + days[p, unit] * net.from_finish[link] + net.lag[link]
            day += net.breaks[i, j] - days[i, j] * net.to_finish[link]
            excess[arc] = day - latest[i, j]
            start[i, j] = max(start[i, j], min(day, latest[i, j]))
            arc = net.arcs[arc, 3]
        if net.crew_of[options[i], j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[options[i], j]
            start[i, j] = max(start[i, j], free[crew] + net.breaks[i, j])
            free[crew] = start[i, j] + (days[i, j] + net.transfer[i]) * net.repeat[j]
    return excess, stretch
