"""The schedule as MS Project XML (MSPDI). Its schema fixes the order of the elements."""

from collections.abc import Iterator
from datetime import date
from functools import cache, cached_property
from pathlib import Path

from rps.engine.crew_time import crew_totals, finished_activities
from rps.io.atomic import write_file
from rps.io.exports.msproject_elements import (
    FIRST_DATE,
    LAST_DATE,
    SHIFTS,
    calendar_element,
    duration_text,
    element,
    fields,
    short_name,
)
from rps.io.exports.msproject_network import (
    MINUTES_PER_DAY,
    Activity,
    ActivityNetwork,
    Key,
    Relation,
    minutes,
)
from rps.io.exports.msproject_progress import Done, finished, not_started, under_way
from rps.io.exports.msproject_resources import Resources
from rps.io.exports.msproject_rows import Row, export_rows
from rps.model.calendar import Calendar
from rps.model.errors import RpsError
from rps.model.schedule import Schedule

_DEFAULT_CALENDAR = Calendar(date(2029, 1, 1))
_MAX_ROWS = 400_000
_NO_CURRENCY = "XXX"  # in ISO 4217

# The schema's codes.
_LINK_TYPES = {"FF": 0, "FS": 1, "SF": 2, "SS": 3}
_AS_SOON_AS_POSSIBLE, _START_NO_EARLIER_THAN = 0, 4
_FIXED_DURATION = _AT_START = 1
_IN_DAYS = 7
_TEXT_1 = 188743731


class BeyondMsProjectError(RpsError):
    """The schedule is sound, but has more rows or other dates than MS Project can open."""


def write_msproject(schedule: Schedule, path: Path) -> None:
    """A row for each activity, under summaries. They recalculate to the same dates."""
    calendar = schedule.project.calendar or _DEFAULT_CALENDAR
    document = _Document(schedule, calendar)
    if (rows := document.count_rows()) > _MAX_ROWS:
        cause = f"MS Project holds {_MAX_ROWS:,} rows, and this schedule has {rows:,}"
        raise BeyondMsProjectError(f"{path}: not written: {cause}")
    last = max(schedule.duration, schedule.project.status_day or 0.0)
    if calendar.start < FIRST_DATE or last > calendar.days_through(LAST_DATE):
        cause = f"MS Project holds only dates from {FIRST_DATE.year} to {LAST_DATE.year}"
        raise BeyondMsProjectError(f"{path}: not written: {cause}")
    write_file(path, "\n".join(document.lines()))


