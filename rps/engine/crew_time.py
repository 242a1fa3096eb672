"""How the crews of a schedule spend their days: at work, on a break, or idle."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats
from rps.model.schedule import Schedule
from rps.model.task import Task


class CrewTotals(NamedTuple):
    task: Task
    crew: int
    size: float
    delay: float
    days_worked: float
    idle_days: float

    @property
    def idle_cost(self) -> float:
        return self.idle_days * self.size * self.task.wage


def crew_totals(schedule: Schedule) -> Iterator[CrewTotals]:
    worked = (schedule.finish - schedule.start).sum(axis=1)
    for i, task in enumerate(schedule.project.tasks):
        crew, idle = schedule.crews[i], schedule.task_idle_days[i]
        size = task.crews[crew - 1].size
        yield CrewTotals(task, crew, size, schedule.delays[i], float(worked[i]), idle)


def waits_before(schedule: Schedule) -> tuple[Floats, Floats]:
    """The idle days and the break before each activity, with a row a task and a column a unit.

    A crew is not idle before its first worked unit, nor before one that it skips.
    """
    breaks = np.zeros(schedule.start.shape)
    for i, task in enumerate(schedule.project.tasks):
        for unit, length in task.breaks.items():
            breaks[i, unit - 1] = length
    idle = np.zeros(breaks.shape)
    for i, (task, routes) in enumerate(zip(schedule.project.tasks, schedule.routes, strict=True)):
        for route in routes:
            units = np.array(route.units) - 1
            called = schedule.start[i, units[1:]] - breaks[i, units[1:]]
            idle[i, units[1:]] = called - schedule.finish[i, units[:-1]] - task.transfer
    return idle, breaks
