"""Generated sites, and the thesis's measures on projects that it did not foresee."""

import math

import numpy as np
import pytest

import rps
from rps.engine.expansion import full_network
from tests.engine.test_sites import floor_cycle
from tests.projects import seven_tasks, with_tasks
from tests.site_reference import Site
from tests.sites import random_site, random_site_plan

GANGS = with_tasks(seven_tasks(), B={"crews": (rps.Crew(6, 5), rps.Crew(6, 5, count=3))})
REVERSED = with_tasks(seven_tasks(), B={"units": "reverse"})


@pytest.mark.parametrize(
    ("measure", "project", "cause"),
    [
        (rps.restrictiveness, floor_cycle(), "a loop, as these do: COL, SLAB"),
        (lambda p: rps.effective_durations(rps.schedule(p).schedule), floor_cycle(), "a loop"),
        (lambda p: rps.effective_durations(rps.schedule(p).schedule), REVERSED, "B has its own"),
        (lambda p: rps.cpm_idle(p, (1,) * 7), GANGS, "B can have several crews"),
        (rps.minimize_cpm_idle, REVERSED, "B has its own units"),
    ],
)
def test_a_measure_without_meaning_says_so(measure, project, cause):
    with pytest.raises(rps.RpsError, match=f"has no meaning.*{cause}"):
        measure(project)


def test_the_tasks_of_a_loop_reach_each_other():
    project = with_tasks(seven_tasks(), B={"after": (rps.Link("A"), rps.Link("D", units_ahead=-1))})
    expected = rps.reachability(seven_tasks())
    expected[3] = expected[1]
    assert np.array_equal(rps.reachability(project), expected)


def test_each_crew_has_its_own_switch():
    assert rps.search_space(GANGS, "cpma") == 3**6 * 2
    assert rps.search_space(GANGS, "gara1") == (3 * 2) ** 6 * (2 + 2**3)
    with pytest.raises(rps.RpsError, match="can be counted only"):
        rps.search_space(GANGS, "gara2")


@pytest.mark.slow
def test_the_least_float_path_follows_arcs_and_routes():
    for seed in range(40):
        project = random_site(seed, 4, 3)
        plan = random_site_plan(project, seed)
        made, site = rps.schedule(project, plan).schedule, Site(project, plan.crews)
        cell = {(name, unit): (project.index[name], unit - 1) for name, unit in site.days}

        def chains(activity, site=site):
            tails = {tail for tail, _ in site.arcs[activity]}
            return [[*chain, activity] for tail in tails for chain in chains(tail)] or [[activity]]

        ends = [a for a in cell if math.isclose(made.finish[cell[a]], made.duration)]
        sums = [(sum(made.total_float[cell[a]] for a in c), c) for end in ends for c in chains(end)]
        least = min(total for total, _ in sums)
        expected = {cell[a] for total, chain in sums if total < least + 1e-6 for a in chain}
        assert set(zip(*rps.least_float_path(made).nonzero(), strict=True)) == expected


def test_generated_sites_have_what_real_ones_have():
    for seed in range(5):
        site = rps.generate(60, 6, site=True, seed=seed)
        assert site == rps.generate(60, 6, site=True, seed=seed)
        assert full_network(site).is_loop.any()
        assert {"reverse", None} < {task.units for task in site.tasks}
        assert any(task.due for task in site.tasks)
        assert any(task.transfer for task in site.tasks)
        assert any(task.crews[-1].count == 2 for task in site.tasks)
        plain = rps.generate(60, 6, seed=seed)
        assert [task.crews[:3] for task in site.tasks] == [task.crews for task in plain.tasks]
    assert full_network(rps.generate(4, 1, site=True)).is_loop.any()
