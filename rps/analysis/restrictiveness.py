"""How tightly a network's links order its tasks (thesis section 5.2.5 and Appendix B)."""

from collections.abc import Iterable, Sequence

import numpy as np

from rps.analysis.applicability import require_no_loop
from rps.model.arguments import checked
from rps.model.arrays import Mask
from rps.model.errors import RpsError
from rps.model.graph import task_groups
from rps.model.project import Project


@checked
def reachability(project: Project) -> Mask:
    """Give the reachability matrix of thesis Appendix B.

    Args:
        project: Any project. The tasks of a loop all reach each other.

    Returns:
        R, where R[i, j] is true if i is j, or if links lead from task i to task j.
    """
    reached_from = np.eye(len(project.tasks), dtype=bool)
    for group in task_groups(project.tasks):
        members = [project.index[task.id] for task in group]
        linked = [project.index[link.task] for task in group for link in task.after]
        reached_from[members] = reached_from[members + linked].any(axis=0)
    return reached_from.T


@checked
def restrictiveness(project: Project) -> float:
    """Give RT of thesis Eq. 5.1, the share of the pairs of tasks that links put in an order.

    The equation counts one first and one last task, so where there are several, one is imagined.

    Args:
        project: A project without loops.

    Returns:
        From 0 for parallel tasks to 1 for a chain.

    Raises:
        RpsError: If tasks form a loop, or fewer than two lie between the first and the last.
    """
    require_no_loop(project, "restrictiveness")
    position = {project.tasks[i].id: n for n, i in enumerate(project.order)}
    tasks = (project.tasks[i] for i in project.order)
    return ordered_share([[position[link.task] for link in task.after] for task in tasks])


def ordered_share(predecessors: Sequence[Iterable[int]]) -> float:
    """Eq. 5.1 for tasks numbered in precedence order."""
    ancestors: list[int] = []  # bit sets
    followed = 0
    for linked in predecessors:
        bits = 0
        for p in linked:
            bits |= ancestors[p] | 1 << p
        ancestors.append(bits)
        followed |= bits
    tasks = len(ancestors)
    ones = tasks + sum(bits.bit_count() for bits in ancestors)
    for ends in (ancestors.count(0), len(ancestors) - followed.bit_count()):
        if ends > 1:
            tasks += 1
            ones += tasks
    if tasks < 4:
        raise RpsError("restrictiveness needs two tasks or more between the first and the last")
    return (2 * ones - 6 * (tasks - 1)) / ((tasks - 2) * (tasks - 3))
