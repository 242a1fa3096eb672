"""Microsoft Project's XML (MSPDI)."""

import re
from datetime import time

from rps.io.programmes.programme import Loss, Programme, Relation, Row
from rps.io.programmes.readers import msproject_calendars
from rps.io.programmes.readers.records import Record
from rps.io.programmes.readers.xml_file import read_records
from rps.io.programmes.working_time import OFFICE_WEEK, ROUND_THE_CLOCK
from rps.model.task import LinkType

_ELEMENTS = f"""{msproject_calendars.ELEMENTS} Title StartDate CalendarUID Tasks Task ID IsNull
    Summary Active WBS OutlineNumber OutlineLevel Start Finish Duration DurationFormat
    ConstraintType ConstraintDate Deadline ActualStart PercentComplete PredecessorLink
    PredecessorUID LinkLag LagFormat ExtendedAttributes ExtendedAttribute FieldID FieldName Alias
    Value ValueID ValueGUID FieldGUID ValueList Values OutlineCodes OutlineCode ParentValueID
    Resources Resource StandardRate IsCostResource Assignments Assignment TaskUID ResourceUID
    Units StatusDate ActualFinish RemainingDuration Baseline Number"""

_LINK_TYPES: dict[str, LinkType] = {"": "FS", "0": "FF", "1": "FS", "2": "SF", "3": "SS"}
_ELAPSED = {str(code + estimated) for code in (4, 6, 8, 10, 12, 20) for estimated in (0, 32)}
_PERCENT = ("19", "20", "51", "52")
_CONSTRAINTS = {
    "": (),
    "0": (),
    "1": (),
    "2": ("earliest_start", "latest_start"),
    "3": ("earliest_finish", "latest_finish"),
    "4": ("earliest_start",),
    "5": ("latest_start",),
    "6": ("earliest_finish",),
    "7": ("latest_finish",),
}
_AMOUNT = r"(\d{1,12}(?:\.\d+)?)"
_DURATION = re.compile(rf"P(?:0Y)?(?:0M)?(?:0D)?T?(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?")


def read(text: str) -> Programme:
    project = read_records(text, _ELEMENTS.split())
    calendars = msproject_calendars.Calendars(project)
    programme = Programme(
        project["Title"] or project["Name"],
        calendars.get(project["CalendarUID"] or "1") or OFFICE_WEEK,
        project.moment("StartDate"),
    )
    if status := project.moment("StatusDate"):
        # Project counts the status date's own work as done.
        programme.status = (
            status if status.time() != time() else status.replace(hour=23, minute=59, second=59)
        )
    fields = _CustomFields(project)
    tasks = project.all("Tasks", "Task")
    if all(task["ID"] for task in tasks):
        tasks.sort(key=lambda task: task.number("ID"))
    linked = {link["PredecessorUID"] for task in tasks for link in task.all("PredecessorLink")}
    rows: dict[str, Row] = {}
    kept, inactive = [], set()
    for task in tasks:
        name = task["ID"] or task["UID"]
        task.place = f"task {name[:20]}"
        if task["OutlineLevel"] == "0" and task["UID"] == "0":
            continue  # the project's own summary
        unlinked = task["UID"] not in linked and not task.all("PredecessorLink")
        if task.flag("IsNull") or (not task["Name"] and not _minutes(task) and unlinked):
            programme.losses[Loss.BLANK].append(name)
        elif task["Active"] and not task.flag("Active"):
            programme.losses[Loss.INACTIVE].append(name)
            inactive.add(task["UID"])
        elif task["UID"] in rows or not re.fullmatch("[0-9]{1,9}", task["UID"]):
            raise task.fault("UID", "a whole number that no other task has")
        else:
            row = rows[task["UID"]] = _row(task, name, programme)
            elapsed = task["DurationFormat"] in _ELAPSED
            row.calendar = ROUND_THE_CLOCK if elapsed else calendars.get(task["CalendarUID"])
            row.codes = fields.of(task)
            row.summary = task.flag("Summary") and not row.minutes and unlinked
            programme.add(row)
            kept.append((task, row))
    for task, row in kept:
        for link in task.all("PredecessorLink"):
            link.place = f"{task.place}, {link.place}"
            if before := rows.get(link["PredecessorUID"]):
                programme.link(_relation(link, before, row))
            elif link["PredecessorUID"] not in inactive:
                programme.losses[Loss.OUTSIDE_LINK].append(row.id)
    _assign_labour(project, rows)
    return programme


