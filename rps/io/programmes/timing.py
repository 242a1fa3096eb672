"""A programme's activities timed by its own logic, and measured in working days."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from rps.io.parsing.values import BadValue
from rps.io.programmes.clock import MINUTE, Clock
from rps.io.programmes.programme import Loss, Programme, Relation, Row
from rps.io.programmes.status import Status, status_of
from rps.io.programmes.summary_links import SummaryLinks
from rps.io.programmes.working_time import ROUND_THE_CLOCK, WorkingDays
from rps.model.calendar import Calendar
from rps.model.limits import MAX_LINKS
from rps.model.task import LinkType

_MOST_PASSES = 10


class Arc(NamedTuple):
    before: "Activity"
    type: LinkType
    lag: float


@dataclass(slots=True, eq=False)
class Activity:
    """Times are working days from the first morning."""

    row: Row
    start: float
    days: float
    """As planned."""
    not_before: float | None = None
    due: float | None = None
    after: list[Arc] = field(default_factory=list, repr=False)
    rank: int = 0
    """Its place in an order in which every link points forward."""
    taken: float | None = None
    """Once it has started, the days from its start to its actual or forecast finish."""

    @property
    def started(self) -> bool:
        return self.taken is not None

    @property
    def finish(self) -> float:
        return self.start + (self.days if self.taken is None else self.taken)


@dataclass(frozen=True)
class TimedProgramme:
    source: Programme
    clock: Clock
    activities: list[Activity]
    """In the order of the outline, and then the milestones added for links between summaries."""
    calendar: Calendar | None
    day_hours: float
    finish: float
    """The source's own."""
    constrained: int
    unexplained: int
    """How many activities start later than their links and constraints ask."""
    status: float | None = None
    """The status date, if some work has started."""


class _Times(NamedTuple):
    """Working minutes from the first morning."""

    start: float
    length: float
    not_before: float | None
    unexplained: bool
    lags: list[tuple[Relation, float, float]]
    """Each link, where its lag begins, and the lag."""


def timed(programme: Programme) -> TimedProgramme:
    rows = [row for row in programme.rows if not row.summary]
    if not rows:
        raise BadValue("holds no activity")
    clock = Clock(programme, rows)
    status = status_of(programme, rows, clock)
    started = status.spans if status else {}
    times = _settled_times(programme, rows, clock, status)
    end = max(t.start + t.length for t in times.values())
    stated = [clock.at(row.finish) for row in rows if row.finish]
    if len(stated) == len(rows) and not (
        programme.whole_days and 0 <= max(stated) - end < clock.day
    ):
        finish = max(0, *stated)
    else:
        finish = end
    last = max(end, finish, status.minute if status else 0)
    days = WorkingDays(clock.hours, clock.first.date(), last)
    if not days.even:
        programme.notices.append(
            "The working days differ in length. Each counts as one day, so durations and lags "
            "are those that give today's dates."
        )
    activities: dict[Row, Activity] = {}
    for rank, (row, t) in enumerate(times.items()):
        activity = Activity(row, days.at(t.start), days.between(t.start, t.length), rank=rank)
        if row in started:
            activity.taken, activity.days = (
                activity.days,
                _planned(row, t.length, clock) / clock.day,
            )
        activity.not_before = None if t.not_before is None else days.at(t.not_before)
        if (due := clock.latest_finish(row, t.length)) is not None and due < max(end, finish):
            activity.due = days.at(max(0, due))
        activity.after = [
            Arc(activities[link.before], link.type, days.between(since, lag))
            for link, since, lag in t.lags
        ]
        activities[row] = activity
    _note_losses(programme, [row for row in rows if row not in started], times, clock)
    unexplained = sum(t.unexplained for t in times.values())
    return TimedProgramme(
        programme,
        clock,
        [activities.pop(row) for row in rows] + list(activities.values()),
        days.calendar if clock.dated else None,
        clock.day / 60,
        days.at(finish),
        sum(t.not_before is not None for t in times.values()) - unexplained,
        unexplained,
        days.at(status.minute) if status else None,
    )


def _planned(row: Row, taken: float, clock: Clock) -> float:
    """A started activity's minutes as planned, or those that it took if none were."""
    assert row.progress
    if row.level_of_effort or row.calendar is ROUND_THE_CLOCK or not row.minutes:
        return taken
    return clock.same_days(row.progress.baseline or row.minutes, row.calendar)


def _settled_times(
    programme: Programme, rows: list[Row], clock: Clock, status: Status | None
) -> dict[Row, _Times]:
    """Which activity is a summary's first can depend on the links that it is given."""
    summaries = SummaryLinks(programme)
    programme.losses[Loss.SUMMARY_LINK] += [link.after.id for link in summaries.inexact]
    start = {row: clock.at(row.start) if row.start else 0.0 for row in rows}
    finish = {row: start[row] + row.minutes for row in rows}
    links: list[Relation] = []
    times: dict[Row, _Times] = {}
    for _ in range(_MOST_PASSES if summaries.inexact else 1):
        earlier = links
        links = list(_driving(summaries.between_activities(start.__getitem__, finish.__getitem__)))
        if times and links == earlier:
            break
        times = _forward_pass([*rows, *summaries.gates.values()], links, clock, status)
        start = {row: t.start for row, t in times.items()}
        finish = {row: t.start + t.length for row, t in times.items()}
    return times


