"""How tightly a network's links order its tasks (thesis section 5.2.5 and Appendix B)."""

from collections.abc import Iterable, Sequence

import numpy as np

from rps.model.arrays import Mask
from rps.model.errors import RpsError
from rps.model.project import Project


def reachability(project: Project) -> Mask:
    """R[i, j] is true if i is j, or if links lead from task i to task j."""
    reached_from = np.eye(len(project.tasks), dtype=bool)
    for j in project.order:
        for link in project.tasks[j].after:
            reached_from[j] |= reached_from[project.index[link.task]]
    return reached_from.T


def restrictiveness(project: Project) -> float:
    """RT of Eq. 5.1: 0 for parallel tasks, 1 for a chain.

    The equation counts one first and one last task, so where there are several, one is imagined.
    """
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
