"""The plan that a project already holds, which a search cut short may fail to match."""

from dataclasses import replace

from rps.engine.scheduling import schedule_plan
from rps.model.errors import RpsError
from rps.model.project import Project
from rps.model.result import Result
from rps.model.tolerance import reaches


def no_dearer_than_written(project: Project, result: Result) -> Result:
    """The result, with the project's own crews and delays in place of dearer ones."""
    if result.status == "optimal":
        return result
    try:
        written = schedule_plan(project)
    except RpsError:  # A written crew need not fit the limits, if another option does.
        return result
    if reaches(result.cost, written.cost):
        return result
    if result.lower_bound is not None and reaches(written.cost, result.lower_bound):
        return replace(result, schedule=written, status="optimal", lower_bound=written.cost)
    return replace(result, schedule=written)
