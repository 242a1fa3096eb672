"""Projects that the tests share: the thesis's network, and seeded random ones."""

import csv
import random
from dataclasses import replace
from pathlib import Path

from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.task import Crew, Link, Task

# Tan (2004), Table 5.1: predecessors, wage, and (size, days) of each crew.
TABLE_5_1 = {
    "A": ("", 55, [(9, 9), (7, 10), (5, 13)]),
    "B": ("A", 60, [(6, 5), (5, 6), (4, 7)]),
    "C": ("B", 70, [(4, 5), (3, 7), (2, 10)]),
    "D": ("B", 58, [(13, 2), (8, 3), (6, 5)]),
    "E": ("B", 62, [(3, 3), (2, 5), (1, 7)]),
    "F": ("DE", 64, [(8, 10), (5, 12), (3, 15)]),
    "G": ("CF", 43, [(4, 4), (3, 5), (2, 7)]),
}


def seven_tasks(units=5, due=85):
    tasks = tuple(
        Task(name, tuple(Crew(*crew) for crew in crews), after=tuple(map(Link, after)), wage=wage)
        for name, (after, wage, crews) in TABLE_5_1.items()
    )
    return Project(tasks, units, name="Seven tasks", due=due, tardiness_per_day=2500)


def with_tasks(project, **changes):
    """The project with fields of some tasks replaced: with_tasks(p, A={"wage": 1})."""
    tasks = tuple(replace(task, **changes.get(task.id, {})) for task in project.tasks)
    return replace(project, tasks=tasks)


def random_project(seed, tasks=5, units=5, crews=3, *, fractional=True, identical=False):
    """Up to so many tasks, units and crews, in shuffled order, using every feature."""
    rng = random.Random(seed)
    units = rng.randint(1, units) if rng.random() < 0.3 else units
    fractional = fractional and rng.random() < 0.5

    def sometimes(chance):
        return not identical and rng.random() < chance

    def days(high):
        return round(rng.uniform(0.5, high), 2) if fractional else rng.randint(1, high)

    made = []
    for i in range(rng.randint(1, tasks) if rng.random() < 0.2 else tasks):
        after = tuple(
            Link(
                f"T{p}",
                rng.choice(["FS", "FS", "FS", "SS", "FF", "SF"]),
                rng.choice([0, 0, days(3), -days(3)]),
                rng.randint(1, 2) if sometimes(0.2) else 0,
            )
            for p in rng.choices(range(i), k=rng.choice([0, 1, 1, 1, 2, 2]) if i else 0)
        )
        quantity = None
        if sometimes(0.5):
            quantity = tuple(rng.choice([0, 1, 2, 2, 4]) for _ in range(units))
        elif rng.random() < 0.05:
            quantity = 0
        options = []
        for _ in range(rng.randint(1, crews) if rng.random() < 0.3 else crews):
            size = rng.randint(1, 9)
            if quantity is not None and rng.random() < 0.5:
                options.append(Crew(size, output=rng.choice([0.5, 1] + [0.7] * fractional)))
            elif sometimes(0.4):
                options.append(Crew(size, tuple(days(7) for _ in range(units))))
            else:
                options.append(Crew(size, days(7)))
        made.append(
            Task(
                f"T{i}",
                tuple(options),
                after=after,
                wage=rng.randint(10, 70),
                quantity=quantity,
                learning=0.85 if fractional and sometimes(0.3) else 1,
                breaks={rng.randint(1, units): days(4)} if sometimes(0.25) else {},
                not_before={rng.randint(1, units): days(25)} if sometimes(0.2) else {},
                must_be_continuous=rng.random() < 0.15,
            )
        )
    rng.shuffle(made)
    total = rng.random() < 0.3
    return Project(
        tuple(made),
        units,
        due=None if rng.random() < 0.05 else days(5 * (units + 2)),
        tardiness_per_day=rng.choice([0, 100, 300, 2500, 2500]),
        objective="total" if total else "penalties",
        overhead_per_day=rng.choice([0, 150]) if total else 0,
    )


def random_plan(project, seed):
    rng = random.Random(seed)
    return Plan(
        tuple(rng.randint(1, len(task.crews)) for task in project.tasks),
        tuple(rng.choice(["none", "full", rng.randint(0, 9)]) for _ in project.tasks),
    )


def table_5_3():
    """Each method's true optimum in each cell, found by enumeration and by another MILP."""
    path = Path(__file__).parents[1] / "experiments" / "data" / "table_5_3.csv"
    with path.open() as file:
        return list(csv.DictReader(file))


def houses():
    """Three unequal houses, to be built in any order."""
    frame = Task("A", [Crew(1, (5, 1, 3))])
    fit = Task("B", [Crew(1, (1, 5, 3))], after=["A"])
    return Project([frame, fit], ["Oak", "Elm", "Ash"], unit_order="free")
