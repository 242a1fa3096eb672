"""Only what remains of a project is uncertain."""

from dataclasses import replace

import pytest
from pytest import approx

import rps
from rps import Actual, Crew, Project, Task
from tests.sites import random_site, random_site_plan
from tests.sites_under_way import astray

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::rps.model.errors.RpsWarning")]


def test_only_the_days_remaining_vary():
    actual = {1: Actual(0, 500), 2: Actual(500, remaining=100)}
    project = Project([Task("A", [Crew(1, 7)], actual=actual)], 2, status_date=900, due=1000)
    found = rps.risk(project, uncertainty=(0.8, 1.25), samples=20_000)
    # Of a triangle from 80 through 100 to 125, four ninths lie below the peak.
    assert found.on_time == approx(4 / 9, abs=0.015)
    assert found.duration.mean == approx(900 + (80 + 100 + 125) / 3, abs=0.3)


def test_without_variation_a_simulation_equals_the_forecast():
    for seed in range(40):
        site = random_site(seed)
        forecast = rps.schedule(astray(site, seed), random_site_plan(site, seed)).schedule
        found = rps.risk(forecast, uncertainty=(1, 1), samples=100)
        assert found.duration.mean == approx(forecast.duration), seed
        assert found.cost.mean == approx(forecast.cost), seed
        idle = {task.id: task.idle_days for task in found.tasks}
        ids = [task.id for task in site.tasks]
        assert idle == approx(dict(zip(ids, forecast.task_idle_days, strict=True)), abs=1e-6)


def test_a_crew_yet_to_come_is_held_against_the_risk_of_those_at_work():
    slow = Task("A", [Crew(1, 10)], actual={1: Actual(0, 10), 2: Actual(10, remaining=5)})
    dear = Task("B", [Crew(10, 10)], after=["A"], wage=100, uncertainty=(1, 1))
    project = Project([slow, dear], 6, status_date=15, uncertainty=(1, 3, 1))
    result = rps.optimize(replace(project, due=500), risk=True, time_limit=600)
    # At worst A's last unit ends on day 15 + 3 x 45, and B needs 50 days to get there.
    assert result.risk.cost.mean < 0.01 * result.deterministic.risk.cost.mean
    assert result.schedule.start[1, 0] > 80
    assert result.schedule.start[0, :2].tolist() == [0, 10]
