"""What the outputs say of shared resources."""

import json

import pytest

import rps
from rps import Crew, Project, Task
from rps.analysis.driving_chain import driving_chain
from rps.analysis.resource_use import resource_use
from rps.report.project.chain_table import chain_table
from tests.limited_sites import limited_site

NAME = "<b>$crane$</b>"


def two_trades():
    slab = Task("SLAB", [Crew(4, 3)], wage=10, uses={NAME: 1})
    wall = Task("WALL", [Crew(2, 2)], wage=10, uses={NAME: 1}, after=["SLAB"], breaks={1: 1})
    return rps.schedule(Project([slab, wall], 2, resources={NAME: 1, "workers": 5}))


def test_use_is_what_the_working_crews_hold():
    crane, workers = resource_use(two_trades().schedule)
    assert workers.days.tolist() == [0, 3, 6, 8, 10]
    assert workers.amounts.tolist() == [4, 4, 2, 2]
    assert (crane.peak, crane.mean, workers.peak, workers.mean) == (1, 1, 4, 3.2)


@pytest.mark.parametrize("seed", range(20))
def test_fractional_handovers_show_no_false_peak_and_the_chain_reaches_the_finish(seed):
    schedule = rps.schedule(limited_site(seed)).schedule
    assert all(use.peak <= use.limit for use in resource_use(schedule))
    last = driving_chain(schedule)[-1]
    assert schedule.finish[last.task, last.unit - 1] == pytest.approx(schedule.duration)


def test_the_chain_names_the_resources_that_are_waited_for():
    schedule = two_trades().schedule
    why = chain_table(schedule, driving_chain(schedule)).rows[1][-1]
    assert why.startswith(f"Waits for SLAB in unit 2 to release: {NAME}, workers.")


@pytest.mark.slow
def test_an_export_has_the_chart_and_the_sequence(tmp_path):
    result = two_trades()
    rps.export(result, tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "Shared resources" in page and NAME not in page
    assert "workers: limit 5, peak 4, mean 3.2" in (tmp_path / "resources.svg").read_text()
    assert json.loads((tmp_path / "result.json").read_text())["sequence"] == [
        {"predecessor": "SLAB", "from_unit": 2, "task": "WALL", "to_unit": 1}
    ]
    assert rps.load(tmp_path / "project.yaml").tasks[1].sequence == (
        rps.Link("SLAB", from_unit=2, to_unit=1),
    )
