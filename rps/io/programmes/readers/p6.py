"""A programme from P6's tables, named as in XER, whichever of its formats they came in."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache

from rps.io.parsing.values import BadValue
from rps.io.programmes.programme import Loss, Programme, Relation, Row
from rps.io.programmes.readers.records import Record
from rps.io.programmes.working_time import OFFICE_WEEK, ROUND_THE_CLOCK, WorkingTime
from rps.model.task import LinkType

Tables = Mapping[str, list[Record]]

_LINK_TYPES: dict[str, LinkType] = {"PR_FS": "FS", "PR_SS": "SS", "PR_FF": "FF", "PR_SF": "SF"}
_CONSTRAINTS = {
    "": (),
    "CS_ALAP": (),
    "CS_MSO": ("earliest_start", "latest_start"),
    "CS_MANDSTART": ("earliest_start", "latest_start"),
    "CS_MSOA": ("earliest_start",),
    "CS_MSOB": ("latest_start",),
    "CS_MEO": ("earliest_finish", "latest_finish"),
    "CS_MANDFIN": ("earliest_finish", "latest_finish"),
    "CS_MEOA": ("earliest_finish",),
    "CS_MEOB": ("latest_finish",),
}


def programme_of(tables: Tables, calendar_of: Callable[[str], WorkingTime | None]) -> Programme:
    calendar_of = cache(calendar_of)
    # A file may also hold baselines, and stubs of the projects that its links lead to.
    projects = [p for p in tables["PROJECT"] if p["export_flag"] != "N" and not p["orig_proj_id"]]
    projects = projects or tables["PROJECT"]
    if not projects:
        raise BadValue("holds no project")
    first, own = projects[0], {project["proj_id"] for project in projects}
    starts = [p.moment("last_recalc_date", "plan_start_date") for p in projects]
    programme = Programme(
        first["proj_short_name"],
        calendar_of(first["clndr_id"]) or OFFICE_WEEK,
        min(filter(None, starts), default=None),
    )
    data_dates = (project.moment("last_recalc_date") for project in projects)
    programme.status = max(filter(None, data_dates), default=None)
    nodes = [node for node in tables["PROJWBS"] if node["proj_id"] in own]
    roots = [node for node in nodes if node.flag("proj_node_flag")]
    if len(roots) == 1:
        programme.name = roots[0]["wbs_name"] or programme.name
        nodes.remove(roots[0])
    rows: dict[str, Row] = {}
    for level, record in _outline(nodes, [t for t in tables["TASK"] if t["proj_id"] in own]):
        if "task_id" not in record.fields:
            programme.add(Row(record["wbs_short_name"], record["wbs_name"], level, summary=True))
            continue
        if record["task_id"] in rows:
            raise record.fault("task_id", "an id that no other activity has")
        row = rows[record["task_id"]] = _activity(record, level, programme)
        row.calendar = calendar_of(record["clndr_id"])
        programme.add(row)
    _link(tables, rows, programme)
    _add_codes(tables, rows)
    _assign_labour(tables, rows)
    return programme


def _outline(nodes: list[Record], tasks: list[Record]) -> Iterator[tuple[int, Record]]:
    """Each node of the WBS, then its activities, then the nodes below it."""
    known = {node["wbs_id"] for node in nodes}
    below: dict[str | None, list[Record]] = defaultdict(list)
    for task in tasks:
        below[task["wbs_id"] if task["wbs_id"] in known else None].append(task)
    for node in sorted(nodes, key=lambda node: node.number("seq_num", signed=True)):
        below[node["parent_wbs_id"] if node["parent_wbs_id"] in known else None].append(node)
    waiting = [(1, record) for record in reversed(below.pop(None, []))]
    while waiting:
        level, record = waiting.pop()
        yield level, record
        if "task_id" not in record.fields:
            waiting += [(level + 1, part) for part in reversed(below.pop(record["wbs_id"], []))]
    for stranded, *_ in below.values():
        raise BadValue(f"{stranded.place}: its part of the WBS lies within itself")


def _activity(task: Record, level: int, programme: Programme) -> Row:
    started = bool(task["act_start_date"] or task["act_end_date"])
    hours = "remain_drtn_hr_cnt" if task["remain_drtn_hr_cnt"] and not started else ""
    row = Row(
        task["task_code"] or task["task_id"],
        task["task_name"],
        level,
        minutes=60 * task.number(hours or "target_drtn_hr_cnt"),
        start=task.moment("act_start_date", "early_start_date", "target_start_date"),
        finish=task.moment("act_end_date", "early_end_date", "reend_date", "target_end_date"),
        level_of_effort=task["task_type"] in ("TT_LOE", "TT_WBS"),
    )
    if task["task_type"] in ("TT_Mile", "TT_FinMile"):
        at = (row.start, row.finish)[:: 1 if task["task_type"] == "TT_Mile" else -1]
        if (
            started
            and not task["act_start_date" if task["task_type"] == "TT_Mile" else "act_end_date"]
        ):
            at = at[::-1]
        row.minutes, row.start, row.finish = 0.0, at[0] or at[1], at[0] or at[1]
    elif not row.minutes:
        row.minutes = 60 * task.number("target_drtn_hr_cnt")
    for kind, day in (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2")):
        for limit in task.choice(kind, _CONSTRAINTS):
            setattr(row, limit, task.moment(day))
        if task[kind] == "CS_ALAP":
            programme.losses[Loss.AS_LATE_AS_POSSIBLE].append(row.id)
    if started:
        start, finish = task.moment("act_start_date"), task.moment("act_end_date")
        left = 60 * task.number("remain_drtn_hr_cnt") if task["remain_drtn_hr_cnt"] else None
        if task["task_type"] in ("TT_Mile", "TT_FinMile"):
            start, finish, left = row.start, row.start, None
        row.record_progress(start, finish, left)
    return row


def _link(tables: Tables, rows: dict[str, Row], programme: Programme) -> None:
    options = [o["sched_calendar_on_relationship_lag"].lower() for o in tables["SCHEDOPTIONS"]]
    counted_in = options[0] if options else ""
    for link in tables["TASKPRED"]:
        before, after = rows.get(link["pred_task_id"]), rows.get(link["task_id"])
        if before and after:
            calendar = after.calendar if "successor" in counted_in else before.calendar
            if "24" in counted_in or "proj" in counted_in:
                calendar = ROUND_THE_CLOCK if "24" in counted_in else programme.calendar
            lag = 60 * link.number("lag_hr_cnt", signed=True)
            kind = link.choice("pred_type", _LINK_TYPES)
            programme.link(Relation(before, after, kind, lag, calendar))
        elif inside := before or after:
            programme.losses[Loss.OUTSIDE_LINK].append(inside.id)


def _add_codes(tables: Tables, rows: dict[str, Row]) -> None:
    kinds = {kind["actv_code_type_id"]: kind["actv_code_type"] for kind in tables["ACTVTYPE"]}
    values = {
        value["actv_code_id"]: value["actv_code_name"] or value["short_name"]
        for value in tables["ACTVCODE"]
    }
    for code in tables["TASKACTV"]:
        kind, value = kinds.get(code["actv_code_type_id"]), values.get(code["actv_code_id"])
        if kind and value and (row := rows.get(code["task_id"])):
            row.codes[kind] = value
    fields = {
        field["udf_type_id"]: field["udf_type_label"]
        for field in tables["UDFTYPE"]
        if field["table_name"] == "TASK"
    }
    for entry in tables["UDFVALUE"]:
        kind, value = fields.get(entry["udf_type_id"]), entry["udf_text"] or entry["udf_number"]
        if kind and value and (row := rows.get(entry["fk_id"])):
            row.codes.setdefault(kind, value)


def _assign_labour(tables: Tables, rows: dict[str, Row]) -> None:
    kinds = {resource["rsrc_id"]: resource["rsrc_type"] for resource in tables["RSRC"]}
    by_date = sorted(tables["RSRCRATE"], key=lambda rate: rate["start_date"])
    rates = {rate["rsrc_id"]: rate.number("cost_per_qty", signed=True) for rate in by_date}
    for work in tables["TASKRSRC"]:
        row = rows.get(work["task_id"])
        if row and row.minutes and (kinds.get(work["rsrc_id"]) or work["rsrc_type"]) == "RT_Labor":
            hours = work.number("target_qty", signed=True)
            workers = hours * 60 / row.minutes or work.number("target_qty_per_hr", signed=True)
            rate = work.number("target_cost", signed=True) / hours if hours else 0.0
            rate = rate or work.number("cost_per_qty", signed=True) or rates.get(work["rsrc_id"], 0)
            row.workers += max(0, workers)
            row.hourly_cost += max(0, workers * rate)
