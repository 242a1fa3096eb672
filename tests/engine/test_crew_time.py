import numpy as np
import pytest

from rps.engine.crew_time import crew_totals, find_stops
from rps.engine.scheduling import schedule_plan
from rps.model.project import Project
from rps.model.task import Crew, Link, Task
from tests.sites import random_site, random_site_plan


def test_waits_pass_over_skipped_units_and_leave_out_breaks():
    # A ends on days 5, 10, 15 and 20. B works on days 10 to 12 and, after its break, 21 to 23.
    first = Task("A", (Crew(1, 5),))
    second = Task("B", (Crew(3, (0, 2, 0, 2)),), after=(Link("A"),), wage=10, breaks={4: 1})
    schedule = schedule_plan(Project((first, second), 4))
    stops = find_stops(schedule)
    assert stops.unit.tolist() == [0, 1, 2, 3, 1, 3]
    assert (stops.idle.tolist(), stops.pause.tolist()) == ([0] * 5 + [8], [0] * 5 + [1])
    assert [(c.days, c.idle_cost) for c in crew_totals(schedule)] == [(20, 0), (4, 240)]


@pytest.mark.parametrize("seed", range(40))
def test_each_crews_days_add_up_to_what_the_recurrence_counted(seed):
    project = random_site(seed)
    schedule = schedule_plan(project, random_site_plan(project, seed))
    stops, crews = find_stops(schedule), list(crew_totals(schedule))
    for crew in crews:
        own = (stops.task == crew.position) & (stops.route == crew.number - 1)
        assert tuple(stops.unit[own] + 1) == crew.route.units
        assert np.sum(stops.idle[own]) == pytest.approx(crew.idle_days, abs=1e-6)
        assert np.sum(stops.transfer[own]) == pytest.approx(crew.transfer_days)
    assert sum(crew.idle_cost for crew in crews) == pytest.approx(schedule.idle_cost)
    assert sum(crew.fixed_cost for crew in crews) == pytest.approx(schedule.fixed_cost)
