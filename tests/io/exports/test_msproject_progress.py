"""MPXJ reads, and recalculates, the export of a project under way."""

from dataclasses import replace
from datetime import date

import pytest

import rps
from rps.engine.scheduling import schedule_plan
from tests.io.exports.test_msproject import (
    MARCH,
    activities,
    days,
    export,  # noqa: F401
    links,
    recalculate,
)
from tests.sites import random_site
from tests.sites_under_way import astray

pytestmark = pytest.mark.slow


def test_actual_dates_and_remaining_days_are_read_back(export):  # noqa: F811
    done = {1: rps.Actual(0, 2, crew=2), 2: rps.Actual(date(2027, 3, 3), remaining=1.5)}
    dig = rps.Task("A", [rps.Crew(4, 3), rps.Crew(6, 2)], wage=10, actual=done)
    early = {1: rps.Actual(2, 3), 3: rps.Actual(3, 4)}
    lay = rps.Task("B", [rps.Crew(2, 1)], after=["A"], actual=early)
    file = export(rps.Project([dig, lay], 3, calendar=MARCH, status_date=date(2027, 3, 8)))
    tasks = activities(file)
    assert str(file.getProjectProperties().getStatusDate()) == "2027-03-05T17:00"
    assert [
        (str(t.getActualStart()), str(t.getActualFinish()), days(file, t.getRemainingDuration()))
        for t in tasks[:3]
    ] == [
        ("2027-03-01T08:00", "2027-03-02T17:00", 0),
        ("2027-03-03T08:00", "None", 1.5),
        ("None", "None", 3),
    ]
    crews = [str(t.getResourceAssignments()[0].getResource().getName()) for t in tasks[:2]]
    assert crews == ["A crew of 6 (option 2)", "A crew of 4"]
    assert links(file, tasks[3]) == {("A - unit 1", "FS", 0)}
    assert links(file, tasks[5]) == {("B - unit 1", "FS", 0)}
    assert str(tasks[5].getNotes()) == "Links that the work did not wait for: 4FS+0 days"


@pytest.mark.parametrize("seed", range(10))
def test_recalculation_keeps_the_forecast(export, seed):  # noqa: F811
    project = replace(astray(random_site(seed), seed), calendar=MARCH)
    file = export(project)
    working = [task for task in activities(file) if not task.getMilestone()]
    written = [(str(task.getStart()), str(task.getFinish())) for task in working]
    assert len(written) == schedule_plan(project).worked.sum()
    recalculate(file)
    assert [(str(task.getStart()), str(task.getFinish())) for task in working] == written
