"""A cost below which no plan lies, in any order of units.

The arcs that every order has give each activity a head before it and a tail after it. A task's
busiest crew has at least an even share of its work, between the least head and the least tail.
That is a duration which the option needs, and a cheaper option may need a longer one.
"""

import numpy as np

from rps.engine.network import Network
from rps.model.arrays import Floats
from rps.solvers.order.reordering import Pattern


def bound_for_all_orders(net: Network, pattern: Pattern) -> float:
    first, sizes = net.first_option[:-1], np.diff(net.first_option)
    task = np.repeat(np.arange(len(sizes)), sizes)
    longest = np.maximum.reduceat(pattern.plain_days, first)
    shortest = np.minimum.reduceat(pattern.plain_days, first) * pattern.learning[:, -1:]
    start, finish, tail = _heads_and_tails(net, pattern, shortest, longest)

    # Learning saves most if the largest units come last.
    crews, units = np.maximum(pattern.crews, 1), pattern.worked.sum(axis=1)[task]
    turns = np.arange(len(net.repeat)) - (len(net.repeat) - units[:, None])
    shares = pattern.learning[task[:, None], np.maximum(turns, 0)]
    work = (np.sort(pattern.plain_days) * shares).sum(axis=1)
    ends = sum(np.where(pattern.worked, days, np.inf).min(axis=1) for days in (start, tail))
    busy = (work + net.transfer[task] * (units - crews)) / crews
    needs = np.maximum(np.where(units > 0, np.asarray(ends)[task] + busy, 0), (finish + tail).max())
    prices = net.fixed_cost + pattern.transfer_cost + pattern.work_rate * work

    cheapest, least = np.full(len(sizes), np.inf), np.inf
    for option in np.argsort(needs, kind="stable"):
        cheapest[task[option]] = min(cheapest[task[option]], prices[option])
        least = min(least, cheapest.sum() + duration_cost(net, needs[option]))
    late = finish[net.milestones[:, 0], net.milestones[:, 1]] - net.milestone_due
    return float(least + np.maximum(late, 0.0) @ net.milestone_rate)


def duration_cost(net: Network, duration: float) -> float:
    return max(duration - net.due, 0.0) * net.tardiness + duration * net.overhead


def _heads_and_tails(
    net: Network, pattern: Pattern, shortest: Floats, longest: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each activity's earliest start and finish, and the least days from its finish to the end."""
    successor = net.successor
    # Leaving out the links that close a loop only lowers the bound.
    links = np.flatnonzero((pattern.ahead == 0) & (net.predecessor < successor)).tolist()
    start = net.not_before + net.breaks
    finish = start + shortest
    for link in links:
        i, (own, theirs) = successor[link], net.linked_columns(link)
        events = (finish if net.from_finish[link] else start)[net.predecessor[link], theirs]
        held = finish if net.to_finish[link] else start
        held[i, own] = np.maximum(held[i, own], events + net.lag[link] + net.breaks[i, own])
        start[i] = np.maximum(start[i], finish[i] - longest[i])
        finish[i] = np.maximum(finish[i], start[i] + shortest[i])
    after_start, after_finish = shortest.copy(), np.zeros(shortest.shape)
    for link in reversed(links):
        i, p, (own, theirs) = successor[link], net.predecessor[link], net.linked_columns(link)
        tails = (after_finish if net.to_finish[link] else after_start)[i, own]
        held = after_finish if net.from_finish[link] else after_start
        np.maximum.at(held[p], theirs, tails + net.lag[link] + net.breaks[i, own])
        after_finish[p] = np.maximum(after_finish[p], after_start[p] - longest[p])
        after_start[p] = np.maximum(after_start[p], after_finish[p] + shortest[p])
    return start, finish, after_finish
