"""A project in another order of units, said without `unit_order`: by listing its units anew."""

import itertools
import random
from contextlib import suppress
from dataclasses import replace

import rps
from tests.sites import random_site


def relisted(project, order):
    """Unit `order[k]` becomes unit k + 1. Raises `RpsError` if that closes a cycle."""
    new = {unit: k for k, unit in enumerate(order, 1)} | {None: None, "reverse": "reverse"}

    def each(values):
        return tuple(values[unit - 1] for unit in order) if isinstance(values, tuple) else values

    def named(units):
        return tuple(map(named, units)) if isinstance(units, tuple) else new[units]

    def moved(task):
        return replace(
            task,
            quantity=each(task.quantity),
            units=named(task.units),
            crews=[replace(crew, days=each(crew.days)) for crew in task.crews],
            after=[
                replace(k, from_unit=new[k.from_unit], to_unit=new[k.to_unit]) for k in task.after
            ],
            **{
                key: {new[unit]: value for unit, value in getattr(task, key).items()}
                for key in ("breaks", "not_before", "due")
            },
        )

    names = each(project.unit_names) if project.unit_names else ()
    return replace(
        project, tasks=list(map(moved, project.tasks)), unit_order=None, unit_names=names
    )


def allowed_orders(project):
    """Each order that closes no cycle, with the project listed in it."""
    for order in itertools.permutations(range(1, project.units + 1)):
        with suppress(rps.RpsError):
            yield order, relisted(project, order)


def free_site(seed, tasks=3, units=4, crews=2):
    """Some of its links to one unit look along the order too."""
    project, rng = random_site(seed, tasks, units, crews), random.Random(f"order {seed}")
    *others, last = project.tasks
    link = rps.Link(
        rng.choice(project.tasks).id,
        units_ahead=rng.choice([-2, -1, 1]),
        to_unit=rng.randint(1, project.units),
    )
    with suppress(rps.RpsError):
        if rng.random() < 0.4:
            project = replace(project, tasks=(*others, replace(last, after=(*last.after, link))))
    return replace(project, unit_order="free")


def random_line(seed, tasks=4, units=6):
    """A project whose cost is its duration, with all that a flow line may have."""
    rng, made = random.Random(f"line {seed}"), []
    for i in range(tasks):
        days = [rng.choice([0, *range(1, 12), 2.5]) for _ in range(units)]
        days[0] = days[1]
        links = [
            rps.Link(f"T{p}", rng.choice(["FS", "FS", "SS", "FF", "SF"]), rng.choice([0, 0, 3, -2]))
            for p in range(i)
            if rng.random() < 0.6
        ]
        own = {
            key: {rng.randint(2, units): rng.randint(1, 15)}
            for key in ("breaks", "not_before")
            if rng.random() < 0.3
        }
        own["transfer"] = rng.choice([0, 0, 1.5])
        made.append(rps.Task(f"T{i}", [rps.Crew(1, days)], after=links, **own))
    return rps.Project(made, units, unit_order="free", due=0, tardiness_per_day=1)
