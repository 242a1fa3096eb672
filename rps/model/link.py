"""A link from a predecessor."""

from dataclasses import KW_ONLY, dataclass, field
from typing import Literal, get_args

from rps.model import limits
from rps.model.declaration import declare, normalise
from rps.model.shapes import (
    Choice,
    Measure,
    Number,
    Text,
    Whole,
)
from rps.model.unit_shapes import OneUnit

LinkType = Literal["FS", "SS", "FF", "SF"]


@dataclass(frozen=True)
class Link:
    """What a task waits for: by default, in each unit, the finish of `task` in the same unit.

    Attributes:
        task: The predecessor's id.
        type: "FS", "SS", "FF" or "SF": the predecessor's start or finish, and then this task's.
        lag: The working days between the two. It may be negative.
        units_ahead: Unit j waits for the predecessor's unit j + `units_ahead`. Beyond the last
            unit it waits for the last, and before the first for nothing.
        from_unit: The predecessor's unit to wait for, in place of `units_ahead`.
        to_unit: The only unit of this task that waits.

    Example:
        >>> import rps
        >>> slab_below = rps.Link("SLAB", lag=1, units_ahead=-1)
        >>> slab_below.from_finish, slab_below.to_finish
        (True, False)
    """

    task: str = field(metadata=declare(Text(), "the predecessor's id."))
    type: LinkType = field(
        default="FS", metadata=declare(Choice(get_args(LinkType)), "FS or SS or FF or SF.")
    )
    lag: float = field(
        default=0.0,
        metadata=declare(Number(Measure.DAYS, -limits.MAX_DAYS, limits.MAX_DAYS), "days to wait."),
    )
    units_ahead: int = field(
        default=0,
        metadata=declare(
            Whole(Measure.UNITS, -limits.MAX_UNITS, limits.MAX_UNITS),
            "1 waits for the predecessor's next unit and -1 for the one before.",
        ),
    )
    _: KW_ONLY
    from_unit: int | None = field(
        default=None, metadata=declare(OneUnit(), "the predecessor's unit to wait for.")
    )
    to_unit: int | None = field(
        default=None, metadata=declare(OneUnit(), "the only unit of this task that waits.")
    )

    def __post_init__(self) -> None:
        normalise(self)

    @property
    def from_finish(self) -> bool:
        """Whether the link counts from the predecessor's finish.

        Returns:
            True for FS and FF.
        """
        return self.type[0] == "F"

    @property
    def to_finish(self) -> bool:
        """Whether the link holds back this task's finish, and not its start.

        Returns:
            True for FF and SF.
        """
        return self.type[1] == "F"
