"""The milestones of a schedule: activities with a due date, and events that take no days."""

from typing import NamedTuple

import numpy as np

from rps.model.routes import listed_orders
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE


class Milestone(NamedTuple):
    task: int  # its position in the project
    unit: int  # from 1
    finish: float
    due: float | None
    tardiness_per_day: float

    @property
    def days_late(self) -> float:
        late = 0.0 if self.due is None else self.finish - self.due
        return late if late > TOLERANCE else 0.0

    @property
    def tardiness_cost(self) -> float:
        return self.days_late * self.tardiness_per_day


def find_milestones(schedule: Schedule) -> list[Milestone]:
    """By task and unit: each `due`, and each unit listed by a task that has no days at all."""
    project = schedule.project
    milestones = []
    for i, task in enumerate(project.tasks):
        due = project.due_days(task)
        units = set(due)
        if isinstance(task.units, tuple) and not schedule.routes[i]:
            units.update((np.concatenate(listed_orders(task.units, project.units)) + 1).tolist())
        own = task.tardiness_per_day
        rate = float(project.tardiness_per_day if own is None else own)
        milestones += [
            Milestone(i, unit, float(schedule.finish[i, unit - 1]), due.get(unit), rate)
            for unit in sorted(units)
        ]
    return milestones