def _driving(links: Iterable[Relation]) -> Iterator[Relation]:
    for count, link in enumerate(links):
        if count == MAX_LINKS:
            raise BadValue(f"has more than {MAX_LINKS:,} links, with those of its summary rows")
        if not link.before.level_of_effort and not link.after.level_of_effort:
            yield link


def _forward_pass(
    rows: list[Row], links: list[Relation], clock: Clock, status: Status | None
) -> dict[Row, _Times]:
    waits: dict[Row, list[Relation]] = {row: [] for row in rows}
    for link in dict.fromkeys(links):
        waits[link.after].append(link)
    try:
        order = list(
            TopologicalSorter({r: [w.before for w in waits[r]] for r in rows}).static_order()
        )
    except CycleError as error:
        cycle = [row.label for row in error.args[1]]
        shown = cycle if len(cycle) <= 12 else [*cycle[:6], "...", *cycle[-6:]]
        raise BadValue(f"the links form a cycle: {', '.join(shown)}") from None
    times: dict[Row, _Times] = {}
    for row in order:
        lags = []
        for link in waits[row]:
            before, ending = times[link.before], link.type[0] == "F"
            since = before.start + ending * before.length
            known = link.before.finish if ending else link.before.start
            lag = clock.covered(since, link.minutes, link.calendar, known, ending=ending)
            lags.append((link, since, lag))
        if status and row in status.spans:
            times[row] = _fact(row, lags, clock, status)
        else:
            times[row] = _place(row, lags, clock, status.minute if status and row.minutes else 0.0)
    return times


def _fact(
    row: Row, lags: list[tuple[Relation, float, float]], clock: Clock, status: Status
) -> _Times:
    start, finish = status.spans[row]
    if start == finish and clock.precision > MINUTE:
        # A milestone whose date has no time was reached when its links allowed, on that date.
        ready = max([start, *(since + lag for _, since, lag in lags)])
        start = finish = max(start, min(ready, start + clock.day, status.minute))
    return _Times(start, finish - start, None, False, lags)


def _place(
    row: Row, lags: list[tuple[Relation, float, float]], clock: Clock, floor: float
) -> _Times:
    ready = max([floor, *(since + lag for link, since, lag in lags if link.type[1] == "S")])
    if (length := clock.stated_length(row)) is None:
        since = max(ready, clock.opening, clock.earliest_start(row, row.minutes) or 0)
        minutes = 0.0 if row.level_of_effort else row.minutes
        length = clock.covered(since, minutes, row.calendar, row.start, ending=False)
    if clock.precision > MINUTE and row.start and row.minutes and not row.level_of_effort:
        for tried in (row.minutes, length):
            placed = _with_length(row, lags, clock, ready, tried)
            # One that its links push past its first date keeps its length, and counts as moved.
            if placed.start < clock.at(row.start) + clock.precision:
                if (length := clock.length_to_its_date(row, placed.start) or length) == tried:
                    return placed
                break
    return _with_length(row, lags, clock, ready, length)


def _with_length(
    row: Row, lags: list[tuple[Relation, float, float]], clock: Clock, ready: float, length: float
) -> _Times:
    ready = max(
        [ready, *(since + lag - length for link, since, lag in lags if link.type[1] == "F")]
    )
    not_before = clock.earliest_start(row, length)
    if clock.opening > max(ready, not_before or 0):
        not_before = clock.opening
    stated = clock.at(row.start) if row.start else None
    if stated is not None and not_before is not None:
        # The source may have overruled its own constraint, as an actual start does.
        not_before = min(not_before, stated + clock.precision * (clock.precision > MINUTE))
    start = max(ready, not_before or 0)
    if stated is not None and stated > start + MINUTE:
        return _Times(stated, length, stated, True, lags)
    return _Times(start, length, not_before if not_before and not_before > 0 else None, False, lags)


def _note_losses(
    programme: Programme, rows: list[Row], times: dict[Row, _Times], clock: Clock
) -> None:
    losses = programme.losses
    for row in rows:
        other = clock.other(row.calendar) if row.minutes else None
        lags = {clock.other(link.calendar) for link, _, _ in times[row].lags if link.minutes}
        if row.level_of_effort:
            losses[Loss.LEVEL_OF_EFFORT].append(row.id)
        elif other is ROUND_THE_CLOCK or ROUND_THE_CLOCK in lags:
            losses[Loss.ELAPSED].append(row.id)
        elif other or lags - {None}:
            losses[Loss.CALENDAR].append(row.id)
        elif times[row].length != row.minutes:
            losses[Loss.STRETCHED].append(row.id)
    losses[Loss.UPPER_LIMIT] += [r.id for r in programme.rows if r.latest_start or r.latest_finish]
