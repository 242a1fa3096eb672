"""The export is read back, and recalculated, by MPXJ."""

import random
from dataclasses import replace
from datetime import date, datetime, timedelta
from xml.etree import ElementTree

import jpype
import mpxj  # noqa: F401  (puts its jars on the class path)
import pytest

from rps.engine.scheduling import schedule_plan
from rps.io.exports.msproject import BeyondMsProjectError, write_msproject
from rps.model.actual import Actual
from rps.model.calendar import WEEKDAYS, Calendar
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.task import Crew, Link, Task
from tests.limited_sites import limited_site
from tests.projects import random_plan, random_project, seven_tasks, with_tasks
from tests.sites import random_site, random_site_plan
from tests.small_site import small_site

MARCH = Calendar(date(2027, 3, 1), holidays=(date(2027, 3, 4),))


@pytest.fixture
def export(tmp_path):
    if not jpype.isJVMStarted():
        try:
            # Ctrl-C stays with Python, and log4j does not ask for a logger.
            jpype.startJVM("-Xrs", "-Dlog4j2.statusLoggerLevel=OFF", interrupt=False)
        except jpype.JVMNotFoundException:
            pytest.skip("MPXJ needs Java")

    def write_and_read(project, plan=None):
        path = tmp_path / "msproject.xml"
        write_msproject(schedule_plan(project, plan), path)
        return jpype.JClass("org.mpxj.reader.UniversalProjectReader")().read(str(path))

    return write_and_read


def recalculate(file):
    scheduler = jpype.JClass("org.mpxj.cpm.MicrosoftScheduler")()
    scheduler.schedule(file, file.getProjectProperties().getStartDate())


def activities(file):
    return [task for task in file.getTasks() if not task.getSummary()]


def days(file, duration):
    unit = jpype.JClass("org.mpxj.TimeUnit").DAYS
    return duration.convertUnits(unit, file.getProjectProperties()).getDuration()


def links(file, task):
    return {
        (
            str(link.getPredecessorTask().getName()),
            str(link.getType()),
            days(file, link.getLag()),
        )
        for link in task.getPredecessors()
    }


def working_days(calendar, moment):
    """Counted day by day, with eight hours from 08:00 and lunch from 12:00."""
    moment = datetime.fromisoformat(str(moment))
    passed = [calendar.start + timedelta(n) for n in range((moment.date() - calendar.start).days)]
    whole = sum(
        WEEKDAYS[day.weekday()] in calendar.workdays and day not in calendar.holidays
        for day in passed
    )
    hour = moment.hour + moment.minute / 60 + moment.second / 3600
    return whole + (min(hour, 12) - 8 + max(hour - 13, 0)) / 8


def small_project():
    dig = Task("A", (Crew(4, (2, 0, 1.5)),), name="Dig", wage=50, breaks={3: 1})
    after = (Link("A", "SS", 0.5, units_ahead=1),)
    lay = Task("B", (Crew(9, 9), Crew(3, 1)), after=after, wage=40, crew=2, continuity=2)
    return Project((dig, lay), 3, name="Drain", due=date(2027, 3, 12), calendar=MARCH)


@pytest.mark.slow
def test_dates_follow_the_calendar(export):
    file = export(small_project())
    assert [
        (str(task.getName()), str(task.getStart()), str(task.getFinish()))
        for task in activities(file)
    ] == [
        ("A Dig - unit 1", "2027-03-01T08:00", "2027-03-02T17:00"),
        ("A Dig - unit 2", "2027-03-01T08:00", "2027-03-01T08:00"),
        ("A Dig - unit 3", "2027-03-05T08:00", "2027-03-08T12:00"),
        ("B - unit 1", "2027-03-03T13:00", "2027-03-05T12:00"),
        ("B - unit 2", "2027-03-05T13:00", "2027-03-08T12:00"),
        ("B - unit 3", "2027-03-08T13:00", "2027-03-09T12:00"),
    ]
    assert [bool(task.getMilestone()) for task in activities(file)][:3] == [False, True, False]
    assert [str(task.getDeadline()) for task in file.getChildTasks()] == ["2027-03-12T17:00"] * 2
    assert str(file.getProjectProperties().getProjectTitle()) == "Drain"


def test_links_carry_the_logic_and_constraints_only_the_rest(export):
    file = export(small_project())
    assert [links(file, task) for task in activities(file)] == [
        set(),
        set(),
        {("A Dig - unit 1", "FS", 1)},
        {("A Dig - unit 2", "SS", 0.5)},
        {("A Dig - unit 3", "SS", 0.5), ("B - unit 1", "FS", 0)},
        {("A Dig - unit 3", "SS", 0.5), ("B - unit 2", "FS", 0)},
    ]
    assert [task.getConstraintDate() is not None for task in activities(file)] == [
        *(True, True, False),
        *(True, False, False),
    ]


