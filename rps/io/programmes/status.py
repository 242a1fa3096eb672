"""A programme's status date and started activities, in working minutes from its first morning."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from rps.io.programmes.clock import MINUTE, Clock
from rps.io.programmes.programme import Loss, Programme, Row

_NAMED = 3


class Span(NamedTuple):
    start: float
    finish: float


class Status(NamedTuple):
    minute: float
    spans: dict[Row, Span]
    """For the rows that have started. One under way ends with its forecast."""


def status_of(programme: Programme, rows: Sequence[Row], clock: Clock) -> Status | None:
    """None unless some work has started."""
    known: dict[Row, Span] = {}
    for row in rows:
        if row.progress and (span := _known(row, clock)):
            known[row] = span
        elif row.progress:
            programme.losses[Loss.UNDATED_PROGRESS].append(row.id)
    stated = programme.status
    if not known:
        if stated and stated != programme.start and clock.at(stated) > clock.opening + clock.day:
            programme.notices.append(
                f"The status date, {stated.date()}, was left out, since nothing has started."
            )
        return None
    minute = _status_minute(programme, rows, known, clock)
    spans = {row: _forecast(row, span, minute, clock) for row, span in known.items()}
    overdue = [
        row.id
        for row in rows
        if (
            row.start and row.minutes and row not in spans and clock.at(row.start) < minute - MINUTE
        )
        or (
            _is_under_way(row)
            and row in spans
            and row.finish
            and spans[row].finish > clock.at(row.finish) + MINUTE
        )
    ]
    if overdue:
        programme.notices.append(
            "Activities with work left before the status date, which goes on from that date: "
            f"{_counted(overdue)}."
        )
    return Status(minute, spans)


def _is_under_way(row: Row) -> bool:
    return row.progress is not None and not row.progress.finished


def _known(row: Row, clock: Clock) -> Span | None:
    """The time that is certainly past. A missing date follows from the other and the duration."""
    if row.start:
        start = clock.at(row.start)
    elif row.finish and not _is_under_way(row):
        start = max(0.0, clock.at(row.finish) - row.minutes)
    else:
        return None
    if _is_under_way(row):
        return Span(start, start)
    return Span(start, max(start, clock.at(row.finish) if row.finish else start + row.minutes))


def _status_minute(
    programme: Programme, rows: Sequence[Row], known: dict[Row, Span], clock: Clock
) -> float:
    latest = max(span.finish for span in known.values())
    if (stated := programme.status) is None:
        # The work under way may show that the last report was later than the last actual date.
        resumed = [
            clock.at(r.finish) - _left(r, clock) for r in known if r.finish and _is_under_way(r)
        ]
        waiting = [clock.at(row.start) for row in rows if row.start and row not in known]
        minute = max(latest, min(resumed + waiting)) if resumed else latest
        programme.notices.append(
            f"There is progress but no status date, so it was taken as {clock.text(minute)}, "
            "which the actual dates suggest. Correct status_date if that is wrong."
        )
        return minute
    minute = max(0.0, clock.at(stated))
    late = [r.id for r, span in known.items() if _is_late(r, span, stated, minute, clock)]
    if late:
        programme.notices.append(
            f"Activities with actual dates after the status date, {stated.date()}: "
            f"{_counted(late)}. The status date was moved to {clock.text(latest)}."
        )
    return latest if late else minute


def _is_late(row: Row, span: Span, stated: datetime, minute: float, clock: Clock) -> bool:
    """A project lets work end on the evening of its status date, if that is given as a date."""
    if span.finish <= minute:
        return False
    on_the_day = row.finish is not None and row.finish.date() == stated.date()
    whole = clock.is_between_days(minute) and clock.is_between_days(span.finish)
    return not (on_the_day and whole and span.start <= minute)


def _left(row: Row, clock: Clock) -> float:
    assert row.progress
    return clock.same_days(row.progress.remaining, row.calendar)


def _forecast(row: Row, known: Span, status: float, clock: Clock) -> Span:
    """The source's own finish holds if it leaves room for what remains, as after a pause."""
    if not _is_under_way(row):
        return known
    finish = status + _left(row, clock)
    stated = clock.at(row.finish) if row.finish else status
    own_time = clock.other(row.calendar) or row.level_of_effort
    holds = stated > (status if own_time else finish + clock.precision)
    return Span(known.start, stated if holds else finish)


def _counted(ids: Sequence[str]) -> str:
    return f"{len(ids):,} (id {', '.join(ids[:_NAMED])}{', ...' * (len(ids) > _NAMED)})"
