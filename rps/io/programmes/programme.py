"""A programme as its own tool holds it: rows in an outline, and links between them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, time
from enum import Enum
from typing import Literal, NamedTuple

from rps.io.parsing.values import BadValue
from rps.io.programmes.working_time import OFFICE_WEEK, ROUND_THE_CLOCK, WHOLE_DAY, WorkingTime
from rps.model.limits import MAX_LINKS, MAX_OUTLINE_LEVELS, MAX_PROGRAMME_ROWS
from rps.model.task import LinkType


class Loss(Enum):
    """What a project cannot hold as the source had it, and what becomes of it."""

    CALENDAR = "Activities on another calendar, given the working days between their dates"
    ELAPSED = "Elapsed durations and lags, turned into the working days that they now cover"
    STRETCHED = "Activities whose dates do not fit their duration, given the days between the dates"
    UPPER_LIMIT = "Constraints and deadlines that limit lateness, kept as priced due dates"
    AS_LATE_AS_POSSIBLE = "As-late-as-possible constraints, of which only the dates are kept"
    UNKNOWN_CONSTRAINT = "Constraints of a kind not known, of which only the dates are kept"
    LEVEL_OF_EFFORT = "Level-of-effort rows, kept at their dates without their links"
    UNDATED_PROGRESS = "Activities that have begun but have no dates, taken as not started"
    SUMMARY_LINK = (
        "Links from a summary's start or to its finish, tied to its first or last activity"
    )
    OUTSIDE_LINK = "Links to activities that are not in the file, left out"
    INACTIVE = "Inactive rows, left out with their links"
    BLANK = "Blank rows, left out"


class Progress(NamedTuple):
    """Of a row that has started, whose `start` is actual, as is its `finish` once `finished`."""

    finished: bool
    remaining: float
    """In minutes, as is the `baseline` duration."""
    baseline: float | None = None


@dataclass(slots=True, eq=False)
class Row:
    """An activity, or a summary of the rows below it. Times are the source's own."""

    id: str
    name: str
    level: int = 1
    uid: int | None = None
    wbs: str = ""
    summary: bool = False
    minutes: float = 0.0
    calendar: WorkingTime | None = None
    start: datetime | None = None
    finish: datetime | None = None
    earliest_start: datetime | None = None
    earliest_finish: datetime | None = None
    latest_start: datetime | None = None
    latest_finish: datetime | None = None
    level_of_effort: bool = False
    codes: dict[str, str] = field(default_factory=dict)
    """Activity codes, custom fields and a sheet's other columns, by their names."""
    workers: float = 0.0
    hourly_cost: float = 0.0
    """Of all its workers together."""
    progress: Progress | None = None
    parent: "Row | None" = field(default=None, repr=False)

    @property
    def label(self) -> str:
        return f"{self.id} {self.name}".strip()[:80]

    def record_progress(
        self,
        start: datetime | None,
        finish: datetime | None,
        remaining: float | None,
        share: float = 0.0,
        baseline: float | None = None,
    ) -> None:
        """For a row that has begun. A `share` of the work done stands in for what is not given."""
        is_milestone = not (self.minutes or self.level_of_effort or remaining)
        finished = bool(finish) or share >= 1 or is_milestone
        if start and self.start and start.date() != self.start.date():
            self.finish = None  # It is that of the plan, and no forecast.
        if finish and self.start and not start and self.start > finish:
            self.start = None
        self.start, self.finish = start or self.start, finish or self.finish
        if is_milestone and not (start and finish and start.date() < finish.date()):
            self.start = self.finish = finish or self.start or self.finish
        left = self.minutes * (1 - share) if remaining is None else remaining
        self.progress = Progress(finished, 0.0 if finished else left, baseline)


class Relation(NamedTuple):
    before: Row
    after: Row
    type: LinkType = "FS"
    minutes: float = 0.0
    calendar: WorkingTime | None = None
    """The one that the lag is counted in, if not the programme's."""


@dataclass
class Programme:
    """`rows` are in the order of the outline. Without a `start`, it has no dates."""

    name: str = ""
    calendar: WorkingTime = OFFICE_WEEK
    start: datetime | None = None
    rows: list[Row] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    losses: defaultdict[Loss, list[str]] = field(default_factory=lambda: defaultdict(list))
    """The ids of the rows that each touches."""
    notices: list[str] = field(default_factory=list)
    whole_days: bool = False
    """Whether its dates lack the time of day."""
    status: datetime | None = None
    """The moment up to which progress is recorded."""
    codes_are: Literal["code", "column"] = "code"

    def add(self, row: Row) -> None:
        """Put a row under the nearest one above it of a higher level."""
        if len(self.rows) >= MAX_PROGRAMME_ROWS:
            raise BadValue(f"has more than the limit of {MAX_PROGRAMME_ROWS:,} rows")
        parent = self.rows[-1] if self.rows else None
        while parent and parent.level >= row.level:
            parent = parent.parent
        if parent:
            row.parent, parent.summary = parent, True
            if len(headings(row)) >= MAX_OUTLINE_LEVELS:
                raise BadValue(f"its outline is deeper than {MAX_OUTLINE_LEVELS} levels")
        self.rows.append(row)

    def detect_whole_days(self) -> None:
        """Some tools write midnight for every time. A finish then means the end of its day."""
        dated = [row for row in self.rows if row.start and row.finish]
        calendars = {row.calendar or self.calendar for row in dated} - {ROUND_THE_CLOCK}
        at_night = any(s and s[-1][1] == WHOLE_DAY for hours in calendars for s in hours.week)
        moments = (moment for row in dated for moment in (row.start, row.finish) if moment)
        if dated and not at_night and all(moment.time() == time() for moment in moments):
            self.whole_days = True
            for row in dated:
                if row.finish and row.minutes:
                    row.finish = row.finish.replace(hour=23, minute=59, second=59)

    def link(self, relation: Relation) -> None:
        if len(self.relations) >= MAX_LINKS:
            raise BadValue(f"has more than the limit of {MAX_LINKS:,} links")
        self.relations.append(relation)


def headings(row: Row) -> list[Row]:
    """The summaries that hold a row, from the outermost."""
    above = []
    while row.parent:
        row = row.parent
        above.append(row)
    return above[::-1]
