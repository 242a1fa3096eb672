"""How the crews of a schedule spend their days: at work, on the move, on a break, or idle."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats, Ints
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

    @property
    def size(self) -> float:
        return self.task.crews[self.option - 1].size

    @property
    def idle_days(self) -> float:
        return self.route.idle_days

    @property
    def transfer_days(self) -> float:
        return self.task.transfer * len(self.route.units[1:])

    @property
    def idle_cost(self) -> float:
        return self.idle_days * self.size * self.task.wage

    @property
    def fixed_cost(self) -> float:
        return self.task.crews[self.option - 1].fixed_cost if self.route.units else 0.0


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


def crew_totals(schedule: Schedule) -> Iterator[CrewTotals]:
    for i, (task, routes) in enumerate(zip(schedule.project.tasks, schedule.routes, strict=True)):
        days = schedule.finish[i] - schedule.start[i]
        for number, route in enumerate(routes or [Route((), schedule.delays[i], 0.0)], 1):
            worked = float(days[np.array(route.units, np.int64) - 1].sum())
            yield CrewTotals(task, i, schedule.crews[i], number, len(routes), route, worked)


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
    free = np.roll(schedule.finish[task, unit], 1) + transfer
    idle = np.where(place > 0, schedule.start[task, unit] - pause - free, 0.0)
    return Stops(task, unit, route, place, transfer, idle, pause)


def breaks_before(schedule: Schedule) -> Floats:
    """With a row a task and a column a unit. A skipped unit may have a break too."""
    breaks = np.zeros(schedule.start.shape)
    for i, task in enumerate(schedule.project.tasks):
        for unit, length in task.breaks.items():
            breaks[i, unit - 1] = length
    return breaks
