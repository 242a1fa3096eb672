import pytest

from rps.engine.crew_time import crew_totals, waits_before
from rps.engine.scheduling import schedule_plan
from rps.model.project import Project
from rps.model.task import Crew, Link, Task
from tests.projects import random_plan, random_project


def test_waits_pass_over_skipped_units_and_leave_out_breaks():
    # A ends on days 5, 10, 15 and 20. B works on days 10 to 12 and, after its break, 21 to 23.
    first = Task("A", (Crew(1, 5),))
    second = Task("B", (Crew(3, (0, 2, 0, 2)),), after=(Link("A"),), wage=10, breaks={4: 1})
    schedule = schedule_plan(Project((first, second), 4))
    idle, breaks = waits_before(schedule)
    assert idle.tolist() == [[0, 0, 0, 0], [0, 0, 0, 8]]
    assert breaks.tolist() == [[0, 0, 0, 0], [0, 0, 0, 1]]
    assert [(c.days_worked, c.idle_cost) for c in crew_totals(schedule)] == [(20, 0), (4, 240)]


@pytest.mark.parametrize("seed", range(40))
def test_waits_add_up_to_what_the_recurrence_counted(seed):
    project = random_project(seed)
    schedule = schedule_plan(project, random_plan(project, seed))
    assert waits_before(schedule)[0].sum(axis=1) == pytest.approx(schedule.task_idle_days, abs=1e-6)
    assert sum(c.idle_cost for c in crew_totals(schedule)) == pytest.approx(schedule.idle_cost)
