"""How the crews' arrivals follow from their margins on paper.

A crew's *margin* is the days by which it arrives later than the plan on paper could have it. Any
margins of 0 or more make a valid plan, which arrival days chosen freely would not.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import NOISE
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints, Mask

NOBODY = -1


class Arrivals(NamedTuple):
    """An entry for each crew."""

    day: Floats
    margin: Floats
    activity: Ints  # its first, numbered task by task, or NOBODY if it has no work
    leader: Ints  # the crew whose arrival its own moves with, or NOBODY
    in_turn: Ints  # the working crews, each after its leader, and then NOBODY


def read_arrivals(
    net: Network, choice: Ints, steady: Mask, start: Floats, finish: Floats
) -> Arrivals:
    """From the times on paper. `steady` marks the tasks whose crews may never wait there."""
    found = Arrivals(*np.zeros((2, net.crew_count)), *np.full((3, net.crew_count), NOBODY))
    _read(net, choice, steady, start, finish, found)
    return found


@compiled
def to_margins(leader: Ints, in_turn: Ints, slope: Floats) -> None:
    """Turn slopes in the arrivals into slopes in the margins, which move the followers too."""
    for n in range(len(in_turn) - 1, -1, -1):
        if in_turn[n] != NOBODY and leader[in_turn[n]] != NOBODY:
            slope[leader[in_turn[n]]] += slope[in_turn[n]]


@compiled
def _read(
    net: Network, choice: Ints, steady: Mask, start: Floats, finish: Floats, found: Arrivals
) -> None:
    # For each activity, and for each crew's latest one, the crew whose arrival it moves with.
    leader_of, latest = np.empty(start.shape, np.int64), np.empty(len(found.day), np.int64)
    arrived = 0
    for step in range(start.size):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option = net.first_option[i] + choice[i]
        ready, leader = _ready(net, start, finish, leader_of, i, j)
        if net.crew_of[option, j] != SKIPPED:
            crew, margin = net.first_crew[i] + net.crew_of[option, j], start[i, j] - ready
            is_first = found.activity[crew] == NOBODY
            if is_first:
                found.day[crew], found.activity[crew] = start[i, j], i * start.shape[1] + j
                found.in_turn[arrived], latest[crew] = crew, crew
                arrived += 1
            if is_first or (steady[i] and margin < found.margin[crew]):
                found.margin[crew], found.leader[crew] = max(margin, 0.0), leader
            elif margin < NOISE and not steady[i]:
                latest[crew] = leader
            leader = latest[crew]
        leader_of[i, j] = leader


@inner
def _ready(
    net: Network, start: Floats, finish: Floats, leader_of: Ints, i: int, j: int
) -> tuple[float, int]:
    """The first day that an activity's links allow, and the crew that this day moves with."""
    ready, leader, arc = net.not_before[i, j], NOBODY, net.arc_into[i, j]
    while arc != NO_ARC:
        link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
        p = net.predecessor[link]
        day = (finish[p, unit] if net.from_finish[link] else start[p, unit]) + net.lag[link]
        if net.to_finish[link]:
            day -= finish[i, j] - start[i, j]
        if day >= ready:
            ready, leader = day, leader_of[p, unit]
        arc = net.arcs[arc, 3]
    return ready + net.breaks[i, j], leader
