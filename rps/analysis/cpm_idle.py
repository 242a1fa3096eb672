"""Matching crews' paces so that an early-start schedule wastes little (thesis Eq. 5.2)."""

from collections.abc import Sequence

import numpy as np

from rps.engine import kernel
from rps.engine.network import search_network
from rps.engine.scheduling import schedule_plan
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.tolerance import TOLERANCE


def cpm_idle(project: Project, crews: Sequence[int]) -> float:
    """Eq. 5.2: all crews' idle days between one unit and the next, when every task starts early.

    `crews` has one for each task, from 1. For identical units and plain links this is the sum of
    max(0, D - T). For others it is the mean over the units, and for a single unit it is 0.
    """
    schedule = schedule_plan(project, Plan(tuple(crews), (0,) * len(project.tasks)))
    return schedule.idle_days / max(1, project.units - 1)


def minimize_cpm_idle(project: Project) -> tuple[tuple[int, ...], ...]:
    """The crews at each step of thesis Appendix C, starting with the slowest.

    A step makes the one change of crew that lowers `cpm_idle` most. The last step is a local
    minimum: changing two crews at once may do better.
    """
    network = search_network(project)
    # At these prices, a plan's cost is its idle days.
    free = np.zeros_like(network.work_cost)
    network = network._replace(idle_rate=free + 1, work_cost=free, tardiness=0.0, overhead=0.0)
    days = np.split(network.days @ network.repeat, network.first_crew[1:-1])
    crews = np.array([np.argmax(options) for options in days], np.int64)
    task = np.repeat(np.arange(len(days)), np.diff(network.first_crew))
    changes = np.arange(len(task))
    steps = []
    while True:
        steps.append(tuple((crews[np.argsort(network.order)] + 1).tolist()))
        plans = np.tile(crews, (len(changes), 1))
        plans[changes, task] = changes - network.first_crew[task]
        idle, _ = kernel.evaluate(network, plans, np.full(plans.shape, np.inf))
        unchanged = idle[crews[0]]
        if idle.min() > unchanged - TOLERANCE:
            return tuple(steps)
        crews = plans[idle.argmin()]
