"""Matching crews' paces so that an early-start schedule wastes little (thesis Eq. 5.2)."""

from collections.abc import Sequence

import numpy as np

from rps.analysis.applicability import require_one_pace
from rps.engine import kernel
from rps.engine.expansion import search_network
from rps.engine.scheduling import schedule_plan
from rps.model.arguments import checked
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.tolerance import TOLERANCE

_MEASURE = "the idle time per unit"


@checked
def cpm_idle(project: Project, crews: Sequence[int]) -> float:
    """Give all crews' idle days between one unit and the next, when every task starts early.

    This is thesis Eq. 5.2. For identical units and plain links it is the sum of max(0, D - T).
    For others it is the mean over the units, and for a single unit it is 0.

    Args:
        project: A project in which one crew a task takes the units in order.
        crews: Each task's option, from 1.

    Returns:
        The idle days per unit.

    Raises:
        RpsError: If an option does not exist, or the project has limits, several crews, routes
            or links between single units, for which the measure has no meaning.
    """
    require_one_pace(project, _MEASURE)
    schedule = schedule_plan(project, Plan(tuple(crews), (0,) * len(project.tasks)))
    return schedule.idle_days / max(1, project.units - 1)


@checked
def minimize_cpm_idle(project: Project) -> tuple[tuple[int, ...], ...]:
    """Lower `cpm_idle` step by step from the slowest crews, as thesis Appendix C does.

    A step makes the one change of crew that lowers it most. The last step is a local minimum:
    changing two crews at once may do better.

    Args:
        project: A project in which one crew a task takes the units in order.

    Returns:
        Each task's option, from 1, at every step.

    Raises:
        RpsError: If `cpm_idle` has no meaning for the project.
    """
    require_one_pace(project, _MEASURE)
    network = search_network(project).priced(idle_day=1.0)
    days = np.split(network.days @ network.repeat, network.first_option[1:-1])
    crews = np.array([np.argmax(options) for options in days], np.int64)
    task = np.repeat(np.arange(len(days)), np.diff(network.first_option))
    changes = np.arange(len(task))
    steps = []
    while True:
        steps.append(tuple((crews[np.argsort(network.order)] + 1).tolist()))
        plans = np.tile(crews, (len(changes), 1))
        plans[changes, task] = changes - network.first_option[task]
        idle, _ = kernel.evaluate(network, plans, np.full(plans.shape, np.inf))
        unchanged = idle[crews[0]]
        if idle.min() > unchanged - TOLERANCE:
            return tuple(steps)
        crews = plans[idle.argmin()]
