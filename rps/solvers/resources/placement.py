"""Turning genes into a schedule that keeps the limits, one group of tasks after another. Compiled.

A crew is placed with its whole route, because its cost lies in the waits along that route. It
takes the first days on which it fits, and its earlier units then move up towards its last.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import inner
from rps.engine.kernel import NOISE
from rps.engine.levelling.profile import Profile, book, clear, earliest_fit, latest_fit
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints

EARLY = np.inf
"""The patience of a crew that starts every unit as soon as it can."""
_MOST_TRIES = 100_000


class Genes(NamedTuple):
    choice: Ints  # task -> option, from 0
    turns: Ints  # the groups in the order of placing, each after those that it waits for
    patience: Floats  # task -> the idle days that a crew accepts rather than finish later
    behind: Ints  # group -> k, to start after the k-th last finish of the groups so far, or 0


class Board(NamedTuple):
    """The data of a placement, and the room in which it works."""

    demand: Floats  # option x resource
    started: Ints  # the activities under way that hold resources
    held: Floats  # each of those x resource
    overtaking: bool  # whether an activity may start before one that it is linked to
    start: Floats  # task x column
    ready: Floats  # task x column
    ends: Floats  # the finishes of the groups placed so far, from the last
    edge: Floats  # crew -> the day that bounds its next unit to be placed


@inner
def place(
    net: Network, genes: Genes, board: Board, profile: Profile, known: int, ceiling: float
) -> float:
    """Fill in `board.start`, and give the cost. It gives up once that is above `ceiling`.

    The starts of the first `known` turns are on the board already.
    """
    clear(profile)
    cost = duration = 0.0
    for k in range(len(board.started)):
        i, j = divmod(board.started[k], board.start.shape[1])
        book(profile, net.not_before[i, j], net.days[net.first_option[i], j], board.held[k], 1.0)
    for i in range(len(genes.choice)):
        option = net.first_option[i] + genes.choice[i]
        cost += net.work_cost[option] + net.fixed_cost[option]
    for turn in range(len(genes.turns)):
        group = genes.turns[turn]
        low, high = net.first_task[group], net.first_task[group + 1]
        hold = board.ends[genes.behind[group] - 1] if 0 < genes.behind[group] <= turn else 0.0
        if turn < known:
            _book_again(net, genes, board, profile, low, high)
        elif net.is_loop[group]:
            _place_loop(net, genes, board, profile, low, high, hold)
        else:
            _place_task(net, genes, board, profile, low, hold)
        end = 0.0
        for i in range(low, high):
            option = net.first_option[i] + genes.choice[i]
            for j in range(board.start.shape[1]):
                end = max(end, board.start[i, j] + net.days[option, j])
            for crew in range(net.first_crew[i + 1] - net.first_crew[i]):
                cost += net.idle_rate[option] * _idle(net, board, i, option, crew)
        at = turn
        while at and board.ends[at - 1] < end:
            board.ends[at], at = board.ends[at - 1], at - 1
        board.ends[at], duration = end, max(duration, end)
        if cost + _price_of(net, duration) > ceiling:
            return np.inf
    for m in range(len(net.milestone_due)):
        i, j = net.milestones[m, 0], net.milestones[m, 1]
        finish = board.start[i, j] + net.days[net.first_option[i] + genes.choice[i], j]
        cost += max(0.0, finish - net.milestone_due[m] - NOISE) * net.milestone_rate[m]
    return cost + _price_of(net, duration)


@inner
def _book_again(
    net: Network, genes: Genes, board: Board, profile: Profile, low: int, high: int
) -> None:
    for i in range(low, high):
        option = net.first_option[i] + genes.choice[i]
        for j in range(board.start.shape[1]):
            if net.crew_of[option, j] != SKIPPED and not net.started[i, j]:
                book(profile, board.start[i, j], net.days[option, j], board.demand[option], 1.0)


@inner
def _price_of(net: Network, duration: float) -> float:
    late = duration - net.due
    return duration * net.overhead + (late * net.tardiness if late > NOISE else 0.0)


@inner
def _idle(net: Network, board: Board, i: int, option: int, crew: int) -> float:
    route, idle = net.first_route[option] + crew, 0.0
    stops = net.stops[net.first_stop[route] : net.first_stop[route + 1]]
    for k in range(1, len(stops)):
        free = board.start[i, stops[k - 1]] + net.days[option, stops[k - 1]] + net.transfer[i]
        idle += board.start[i, stops[k]] - net.breaks[i, stops[k]] - free
    return idle if idle > NOISE else 0.0


@inner
def _gap(net: Network, genes: Genes, board: Board, i: int, j: int, arc: int) -> float:
    """The days from the start of an arc's tail to that of its head, activity (i, j)."""
    link = net.arcs[arc, 0]
    p, gap = net.predecessor[link], net.lag[link] + net.breaks[i, j]
    if net.from_finish[link]:
        gap += net.days[net.first_option[p] + genes.choice[p], net.arcs[arc, 1]]
    if net.to_finish[link]:
        gap -= net.days[net.first_option[i] + genes.choice[i], j]
    return float(gap if board.overtaking or gap > 0 else 0.0)