@pytest.mark.parametrize("kind", ["FS", "SS", "FF", "SF"])
@pytest.mark.parametrize("lag", [-1.25, 3])
def test_link_types_and_lags(export, kind, lag):
    file = export(with_tasks(seven_tasks(1), B={"after": (Link("A", kind, lag),)}))
    assert links(file, activities(file)[1]) == {("A - unit 1", kind, lag)}


def test_of_two_links_between_a_pair_the_looser_becomes_a_note(export):
    file = export(with_tasks(seven_tasks(1), B={"after": (Link("A", "SS", 1), Link("A", "FF", 2))}))
    assert links(file, activities(file)[1]) == {("A - unit 1", "FF", 2)}
    assert "2SS+1 days" in str(activities(file)[1].getNotes())


def test_a_not_before_date_is_kept_even_where_it_does_not_bind(export):
    project = with_tasks(small_project(), B={"not_before": {3: date(2027, 3, 2)}})
    assert str(activities(export(project))[-1].getConstraintDate()) == "2027-03-02T08:00"


def test_crews_are_resources_assigned_to_their_worked_units(export):
    file = export(small_project())
    crews = {
        str(crew.getName()): (
            crew.getStandardRate().getAmount(),
            str(crew.getStandardRate().getUnits()),
            [days(file, assignment.getWork()) for assignment in crew.getTaskAssignments()],
        )
        for crew in file.getResources()
    }
    assert crews == {"A Dig crew of 4": (200, "d", [2, 1.5]), "B crew of 3": (120, "d", [1, 1, 1])}


def test_without_a_calendar_work_starts_on_a_fixed_monday(export):
    first = activities(export(seven_tasks()))[0]
    assert (str(first.getStart()), str(first.getFinish())) == (
        "2029-01-01T08:00",
        "2029-01-11T17:00",
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "make_plan"),
    [(random_project, random_plan), *((m, random_site_plan) for m in (random_site, limited_site))],
)
@pytest.mark.parametrize("seed", range(60))
def test_recalculation_keeps_the_dates(export, seed, make, make_plan):
    rng = random.Random(seed)
    start = date(2027, 3, 1) + timedelta(rng.randrange(7))
    holidays = tuple(start + timedelta(rng.randrange(40)) for _ in range(4))
    calendar = Calendar(start, tuple(rng.sample(WEEKDAYS, rng.randint(3, 7))), holidays)
    project = replace(make(seed, tasks=6, units=6), calendar=calendar)
    plan = make_plan(project, seed)
    file = export(project, plan)

    def times():
        ends = [(task.getStart(), task.getFinish()) for task in activities(file)]
        return [working_days(calendar, moment) for pair in ends for moment in pair]

    written = times()
    schedule = schedule_plan(project, plan)
    row_of = {
        f"{task.label} - unit {j + 1}": (i, j)
        for i, task in enumerate(project.tasks)
        for j in range(project.units)
    }
    rows = [row_of[str(task.getName())] for task in activities(file)]
    planned = [day for at in rows for day in (schedule.start[at], schedule.finish[at])]
    assert sum(schedule.worked[at] for at in rows) == schedule.worked.sum()
    assert max(planned) == schedule.duration
    assert written == pytest.approx(planned, abs=0.501 / 480)
    recalculate(file)
    assert times() == pytest.approx(written, abs=1e-9)


def test_a_plans_sequence_is_exported_as_links(export):
    tasks = [Task(name, [Crew(1, 2)], uses={"crane": 1}) for name in "AB"]
    plan = Plan((1, 1), ("none", "none"), sequence=(("B", 1, "A", 1),))
    a, b = activities(export(Project(tasks, 1, resources={"crane": 1}), plan))
    assert [link.getPredecessorTask() for link in a.getPredecessors()] == [b]
    assert str(a.getConstraintType()) == "AS_SOON_AS_POSSIBLE"


def test_a_site_has_a_resource_a_crew_and_no_rows_for_units_that_a_task_leaves_out(export):
    file = export(small_site())
    rows = {str(task.getName()): task for task in activities(file)}
    assert [name for name in rows if name[:4] in ("PILE", "OPEN")] == ["PILE - L1", "OPEN - L1"]
    assert [int(task.getID()) for task in file.getTasks()] == list(range(1, 17))
    assert {
        str(crew.getName()): [str(job.getTask().getName()) for job in crew.getTaskAssignments()]
        for crew in file.getResources()
        if "WALL" in str(crew.getName())
    } == {"WALL #1 crew of 4": ["WALL - L1", "WALL - L3"], "WALL #2 crew of 4": ["WALL - L2"]}
    assert links(file, rows["WALL - L3"]) == {("SLAB - L3", "FS", 0), ("WALL - L1", "FS", 1)}
    assert [rows[f"WALL - L{j}"].getFixedCost() or 0 for j in (1, 2, 3)] == [500, 500, 0]
    assert {name: str(row.getDeadline()) for name, row in rows.items() if row.getDeadline()} == {
        "WALL - L1": "2029-01-12T17:00",
        "WALL - L3": "2029-01-18T17:00",
    }
    assert rows["OPEN - L1"].getMilestone()


