"""P6's XML, which holds the tables of XER under other names."""

from collections import defaultdict
from datetime import date

from rps.io.programmes.programme import Programme
from rps.io.programmes.readers.p6 import programme_of
from rps.io.programmes.readers.records import Record
from rps.io.programmes.readers.xml_file import read_records
from rps.io.programmes.working_time import OFFICE_WEEK, Shifts, WorkingTime, shifts_of

# For each element, its table in XER, and its fields as xer_name=XmlName.
_TABLES = {
    "Project": """PROJECT proj_id=ObjectId proj_short_name=Name last_recalc_date=DataDate
        plan_start_date=PlannedStartDate clndr_id=ActivityDefaultCalendarObjectId""",
    "ScheduleOptions": "SCHEDOPTIONS sched_calendar_on_relationship_lag=RelationshipLagCalendar",
    "WBS": """PROJWBS wbs_id=ObjectId parent_wbs_id=ParentObjectId wbs_short_name=Code
        wbs_name=Name seq_num=SequenceNumber""",
    "Activity": """TASK task_id=ObjectId wbs_id=WBSObjectId clndr_id=CalendarObjectId task_code=Id
        task_name=Name task_type=Type target_drtn_hr_cnt=PlannedDuration
        remain_drtn_hr_cnt=RemainingDuration act_start_date=ActualStartDate
        act_end_date=ActualFinishDate early_start_date=StartDate early_end_date=FinishDate
        target_start_date=PlannedStartDate target_end_date=PlannedFinishDate
        cstr_type=PrimaryConstraintType cstr_date=PrimaryConstraintDate
        cstr_type2=SecondaryConstraintType cstr_date2=SecondaryConstraintDate""",
    "Relationship": """TASKPRED pred_task_id=PredecessorActivityObjectId
        task_id=SuccessorActivityObjectId pred_type=Type lag_hr_cnt=Lag""",
    "ActivityCodeType": "ACTVTYPE actv_code_type_id=ObjectId actv_code_type=Name",
    "ActivityCode": """ACTVCODE actv_code_id=ObjectId actv_code_name=Description
        short_name=CodeValue""",
    "Code": "TASKACTV actv_code_type_id=TypeObjectId actv_code_id=ValueObjectId",
    "UDFType": "UDFTYPE udf_type_id=ObjectId udf_type_label=Title table_name=SubjectArea",
    "UDF": "UDFVALUE udf_type_id=TypeObjectId udf_text=TextValue udf_number=IntegerValue",
    "Resource": "RSRC rsrc_id=ObjectId rsrc_type=ResourceType",
    "ResourceRate": """RSRCRATE rsrc_id=ResourceObjectId cost_per_qty=PricePerUnit
        start_date=EffectiveDate""",
    "ResourceAssignment": """TASKRSRC task_id=ActivityObjectId rsrc_id=ResourceObjectId
        rsrc_type=ResourceType target_qty=PlannedUnits target_qty_per_hr=PlannedUnitsPerTime
        target_cost=PlannedCost cost_per_qty=PricePerUnit""",
}
_FIELDS = {
    element: [tuple(pair.split("=")) for pair in text.split()[1:]]
    for element, text in _TABLES.items()
}
_CALENDAR_ELEMENTS = """Calendar BaseCalendarObjectId StandardWorkWeek StandardWorkHours DayOfWeek
    WorkTime Start Finish HolidayOrExceptions HolidayOrException Date"""
_CODED = ("task_type", "cstr_type", "cstr_type2", "pred_type", "rsrc_type", "table_name")
_CODES = {
    "Start Milestone": "TT_Mile",
    "Finish Milestone": "TT_FinMile",
    "Level of Effort": "TT_LOE",
    "WBS Summary": "TT_WBS",
    "Finish to Start": "PR_FS",
    "Start to Start": "PR_SS",
    "Finish to Finish": "PR_FF",
    "Start to Finish": "PR_SF",
    "Start On": "CS_MSO",
    "Start On or After": "CS_MSOA",
    "Start On or Before": "CS_MSOB",
    "Finish On": "CS_MEO",
    "Finish On or After": "CS_MEOA",
    "Finish On or Before": "CS_MEOB",
    "Mandatory Start": "CS_MANDSTART",
    "Mandatory Finish": "CS_MANDFIN",
    "As Late As Possible": "CS_ALAP",
    "Labor": "RT_Labor",
    "Activity": "TASK",
}
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def read(text: str) -> Programme:
    wanted = {name for pairs in _FIELDS.values() for _, name in pairs}
    root = read_records(text, {*wanted, *_TABLES, *_CALENDAR_ELEMENTS.split()})
    tables: dict[str, list[Record]] = defaultdict(list)

    def gather(holder: Record, **owner: str) -> None:
        for element in holder.parts.keys() & _TABLES:
            table = tables[_TABLES[element].split(maxsplit=1)[0]]
            for record in holder.parts[element]:
                fields = {key: record.fields.get(name, "") for key, name in _FIELDS[element]}
                for key in fields.keys() & _CODED:
                    fields[key] = _CODES.get(fields[key].strip(), fields[key])
                table.append(Record(record.place, owner | fields))
                if element == "Project":
                    gather(record, proj_id=record["ObjectId"])
                elif element == "Activity":
                    gather(record, task_id=record["ObjectId"], fk_id=record["ObjectId"])

    gather(root)
    calendars = {c["ObjectId"]: c for c in root.all("Calendar") + root.all("Project", "Calendar")}

    def calendar_of(key: str) -> WorkingTime | None:
        if key not in calendars:
            return None
        own = calendars[key]
        base = calendars.get(own["BaseCalendarObjectId"], own)
        week = _week(own) or _week(base) or OFFICE_WEEK.week
        return WorkingTime(week, _exceptions(base) | _exceptions(own), own["Name"])

    return programme_of(tables, calendar_of)


def _week(calendar: Record) -> list[Shifts] | None:
    days = calendar.all("StandardWorkWeek", "StandardWorkHours")
    shifts = {day["DayOfWeek"]: _shifts(day) for day in days}
    return [shifts.get(day, ()) for day in _DAYS] if any(shifts.values()) else None


def _exceptions(calendar: Record) -> dict[date, Shifts]:
    exceptions = calendar.all("HolidayOrExceptions", "HolidayOrException")
    return {record.days("Date", "Date")[0]: _shifts(record) for record in exceptions}


def _shifts(day: Record) -> Shifts:
    """P6 gives the last minute worked, such as 16:59."""
    times = [(t.clock("Start"), t.clock("Finish")) for t in day.all("WorkTime") if t["Start"]]
    return shifts_of((begin, end + (end % 5 == 4)) for begin, end in times)
