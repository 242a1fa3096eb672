"""What the thesis's measures take for granted, and the error for a project that lacks it."""

from rps.model.errors import RpsError
from rps.model.graph import is_loop, task_groups
from rps.model.project import Project


def require_no_loop(project: Project, measure: str) -> None:
    for loop in filter(is_loop, task_groups(project.tasks)):
        names = ", ".join(task.id for task in loop[:10]) + ", ..." * (len(loop) > 10)
        raise RpsError(f"{measure} has no meaning for tasks that form a loop, as these do: {names}")


def require_no_limits(project: Project, measure: str) -> None:
    if project.resources:
        raise RpsError(f"{measure} has no meaning for a project with limits on resources")


def require_one_pace(project: Project, measure: str) -> None:
    """A pace per unit needs one crew a task, which takes the project's units in their order."""
    if project.status_date is not None:
        raise RpsError(f"{measure} has no meaning for a project under way, with a status date")
    require_no_limits(project, measure)
    for task in project.tasks:
        if task.units is not None and task.units != tuple(range(1, project.units + 1)):
            cause = "has its own units or order"
        elif any(crew.count > 1 for crew in task.crews):
            cause = "can have several crews"
        elif any(link.from_unit or link.to_unit for link in task.after):
            cause = "has a link to or from a single unit"
        else:
            continue
        raise RpsError(f"{measure} has no meaning for this project, as task {task.id} {cause}")
