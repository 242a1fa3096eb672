"""One small invented programme in each text format, with calendars, codes, labour and constraints.

It works Monday to Thursday and Saturday, 10 hours a day, and not on Wednesday 3 March 2027.
"""

# Name, hours, start, finish, predecessors.
_WORK = [
    ("Dig", 20, "03-01", "03-02", []),
    ("Slab", 30, "03-04", "03-08", [1]),
    ("Dig", 20, "03-04", "03-06", [1]),
    ("Slab", 30, "03-10", "03-13", [2, 3]),
]
_ROWS = [
    (n, name, hours, f"2027-{start}T07:00:00", f"2027-{finish}T17:00:00", before, 1 + (n > 2))
    for n, (name, hours, start, finish, before) in enumerate(_WORK, 1)
]
DATES = [(start[:10], finish[:10]) for _, _, _, start, finish, _, _ in _ROWS]
_HELD = "2027-03-10T07:00:00"
_DAYS = dict(
    enumerate(("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"), 1)
)
_OFF = (1, 6)


def _xml(tag, *children, **fields):
    own = "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())
    return f"<{tag}>{own}{''.join(children)}</{tag}>\n"


def _msproject():
    hours = _xml("WorkingTimes", _xml("WorkingTime", FromTime="07:00:00", ToTime="17:00:00"))
    week = [_xml("WeekDay", hours, DayType=n, DayWorking=int(n not in _OFF)) for n in _DAYS]
    period = _xml("TimePeriod", FromDate="2027-03-03T00:00:00", ToDate="2027-03-03T23:59:00")
    holiday = _xml("Exception", period, Type=2, Month=2, MonthDay=3, Period=1, DayWorking=0)
    base = _xml("Calendar", _xml("WeekDays", *week), UID=1, Name="Week")
    site = _xml("Calendar", _xml("Exceptions", holiday), UID=2, BaseCalendarUID=1)
    tasks = []
    for n, name, length, start, finish, before, plot in _ROWS:
        if name == "Dig":
            tasks.append(_xml("Task", UID=10 + n, Name=f"Plot {plot}", OutlineLevel=1))
        links = [_xml("PredecessorLink", PredecessorUID=p, LinkLag=0, LagFormat=7) for p in before]
        code = _xml("ExtendedAttribute", FieldID=7, Value=f"Café {plot}")
        held = {"ConstraintType": 4, "ConstraintDate": _HELD} if n == 4 else {}
        times = {"Start": start, "Finish": finish, "Duration": f"PT{length}H0M0S", **held}
        tasks.append(_xml("Task", *links, code, UID=n, Name=name, OutlineLevel=2, **times))
    return _xml(
        "Project",
        _xml("ExtendedAttributes", _xml("ExtendedAttribute", FieldID=7, Alias="Plot")),
        _xml("Calendars", base, site),
        _xml("Tasks", *tasks),
        _xml("Resources", _xml("Resource", UID=1, Type=1, StandardRate=25)),
        _xml(
            "Assignments", *(_xml("Assignment", TaskUID=n, ResourceUID=1, Units=4) for n in "1234")
        ),
        StartDate=_ROWS[0][3],
        CalendarUID=2,
    )


