"""The recurrence, compiled. Tasks are in the network's order, and their options count from 0.

A crew's timing is given by three numbers:

- `delay`, the least days between the day that its first unit is ready and its start;
- `allowed_idle`, the days by which the delay may fall short of the full delay. Outside a loop
  those are the crew's idle days. Infinity starts early, and 0 is the full delay;
- `hold`, a day before which a crew in a loop does not start.

None of them moves a crew that has started. A delay counts from the day that the links allow, and
not from the status date, so a plan keeps its dates for as long as the site keeps to them.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints

# Waits and lateness below this are rounding in sums of fractional days.
NOISE = 1e-9
_NOTHING_GIVEN = np.empty((2, 0))


class Pass(NamedTuple):
    """What a forward pass fills in. `delay` and `hold` are read first."""

    start: Floats  # task x column
    finish: Floats
    latest: Floats  # task x column -> the latest start, after a backward pass
    delay: Floats  # crew
    hold: Floats
    idle: Floats
    free: Floats  # crew -> the day from which it can take its next unit, or -1 before its first
    first_column: Ints  # crew


def evaluate(net: Network, choices: Ints, allowed_idle: Floats) -> tuple[Floats, Floats]:
    """The cost and the duration of many plans, a row each."""
    figures = run(net, choices, allowed_idle, _NOTHING_GIVEN)[0]
    return figures[0], figures[1]


@compiled
def run(
    net: Network, choices: Ints, allowed_idle: Floats, given: Floats
) -> tuple[Floats, Floats, Floats]:
    """Schedule plans, a row each. `given` has the crews' delays and holds, or no columns.

    The result has a column for each plan, with its cost, its duration and the parts of its cost.
    Then come the last plan's arrays by activity and by crew, in the order of `Pass`.
    """
    figures = np.empty((7, len(choices)))
    tasks, columns = net.breaks.shape
    by_activity, by_crew = np.empty((3, tasks, columns)), np.empty((4, net.first_crew[-1]))
    times = _pass(by_activity, by_crew, np.empty(net.first_crew[-1], np.int64))
    for n in range(len(choices)):
        for crew in range(len(times.delay)):
            times.delay[crew] = given[0, crew] if given.size else 0.0
            times.hold[crew] = given[1, crew] if given.size else 0.0
        figures[1, n] = duration = _forward(net, choices[n], allowed_idle[n], times)
        figures[0, n] = 0.0
        for part, amount in enumerate(costs(net, choices[n], times, duration)):
            figures[0, n] += amount
            figures[2 + part, n] = amount
    return figures, by_activity, by_crew


@compiled
def latest_starts(net: Network, choice: Ints, duration: float) -> Floats:
    """The latest starts that keep the duration. Delays give way."""
    tasks, columns = net.breaks.shape
    by_activity, by_crew = np.empty((3, tasks, columns)), np.empty((4, net.first_crew[-1]))
    times = _pass(by_activity, by_crew, np.empty(net.first_crew[-1], np.int64))
    for i in range(tasks):
        for j in range(columns):  # an array expression would take seconds longer to compile
            times.latest[i, j] = duration - net.days[net.first_option[i] + choice[i], j]
    _backward(net, choice, times, 0, tasks, False)
    return times.latest


@compiled
def best_plan(cost: Floats, duration: Floats) -> int:
    """The index of the cheapest plan, and of the shortest among those that tie."""
    best = int(np.argmin(cost))
    limit = cost[best] * (1 + 1e-12) + 1e-7
    for n in range(len(cost)):
        if cost[n] <= limit and duration[n] < duration[best]:
            best = n
    return best


@compiled
def _pass(by_activity: Floats, by_crew: Floats, first_column: Ints) -> Pass:
    start, finish, latest = by_activity[0], by_activity[1], by_activity[2]
    return Pass(start, finish, latest, by_crew[0], by_crew[1], by_crew[2], by_crew[3], first_column)


@inner
def _forward(net: Network, choice: Ints, allowed_idle: Floats, times: Pass) -> float:
    """Fill in `times`, raising each delay to what was used, and give the duration."""
    duration = 0.0
    for group in range(len(net.is_loop)):
        low, high = net.first_task[group], net.first_task[group + 1]
        if net.is_loop[group]:
            last = place_loop(net, choice, times, low, high)
            if _hold_loop(net, choice, allowed_idle, times, low, high):
                last = place_loop(net, choice, times, low, high)
        else:
            last = place_task(net, choice, allowed_idle, times, low)
        duration = max(duration, last)
    return duration


@inner
def place_task(net: Network, choice: Ints, allowed_idle: Floats, times: Pass, task: int) -> float:
    """Schedule a task outside any loop, whose ready days do not depend on its own timing."""
    start, finish, delay = times.start, times.finish, times.delay
    # Unsigned indices spare the test for a negative one.
    i, option = np.uintp(task), np.uintp(net.first_option[task] + choice[task])
    for j in range(start.shape[1]):
        start[i, j] = net.not_before[i, j]
    for link in range(net.first_link[i], net.first_link[task + 1]):
        events = (finish if net.from_finish[link] else start)[np.uintp(net.predecessor[link])]
        lag, to_finish = net.lag[link], net.to_finish[link]
        for arc in range(np.uintp(net.first_arc[link]), np.uintp(net.first_arc[link + 1])):
            day, unit = events[np.uintp(net.arcs[arc, 1])] + lag, np.uintp(net.arcs[arc, 2])
            start[i, unit] = max(start[i, unit], day - net.days[option, unit] if to_finish else day)

    transfer = net.transfer[i]
    for crew in range(net.first_crew[i], net.first_crew[task + 1]):
        route = net.first_route[option] + crew - net.first_crew[i]
        stops = net.stops[net.first_stop[route] : net.first_stop[route + 1]]
        # With no delay, the waits add up to the full delay.
        full_delay, free = 0.0, -1.0
        for stop in stops:
            unit = np.uintp(stop)
            if free >= 0 and start[i, unit] > free + NOISE:
                full_delay += start[i, unit] - free
            free = max(start[i, unit], free) + net.breaks[i, unit]
            free += (net.days[option, unit] + transfer) * net.repeat[unit]

        needed = full_delay - (0.0 if net.continuous[i] else allowed_idle[crew])
        if net.has_status and len(stops) > 0:
            held = _hold_after_status(net, choice, times, task, stops[0], crew, needed)
        else:
            delay[crew] = held = max(delay[crew], needed)
        times.idle[crew] = full_delay - held if full_delay > held + NOISE else 0.0
        free = -1.0
        for stop in stops:
            unit = np.uintp(stop)
            start[i, unit] = day = max(start[i, unit], free) if free >= 0 else start[i, unit] + held
            free = (
                day + net.breaks[i, unit] + (net.days[option, unit] + transfer) * net.repeat[unit]
            )

    last = 0.0
    for j in range(start.shape[1]):
        start[i, j] += net.breaks[i, j]
        finish[i, j] = start[i, j] + net.days[option, j]
        last = max(last, finish[i, j])
    return last


@inner
def _hold_after_status(
    net: Network, choice: Ints, times: Pass, i: int, j: int, crew: int, needed: float
) -> float:
    """The days for which a crew's first activity is still held, once the status date has come."""
    if net.started[i, j]:
        times.delay[crew] = 0.0
        return 0.0
    passed = times.start[i, j] - _ready(net, times, net.first_option[i] + choice[i], i, j)
    held: float = max(0.0, times.delay[crew] - passed, needed)
    if held > 0:
        times.delay[crew] = max(times.delay[crew], held + passed)
    return held


