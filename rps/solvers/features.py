"""What a project may have that not every method can handle."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rps.model.project import Project


class Feature(NamedTuple):
    words: str
    is_in: Callable[["Project"], bool]


def _has_loop(project: "Project") -> bool:
    place = {project.tasks[i].id: n for n, i in enumerate(project.order)}
    return any(place[link.task] >= place[task.id] for task in project.tasks for link in task.after)


FEATURES = {
    "loops": Feature("tasks that form a loop", _has_loop),
    "routes": Feature(
        "a task with its own list or order of units",
        lambda project: any(task.units is not None for task in project.tasks),
    ),
    "several_crews": Feature(
        "several crews on one task",
        lambda project: any(crew.count > 1 for task in project.tasks for crew in task.crews),
    ),
    "milestones": Feature(
        "a task with its own due dates", lambda project: any(task.due for task in project.tasks)
    ),
    "resources": Feature("limits on resources", lambda project: bool(project.resources)),
    "progress": Feature("a status date", lambda project: project.status_date is not None),
    "free_order": Feature("a free order of units", lambda project: project.unit_order == "free"),
}
