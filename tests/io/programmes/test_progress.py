"""Programmes under way: MPXJ forecasts the rest, and the import must give its dates."""

import random
from dataclasses import replace
from datetime import date

import pytest

import rps
from rps.io.exports.msproject import write_msproject
from tests.io.programmes.invented import cells_by_id, dates_by_id, grid, irregular, times_by_id
from tests.io.programmes.test_through_mpxj import FORMS, WEEKS, Mpxj
from tests.sites import random_site
from tests.sites_under_way import astray

pytestmark = pytest.mark.filterwarnings("ignore:work is out of sequence")


def march(day):
    return date(2027, 3, day)


def actuals(project):
    cells = cells_by_id(project).items()
    found = {name: project.tasks[i].actual.get(j + 1) for name, (i, j) in cells}
    return {name: actual for name, actual in found.items() if actual}


class Site(Mpxj):
    def moment(self, day, *, ending=False):
        end = self.calendar.getDate(self.start, self.length(day)) if day else self.start
        return end if ending or not day else self.calendar.getNextWorkStart(end)

    def report(self, row, start, finish, status):
        task, done = self.tasks[row - 1], min(finish, status) - start
        task.setActualStart(self.moment(start, ending=start == finish))
        task.setActualDuration(self.length(done))
        task.setRemainingDuration(self.length(finish - start - done))
        if self.form not in ("XER", "PMXML"):
            task.setBaselineDuration(task.getDuration())
            task.setDuration(self.length(finish - start))
        if finish <= status:
            task.setActualFinish(self.moment(finish, ending=True))
        share = done / (finish - start) if finish > start else 1
        task.setPercentageComplete(self.java.JDouble(100 * share))

    def written_on(self, status):
        """P6's data date is a morning, and Project's status date the evening before."""
        p6 = self.form in ("XER", "PMXML")
        self.file.getProjectProperties().setStatusDate(self.moment(status, ending=not p6))
        return self.written()


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", FORMS)
def test_the_forecast_is_that_of_mpxj(form, seed, tmp_path):
    """The site keeps to the links, but work takes up to two days more than planned."""
    rng, lines = random.Random(seed), irregular(seed, leads=False)
    week = WEEKS["six days of 10" if seed % 2 else "five days of 8"]
    source = Site(form, tmp_path, week, ["2027-03-03"]).add(lines)
    status, times, started = rng.randint(4, 14), {}, {}
    for row, line in enumerate(lines, 1):
        if line.days is not None:
            days = line.days and line.days + rng.randint(0, 2)
            ready = (times[r][k[0] == "F"] + lag - days * (k[1] == "F") for r, k, lag in line.after)
            start = max([0, *ready])
            if start < status and all(wait.row in started for wait in line.after):
                started[row] = line.days
                source.report(row, start, start + days, status)
            else:
                start = max(start, status)
                if form == "MSPDI":  # As Project's "reschedule uncompleted work" does.
                    source.constrain(row, "START_NO_EARLIER_THAN", str(source.moment(status)))
            times[row] = start, start + days
    result = rps.import_programme(source.written_on(status))
    project, prefix = result.project, "A" * (form != "MSPDI")
    assert project.status_day == status
    assert actuals(project).keys() == {f"{prefix}{row}" for row in started}
    found, cells = times_by_id(project), cells_by_id(project)
    for row, days in started.items():
        i, j = cells[f"{prefix}{row}"]
        assert found[f"{prefix}{row}"] == pytest.approx(times[row])
        assert project.tasks[i].days(1, project.units)[j] == days
    source.check(project)
    assert not result.differences


@pytest.mark.slow
@pytest.mark.parametrize("form", [*FORMS, "MPX"])
def test_actuals_become_dates_and_the_rest_needs_no_constraint(form, tmp_path):
    source = Site(form, tmp_path).add(grid(["Dig", "Slab"]))
    for report in ((1, 0, 6), (2, 6, 9), (3, 9, 15), (4, 9, 12)):
        source.report(*report, 10)
    result = rps.import_programme(source.written_on(10))
    project = result.project
    source.check(project)
    assert project.status_date == march(15)
    assert list(actuals(project).values()) == [
        rps.Actual(march(1), march(8)),
        rps.Actual(march(9), march(11)),
        rps.Actual(march(12), remaining=5),
        rps.Actual(march(12), remaining=2),
    ]
    assert [task.crews[0].days for task in project.tasks[:3]] == [2, 5, 5]
    assert not any(task.not_before for task in project.tasks)
    assert "with 2 activities finished and 2 under way" in result.summary


SHEET = """\
ID,Task Name,Duration,Predecessors,Actual Start,Actual Finish,Remaining Duration
1,Dig L1,3,,2027-03-01,2027-03-04,0
2,Dig L2,3,1,2027-03-04,NA,2
3,Dig L3,3,2,NA,NA,3
4,Signed off,0,1,2027-03-04,2027-03-04,0
"""


@pytest.mark.parametrize(
    ("above", "status", "notice"),
    [
        ("Status date,2027-03-05", 8, ""),
        ("Data date,2027-03-05", 5, ""),
        ("", 5, "no status date, so it was taken as 2027-03-05"),
        ("Data date,2027-03-02", 5, "after the status date, 2027-03-02: 3 (id 1, 2, 4)"),
    ],
)
def test_a_sheets_status_date_may_be_an_evening_missing_or_stale(imported, above, status, notice):
    result = imported(f"{above}\n{SHEET}", "plan.csv")
    assert result.project.status_date == march(status)
    assert actuals(result.project) == {
        "1": rps.Actual(march(1), march(4)),
        "2": rps.Actual(march(4), remaining=2),
        "4": rps.Actual(march(4), march(4)),
    }
    assert result.project.tasks[0].crews == (rps.Crew(1, 3),)
    assert times_by_id(result.project)["3"][0] == result.project.status_day + 2
    told = [text for text in result.notices if "status date" in text]
    assert len(told) == bool(notice)
    assert notice in "".join(told)


def test_p6_marks_actual_dates_and_may_give_only_the_days_remaining(imported):
    project = imported(
        "Activity ID,Activity Name,Remaining Duration,Start,Finish,Predecessors\n"
        "A1,Dig,0,01-Mar-27 A,04-Mar-27 A,\n"
        "A2,Pour,2,05-Mar-27 A,11-Mar-27,A1\n"
        "A3,Build,4,12-Mar-27,17-Mar-27,A2\n",
        "plan.csv",
    ).project
    assert project.status_date == march(10)
    assert actuals(project) == {
        "A1": rps.Actual(march(1), march(4)),
        "A2": rps.Actual(march(5), remaining=2),
    }
    assert dates_by_id(project)["A3"] == ("2027-03-12", "2027-03-17")


def test_progress_with_no_dates_is_named(imported):
    result = imported("ID,Name,Duration,% Complete\n1,Dig,3,50%\n2,Pour,2,0%\n", "plan.csv")
    assert any("begun but have no dates, taken as not started: 1" in n for n in result.notices)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_an_export_far_out_of_sequence_comes_back_with_its_dates(seed, tmp_path):
    project = replace(astray(random_site(seed), seed), calendar=rps.Calendar(march(1)))
    write_msproject(rps.schedule(project).schedule, tmp_path / "plan.xml")
    result = rps.import_programme(tmp_path / "plan.xml")
    assert not result.differences
    assert len(actuals(result.project)) == sum(len(task.actual) for task in project.tasks)
