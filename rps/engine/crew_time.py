"""How the crews of a schedule spend their days: at work, on the move, on a break, or idle."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rps.engine.past import Past
from rps.model.arrays import Floats, Ints, Mask
from rps.model.schedule import Route, Schedule
from rps.model.task import Task


class CrewTotals(NamedTuple):
    """One crew's time on site. A task without work has one entry, with no units."""

    task: Task
    position: int  # of the task in the project
    option: int  # from 1
    number: int  # among the task's working crews, from 1
    crews: int  # the number of the task's working crews
    route: Route
    days: float  # of work
    idle_cost: float
    fixed_cost: float

    @property
    def size(self) -> float:
        return self.task.crews[self.option - 1].size

    @property
    def idle_days(self) -> float:
        return self.route.idle_days

    @property
    def transfer_days(self) -> float:
        return self.task.transfer * len(self.route.units[1:])


class Stops(NamedTuple):
    """The worked activities: by task, then crew by crew, each in the order of its route.

    Between two of its units a crew first transfers, then is idle, and then takes its break.
    """

    task: Ints
    unit: Ints  # from 0
    route: Ints  # among the task's, from 0
    place: Ints  # on the route, from 0
    transfer: Floats
    idle: Floats
    pause: Floats
    started: Mask


def crew_totals(schedule: Schedule) -> Iterator[CrewTotals]:
    for i, (task, routes) in enumerate(zip(schedule.project.tasks, schedule.routes, strict=True)):
        days, option = schedule.finish[i] - schedule.start[i], schedule.crews[i]
        if not routes:
            yield CrewTotals(
                task, i, option, 1, 0, Route((), schedule.delays[i], 0.0), 0.0, 0.0, 0.0
            )
        for number, (route, costs) in enumerate(zip(routes, _costs(schedule, i), strict=True), 1):
            worked = float(days[np.array(route.units, np.int64) - 1].sum())
            yield CrewTotals(task, i, option, number, len(routes), route, worked, *costs)


def _costs(schedule: Schedule, i: int) -> list[tuple[float, float]]:
    """Each route's idle cost and fixed cost."""
    task, option = schedule.project.tasks[i], schedule.crews[i] - 1
    crew, routes = task.crews[option], schedule.routes[i]
    idle = [route.idle_days * crew.size * task.wage for route in routes]
    if not task.actual:
        return [(cost, crew.fixed_cost) for cost in idle]
    past = Past(schedule.project, task)
    for k, number in enumerate(past.numbers(option)):
        if gone_by := past.crews.get(number):
            idle[k] += gone_by.idle_cost - gone_by.idle_days * crew.size * task.wage
    return list(zip(idle, past.fixed_costs(option), strict=True))


def activity_options(schedule: Schedule) -> Ints:
    """Task x unit: the option, from 1, that works it. The past stays with those who did it."""
    options = np.array(schedule.crews, np.int64)[:, None].repeat(schedule.project.units, axis=1)
    for i, task in enumerate(schedule.project.tasks):
        for unit, actual in task.actual.items():
            options[i, unit - 1] = actual.crew or task.crew
    return options


def started_activities(schedule: Schedule) -> Mask:
    started = np.zeros(schedule.start.shape, bool)
    for i, task in enumerate(schedule.project.tasks):
        started[i, [unit - 1 for unit in task.actual]] = True
    return started


def finished_activities(schedule: Schedule) -> Mask:
    finished = np.zeros(schedule.start.shape, bool)
    for i, task in enumerate(schedule.project.tasks):
        finished[i, [unit - 1 for unit, done in task.actual.items() if not done.remaining]] = True
    return finished


def crew_label(task: Task, number: int, crews: int) -> str:
    """The task's label, and the crew's number if it has several."""
    return f"{task.label} #{number}" if crews > 1 else task.label


def find_stops(schedule: Schedule) -> Stops:
    tasks = schedule.project.tasks
    routes = [(i, n, r.units) for i, own in enumerate(schedule.routes) for n, r in enumerate(own)]
    lengths = np.array([len(units) for _, _, units in routes], np.int64)
    task, route = (np.repeat(np.array([r[k] for r in routes], np.int64), lengths) for k in (0, 1))
    unit = np.fromiter((j for _, _, units in routes for j in units), np.int64) - 1
    place = np.arange(len(unit)) - np.repeat(lengths.cumsum() - lengths, lengths)

    pause = breaks_before(schedule)[task, unit]
    transfer = np.array([t.transfer for t in tasks], float)[task] * (place > 0)
    start, left = schedule.start[task, unit], schedule.finish[task, unit]
    started = started_activities(schedule)[task, unit]
    # Actual dates may overlap, and may leave no room for a transfer or a break.
    for n in np.flatnonzero(started).tolist():
        room = max(0.0, start[n] - left[n - 1]) if place[n] else start[n]
        pause[n] = min(pause[n], room)
        transfer[n] = min(transfer[n], room - pause[n])
        left[n] = max(left[n], left[n - 1]) if place[n] else left[n]
    idle = np.where(place > 0, start - pause - (np.roll(left, 1) + transfer), 0.0)
    return Stops(
        task, unit, route, place, transfer, np.where(started, idle.clip(0), idle), pause, started
    )


def breaks_before(schedule: Schedule) -> Floats:
    """With a row a task and a column a unit. A skipped unit may have a break too."""
    breaks = np.zeros(schedule.start.shape)
    for i, task in enumerate(schedule.project.tasks):
        for unit, length in task.breaks.items():
            breaks[i, unit - 1] = length
    return breaks