@inner
def _ready(net: Network, genes: Genes, board: Board, i: int, j: int) -> float:
    day, arc = net.not_before[i, j] + net.breaks[i, j], net.arc_into[i, j]
    while arc != NO_ARC:
        tail = board.start[net.predecessor[net.arcs[arc, 0]], net.arcs[arc, 1]]
        day, arc = max(day, tail + _gap(net, genes, board, i, j, arc)), net.arcs[arc, 3]
    return float(day)


@inner
def _place_task(
    net: Network, genes: Genes, board: Board, profile: Profile, i: int, hold: float
) -> None:
    option, start, ready = net.first_option[i] + genes.choice[i], board.start[i], board.ready[i]
    days, demand = net.days[option], board.demand[option]
    patience = 0.0 if net.continuous[i] else genes.patience[i]
    for j in range(len(start)):
        start[j] = ready[j] = _ready(net, genes, board, i, j)
    for crew in range(net.first_crew[i + 1] - net.first_crew[i]):
        route, first = net.first_route[option] + crew, hold
        stops = net.stops[net.first_stop[route] : net.first_stop[route + 1]]
        facts = 1 if len(stops) and net.started[i, stops[0]] else 0
        for attempt in range(_MOST_TRIES if len(stops) else 0):
            free = ready[stops[0]] + days[stops[0]] + net.transfer[i] if facts else 0.0
            for j in stops[facts:]:
                day = max(ready[j], first, free + net.breaks[i, j])
                start[j] = earliest_fit(profile, day, days[j], demand)
                free = start[j] + days[j] + net.transfer[i]
            excess = _idle(net, board, i, option, crew) - patience
            if excess <= NOISE or facts:
                break
            # No start before this one leaves so few idle days.
            first = start[stops[0]] + excess
            if attempt == _MOST_TRIES - 2:  # Rounding has kept it from settling.
                first = max(first, profile.steps[profile.size[0] - 2, 0])
        for k in range(len(stops) - 2 if patience < EARLY else -1, facts - 1, -1):
            j, after = stops[k], stops[k + 1]
            day = start[after] - net.breaks[i, after] - net.transfer[i] - days[j]
            if day > start[j] + NOISE:
                start[j] = max(start[j], latest_fit(profile, day, days[j], demand))
        for j in stops[facts:]:
            book(profile, start[j], days[j], demand, 1.0)


@inner
def _place_loop(
    net: Network, genes: Genes, board: Board, profile: Profile, low: int, high: int, hold: float
) -> None:
    start, latest, edge = board.start, board.ready, board.edge
    steps = net.sequence[low * start.shape[1] : high * start.shape[1]]
    for crew in range(net.first_crew[low], net.first_crew[high]):
        edge[crew] = -np.inf
    for step in range(len(steps)):
        i, j = steps[step, 0], steps[step, 1]
        option, day = net.first_option[i] + genes.choice[i], _ready(net, genes, board, i, j)
        if net.crew_of[option, j] != SKIPPED:
            crew, days = net.first_crew[i] + net.crew_of[option, j], net.days[option, j]
            if not net.started[i, j]:
                day = max(day, hold, edge[crew] + net.breaks[i, j])
                day = earliest_fit(profile, day, days, board.demand[option])
                book(profile, day, days, board.demand[option], 1.0)
            edge[crew] = day + days + net.transfer[i]
        start[i, j], latest[i, j] = day, np.inf

    for crew in range(net.first_crew[low], net.first_crew[high]):
        edge[crew] = np.inf
    for step in range(len(steps) - 1, -1, -1):
        i, j = steps[step, 0], steps[step, 1]
        option = net.first_option[i] + genes.choice[i]
        if net.crew_of[option, j] != SKIPPED and not net.started[i, j]:
            crew, days = net.first_crew[i] + net.crew_of[option, j], net.days[option, j]
            day = min(latest[i, j], edge[crew] - net.transfer[i] - days)
            if edge[crew] < np.inf and genes.patience[i] < EARLY and day > start[i, j] + NOISE:
                demand = board.demand[option]
                book(profile, start[i, j], days, demand, -1.0)
                start[i, j] = max(start[i, j], latest_fit(profile, day, days, demand))
                book(profile, start[i, j], days, demand, 1.0)
            edge[crew] = start[i, j] - net.breaks[i, j]
        arc = net.arc_into[i, j]
        while arc != NO_ARC:
            p, unit = net.predecessor[net.arcs[arc, 0]], net.arcs[arc, 1]
            if p >= low:
                day = start[i, j] - _gap(net, genes, board, i, j, arc)
                latest[p, unit] = min(latest[p, unit], day)
            arc = net.arcs[arc, 3]
