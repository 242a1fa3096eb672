"""Seeded random projects with loops, routes, several crews and milestones, and plans for them."""

import random
from contextlib import suppress
from dataclasses import replace

import rps
from tests.projects import random_project
from tests.site_reference import crews_and_days


def random_site(seed, tasks=5, units=5, crews=3, *, fractional=True):
    rng = random.Random(f"site {seed}")
    project = random_project(seed, tasks, units, crews, fractional=fractional)
    for i in range(len(project.tasks)):
        for change in _routes, _gangs, _milestone, _single_link, _loop, _loop:
            changed = list(project.tasks)
            # A change that closes a cycle, or leaves a crew without work, is left out.
            with suppress(rps.RpsError):
                changed[i] = replace(changed[i], **change(changed[i], project, rng))
                project = replace(project, tasks=tuple(changed))
    return project


def random_site_plan(project, seed, delays=("none", "full", 2, 7)):
    rng = random.Random(seed)
    options = tuple(rng.randint(1, len(task.crews)) for task in project.tasks)
    crews = (
        len(crews_and_days(task, option, project.units)[0])
        for task, option in zip(project.tasks, options, strict=True)
    )
    each = (tuple(rng.choices(delays, k=n)) if n > 1 else rng.choice(delays) for n in crews)
    return rps.Plan(options, tuple(each))


def _routes(task, project, rng):
    some = rng.sample(range(1, project.units + 1), rng.randint(1, project.units))
    two = (tuple(sorted(some[::2])), tuple(some[1::2]))
    units = rng.choice([None, None, None, "reverse", tuple(some), tuple(sorted(some)), two])
    return {"units": units, "transfer": rng.choice([0, 0, 1, 2])}


def _gangs(task, project, rng):
    counts = [1, 1, 2, 3] if rng.random() < 0.6 else [1]
    return {
        "crews": tuple(
            replace(crew, count=rng.choice(counts), fixed_cost=rng.choice([0, 0, 400]))
            for crew in task.crews
        )
    }


def _milestone(task, project, rng):
    due = {rng.randint(1, project.units): rng.randint(0, 30)} if rng.random() < 0.3 else {}
    return {"due": due, "tardiness_per_day": rng.choice([None, 50, 900]) if due else None}


def _single_link(task, project, rng):
    ends = [rng.choice([None, rng.randint(1, project.units)]) for _ in range(2)]
    link = rps.Link(rng.choice(project.tasks).id, from_unit=ends[0], to_unit=ends[1])
    return {"after": (*task.after, link)} if any(ends) and rng.random() < 0.4 else {}


def _loop(task, project, rng):
    kind, lag = rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.choice([0, 0, 2, -1])
    link = rps.Link(rng.choice(project.tasks).id, kind, lag, -rng.randint(1, 2))
    return {"after": (*task.after, link)} if rng.random() < 0.35 else {}
