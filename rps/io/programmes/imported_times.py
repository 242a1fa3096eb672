"""The times of an import, without the floats, costs and check of a whole schedule.

Those take seconds for thousands of tasks, and the comparison with the source is a check in itself.
"""

import math
from typing import NamedTuple

import numpy as np

from rps.engine.expansion import full_network
from rps.engine.past import Past
from rps.engine.timing import forward_pass
from rps.model.arrays import Floats
from rps.model.project import Project


class ImportedTimes(NamedTuple):
    start: Floats  # task x unit
    finish: Floats
    duration: float
    idle_days: float


def imported_times(project: Project) -> ImportedTimes:
    """An imported task has one option of crew, no delay and no limit on resources."""
    network = full_network(project)
    timing = forward_pass(network, np.zeros(len(project.tasks), np.int64), math.inf)
    past = sum(Past(project, task).idle_days(0) for task in project.tasks if task.actual)
    back, idle_days = np.argsort(network.order), float(timing.idle.sum()) + past
    return ImportedTimes(timing.start[back], timing.finish[back], timing.duration, idle_days)
