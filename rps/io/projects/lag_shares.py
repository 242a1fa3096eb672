"""Lags such as `SS+50%`, which are a share of the predecessor's days."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from rps.model.errors import InputProblem, Place, ProjectError
from rps.model.project import Project


def with_lag_shares(project: Project, shares: Mapping[Place, float]) -> Project:
    """`shares` is by the place of each such lag. A link has one lag for all crews and units."""
    if not shares:
        return project

    @cache
    def lengths(task_id: str, unit: int | None) -> list[set[float]]:
        task = project.tasks[project.index[task_id]]
        days = (task.days(k + 1, project.units) for k in range(len(task.crews)))
        return [set((each if unit is None else each[unit - 1 : unit]).tolist()) for each in days]

    tasks, problems = list(project.tasks), []
    for place, share in shares.items():
        i, k = int(place[1]), int(place[3])
        link = tasks[i].after[k]
        by_crew = lengths(link.task, link.from_unit)
        days = set[float]().union(*by_crew)
        if days == {0}:
            cause = f"is a share of the days of {link.task!r}, which has none; give the lag in days"
            problems += [InputProblem(place, cause)] if share else []
        elif len(days) > 1:
            what = "unit" if any(len(own) > 1 for own in by_crew) else "crew"
            cause = f"is a share of the days of {link.task!r}, which depend on its {what}"
            problems.append(InputProblem(place, f"{cause}; give the lag in days"))
        else:
            after = list(tasks[i].after)
            after[k] = replace(link, lag=round(share * days.pop(), 9))
            tasks[i] = replace(tasks[i], after=tuple(after))
    if problems:
        raise ProjectError(problems)
    return replace(project, tasks=tuple(tasks))
