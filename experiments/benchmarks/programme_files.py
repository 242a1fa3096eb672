"""Invented programmes, written as Microsoft Project and P6 write them."""

import csv
import io
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from itertools import product
from typing import NamedTuple
from xml.sax.saxutils import escape

import numpy as np


class Wait(NamedTuple):
    row: int
    """From 1."""
    type: str = "FS"
    lag: int = 0


@dataclass
class Line:
    """A row of a programme. A summary has no days."""

    name: str
    days: int | None = None
    after: list[Wait] = field(default_factory=list)
    level: int = 1
    start: int = 0


def _names(count: int, rng: random.Random) -> list[str]:
    syllables = ["".join(pair) for pair in product("bdfgklmnprst", "aeiou")]
    return [" ".join("".join(rng.sample(syllables, 3)) for _ in range(3)) for _ in range(count)]


def tower(trades: int, floors: int, seed: int = 0) -> list[Line]:
    """A summary a floor. A trade follows another, and itself on the floor below."""
    rng = random.Random(seed)
    names, lines = _names(trades, rng), []
    usual = [rng.randint(2, 6) for _ in names]
    for floor in range(floors):
        lines.append(Line(f"Level {floor + 1}"))
        for trade, name in enumerate(names):
            after = [Wait(len(lines), "FS", trade % 2)] * (trade > 0)
            after += [Wait(len(lines) - trades)] * (floor > 0)
            lines.append(Line(f"{name} L{floor + 1}", usual[trade] + rng.randint(0, 1), after, 2))
    return early(lines)


def unrepeated(activities: int, seed: int = 0) -> list[Line]:
    rng = random.Random(seed)
    lines = []
    for row, name in enumerate(_names(activities, rng)):
        before = rng.sample(range(max(0, row - 200), row), min(row, 2))
        lines.append(Line(name, rng.randint(1, 9), [Wait(other + 1) for other in before]))
    return early(lines)


def early(lines: list[Line]) -> list[Line]:
    """Give each activity its early start. Links must lead from activities above it."""
    for line in lines:
        for row, kind, lag in line.after:
            before = lines[row - 1]
            since = before.start + (before.days or 0) * (kind[0] == "F")
            line.start = max(line.start, since + lag - (line.days or 0) * (kind[1] == "F"))
    return lines


@cache
def _date(day: int) -> str:
    return str(np.busday_offset(date(2027, 3, 1), day))


def _dates(line: Line, between: str = "T") -> tuple[str, str]:
    start = f"{_date(line.start)}{between}08:00:00"
    return start, f"{_date(line.start + line.days - 1)}{between}17:00:00" if line.days else start


def _xml(tag: str, *children: str, **fields: object) -> str:
    own = "".join(f"<{name}>{escape(str(value))}</{name}>" for name, value in fields.items())
    return f"<{tag}>{own}{''.join(children)}</{tag}>\n"


def _parents(lines: Sequence[Line]) -> list[int]:
    """The row of each line's summary, or 0."""
    last = {0: 0}
    parents = []
    for row, line in enumerate(lines, 1):
        parents.append(last[line.level - 1])
        last[line.level] = row
    return parents


def msproject_xml(lines: Sequence[Line]) -> str:
    tasks = []
    for row, line in enumerate(lines, 1):
        links = (
            _xml(
                "PredecessorLink",
                PredecessorUID=wait.row,
                Type=("FF", "FS", "SF", "SS").index(wait.type),
                LinkLag=4_800 * wait.lag,
                LagFormat=7,
            )
            for wait in line.after
        )
        start, finish = _dates(line)
        named = {"UID": row, "ID": row, "Name": line.name, "OutlineLevel": line.level}
        times = {"Start": start, "Finish": finish, "Duration": f"PT{8 * (line.days or 0)}H0M0S"}
        tasks.append(_xml("Task", *links, **named, **times))
    text = _xml("Project", _xml("Tasks", *tasks), StartDate="2027-03-01T08:00:00")
    return text.replace("<Project>", '<Project xmlns="http://schemas.microsoft.com/project">', 1)


def p6_xer(lines: Sequence[Line]) -> str:
    tables: dict[str, list[Sequence[object]]] = {
        "PROJECT proj_id plan_start_date": [(1, "2027-03-01 08:00")],
        "PROJWBS wbs_id proj_id parent_wbs_id seq_num wbs_short_name wbs_name": [],
        "TASK task_id proj_id wbs_id task_code task_name target_drtn_hr_cnt early_start_date "
        "early_end_date": [],
        "TASKPRED task_id pred_task_id pred_type lag_hr_cnt": [],
    }
    _, nodes, tasks, links = tables.values()
    for row, (line, parent) in enumerate(zip(lines, _parents(lines), strict=True), 1):
        if line.days is None:
            nodes.append((row, 1, parent, row, row, line.name))
        else:
            tasks.append((row, 1, parent, f"A{row}", line.name, 8 * line.days, *_dates(line, " ")))
            links += [(row, wait.row, f"PR_{wait.type}", 8 * wait.lag) for wait in line.after]
    records: list[Sequence[object]] = [("ERMHDR", "19.12")]
    for heading, rows in tables.items():
        table, *fields = heading.split()
        records += [("%T", table), ("%F", *fields), *(("%R", *cells) for cells in rows)]
    return "".join("\t".join(map(str, record)) + "\r\n" for record in [*records, ("%E",)])


def p6_xml(lines: Sequence[Line]) -> str:
    words = {"F": "Finish", "S": "Start"}
    parts = []
    for row, (line, parent) in enumerate(zip(lines, _parents(lines), strict=True), 1):
        if line.days is None:
            parts.append(_xml("WBS", ObjectId=row, ParentObjectId=parent, Code=row, Name=line.name))
            continue
        start, finish = _dates(line)
        named = {"ObjectId": row, "WBSObjectId": parent, "Id": f"A{row}", "Name": line.name}
        times = {"PlannedDuration": 8 * line.days, "StartDate": start, "FinishDate": finish}
        parts.append(_xml("Activity", **named, **times))
        for before, kind, lag in line.after:
            ends = {"PredecessorActivityObjectId": before, "SuccessorActivityObjectId": row}
            text = f"{words[kind[0]]} to {words[kind[1]]}"
            parts.append(_xml("Relationship", **ends, Type=text, Lag=8 * lag))
    project = _xml("Project", *parts, ObjectId=1, PlannedStartDate="2027-03-01T08:00:00")
    return _xml("APIBusinessObjects", project)


def sheet(lines: Sequence[Line]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(("ID", "Outline Level", "Task Name", "Duration", "Predecessors"))
    for row, line in enumerate(lines, 1):
        links = ", ".join(f"{wait.row}{wait.type}{wait.lag:+} days" for wait in line.after)
        writer.writerow((row, line.level, line.name, f"{line.days or 0} days", links))
    return text.getvalue()


WRITERS: dict[str, Callable[[Sequence[Line]], str]] = {
    "msproject.xml": msproject_xml,
    "p6.xer": p6_xer,
    "p6.xml": p6_xml,
    "export.csv": sheet,
}