def _row(task: Record, name: str, programme: Programme) -> Row:
    row = Row(
        name,
        task["Name"],
        int(task.number("OutlineLevel", 1)),
        int(task["UID"]),
        task["WBS"] if task["WBS"] != task["OutlineNumber"] else "",
        minutes=_minutes(task),
        start=task.moment("Start"),
        finish=task.moment("Finish"),
    )
    for limit in task.choice("ConstraintType", _CONSTRAINTS):
        setattr(row, limit, task.moment("ConstraintDate"))
    if deadline := task.moment("Deadline"):
        row.latest_finish = min(deadline, row.latest_finish or deadline)
    if task["ConstraintType"] == "1":
        programme.losses[Loss.AS_LATE_AS_POSSIBLE].append(name)
    start, finish = task.moment("ActualStart"), task.moment("ActualFinish")
    if (share := task.number("PercentComplete") / 100) or start or finish:
        # Duration follows what happens on site, and only a baseline keeps the planned one.
        planned = (_minutes(saved) for saved in task.all("Baseline") if not saved.number("Number"))
        left = _minutes(task, "RemainingDuration") if task["RemainingDuration"] else None
        row.record_progress(start, finish, left, share, next(planned, None))
    return row


def _minutes(task: Record, key: str = "Duration") -> float:
    match = _DURATION.fullmatch(task[key] or "P")
    if not match:
        raise task.fault(key, "a duration such as PT8H0M0S")
    hours, minutes, seconds = (float(part or 0) for part in match.groups())
    return hours * 60 + minutes + seconds / 60


def _relation(link: Record, before: Row, after: Row) -> Relation:
    lag, measure = link.number("LinkLag", signed=True), link["LagFormat"]
    minutes = lag / 100 * before.minutes if measure in _PERCENT else lag / 10
    calendar = ROUND_THE_CLOCK if measure in _ELAPSED else after.calendar
    if after.calendar is ROUND_THE_CLOCK and measure not in _ELAPSED:
        calendar = None
    return Relation(before, after, link.choice("Type", _LINK_TYPES), minutes, calendar)


def _assign_labour(project: Record, rows: dict[str, Row]) -> None:
    rates = {
        resource["UID"]: resource.number("StandardRate")
        for resource in project.all("Resources", "Resource")
        if resource["Type"] in ("", "1")
        and resource["UID"] != "0"
        and not resource.flag("IsCostResource")
    }
    for assignment in project.all("Assignments", "Assignment"):
        if assignment["ResourceUID"] in rates and (row := rows.get(assignment["TaskUID"])):
            workers = assignment.number("Units", 1)
            row.workers += workers
            row.hourly_cost += workers * rates[assignment["ResourceUID"]]


class _CustomFields:
    """Text fields and outline codes, whose values may stand in a table of the project."""

    def __init__(self, project: Record) -> None:
        self._names: dict[str, str] = {}
        self._values: dict[str, str] = {}
        for field in (
            *project.all("ExtendedAttributes", "ExtendedAttribute"),
            *project.all("OutlineCodes", "OutlineCode"),
        ):
            if name := field["Alias"] or field["FieldName"]:
                self._names[field["FieldID"]] = name
            for value in field.all("Values", "Value") + field.all("ValueList", "Value"):
                above = self._values.get(value["ParentValueID"])
                text = f"{above[:200]}.{value['Value']}" if above else value["Value"]
                for key in filter(None, (value["ValueID"] or value["ID"], value["FieldGUID"])):
                    self._values[key] = text

    def of(self, task: Record) -> dict[str, str]:
        codes = {}
        for field in task.all("ExtendedAttribute") + task.all("OutlineCode"):
            listed = self._values.get(field["ValueGUID"]) or self._values.get(field["ValueID"])
            if value := listed or field["Value"]:
                codes[self._names.get(field["FieldID"], field["FieldID"])] = value
        return codes
