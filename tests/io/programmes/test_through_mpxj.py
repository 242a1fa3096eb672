"""MPXJ builds, schedules and writes invented programmes, and the import must give its dates."""

import sys
from datetime import date

import pytest

import rps
from experiments.benchmarks.programme_files import Line, Wait
from rps.io.parsing.values import BadValue
from rps.io.programmes.readers import native
from tests.io.programmes.invented import dates_by_id, grid, irregular, times_by_id, trades_of

pytestmark = pytest.mark.slow

ENDINGS = {"MSPDI": "xml", "XER": "xer", "PMXML": "xml", "MPX": "mpx"}
FORMS = ["MSPDI", "XER", "PMXML"]
DAYS = ("MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY")
OFFICE = ((8, 12), (13, 17))
WEEKS = {
    "five days of 8": [OFFICE] * 5 + [()] * 2,
    "six days of 10": [((7, 12), (13, 18))] * 4 + [()] + [((7, 12), (13, 18))] * 2,
    "seven days of 16": [((6, 22),)] * 7,
    "a short Saturday": [OFFICE] * 5 + [((8, 12),), ()],
}


class Mpxj:
    def __init__(self, form, folder, week=WEEKS["five days of 8"], holidays=()):
        try:
            self.java = native._java()
        except BadValue:
            pytest.skip("MPXJ needs Java")
        self.form, self.path = form, folder / f"programme.{ENDINGS[form]}"
        self.file, self.tasks = self.ProjectFile(), []
        self.hours = sum(end - begin for begin, end in week[0])
        self.calendar = self.add_calendar("Site", week, holidays)
        self.file.setDefaultCalendar(self.calendar)
        self.start = self.time(f"2027-03-01T{week[0][0][0]:02}:00")
        self.file.getProjectProperties().setStartDate(self.start)
        self.file.getProjectProperties().setStatusDate(self.start)

    def __getattr__(self, name):
        return self.java.JClass(f"org.mpxj.{name}")

    def time(self, text):
        return self.java.JClass(f"java.time.LocalDate{'Time' * ('T' in text)}").parse(text)

    def shift(self, begin, end):
        clock = self.java.JClass("java.time.LocalTime")
        return self.LocalTimeRange(clock.of(begin, 0), clock.of(end, 0))

    def length(self, days, measure="HOURS"):
        amount = days * self.hours if measure == "HOURS" else days
        return self.Duration.getInstance(float(amount), self.TimeUnit.valueOf(measure))

    def add_calendar(self, name, week, holidays=()):
        calendar = self.file.addCalendar()
        calendar.setName(name)
        for day, shifts in zip(DAYS, week, strict=True):
            day = self.java.JClass("java.time.DayOfWeek").valueOf(day)
            calendar.setWorkingDay(day, bool(shifts))
            hours = calendar.addCalendarHours(day)
            for shift in shifts:
                hours.add(self.shift(*shift))
        for holiday in holidays:
            calendar.addCalendarException(self.time(holiday))
        return calendar

    def add(self, lines):
        above = {0: self.file}
        for row, line in enumerate(lines, 1):
            task = above[line.level] = above[line.level - 1].addTask()
            self.tasks.append(task)
            task.setName(line.name)
            if line.days is not None:
                task.setActivityID(f"A{row}")
                task.setCalendar(self.calendar)
                task.setMilestone(not line.days)
                kind = "TASK_DEPENDENT" if line.days else "FINISH_MILESTONE"
                task.setActivityType(self.ActivityType.valueOf(kind))
                task.setDuration(self.length(line.days))
                task.setPlannedDuration(self.length(line.days))
                task.setRemainingDuration(self.length(line.days))
                task.setActualDuration(self.length(0))
            for wait in line.after:
                self.link(wait, task)
        return self

    def link(self, wait, task, measure="HOURS"):
        kind = "_".join({"F": "FINISH", "S": "START"}[end] for end in wait.type)
        link = self.java.JClass("org.mpxj.Relation$Builder")()
        link.predecessorTask(self.tasks[wait.row - 1]).type(self.RelationType.valueOf(kind))
        task.addPredecessor(link.lag(self.length(wait.lag, measure)))

    def constrain(self, row, kind, when):
        self.tasks[row - 1].setConstraintType(self.ConstraintType.valueOf(kind))
        self.tasks[row - 1].setConstraintDate(self.time(when))

    def written(self):
        tool = "Primavera" if self.form in ("XER", "PMXML") else "Microsoft"
        self.java.JClass(f"org.mpxj.cpm.{tool}Scheduler")().schedule(self.file, self.start)
        writer = self.java.JClass("org.mpxj.writer.UniversalProjectWriter")
        form = self.java.JClass("org.mpxj.writer.FileFormat").valueOf(self.form)
        writer(form).write(self.file, str(self.path))
        return self.path

    def check(self, project):
        """Every activity is there, and each that takes time has MPXJ's dates."""
        p6 = self.form in ("XER", "PMXML")
        tasks = {
            str(task.getActivityID() if p6 else task.getID()): task
            for task in self.tasks
            if task.getActivityID()
        }
        dates = dates_by_id(project)
        assert dates.keys() == tasks.keys()
        for name, task in tasks.items():
            if not task.getMilestone():
                assert dates[name] == (str(task.getStart())[:10], str(task.getFinish())[:10]), name


