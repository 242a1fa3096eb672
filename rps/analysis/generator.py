"""Seeded projects of a given size and restrictiveness."""

import math
import random
from dataclasses import replace

from rps.analysis.restrictiveness import ordered_share
from rps.analysis.site_generator import as_site
from rps.model import limits
from rps.model.errors import ProjectError
from rps.model.project import Project
from rps.model.settings import MAX_SEED
from rps.model.task import Crew, Link, Task
from rps.model.validation import check_number, check_whole

# Restrictiveness compares every two tasks.
_MOST_TASKS = 5_000
_ATTEMPTS = 30
_CLOSE_ENOUGH = 0.005


def generate(
    tasks: int,
    units: int,
    *,
    crews: int = 3,
    restrictiveness: float = 0.6,
    variation: float = 0.0,
    seed: int = 0,
    site: bool = False,
) -> Project:
    """Make a project with one first and one last task, and no due date.

    Days, sizes and wages span about the ranges of thesis Table 5.1, and lateness costs its 2,500 a
    day. The same seed gives the same network and crews for any number of units.

    Args:
        tasks: The number of tasks, from 4.
        units: The number of units.
        crews: The options of each task, from 1 to 10.
        restrictiveness: How tightly links order the tasks, from 0 to 1. The nearest found is used.
        variation: Each activity's work is scaled by a factor within 1 +- this, up to 0.9.
        seed: Decides everything else.
        site: Whether to add what real sites have: loops between floors, one-off work, work from
            the top down, an option of two crews, transfers and milestones.

    Returns:
        The project.

    Raises:
        RpsError: If an argument is out of its range.

    Example:
        >>> import rps
        >>> project = rps.generate(12, 10, variation=0.3, site=True, seed=1)
        >>> len(project.tasks), project.units
        (12, 10)
    """
    if problems := [
        *check_whole(tasks, ("tasks",), 4, _MOST_TASKS),
        *check_whole(crews, ("crews",), 1, 10),
        *check_number(restrictiveness, ("restrictiveness",), 0, 1),
        *check_number(variation, ("variation",), 0, 0.9),
        *check_whole(seed, ("seed",), 0, MAX_SEED),
    ] or list(
        check_whole(units, ("units",), 1, min(limits.MAX_UNITS, limits.MAX_ACTIVITIES // tasks))
    ):
        raise ProjectError(problems)
    # Of Python's generator, only random() is promised to stay the same in later versions.
    draw, draw_work = random.Random(2 * int(seed)), random.Random(2 * int(seed) + 1)
    made = []
    for i, predecessors in enumerate(_links(tasks, restrictiveness, draw)):
        days = _whole(draw, 2, 10)
        worker_days = days * _whole(draw, 4, 10)
        work = [
            1 + variation * (2 * draw_work.random() - 1) for _ in range(units * (variation > 0))
        ]
        options = []
        for _ in range(crews):
            per_unit = tuple(max(1, round(days * factor)) for factor in work)
            options.append(Crew(max(1, round(worker_days / days)), per_unit or days))
            days += _whole(draw, 1, 3)
        after = tuple(Link(f"T{p + 1}") for p in predecessors)
        made.append(Task(f"T{i + 1}", tuple(options), after=after, wage=_whole(draw, 40, 72)))
    name = f"Generated {tasks} tasks, RT {restrictiveness:g}, seed {seed}"
    project = Project(tuple(made), units, name=name, tardiness_per_day=2500)
    if not site:
        return project
    return as_site(replace(project, name=f"{name}, site"), random.Random(f"site {int(seed)}"))


def _whole(draw: random.Random, low: int, high: int) -> int:
    return low + int(draw.random() * (high - low + 1))


def _links(tasks: int, target: float, draw: random.Random) -> list[list[int]]:
    """Each task follows one or two tasks of a window before it. A wider window orders less."""
    best: tuple[float, list[list[int]]] = (math.inf, [])
    for _ in range(_ATTEMPTS):
        picks = [[draw.random() for _ in range(_whole(draw, 1, 2))] for _ in range(tasks - 2)]
        narrow, wide = 1.0, 100.0 * tasks
        for _ in range(16):
            window = math.sqrt(narrow * wide)
            links: list[list[int]] = [[]]
            links += [
                sorted({max(0, i - int(pick * window)) for pick in row})
                for i, row in enumerate(picks)
            ]
            links.append(sorted(set(range(tasks - 1)).difference(*links)))
            miss = ordered_share(links) - target
            best = min(best, (abs(miss), links), key=lambda attempt: attempt[0])
            if abs(miss) <= _CLOSE_ENOUGH:
                return links
            narrow, wide = (window, wide) if miss > 0 else (narrow, window)
    return best[1]