@inner
def place_loop(net: Network, choice: Ints, times: Pass, low: int, high: int) -> float:
    """Schedule a loop's tasks activity by activity, under the delays and holds so far."""
    start, finish, _, delay, hold, idle, free, first_column = times
    for crew in range(net.first_crew[low], net.first_crew[high]):
        free[crew], idle[crew] = -1.0, 0.0
    last = 0.0
    for step in range(low * start.shape[1], high * start.shape[1]):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option = net.first_option[i] + choice[i]
        days, ready = net.days[option, j], _ready(net, times, option, i, j)
        day = max(ready, net.not_before[i, j])
        if net.crew_of[option, j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[option, j]
            if free[crew] < 0:
                first_column[crew] = j
                if net.started[i, j]:
                    delay[crew] = 0.0
                elif hold[crew] - net.breaks[i, j] > max(day, ready + delay[crew]) + NOISE:
                    delay[crew] = hold[crew] - net.breaks[i, j] - ready
                day = max(day, ready + delay[crew])
            elif day > free[crew] + NOISE:
                idle[crew] += day - free[crew]
            day = max(day, free[crew])
            free[crew] = day + net.breaks[i, j] + days + net.transfer[i]
        start[i, j] = day + net.breaks[i, j]
        finish[i, j] = start[i, j] + days
        last = max(last, finish[i, j])
    return last


@inner
def _ready(net: Network, times: Pass, option: int, i: int, j: int) -> float:
    """The day from which an activity's delay counts."""
    day, arc = net.delay_from[i, j], net.arc_into[i, j]
    while arc != NO_ARC:
        link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
        p = net.predecessor[link]
        event = times.finish[p, unit] if net.from_finish[link] else times.start[p, unit]
        event += net.lag[link]
        day = max(day, event - net.days[option, j] if net.to_finish[link] else event)
        arc = net.arcs[arc, 3]
    return float(day)


@inner
def _hold_loop(
    net: Network, choice: Ints, allowed_idle: Floats, times: Pass, low: int, high: int
) -> bool:
    """Hold a loop's crews towards the latest starts that let none of them finish later."""
    held = False
    for crew in range(net.first_crew[low], net.first_crew[high]):
        held |= allowed_idle[crew] < np.inf
    if not held:
        return False
    for i in range(low, high):
        for j in range(times.latest.shape[1]):
            times.latest[i, j] = np.inf
    _backward(net, choice, times, low, high, pinned=held)
    for i in range(low, high):
        for crew in range(net.first_crew[i], net.first_crew[i + 1]):
            if times.free[crew] < np.inf:
                day = times.latest[i, times.first_column[crew]] - allowed_idle[crew]
                times.hold[crew] = max(times.hold[crew], day)
    return True


@inner
def _backward(net: Network, choice: Ints, times: Pass, low: int, high: int, pinned: bool) -> None:
    """Lower `times.latest` to the latest starts of some groups' tasks.

    A break holds back what precedes it. If `pinned`, so does a delay, and each crew's last unit
    stays where it is.
    """
    latest, needed = times.latest, times.free
    columns = latest.shape[1]
    for crew in range(net.first_crew[low], net.first_crew[high]):
        needed[crew] = np.inf
    for step in range(high * columns - 1, low * columns - 1, -1):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option = net.first_option[i] + choice[i]
        days, lead = net.days[option, j], 0.0
        if net.crew_of[option, j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[option, j]
            limit = needed[crew] - (days + net.transfer[i]) * net.repeat[j]
            if pinned and limit == np.inf:
                limit = times.start[i, j]
            latest[i, j] = min(latest[i, j], limit)
            needed[crew] = latest[i, j] - net.breaks[i, j]
            if pinned and j == times.first_column[crew]:
                lead = times.delay[crew]
        arc = net.arc_into[i, j]
        while arc != NO_ARC:
            link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
            p = net.predecessor[link]
            day = latest[i, j] - net.breaks[i, j] - net.lag[link] - lead
            if net.to_finish[link]:
                day += days
            if net.from_finish[link]:
                day -= net.days[net.first_option[p] + choice[p], unit]
            latest[p, unit] = min(latest[p, unit], day)
            arc = net.arcs[arc, 3]


@inner
def costs(
    net: Network, choice: Ints, times: Pass, duration: float
) -> tuple[float, float, float, float, float]:
    """The tardiness, idle, work, overhead and fixed costs."""
    idle_cost, work_cost, fixed_cost = 0.0, 0.0, 0.0
    for i in range(len(choice)):
        option = net.first_option[i] + choice[i]
        for crew in range(net.first_crew[i], net.first_crew[i + 1]):
            idle_cost += times.idle[crew] * net.idle_rate[option]
        work_cost += net.work_cost[option]
        fixed_cost += net.fixed_cost[option]
    tardiness = (duration - net.due) * net.tardiness if duration > net.due + NOISE else 0.0
    for m in range(len(net.milestone_due)):
        late = times.finish[net.milestones[m, 0], net.milestones[m, 1]] - net.milestone_due[m]
        if late > NOISE:
            tardiness += late * net.milestone_rate[m]
    return tardiness, idle_cost, work_cost, duration * net.overhead, fixed_cost