class _Document:
    def __init__(self, schedule: Schedule, calendar: Calendar) -> None:
        self.schedule, self.project, self.calendar = schedule, schedule.project, calendar
        self.network = ActivityNetwork(schedule)
        self.date = cache(calendar.start_date)
        self.finished = finished_activities(schedule)
        self.status = minutes(self.project.status_day or 0.0)

    def count_rows(self) -> int:
        """Without making them, since there may be millions."""
        kept = int(self.network.kept.sum())
        outline = self.project.outline
        return kept + (sum(not row.task for row in outline) if outline else len(self.project.tasks))

    @cached_property
    def rows(self) -> list[Row]:
        return export_rows(self.project, self.network)

    @cached_property
    def resources(self) -> Resources:
        return Resources(self.schedule, self.network)

    @cached_property
    def row_of(self) -> dict[Key, Row]:
        return {row.key: row for row in self.rows if row.key}

    def lines(self) -> Iterator[str]:
        begun = self.project.status_date is not None
        yield '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>'
        yield '<Project xmlns="http://schemas.microsoft.com/project">'
        yield fields(
            SaveVersion=14,
            Title=short_name(self.project.name) or None,
            ScheduleFromStart=1,
            StartDate=self.time(0),
            FinishDate=self.time(int(self.network.finish.max()), ending=True),
            CurrencyCode=_NO_CURRENCY,
            CalendarUID=1,
            DefaultStartTime=SHIFTS[0][0],
            DefaultFinishTime=SHIFTS[-1][1],
            MinutesPerDay=MINUTES_PER_DAY,
            MinutesPerWeek=MINUTES_PER_DAY * len(set(self.calendar.workdays)),
            DaysPerMonth=20,
            DefaultTaskType=_FIXED_DURATION,
            DurationFormat=_IN_DAYS,
            # Otherwise Project would move the rest of work that began out of sequence.
            SplitsInProgressTasks=0 if begun else None,
            StatusDate=self.time(self.status, ending=True) if begun else None,
            NewTasksAreManual=0,
        )
        if any(map(_source_id, self.rows)):
            names = fields(FieldID=_TEXT_1, FieldName="Text1", Alias="Activity ID")
            yield element("ExtendedAttributes", element("ExtendedAttribute", names))
        for tag, elements in (
            ("Calendars", [calendar_element(self.calendar)]),
            ("Tasks", self.tasks()),
            ("Resources", self.resources.elements()),
            ("Assignments", self.assignments()),
        ):
            yield from (f"<{tag}>", *elements, f"</{tag}>")
        yield "</Project>\n"

    def time(self, minute: int, *, ending: bool = False) -> str:
        """A working minute on the clock. Between two shifts, work ends with the earlier one."""
        ending = ending and minute > 0
        day, into = divmod(minute - ending, MINUTES_PER_DAY)
        clock = 8 * 60 + into + ending + 60 * (into >= 4 * 60)
        return f"{self.date(day)}T{clock // 60:02}:{clock % 60:02}:00"

    def period(self, start: int, finish: int) -> dict[str, str]:
        return {
            "Start": self.time(start, ending=start == finish),
            "Finish": self.time(finish, ending=True),
        }

    def done(self, key: Key) -> Done:
        start, finish = int(self.network.start[key]), int(self.network.finish[key])
        if not self.network.started[key]:
            return not_started(finish - start)
        if self.finished[key]:
            return finished(finish - start, self.period(start, finish))
        return under_way(start, finish, self.status, self.time)

    def deadline(self, due: float | None) -> str | None:
        if due is None or due > self.calendar.days_through(LAST_DATE):
            return None
        return self.time(minutes(due), ending=True)

    def tasks(self) -> Iterator[str]:
        project, schedule = self.project, self.schedule
        details = {}
        working = (crew for crew in crew_totals(schedule) if crew.route.units)
        charged = {(crew.position, crew.route.units[0] - 1): crew.fixed_cost for crew in working}
        for i, task in enumerate(project.tasks):
            due = project.due_days(task)
            for key, activity in self.network.activities(i):
                details[key] = activity, due.get(key[1] + 1), charged.get(key)
        for row in self.rows:
            if row.key:
                body = self.activity(row, *details[row.key])
            else:
                # A planner's own summaries get no deadline that they did not have.
                deadline = None if row.source else self.deadline(project.due_day)
                body = fields(Summary=1, Deadline=deadline, Notes=row.whole_name)
            if text := _source_id(row):
                body += element("ExtendedAttribute", FieldID=_TEXT_1, Value=short_name(text))
            yield element("Task", self.row(row), body)

    def row(self, row: Row) -> str:
        done = self.done(row.key) if row.key and self.network.started[row.key] else None
        return fields(
            UID=row.uid,
            ID=row.id,
            Name=row.name,
            Active=1,
            Manual=0,
            Type=_FIXED_DURATION,
            WBS=(row.source and row.source.wbs) or None,
            OutlineNumber=row.number,
            OutlineLevel=row.level,
            **self.period(row.start, row.finish),
            Duration=duration_text(row.finish - row.start),
            DurationFormat=_IN_DAYS,
            Stop=done and done.stop,
            Resume=done and done.resume,
            EffortDriven=0,
            Estimated=0,
        )

    def activity(
        self, row: Row, activity: Activity, due: float | None, fixed_cost: float | None
    ) -> str:
        length, held = activity.finish - activity.start, activity.not_before
        assert row.key
        done = self.done(row.key)
        slack = 0 if done.finish else minutes(self.schedule.total_float[row.key].item())
        notes = (
            row.whole_name,
            self.listed("Links implied by a tighter one", activity.implied),
            self.listed("Links that the work did not wait for", activity.overtaken),
        )
        details = fields(
            Milestone=int(not length),
            Summary=0,
            Critical=int(not slack and not done.finish),
            TotalSlack=10 * slack,
            FixedCost=f"{100 * fixed_cost:f}" if fixed_cost else None,  # in hundredths
            FixedCostAccrual=_AT_START if fixed_cost else None,
            PercentComplete=done.percent,
            ActualStart=done.start,
            ActualFinish=done.finish,
            ActualDuration=done.actual,
            RemainingDuration=done.remaining,
            ConstraintType=_AS_SOON_AS_POSSIBLE if held is None else _START_NO_EARLIER_THAN,
            ConstraintDate=None if held is None else self.time(held, ending=not length),
            Deadline=self.deadline(due),
            Notes="\n".join(filter(None, notes)) or None,
        )
        links = (
            element(
                "PredecessorLink",
                PredecessorUID=self.row_of[link.predecessor].uid,
                Type=_LINK_TYPES[link.type],
                LinkLag=10 * link.lag,
                LagFormat=_IN_DAYS,
            )
            for link in activity.relations
        )
        return "".join((details, *links))

    def listed(self, title: str, links: list[Relation]) -> str:
        text = "; ".join(
            f"{self.row_of[link.predecessor].id}{link.type}{link.lag / MINUTES_PER_DAY:+g} days"
            for link in links
        )
        return text and f"{title}: {text}"

    def assignments(self) -> Iterator[str]:
        for i, j in zip(*(self.network.finish > self.network.start).nonzero(), strict=True):
            start, finish = int(self.network.start[i, j]), int(self.network.finish[i, j])
            work, period = duration_text(finish - start), self.period(start, finish)
            done = self.done((i, j))
            yield element(
                "Assignment",
                UID=self.row_of[i, j].uid,
                TaskUID=self.row_of[i, j].uid,
                ResourceUID=self.resources.uid((i, j)),
                PercentWorkComplete=done.percent if done.start else None,
                ActualFinish=done.finish,
                ActualStart=done.start,
                ActualWork=done.actual,
                Finish=period["Finish"],
                RemainingWork=done.remaining,
                Start=period["Start"],
                Stop=done.stop,
                Resume=done.resume,
                Units=1,
                Work=work,
            )


def _source_id(row: Row) -> str:
    """An id that cannot be the row's number goes in Text1, where P6 looks for it."""
    return row.source.id if row.source and row.source.id != str(row.id) else ""
