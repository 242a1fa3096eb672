"""The sequence: the extra links between activities by which a plan keeps the limits."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rps.model.checks import InputProblems, check_whole, must_be
from rps.model.errors import InputProblem
from rps.model.project import Project
from rps.model.shapes import as_tuple
from rps.model.task import Link, with_plan


class Handover(NamedTuple):
    """`task` starts in `to_unit` once `predecessor` has finished `from_unit`. Units are from 1."""

    predecessor: str
    from_unit: int
    task: str
    to_unit: int


def sequence_of(project: Project) -> tuple[Handover, ...]:
    """The sequence written in the tasks. It serves the limits, and is void without them."""
    return tuple(
        Handover(link.task, link.from_unit or 0, task.id, link.to_unit or 0)
        for task in (project.tasks if project.resources else ())
        for link in task.sequence
    )


def with_sequence(project: Project, sequence: Iterable[Handover], crews: Sequence[int]) -> Project:
    """The crews are written too, because a sequence suits only the routes that it was made for."""
    links: dict[str, list[Link]] = {task.id: [] for task in project.tasks}
    for predecessor, from_unit, name, to_unit in sequence:
        links[name].append(Link(predecessor, from_unit=from_unit, to_unit=to_unit))
    tasks = []
    for task, crew in zip(project.tasks, crews, strict=True):
        # A list of delays has one for each crew of the option that it was written for.
        stale = crew != task.crew and isinstance(task.continuity, tuple)
        delays = "none" if stale else task.continuity
        tasks.append(replace(with_plan(task, crew, delays), sequence=tuple(links[task.id])))
    return project if tuple(tasks) == project.tasks else replace(project, tasks=tuple(tasks))


def without_sequence(project: Project) -> Project:
    if not sequence_of(project):
        return project
    return with_sequence(project, (), [task.crew for task in project.tasks])


def check_sequence(project: Project, sequence: object) -> InputProblems:
    """For the sequence of a plan, which a program wrote."""
    entries = sequence if isinstance(sequence, tuple | list) else None
    if entries is None:
        yield must_be("a tuple", sequence, ("sequence",))
    elif entries and not project.resources:
        yield InputProblem(("sequence",), "needs a project with 'resources'")
    for k, entry in enumerate(entries or ()):
        place, parts = ("sequence", k), as_tuple(entry) or ()
        if len(parts) != len(Handover._fields):
            yield must_be("a task's id and a unit, and those of the next activity", entry, place)
            continue
        for name, unit in (parts[:2], parts[2:]):
            if not isinstance(name, str) or name not in project.index:
                yield must_be("the id of a task", name, place)
            yield from check_whole(unit, place, 1, project.units)
