"""Simulated annealing on the genes of a placement. The caller draws the random numbers."""

import math
from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.levelling.profile import Profile
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints, Mask
from rps.solvers.resources.placement import EARLY, Board, Genes, place

DRAWS = 8
"""The random numbers that one step takes."""
_MOST_BEHIND = 5


class Walk(NamedTuple):
    current: Genes
    trial: Genes
    best: Genes
    costs: Floats  # of the current genes and of the best
    current_start: Floats  # task x column
    best_start: Floats
    fits: Mask  # option
    group_of: Ints  # task
    marks: Ints  # 2 x group: room for moving a group
    pairs: float  # the share of steps that make two changes


@compiled
def anneal(
    net: Network, walk: Walk, board: Board, profile: Profile, heat: Floats, draws: Floats
) -> int:
    """Take a step at each temperature, and give the number of plans placed.

    While the costs are infinite, a step prices the genes given.
    """
    placed = 0
    for step in range(len(heat)):
        draw = draws[step]
        _copy(walk.current, walk.trial)
        # Some gains take two changes at once, such as a smaller crew in a gap that opens.
        changes = 0 if walk.costs[0] == np.inf else 2 if draw[6] < walk.pairs else 1
        for first in range(0, 3 * changes, 3):
            _change(net, walk, draw[first], draw[first + 1], draw[first + 2])
        known = _turns_alike(net, walk.current, walk.trial) if changes else 0
        if known == len(walk.trial.turns):
            continue
        placed += 1
        ceiling = walk.costs[0] - heat[step] * math.log(1.0 - draw[7])
        cost = place(net, walk.trial, board, profile, known, ceiling)
        if cost > ceiling:
            _copy_starts(walk.current_start, board.start)
            continue
        _copy(walk.trial, walk.current)
        _copy_starts(board.start, walk.current_start)
        walk.costs[0] = cost
        if cost < walk.costs[1]:
            _copy(walk.trial, walk.best)
            _copy_starts(board.start, walk.best_start)
            walk.costs[1] = cost
    return placed


@inner
def _turns_alike(net: Network, a: Genes, b: Genes) -> int:
    for turn in range(len(a.turns)):
        group = a.turns[turn]
        if group != b.turns[turn] or a.behind[group] != b.behind[group]:
            return turn
        for i in range(net.first_task[group], net.first_task[group + 1]):
            if a.choice[i] != b.choice[i] or a.patience[i] != b.patience[i]:
                return turn
    return len(a.turns)


@inner
def _copy_starts(source: Floats, target: Floats) -> None:
    for i in range(source.shape[0]):
        for j in range(source.shape[1]):
            target[i, j] = source[i, j]


@inner
def _copy(source: Genes, target: Genes) -> None:
    for i in range(len(source.choice)):
        target.choice[i], target.patience[i] = source.choice[i], source.patience[i]
    for group in range(len(source.turns)):
        target.turns[group], target.behind[group] = source.turns[group], source.behind[group]


@inner
def _change(net: Network, walk: Walk, kind: float, which: float, how: float) -> None:
    genes = walk.trial
    i, turn = int(which * len(genes.choice)), int(which * len(genes.turns))
    first, options = net.first_option[i], net.first_option[i + 1] - net.first_option[i]
    if kind < 0.3 and options > 1:
        choice = (genes.choice[i] + 1 + int(how * (options - 1))) % options
        while not walk.fits[first + choice]:
            choice = (choice + 1) % options
        genes.choice[i] = choice
    elif 0.3 <= kind < 0.45 and net.days.shape[1] > 1:
        longest = 0.0
        for j in range(net.days.shape[1]):
            longest += net.days[first + genes.choice[i], j]
        some = longest * (2.5 * (how - 0.4)) ** 2
        genes.patience[i] = 0.0 if how < 0.4 else EARLY if how > 0.9 else some
    elif 0.45 <= kind < 0.55 and net.days.shape[1] > 1:
        genes.behind[turn] = max(0, int(how * 2 * _MOST_BEHIND) - _MOST_BEHIND + 1)
    else:
        reach = (2 * how - 1) * abs(2 * how - 1) * min(len(genes.turns), 30)
        to = turn + int(reach) + (1 if how > 0.5 else -1)
        _move(net, walk, turn, min(max(to, 0), len(genes.turns) - 1))


@inner
def _move(net: Network, walk: Walk, turn: int, to: int) -> None:
    """Give a group another turn. Those that it would pass against their links go with it."""
    turns, carried, before = walk.trial.turns, walk.marks[0], walk.marks[1]
    for group in range(len(turns)):
        carried[group], before[group] = 0, turns[group]
    carried[turns[turn]], step = 1, 1 if to > turn else -1
    for at in range(turn, to + step, step):
        group = turns[at]
        links = net.first_link[net.first_task[group]], net.first_link[net.first_task[group + 1]]
        for link in range(links[0], links[1]):
            awaited = walk.group_of[net.predecessor[link]]
            if step > 0:
                carried[group] |= carried[awaited]
            else:
                carried[awaited] |= carried[group]
    free = turn
    for mark in range(2):
        for at in range(turn, to + step, step):
            if carried[before[at]] == mark:
                turns[free], free = before[at], free + step