def _xer():
    week = "".join(f"(0||{n}()({'(0||0(s|07:00|f|17:00)())' * (n not in _OFF)}))" for n in _DAYS)
    data = f"(0||CalendarData()((0||DaysOfWeek()({week}))(0||Exceptions()((0||0(d|46449)())))))"
    tables = {
        "PROJECT proj_id clndr_id plan_start_date": [(1, 5, "2027-03-01 00:00")],
        "CALENDAR clndr_id clndr_name day_hr_cnt clndr_data": [(5, "Site", 8, data)],
        "PROJWBS wbs_id proj_id parent_wbs_id proj_node_flag seq_num wbs_name": [
            (9, 1, "", "Y", 0, "Plots"),
            *((plot, 1, 9, "N", plot, f"Plot {plot}") for plot in (1, 2)),
        ],
        "RSRC rsrc_id rsrc_type": [(1, "RT_Labor")],
        "ACTVTYPE actv_code_type_id actv_code_type": [(1, "Plot")],
        "ACTVCODE actv_code_id short_name": [(plot, f"Café {plot}") for plot in (1, 2)],
        "TASK task_id proj_id wbs_id clndr_id task_code task_name target_drtn_hr_cnt "
        "early_start_date early_end_date cstr_type cstr_date": [
            (n, 1, plot, 5, n, name, length, start, finish, *("CS_MSOA", _HELD) * (n == 4))
            for n, name, length, start, finish, _, plot in _ROWS
        ],
        "TASKPRED task_id pred_task_id pred_type lag_hr_cnt": [
            (row[0], before, "PR_FS", 0) for row in _ROWS for before in row[5]
        ],
        "TASKRSRC task_id rsrc_id target_qty cost_per_qty": [
            (r[0], 1, 4 * r[2], 25) for r in _ROWS
        ],
        "TASKACTV task_id actv_code_type_id actv_code_id": [(r[0], 1, r[6]) for r in _ROWS],
    }
    records = [("ERMHDR", "19.12")]
    for heading, rows in tables.items():
        table, *fields = heading.split()
        records += [("%T", table), ("%F", *fields), *(("%R", *cells) for cells in rows)]
    return "".join("\t".join(map(str, record)) + "\n" for record in [*records, ("%E",)])


def _p6_xml():
    hours = _xml("WorkTime", Start="07:00:00", Finish="16:59:00")
    week = [
        _xml("StandardWorkHours", hours * (n not in _OFF), DayOfWeek=d) for n, d in _DAYS.items()
    ]
    holidays = _xml("HolidayOrExceptions", _xml("HolidayOrException", Date="2027-03-03T00:00:00"))
    parts = [_xml("WBS", ObjectId=plot, Name=f"Plot {plot}") for plot in (1, 2)]
    for n, name, length, start, finish, before, plot in _ROWS:
        named = {"ObjectId": n, "Name": name, "WBSObjectId": plot, "CalendarObjectId": 5}
        times = {"PlannedDuration": length, "StartDate": start, "FinishDate": finish}
        if n == 4:
            times |= {"PrimaryConstraintType": "Start On or After", "PrimaryConstraintDate": _HELD}
        code = _xml("Code", TypeObjectId=1, ValueObjectId=plot)
        labour = {"ResourceType": "Labor", "PlannedUnits": 4 * length, "PlannedCost": 100 * length}
        parts += [_xml("Activity", code, **named, **times)]
        parts += [_xml("ResourceAssignment", ActivityObjectId=n, **labour)]
        for tail in before:
            ends = {"PredecessorActivityObjectId": tail, "SuccessorActivityObjectId": n}
            parts.append(_xml("Relationship", **ends, Type="Finish to Start", Lag=0))
    return _xml(
        "APIBusinessObjects",
        _xml("Calendar", _xml("StandardWorkWeek", *week), holidays, ObjectId=5),
        _xml("ActivityCodeType", ObjectId=1, Name="Plot"),
        *(_xml("ActivityCode", ObjectId=plot, CodeValue=f"Café {plot}") for plot in (1, 2)),
        _xml("Project", *parts, ObjectId=1, PlannedStartDate=_ROWS[0][3]),
    )


def _sheet():
    header = "ID,Outline Level,Name,Duration,Start,Finish,Predecessors,Plot,Crew size,Wage"
    return f"{header}\n" + "".join(
        f"{n + 10},1,Plot {plot},,,,,,,\n"
        * (name == "Dig")
        + f"{n},2,{name},{length // 10} days,{start},{finish},{';'.join(map(str, before))},"
        f"Café {plot},4,250\n"
        for n, name, length, start, finish, before, plot in _ROWS
    )


SAMPLES = {
    "msproject.xml": _msproject(),
    "p6.xer": _xer(),
    "p6.xml": _p6_xml(),
    "export.csv": _sheet(),
}
