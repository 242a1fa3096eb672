"""The project that is written with a schedule, and gives that schedule again."""

import warnings
from dataclasses import replace

from rps.engine.scheduling import planned_project, schedule_plan
from rps.model.errors import RpsWarning
from rps.model.project import Project
from rps.model.schedule import Route, Schedule
from rps.model.task import Continuity, Task


def project_to_write(schedule: Schedule) -> Project:
    """A project under way keeps the delays that it can, since next week's report draws its plan.

    A forecast keeps them all. A re-plan keeps those of the crews that have started, on which they
    have no effect.
    """
    given = schedule.project
    if given.status_date is None:
        return planned_project(schedule)
    with warnings.catch_warnings(action="ignore", category=RpsWarning):
        if schedule_plan(given).plan == schedule.plan:
            return given
    planned = planned_project(schedule)
    tasks = map(_with_past_delays, planned.tasks, given.tasks, schedule.routes)
    return replace(planned, tasks=tuple(tasks))


def _with_past_delays(task: Task, given: Task, routes: tuple[Route, ...]) -> Task:
    if not (task.actual and routes):
        return task
    delays = tuple(
        _delay(given if route.units[0] in task.actual else task, number)
        for number, route in enumerate(routes)
    )
    return replace(task, continuity=delays if len(set(delays)) > 1 else delays[0])


def _delay(task: Task, crew: int) -> Continuity:
    if not isinstance(delays := task.continuity, tuple):
        return delays
    return delays[crew] if crew < len(delays) else "none"
