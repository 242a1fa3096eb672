"""The generated projects on which solvers are compared. Each is a function of a seed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

import rps

_SLACK = 10


def generated(
    tasks: int, units: int, seed: int, *, varied: bool, site: bool = False
) -> rps.Project:
    made = rps.generate(
        tasks, units, restrictiveness=0.85, variation=0.5 * varied, site=site, seed=seed
    )
    return rps.with_slack(made, _SLACK)


def with_limits(project: rps.Project) -> rps.Project:
    """Every fifth task needs the one crane, and the site holds half of all the first crews."""
    tasks = [
        replace(t, uses={"crane": 1}) if i % 5 == 1 else t for i, t in enumerate(project.tasks)
    ]
    sizes = [task.crews[0].size for task in tasks]
    workers = max(sum(sizes) // 2, *sizes)
    return replace(project, tasks=tuple(tasks), resources={"crane": 1, "workers": workers})


def flow_shop(tasks: int, units: int, seed: int) -> rps.Project:
    """A chain of unpaid crews with 1 to 99 days a unit, as Taillard drew them. The cost is time."""
    days = np.random.default_rng(seed).integers(1, 100, (tasks, units)).tolist()
    chain = [
        rps.Task(
            f"T{i}",
            (rps.Crew(1 + sum(row) % 9, tuple(row)),),
            after=(rps.Link(f"T{i - 1}"),) * (i > 0),
        )
        for i, row in enumerate(days)
    ]
    return rps.Project(tuple(chain), units, due=0, tardiness_per_day=1)


PROJECTS: dict[str, Callable[[int], rps.Project]] = {
    "identical 60 x 40": partial(generated, 60, 40, varied=False),
    "identical 500 x 40": partial(generated, 500, 40, varied=False),
    "varied 60 x 50": partial(generated, 60, 50, varied=True),
    "varied 300 x 100": partial(generated, 300, 100, varied=True),
    "site 30 x 20": partial(generated, 30, 20, varied=True, site=True),
    "site 80 x 40": partial(generated, 80, 40, varied=True, site=True),
    "limits 20 x 12": lambda seed: with_limits(generated(20, 12, seed, varied=True, site=True)),
    "limits 15 x 15, time only": lambda seed: with_limits(flow_shop(15, 15, seed)),
    "free order 20 x 50, time only": lambda seed: replace(
        flow_shop(20, 50, seed), unit_order="free"
    ),
}
