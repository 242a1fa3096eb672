"""For the check: the days, routes and wages of a task that has started, worked out plainly."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats, Ints
from rps.model.schedule import Schedule


class Account(NamedTuple):
    """What a task's dates must agree with. Units count from 0."""

    days: Floats
    routes: list[Ints]
    waits: list[Floats]  # route -> the wait before each of its later units that has not started
    idle_days: list[float]  # route
    idle_cost: float
    work_cost: float
    fixed_cost: float


def account_with_past(
    schedule: Schedule, i: int, routes_of: Callable[[int], list[Ints]]
) -> Account:
    """`routes_of` gives the planned routes of an option, from 1."""
    project, start, finish = schedule.project, schedule.start[i], schedule.finish[i]
    task, chosen, status = project.tasks[i], schedule.crews[i], project.status_day or 0.0
    did = {unit - 1: actual.crew or task.crew for unit, actual in task.actual.items()}
    planned = {k: [route.tolist() for route in routes_of(k)] for k in {chosen, *did.values()}}
    gang = {k: replace(task.crews[k - 1], count=1) for k in planned}
    rate = {k: gang[k].size * task.wage for k in planned}

    def units_of(option: int, number: int) -> list[int]:
        return planned[option][number] if number < len(planned[option]) else []

    def wait(before: int, unit: int, day: float) -> float:
        return float(day - task.breaks.get(unit + 1, 0.0) - finish[before] - task.transfer)

    days = replace(task, learning=1.0).days(chosen, project.units)
    foreseen = {k: task.days(k, project.units, unit_order=project.unit_order) for k in planned}
    taken, due = sum(finish[u] - start[u] for u in did), sum(foreseen[did[u]][u] for u in did)
    days *= taken / due if project.pace == "observed" and taken and due else 1.0
    days[list(did)] = (finish - start)[list(did)]

    routes, waits, idle_days = [], [], []
    idle_cost = work_cost = fixed_cost = 0.0
    for number in range(max(map(len, planned.values()))):
        past = [u for u in did if u in units_of(did[u], number)]
        past.sort(key=lambda u: (start[u], finish[u], u))
        rest = [u for u in units_of(chosen, number) if u not in did]
        practice = sum(gang[did[u]] == gang[chosen] for u in past)
        for n, unit in enumerate(rest, practice + 1):
            days[unit] *= n ** math.log2(task.learning)
        if not (route := past + rest):
            continue
        paid: list[tuple[float, int]] = []  # idle days, and the option that is paid for them
        ahead, before = [], route[0]
        for unit in route[1:]:
            gap, payer = wait(before, unit, start[unit]), did.get(before, chosen)
            if unit in did:
                paid.append((max(0.0, gap), payer))
            else:
                ahead.append(gap)
                gone_by = max(0.0, wait(before, unit, status)) if before in did else 0.0
                paid.append((gap - gone_by, chosen))
            work_cost += task.transfer * rate[payer if unit in did else chosen]
            before = unit if finish[unit] >= finish[before] or unit not in did else before
        if past:
            last = max(reversed(past), key=lambda u: finish[u])
            for unit in [u for u in units_of(did[last], number) if u not in did][:1]:
                paid.append((max(0.0, wait(last, unit, status)), did[last]))
        routes.append(np.array(route))
        waits.append(np.array(ahead))
        idle_days.append(sum(gap for gap, _ in paid))
        idle_cost += sum(gap * rate[payer] for gap, payer in paid)
        work_cost += sum(days[u] * rate[did.get(u, chosen)] for u in route)
        fixed_cost += sum(crew.fixed_cost for crew in {gang[did.get(u, chosen)] for u in route})
    return Account(days, routes, waits, idle_days, idle_cost, work_cost, fixed_cost)
