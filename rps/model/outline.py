"""The rows of the programme that a project was imported from."""

from dataclasses import dataclass, field

from rps.model import limits
from rps.model.declaration import declare, normalise
from rps.model.shapes import Measure, Text, Whole

_TEXT = Text(may_be_blank=True)


@dataclass(frozen=True)
class OutlineRow:
    """A summary or an activity, as its own tool knows it. It has no effect on any schedule.

    The task and unit are not checked, so that either can be removed from the project.

    Attributes:
        level: Its depth, from 1. It lies under the nearest row above with a smaller level.
        id: The number of its row in Microsoft Project, or its activity id in P6.
        name: Its name there.
        task: The id of the task that holds the activity, or nothing for a summary.
        unit: The name of the activity's unit.
        unique_id: The number that Microsoft Project keeps with a row when rows move.
        wbs: Its WBS code, where that is not just its place in the outline.
    """

    level: int = field(
        metadata=declare(Whole(Measure.COUNT, 1, limits.MAX_OUTLINE_LEVELS), "its depth.", "level")
    )
    id: str = field(default="", metadata=declare(_TEXT, "its id in the source.", "source id"))
    name: str = field(default="", metadata=declare(_TEXT, "its name there.", "source name"))
    task: str = field(default="", metadata=declare(_TEXT, "the task that holds it.", "in task"))
    unit: str = field(default="", metadata=declare(_TEXT, "the name of its unit.", "in unit"))
    unique_id: int | None = field(
        default=None, metadata=declare(Whole(Measure.COUNT, 0, 10**9), "Microsoft Project's own.")
    )
    wbs: str = field(default="", metadata=declare(_TEXT, "its WBS code.", "source wbs"))

    def __post_init__(self) -> None:
        normalise(self)