def test_links_pass_through_the_units_that_a_task_leaves_out(export):
    slab = Task("SLAB", (Crew(1, 4),))
    plant = Task("PLANT", (Crew(1, 1),), after=(Link("SLAB", "SS", 2),), units=(2,))
    fit = Task("FIT", (Crew(1, 1),), after=(Link("PLANT", "FF", 3),))
    file = export(Project((slab, plant, fit), 2))
    assert links(file, activities(file)[3]) == {("SLAB - unit 1", "SF", 5)}


def test_the_schemas_currency_and_projects_rules_for_names_are_kept(export, tmp_path):
    task = Task("A", (Crew(2, 1),), name="Cut, fill; [east] " + "x" * 600)
    file = export(Project((task,), ("y" * 600 + "1", "L2"), name="z" * 600))
    root = ElementTree.parse(tmp_path / "msproject.xml").getroot()
    assert root.findtext("{*}CurrencyCode") == "XXX"
    assert (
        max(len(e.text) for tag in ("Name", "Title") for e in root.findall(f".//{{*}}{tag}")) == 255
    )
    assert str(activities(file)[1].getName()).endswith("x… - L2")
    assert str(file.getTasks()[0].getNotes()) == task.label
    assert str(file.getResources()[0].getName()).startswith("A Cut fill (east) x")


def test_a_longer_activity_pushes_the_rest_as_it_does_in_the_model(export):
    file = export(seven_tasks())
    first = activities(file)[0]
    longer = jpype.JClass("org.mpxj.Duration").getInstance(
        96, jpype.JClass("org.mpxj.TimeUnit").HOURS
    )
    first.setDuration(longer)
    first.setRemainingDuration(longer)
    first.getResourceAssignments()[0].setWork(longer)
    first.getResourceAssignments()[0].setRemainingWork(longer)
    recalculate(file)
    # A1 is critical, so three more days on it turn 71 into 74.
    assert working_days(Calendar(date(2029, 1, 1)), activities(file)[-1].getFinish()) == 74


def test_elements_are_those_of_the_schema_and_in_its_order(export, tmp_path):
    """MS Project drops what is out of order. MPXJ does not, but its classes know the order."""
    changes = {"after": (Link("A"), Link("A", "SS")), "due": {1: 9}}
    done = {1: Actual(0, 2), 2: Actual(2, remaining=1)}
    dig = {"crews": (Crew(4, 2, fixed_cost=5),), "actual": done}
    export(with_tasks(replace(small_project(), status_date=3), B=changes, A=dig))
    root = ElementTree.parse(tmp_path / "msproject.xml").getroot()
    xml_type = jpype.JClass("jakarta.xml.bind.annotation.XmlType")
    for path in (
        "",
        "Calendars/Calendar",
        "Calendars/Calendar/WeekDays/WeekDay",
        "Calendars/Calendar/Exceptions/Exception",
        "Tasks/Task",
        "Tasks/Task/PredecessorLink",
        "Resources/Resource",
        "Assignments/Assignment",
    ):
        name = "org.mpxj.mspdi.schema." + f"Project/{path}".rstrip("/").replace("/", "$")
        schema = jpype.JClass(name).class_.getAnnotation(xml_type)
        order = [str(field).lower() for field in schema.propOrder()]
        elements = root.findall(path or ".", {"": "http://schemas.microsoft.com/project"})
        assert elements
        for element in elements:
            places = [order.index(child.tag.partition("}")[2].lower()) for child in element]
            assert places == sorted(places), path


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", "$a_b$", 'R&D "]]>', "基礎 🏗"])
def test_names_stay_text(export, name):
    project = Project((Task(name, (Crew(2, 1),)),), 1, name=name, unit_names=(name,))
    file = export(project)
    assert [str(task.getName()) for task in file.getTasks()] == [name, f"{name} - {name}"]


def test_a_character_that_xml_forbids_is_shown_as_replaced(export):
    file = export(Project((Task("a\x0bb", (Crew(2, 1),)),), 1))
    assert str(file.getTasks()[0].getName()) == "a\ufffdb"


@pytest.mark.parametrize(
    ("project", "cause"),
    [
        (seven_tasks(60_000), "400,000 rows, and this schedule has 420,007"),
        (seven_tasks(4_000), "dates from 1984 to 2149"),
        (replace(seven_tasks(), calendar=Calendar(date(1983, 1, 1))), "dates from 1984 to 2149"),
    ],
)
def test_what_ms_project_cannot_open_is_refused(tmp_path, project, cause):
    with pytest.raises(BeyondMsProjectError, match=cause):
        write_msproject(schedule_plan(project), tmp_path / "msproject.xml")
    assert list(tmp_path.iterdir()) == []
