"""P6's XER: tables of tab-separated text."""

import re
from collections import defaultdict
from datetime import date, timedelta

from rps.io.parsing.values import BadValue
from rps.io.programmes.programme import Programme
from rps.io.programmes.readers.p6 import Tables, programme_of
from rps.io.programmes.readers.records import Record
from rps.io.programmes.working_time import OFFICE_WEEK, Shifts, WorkingTime, shifts_of

_TABLES = (
    *("PROJECT", "CALENDAR", "SCHEDOPTIONS", "PROJWBS", "TASK", "TASKPRED", "ACTVTYPE", "ACTVCODE"),
    *("TASKACTV", "UDFTYPE", "UDFVALUE", "RSRC", "RSRCRATE", "TASKRSRC"),
)
_NODE = re.compile(r"\(0\|\|(\w*)\(([^()]*)\)")
_DAY_ZERO = date(1899, 12, 30)


def needed_part(content: bytes) -> bytes:
    """Without the text of the other tables, which is often in yet another code page."""
    tables = content.split(b"\n%T\t")
    for at, table in enumerate(tables[1:], 1):
        if table.partition(b"\n")[0].strip().decode("latin-1") not in _TABLES:
            tables[at] = table.translate(None, bytes([0, *range(128, 256)]))
    return b"\n%T\t".join(tables)


def read(text: str) -> Programme:
    tables = _tables(text)
    calendars = {record["clndr_id"]: record for record in tables["CALENDAR"]}

    def calendar_of(key: str) -> WorkingTime | None:
        if key not in calendars:
            return None
        own = calendars[key]
        base = calendars.get(own["base_clndr_id"])
        base_week, inherited = _calendar_data(base) if base else (None, {})
        week, exceptions = _calendar_data(own)
        return WorkingTime(
            week or base_week or OFFICE_WEEK.week, inherited | exceptions, own["clndr_name"]
        )

    return programme_of(tables, calendar_of)


def _tables(text: str) -> Tables:
    if not text.lstrip().startswith("ERMHDR"):
        raise BadValue("is not an XER file: it does not start with ERMHDR")
    if not re.search(r"\n%E\s*\Z", text[-1_000:]):
        raise BadValue("is cut short: an XER file ends with the line %E")
    tables: dict[str, list[Record]] = defaultdict(list)
    table, fields = "", None
    # A line that starts with no mark goes on with the text of the line above.
    number = 1
    for line in re.split(r"\n(?=%[TFRE](?:\t|\s*\Z))", text):
        mark, *cells = line.split("\t")
        if mark == "%T":
            table, fields = "".join(cells).strip(), None
        elif mark == "%F":
            fields = [cell.strip() for cell in cells]
        elif mark == "%R" and table in _TABLES:
            if fields is None or any(cell.strip() for cell in cells[len(fields) :]):
                raise BadValue(f"line {number}: the row does not fit the fields of table {table}")
            if '""' in line:
                cells = [cell.replace('""', '"') for cell in cells]
            tables[table].append(Record(f"line {number}", dict(zip(fields, cells, strict=False))))
        number += line.count("\n") + 1
    return tables


def _calendar_data(calendar: Record) -> tuple[list[Shifts] | None, dict[date, Shifts]]:
    """The week and the exceptions, from nested text such as `(0||2()((0||0(s|08:00|f|16:00)...`."""
    days: dict[int | date, list[tuple[float, float]]] = {}
    periods: list[tuple[float, float]] = []
    section = ""
    for name, text in _NODE.findall(calendar["clndr_data"]):
        parts = text.split("|")
        node = Record(
            f"{calendar.place}, clndr_data", dict(zip(parts[::2], parts[1::2], strict=False))
        )
        if not name.isdecimal():
            section = name
        elif "s" in node.fields:
            periods.append((node.clock("s"), node.clock("f")))
        elif section == "DaysOfWeek":
            periods = days[(int(name[:3]) - 2) % 7] = []
        elif section == "Exceptions":
            periods = days[_DAY_ZERO + timedelta(min(node.number("d"), 1e6))] = []
    week = [shifts_of(days.get(weekday, ())) for weekday in range(7)]
    exceptions = {day: shifts_of(times) for day, times in days.items() if isinstance(day, date)}
    return (week if any(week) else None), exceptions