@pytest.mark.parametrize("week", WEEKS)
@pytest.mark.parametrize("form", FORMS)
def test_dates_follow_from_the_logic_and_the_calendar(form, week, tmp_path):
    seed = 10 * FORMS.index(form) + list(WEEKS).index(week)
    source = Mpxj(form, tmp_path, WEEKS[week], ["2027-03-03", "2027-03-16", "2027-03-17"])
    source.hours = 8 if week == "a short Saturday" else source.hours
    result = rps.import_programme(source.add(irregular(seed, leads=False)).written())
    source.check(result.project)
    assert not result.differences
    assert not any(task.not_before for task in result.project.tasks)
    assert date(2027, 3, 16) in result.project.calendar.holidays


@pytest.mark.parametrize("form", FORMS)
def test_constraints_and_a_worked_saturday_carry_over(form, tmp_path):
    source = Mpxj(form, tmp_path).add(grid())
    saturday = source.calendar.addCalendarException(source.time("2027-03-13"))
    for shift in OFFICE:
        saturday.add(source.shift(*shift))
    source.constrain(9, "START_NO_EARLIER_THAN", "2027-04-06T08:00")
    source.constrain(20, "FINISH_NO_LATER_THAN", "2027-05-28T17:00")
    result = rps.import_programme(source.written())
    source.check(result.project)
    assert [day for t in result.project.tasks for day in t.not_before.values()] == [
        date(2027, 4, 6)
    ]
    assert [day for t in result.project.tasks for day in t.due.values()] == [date(2027, 5, 28)]
    assert "Start constraints, kept as not_before: 1." in result.notices
    assert any(n.startswith("Constraints and deadlines") for n in result.notices)


@pytest.mark.parametrize("form", FORMS)
def test_a_second_calendar_is_listed_with_the_dates_that_differ(form, tmp_path):
    """The cure ends on Sunday the 7th, and the project's last day before that is Friday."""
    source = Mpxj(form, tmp_path).add(grid())
    source.tasks[0].setCalendar(source.add_calendar("Every day", [OFFICE] * 7))
    for setter in ("setDuration", "setRemainingDuration", "setPlannedDuration"):
        getattr(source.tasks[0], setter)(source.length(7))
    result = rps.import_programme(source.written())
    assert list(result.differences.values()) == [-2]
    (notice,) = (notice for notice in result.notices if "another calendar" in notice)
    assert notice.endswith("The dates of 1 differ, by up to 2 days.")


@pytest.mark.parametrize("form", FORMS)
def test_crews_and_wages_come_from_labour_alone(form, tmp_path):
    source = Mpxj(form, tmp_path).add(grid(["Dig", "Slab"]))
    for kind, units, rate in (("WORK", 3, 30), ("WORK", 1, 50), ("MATERIAL", 9, 70)):
        resource = source.file.addResource()
        resource.setName(f"{kind} {rate}")
        resource.setType(source.ResourceType.valueOf(kind))
        always = source.time("1984-01-01T00:00"), source.time("2049-12-31T23:59")
        hourly = source.Rate(float(rate), source.TimeUnit.HOURS)
        rates = source.CostRateTable()
        rates.add(source.CostRateTableEntry(*always, source.java.JDouble(0), hourly))
        resource.setCostRateTable(0, rates)
        for task in source.tasks[2:-1:2]:
            work = task.addResourceAssignment(resource)
            work.setUnits(source.java.JDouble(100 * units))
            for setter in (work.setWork, work.setPlannedWork, work.setRemainingWork):
                setter(source.length(5 * units))
    result = rps.import_programme(source.written())
    slab = result.project.tasks[1]
    assert (slab.crews[0].size, slab.wage) == (4, 8 * (3 * 30 + 50) / 4)
    assert "Tasks with no labour, given a crew of 4: 2." in result.notices


