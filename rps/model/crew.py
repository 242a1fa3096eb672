"""A crew option of a task."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, replace

from rps.model import limits
from rps.model.amounts import Amounts
from rps.model.declaration import declare, normalise
from rps.model.shapes import (
    Alternatives,
    Measure,
    Number,
)
from rps.model.unit_shapes import EachUnit

PerUnit = float | tuple[float, ...]
"""One value for every unit, or a value each."""


@dataclass(frozen=True)
class Crew:
    """One way to staff a task. It has either `days` or an `output`.

    Attributes:
        size: The workers in one crew.
        days: The working days for a unit: one number, or one for each unit. 0 skips a unit.
        output: The quantity that one crew gets through in a day.
        count: How many such crews take the units in rotation. A task turns a list of counts
            into an option each.
        fixed_cost: Charged once for each crew that works.
        uses: What each such crew holds while it works, in place of its task's `uses`.

    Example:
        >>> import rps
        >>> walls = rps.Task("WALL", [rps.Crew(6, days=12, count=[1, 2, 3], fixed_cost=1500)])
        >>> [crew.count for crew in walls.crews]
        [1, 2, 3]
    """

    size: float = field(
        metadata=declare(
            Number(Measure.WORKERS, 0, 1e6),
            "the workers in a crew.",
            "size, crew size, workers, gang size, manpower, team size, men, "
            "number of workers, no of workers",
        )
    )
    days: PerUnit | None = field(
        default=None,
        metadata=declare(
            EachUnit(Number(Measure.DAYS, 0, limits.MAX_DAYS)),
            "the days that a crew needs for a unit. 0 skips a unit.",
            "days, duration, dur, duration days, days per unit, unit duration, "
            "original duration, planned duration",
        ),
    )
    output: float | None = field(
        default=None,
        metadata=declare(
            Number(Measure.OUTPUT, 1e-9),
            "in place of days. Days = quantity / output.",
            "output, daily output, output per day, production rate, productivity",
        ),
    )
    _: KW_ONLY
    count: int = field(
        default=1,
        metadata=declare(
            Alternatives(Measure.COUNT, 1, limits.MAX_COUNT),
            "how many such crews take the units in turn. A list gives an option for each number.",
            "count, number of crews, number of gangs, gangs",
        ),
    )
    fixed_cost: float = field(
        default=0.0,
        metadata=declare(
            Number(Measure.MONEY),
            "paid once for each crew that works.",
            "fixed cost, mobilisation, mobilization, mobilisation cost, mobilization cost",
        ),
    )
    uses: Mapping[str, float] | None = field(
        default=None, metadata=declare(Amounts(), "in place of the task's for this crew.", "uses")
    )

    def __post_init__(self) -> None:
        normalise(self)


def crew_options(crew: Crew) -> tuple[Crew, ...]:
    """An option for each of a list of counts. What is invalid is left for the project to refuse."""
    counts: object = crew.count if isinstance(crew, Crew) else None
    if (
        isinstance(counts, tuple)
        and 0 < len(counts) <= limits.MAX_CREWS
        and all(type(count) is int for count in counts)
    ):
        return tuple(replace(crew, count=count) for count in counts)
    return (crew,)
