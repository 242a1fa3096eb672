"""The recurrence, compiled. Tasks are in the network's order and crews count from 0.

A task's timing is given by two numbers: a least `delay`, and the `allowed_idle` days that its crew
may keep. (0, inf) starts early, (0, 0) is full continuity, and (d, inf) is a delay of d days.
"""

import numpy as np
from numba import njit

from rps.engine.network import Network
from rps.model.arrays import Floats, Ints

# Waits and lateness below this are rounding in sums of fractional days.
_NOISE = 1e-9


@njit(cache=True, inline="always")
def forward(
    net: Network,
    crews: Ints,
    delay: Floats,
    allowed_idle: Floats,
    start: Floats,
    finish: Floats,
    idle: Floats,
) -> float:
    """Fill `start`, `finish` and `idle`, raise `delay` to what was used, and give the duration."""
    tasks, columns = start.shape
    duration = 0.0
    for i in range(tasks):
        row = net.first_crew[i] + crews[i]

        # `start` first holds the ready days. With no delay, the waits add up to the full delay.
        full_delay, free = 0.0, -1.0
        for j in range(columns):
            days = net.days[row, j]
            ready = net.not_before[i, j]
            for link in range(net.first_link[i], net.first_link[i + 1]):
                p, unit = net.predecessor[link], min(j + net.ahead[link], columns - 1)
                day = (finish[p, unit] if net.from_finish[link] else start[p, unit]) + net.lag[link]
                ready = max(ready, day - days if net.to_finish[link] else day)
            start[i, j] = ready
            if days > 0:
                if free >= 0 and ready > free + _NOISE:
                    full_delay += ready - free
                free = max(ready, free) + net.breaks[i, j] + days * net.repeat[j]

        delay[i] = max(delay[i], full_delay - (0.0 if net.continuous[i] else allowed_idle[i]))
        idle[i] = full_delay - delay[i] if full_delay > delay[i] + _NOISE else 0.0

        free = -1.0
        for j in range(columns):
            days = net.days[row, j]
            if days > 0:
                start[i, j] = max(start[i, j], free) if free >= 0 else start[i, j] + delay[i]
                free = start[i, j] + net.breaks[i, j] + days * net.repeat[j]
            start[i, j] += net.breaks[i, j]
            finish[i, j] = start[i, j] + days
            duration = max(duration, finish[i, j])
    return duration


@njit(cache=True, inline="always")
def costs(
    net: Network, crews: Ints, idle: Floats, duration: float
) -> tuple[float, float, float, float]:
    """The tardiness, idle, work and overhead costs."""
    idle_cost, work_cost = 0.0, 0.0
    for i in range(len(crews)):
        row = net.first_crew[i] + crews[i]
        idle_cost += idle[i] * net.idle_rate[row]
        work_cost += net.work_cost[row]
    late = duration - net.due if duration > net.due + _NOISE else 0.0
    return late * net.tardiness, idle_cost, work_cost, duration * net.overhead


@njit(cache=True)
def evaluate(net: Network, crews: Ints, allowed_idle: Floats) -> tuple[Floats, Floats]:
    """The cost and the duration of many plans, a row each."""
    plans, tasks = crews.shape
    cost, duration = np.empty(plans), np.empty(plans)
    start, finish = np.empty(net.breaks.shape), np.empty(net.breaks.shape)
    delay, idle = np.empty(tasks), np.empty(tasks)
    for n in range(plans):
        delay[:] = 0.0
        duration[n] = forward(net, crews[n], delay, allowed_idle[n], start, finish, idle)
        parts = costs(net, crews[n], idle, duration[n])
        cost[n] = parts[0] + parts[1] + parts[2] + parts[3]
    return cost, duration


@njit(cache=True)
def latest_starts(net: Network, crews: Ints, duration: float) -> Floats:
    """The backward pass. A break holds back what precedes it; a delay gives way."""
    tasks, columns = net.breaks.shape
    latest = np.empty((tasks, columns))
    for i in range(tasks):
        for j in range(columns):  # an array expression would take seconds longer to compile
            latest[i, j] = duration - net.days[net.first_crew[i] + crews[i], j]
    for i in range(tasks - 1, -1, -1):
        row = net.first_crew[i] + crews[i]
        needed = np.inf
        for j in range(columns - 1, -1, -1):
            days = net.days[row, j]
            if days > 0:
                latest[i, j] = min(latest[i, j], needed - days * net.repeat[j])
                needed = latest[i, j] - net.breaks[i, j]
            for link in range(net.first_link[i], net.first_link[i + 1]):
                p, unit = net.predecessor[link], min(j + net.ahead[link], columns - 1)
                day = latest[i, j] - net.breaks[i, j] - net.lag[link]
                if net.to_finish[link]:
                    day += days
                if net.from_finish[link]:
                    day -= net.days[net.first_crew[p] + crews[p], unit]
                latest[p, unit] = min(latest[p, unit], day)
    return latest


@njit(cache=True)
def best_plan(cost: Floats, duration: Floats) -> int:
    """The index of the cheapest plan, and of the shortest among those that tie."""
    best = int(np.argmin(cost))
    limit = cost[best] * (1 + 1e-12) + 1e-7
    for n in range(len(cost)):
        if cost[n] <= limit and duration[n] < duration[best]:
            best = n
    return best