@pytest.mark.parametrize("form", FORMS)
def test_units_come_from_a_code(form, tmp_path):
    wings = ["North", "East", "South"]
    source = Mpxj(form, tmp_path).add(grid(["Dig", "Slab", "Walls"], wings, "{trade}"))
    code = source.java.JClass("org.mpxj.ActivityCode$Builder")(source.file).name("Wing").build()
    source.file.getActivityCodes().add(code)
    source.file.getCustomFields().add(source.TaskField.TEXT3).setAlias("Wing")
    for n, wing in enumerate(wings):
        value = source.java.JClass("org.mpxj.ActivityCodeValue$Builder")(source.file)
        value = value.activityCode(code).name(wing).sequenceNumber(source.java.JInt(n)).build()
        code.addValue(value)
        for task in source.tasks[1 + 3 * n : 4 + 3 * n]:
            task.setText(3, wing) if form == "MSPDI" else task.addActivityCodeValue(value)
    result = rps.import_programme(source.written())
    assert (result.units_from, result.project.unit_names) == ("code:Wing", tuple(wings))
    with pytest.raises(rps.RpsError, match="did you mean 'Wing'"):
        rps.import_programme(source.path, units_from="code:wings")


@pytest.mark.parametrize("form", ["XER", "PMXML"])
def test_a_level_of_effort_row_drives_nothing(form, tmp_path):
    lines = grid(["Dig", "Slab"])
    source = Mpxj(form, tmp_path).add(lines)
    crane = source.file.addTask()
    source.tasks.append(crane)
    crane.setName("Crane")
    crane.setActivityID("LOE")
    crane.setCalendar(source.calendar)
    crane.setActivityType(source.ActivityType.LEVEL_OF_EFFORT)
    for setter in (crane.setDuration, crane.setRemainingDuration, crane.setActualDuration):
        setter(source.length(0))
    source.link(Wait(2, "SS"), crane)
    source.link(Wait(len(source.tasks), "FF"), source.tasks[4])
    result = rps.import_programme(source.written())
    source.check(result.project)
    assert times_by_id(result.project)["A5"][0] == lines[4].start
    assert any(notice.startswith("Level-of-effort rows") for notice in result.notices)


def test_a_finish_on_a_morning_is_the_evening_before(tmp_path):
    """A lead of a day on a finish-to-finish link makes MPXJ end the work at 8 on the Friday."""
    lines = [Line("Dig", 5), Line("Fill", 2, [Wait(1, "FF", -1)])]
    result = rps.import_programme(Mpxj("XER", tmp_path).add(lines).written())
    assert dates_by_id(result.project)["A2"] == ("2027-03-03", "2027-03-04")
    assert not result.differences


def test_elapsed_and_percentage_lags_and_recurring_holidays(tmp_path):
    source = Mpxj("MSPDI", tmp_path).add(grid(["Dig", "Slab"]))
    source.link(Wait(3, "FS", 12), source.tasks[5], "ELAPSED_DAYS")
    source.link(Wait(7, "FS", 40), source.tasks[9], "PERCENT")
    for kind, relative in (("WEEKLY", False), ("MONTHLY", True), ("YEARLY", False)):
        rule = source.RecurringData()
        rule.setRecurrenceType(source.RecurrenceType.valueOf(kind))
        rule.setStartDate(source.time("2027-03-01"))
        rule.setOccurrences(source.java.JInt(3))
        rule.setFrequency(source.java.JInt(2 if kind == "WEEKLY" else 1))
        rule.setRelative(relative)
        weekday = source.java.JClass("java.time.DayOfWeek")
        rule.setWeeklyDay(weekday.FRIDAY if kind == "WEEKLY" else weekday.TUESDAY, True)
        rule.setDayNumber(source.java.JInt(2 if relative else 25))
        rule.setMonthNumber(source.java.JInt(3))
        source.calendar.addCalendarException(rule)
    result = rps.import_programme(source.written())
    source.check(result.project)
    assert not any(task.not_before for task in result.project.tasks)
    holidays = ["03-05", "03-09", "03-19", "03-25", "04-02", "04-13", "05-11"]
    assert [str(day)[5:] for day in result.project.calendar.holidays][:7] == holidays


def test_a_native_file_is_read_through_mpxj(tmp_path):
    source = Mpxj("MPX", tmp_path).add(grid(["Dig", "Slab"]))
    project = rps.import_programme(source.written()).project
    source.check(project)
    assert trades_of(project) == {"Dig": 6, "Slab": 6}
    (tmp_path / "cut.mpp").write_bytes(bytes.fromhex("d0cf11e0a1b11ae1") + bytes(700))
    with pytest.raises(rps.RpsError, match=r"cut\.mpp: .*MPXJ"):
        rps.import_programme(tmp_path / "cut.mpp")


def test_without_mpxj_the_message_says_what_to_do(written, monkeypatch):
    monkeypatch.setitem(sys.modules, "mpxj", None)
    with pytest.raises(rps.RpsError, match=r"rps-scheduler\[mpxj\].* save the programme as XML"):
        rps.import_programme(written(b"\xd0\xcf\x11\xe0", "job.mpp"))
