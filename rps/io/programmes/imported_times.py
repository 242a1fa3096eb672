"""The times of an import, without the floats, costs and check of a whole schedule."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rps.io.programmes.conversion import Conversion
from rps.io.programmes.timing import Activity

# Beyond this, building the network takes seconds, only to find again the times that are known.
_MOST_SCHEDULED = 5_000


class ImportedTimes(NamedTuple):
    spans: dict[Activity, tuple[float, float]]
    duration: float
    idle_days: float


def imported_times(conversion: Conversion) -> ImportedTimes:
    """Only the engine knows what follows from work that was done out of sequence."""
    if len(conversion.cells) <= _MOST_SCHEDULED or conversion.project.status_date is not None:
        return _scheduled(conversion)
    spans = {activity: (activity.start, activity.finish) for activity in conversion.cells}
    waits = (
        b.start - a.finish for route in conversion.routes for a, b in pairwise(route) if a.days
    )
    return ImportedTimes(spans, max(finish for _, finish in spans.values()), sum(waits))


def _scheduled(conversion: Conversion) -> ImportedTimes:
    """An imported task has one option of crew, no delay and no limit on resources."""
    from rps.engine.expansion import full_network
    from rps.engine.past import Past
    from rps.engine.timing import forward_pass  # Numba is slow to import.

    project = conversion.project
    network = full_network(project)
    timing = forward_pass(network, np.zeros(len(project.tasks), np.int64), math.inf)
    back = np.argsort(network.order)
    start, finish = timing.start[back].item, timing.finish[back].item
    spans = {activity: (start(cell), finish(cell)) for activity, cell in conversion.cells.items()}
    past = sum(Past(project, task).idle_days(0) for task in project.tasks if task.actual)
    return ImportedTimes(spans, timing.duration, float(timing.idle.sum()) + past)
