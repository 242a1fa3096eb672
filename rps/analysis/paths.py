"""Readings of a finished schedule: effective durations and the least-float path."""

from collections.abc import Iterator

import numpy as np

from rps.analysis.applicability import require_no_loop, require_one_pace
from rps.engine.expansion import full_network
from rps.engine.network import SKIPPED
from rps.model.arguments import checked
from rps.model.arrays import Floats, Mask
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

Activity = tuple[int, int]


@checked
def effective_durations(schedule: Schedule) -> tuple[float, ...]:
    """Give the days per unit at which each task's predecessors hand over work (thesis Eq. 3.5).

    Args:
        schedule: A schedule of a project in which one crew a task takes the units in order.

    Returns:
        A value for each task. It is 0 for a task with no predecessor, and for a single unit.

    Raises:
        RpsError: If the project has loops, limits, several crews, routes or links between single
            units, for which the measure has no meaning.
    """
    project = schedule.project
    require_no_loop(project, "the effective duration")
    require_one_pace(project, "the effective duration")
    paces = []
    for task in project.tasks:
        finishes = schedule.finish[[project.index[link.task] for link in task.after]]
        span = finishes[:, -1].max() - finishes[:, 0].max() if task.after else 0.0
        paces.append(float(span) / max(1, project.units - 1))
    return tuple(paces)


@checked
def least_float_path(schedule: Schedule) -> Mask:
    """Mark the chain from the start to the finish whose floats have the least sum.

    This is the critical path of thesis section 3.3.1. Where chains tie, all are marked.

    Args:
        schedule: Any schedule.

    Returns:
        True for each activity on such a chain, with a row a task and a column a unit.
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
    """Arcs and crew moves between activities, each after all that lead to its tail."""
    network = full_network(schedule.project)
    position = network.order.tolist()
    previous: dict[tuple[int, int], int] = {}
    for task, j in network.sequence.tolist():
        i = position[task]
        for _, predecessor, unit in network.arcs_into(task, j):
            yield (position[predecessor], unit), (i, j)
        crew = int(network.crew_of[network.first_option[task] + schedule.crews[i] - 1, j])
        if crew != SKIPPED:
            if (i, crew) in previous:
                yield (i, previous[i, crew]), (i, j)
            previous[i, crew] = j
