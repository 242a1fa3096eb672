"""Readings of a finished schedule: effective durations and the least-float path."""

from collections.abc import Iterator

import numpy as np

from rps.model.arrays import Floats, Mask
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

Activity = tuple[int, int]


def effective_durations(schedule: Schedule) -> tuple[float, ...]:
    """Eq. 3.5: the days per unit at which each task's predecessors hand over work.

    It is 0 for a task with no predecessor, and for a single unit.
    """
    project = schedule.project
    paces = []
    for task in project.tasks:
        finishes = schedule.finish[[project.index[link.task] for link in task.after]]
        span = finishes[:, -1].max() - finishes[:, 0].max() if task.after else 0.0
        paces.append(float(span) / max(1, project.units - 1))
    return tuple(paces)


def least_float_path(schedule: Schedule) -> Mask:
    """The activities on a chain from the start to the finish whose floats sum to the least.

    This is the critical path of thesis section 3.3.1. Where chains tie, all are marked.
    """
    floats = schedule.total_float
    arcs = list(_arcs(schedule))
    before: Floats = np.zeros(floats.shape)
    for _, head in arcs:
        before[head] = np.inf
    for tail, head in arcs:
        before[head] = min(before[head], before[tail] + floats[tail])
    after = np.where(schedule.finish > schedule.duration - TOLERANCE, 0.0, np.inf)
    for tail, head in reversed(arcs):
        after[tail] = min(after[tail], after[head] + floats[head])
    through = before + floats + after
    return np.asarray(through < through.min() + TOLERANCE)


def _arcs(schedule: Schedule) -> Iterator[tuple[Activity, Activity]]:
    """Links and crew moves between activities, each after all arcs into its tail."""
    project, worked = schedule.project, schedule.worked
    for i in project.order:
        previous = None
        for j in range(project.units):
            for link in project.tasks[i].after:
                unit = min(j + link.units_ahead, project.units - 1)
                yield (project.index[link.task], unit), (i, j)
            if worked[i, j]:
                if previous is not None:
                    yield (i, previous), (i, j)
                previous = j
