"""Seeded sites with shared resources, and a plain reference for them."""

import itertools
import math
import random
from dataclasses import replace

from tests.site_reference import Site
from tests.sites import random_site


def limited_site(seed, tasks=5, units=5, crews=3, *, fractional=True):
    rng = random.Random(f"limits {seed}")
    project = random_site(seed, tasks, units, crews, fractional=fractional)
    needs = [{}, {"crane": 1}, {"crane": 1, "pump": 0.1}, {"pump": 0.2}]
    changed = [
        replace(
            task,
            uses=rng.choice(needs),
            crews=[replace(c, uses=rng.choice([None, None, None, *needs])) for c in task.crews],
        )
        for task in project.tasks
    ]
    largest = max(crew.size for task in changed for crew in task.crews)
    limits = {"crane": rng.randint(1, 2), "pump": 0.3, "workers": largest + rng.randint(0, 12)}
    return replace(project, tasks=changed, resources=limits)


def tight_site(seed, tasks=3, units=2, *, fractional=True):
    """Small enough for the reference, and with limits that nearly always cost something."""
    sites = (limited_site(f"{seed} {k}", tasks, units, 2, fractional=fractional) for k in range(99))
    project = next(p for p in sites if (len(p.tasks), p.units) == (tasks, units))
    workers = max(crew.size for task in project.tasks for crew in task.crews)
    limits = {"crane": 1, "pump": 0.3, "workers": workers + seed % 4}
    return replace(project, resources=limits, due=0, tardiness_per_day=100 + 300 * (seed % 3))


def crowd(project, options, start, days):
    """Activities that break a limit together, if any. Both mappings are by task id and unit."""
    for name, limit in project.resources.items():
        need = {}
        for task, option in zip(project.tasks, options, strict=True):
            crew = task.crews[option - 1]
            uses = task.uses if crew.uses is None else crew.uses
            need[task.id] = crew.size if name == "workers" else uses.get(name, 0)
        for day in sorted(start.values()):
            busy = [a for a in start if need[a[0]] and start[a] <= day + 1e-7 < start[a] + days[a]]
            busy.sort(key=lambda a: -need[a[0]])
            for count in range(1, len(busy) + 1):
                if sum(need[a[0]] for a in busy[:count]) > limit + 1e-9:
                    return busy[:count]
    return None


def crowd_in(schedule):
    project, units = schedule.project, range(schedule.project.units)
    start, days = (
        {(task.id, j + 1): times[i, j] for i, task in enumerate(project.tasks) for j in units}
        for times in (schedule.start, schedule.finish - schedule.start)
    )
    return crowd(project, schedule.crews, start, days)


def least_cost_within_limits(project, max_duration=None, below=math.inf):
    """Of activities that break a limit together, one must follow another: try each such pair.

    Gives `below` if no plan costs less.
    """
    best = below

    def branch(site):
        nonlocal best
        cost = site.least_cost(max_duration)
        if cost >= best - 1e-7:
            return
        busy = crowd(project, site.options, site.best_starts, site.days)
        if busy is None:
            best = cost
        for a, b in itertools.permutations(busy or (), 2):
            site.arcs[b].append((a, site.days[a] - site.pause(b)))
            branch(site)
            site.arcs[b].pop()

    for options in itertools.product(*(range(1, len(task.crews) + 1) for task in project.tasks)):
        branch(Site(project, options))
    return best
