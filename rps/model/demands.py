"""What each crew option needs of the shared resources, and the rules for that."""

from collections.abc import Iterator, Mapping, Sequence

from rps.model.amounts import WORKERS
from rps.model.checks import InputProblems
from rps.model.errors import InputProblem, Place, suggest
from rps.model.task import Crew, Link, Task


def demands(task: Task, crew: Crew) -> dict[str, float]:
    """What one such crew holds while it works a unit."""
    return {**(task.uses if crew.uses is None else crew.uses), WORKERS: crew.size}


def excess(task: Task, crew: Crew, resources: Mapping[str, float], units: int) -> str:
    """Why an option can never work, as in "needs 2 of 'crane', but the limit is 1", or nothing."""
    for name, amount in demands(task, crew).items():
        if amount > resources.get(name, amount) and _has_work_left(task, units):
            what = WORKERS if name == WORKERS else f"of {name!r}"
            return f"needs {amount:,.15g} {what}, but the limit is {resources[name]:,.15g}"
    return ""


def _has_work_left(task: Task, units: int) -> bool:
    return any(days and unit not in task.actual for unit, days in enumerate(task.days(1, units), 1))


def resource_problems(
    task: Task, place: Place, resources: Mapping[str, float], units: int
) -> InputProblems:
    """For a task whose values are sound by themselves. One option that fits is enough."""
    owners = [(place, task.uses)]
    owners += [((*place, "crews", k), crew.uses) for k, crew in enumerate(task.crews) if crew.uses]
    for at, uses in owners:
        for name in uses:
            if name == WORKERS:
                cause = "workers are counted from each crew's size; leave them out"
                yield InputProblem((*at, "uses"), cause)
            elif name not in resources:
                hint = suggest(name, resources) or "; give its limit under 'resources'"
                yield InputProblem((*at, "uses"), f"unknown resource {name!r}{hint}")
    if resources and all(excess(task, crew, resources, units) for crew in task.crews):
        smallest = min(task.crews, key=lambda crew: crew.size)
        others = "; no other crew of it fits either" * (len(task.crews) > 1)
        cause = f"task {task.id!r} {excess(task, smallest, resources, units)}{others}"
        yield InputProblem(place, cause)


def check_fit(
    tasks: Sequence[Task], crews: Sequence[int], resources: Mapping[str, float], units: int
) -> InputProblems:
    """For the options, from 1, that a plan has chosen."""
    for task, k in zip(tasks, crews, strict=True):
        if cause := excess(task, task.crews[k - 1], resources, units):
            yield InputProblem((), f"crew {k} of task {task.id!r} {cause}; choose another 'crew'")


def sequence_problems(tasks: Sequence[Task], task: Task, place: Place) -> InputProblems:
    """An entry for a task that is gone only spoils the sequence, so that tasks can be removed."""
    for k, link in enumerate(task.sequence):
        plain = Link(link.task, from_unit=link.from_unit or 1, to_unit=link.to_unit or 1)
        if link != plain and any(other.id == link.task for other in tasks):
            cause = f"needs two units and no more, as in '{link.task} from 2 to 1'"
            yield InputProblem((*place, "sequence", k), cause)


def resource_notices(
    tasks: Sequence[Task], resources: Mapping[str, float], units: int
) -> Iterator[str]:
    """What is allowed in a valid project, but may be a slip."""
    if not resources:
        if any(task.sequence for task in tasks):
            yield "there are no 'resources', so each task's 'sequence' has no effect"
        return
    options = [(task, k, crew) for task in tasks for k, crew in enumerate(task.crews, 1)]
    used = {name for task, _, crew in options for name in demands(task, crew)}
    if unused := [repr(name) for name in resources if name not in used]:
        yield f"no task uses {', '.join(unused)}; only {WORKERS!r} counts the crews' sizes"
    causes = ((task, k, excess(task, crew, resources, units)) for task, k, crew in options)
    if unfit := [f"crew {k} of task {task.id!r} {cause}" for task, k, cause in causes if cause]:
        more = f" Nor can {len(unfit) - 1} more." * (len(unfit) > 1)
        yield f"{unfit[0]}, so it cannot be chosen.{more}"
