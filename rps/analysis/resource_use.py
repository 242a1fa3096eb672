"""How much of each shared resource a schedule holds over time."""

from typing import NamedTuple

import numpy as np

from rps.engine.crew_time import activity_options
from rps.model.arrays import Floats
from rps.model.demands import demands
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE


class ResourceUse(NamedTuple):
    name: str
    limit: float
    days: Floats
    """From day 0 to the finish, with one entry more than `amounts`."""
    amounts: Floats
    """What is held from each of the days until the next."""

    @property
    def peak(self) -> float:
        return float(self.amounts.max(initial=0.0))

    @property
    def mean(self) -> float:
        return float(self.amounts @ np.diff(self.days)) / max(float(self.days[-1]), TOLERANCE)


def resource_use(schedule: Schedule) -> list[ResourceUse]:
    """In the order of the resources' names."""
    project = schedule.project
    needs = [demands(task, crew) for task in project.tasks for crew in task.crews]
    first_option = np.cumsum([0, *(len(task.crews) for task in project.tasks)])[:-1]
    option = first_option[:, None] + activity_options(schedule) - 1
    task, unit = np.nonzero(schedule.finish - schedule.start > TOLERANCE)
    start, finish = schedule.start[task, unit], schedule.finish[task, unit]
    moments = np.unique(np.concatenate([[0.0, schedule.duration], start, finish]))
    # A handover in fractional days must not show as a moment of double use.
    days = moments[np.diff(moments, prepend=-np.inf) > TOLERANCE]
    first, last = (np.searchsorted(days, times, side="right") - 1 for times in (start, finish))
    found = []
    for name, limit in sorted(project.resources.items()):
        held = np.array([need.get(name, 0.0) for need in needs], float)[option[task, unit]]
        change = np.bincount(first, held, len(days)) - np.bincount(last, held, len(days))
        found.append(ResourceUse(name, limit, days, change.cumsum()[:-1].round(9) + 0.0))
    return found
