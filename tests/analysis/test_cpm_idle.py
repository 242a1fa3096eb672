"""Eq. 5.2 and Appendix C."""

from dataclasses import replace

import pytest

import rps
from tests.projects import random_project, seven_tasks


def durations(project, crews):
    return [task.crews[crew - 1].days for task, crew in zip(project.tasks, crews, strict=True)]


@pytest.mark.parametrize("units", [2, 5, 40])
def test_appendix_c(units):
    project = seven_tasks(units)
    steps = rps.minimize_cpm_idle(project)
    assert [rps.cpm_idle(project, crews) for crews in steps] == [31, 16, 11]
    assert durations(project, steps[-1]) == [9, 7, 10, 5, 7, 10, 7]


def test_crews_are_given_in_the_projects_order():
    project = seven_tasks()
    backwards = replace(project, tasks=project.tasks[::-1])
    assert durations(backwards, rps.minimize_cpm_idle(backwards)[-1]) == [7, 10, 7, 5, 10, 7, 9]


@pytest.mark.parametrize("seed", range(20))
def test_it_is_equation_5_2_for_identical_units(seed):
    project = rps.generate(9, 2 + seed, restrictiveness=0.4, seed=seed)
    crews = tuple(1 + (seed + i * i) % 3 for i in range(9))
    paces = rps.effective_durations(rps.schedule(project, rps.Plan(crews, (0,) * 9)).schedule)
    waits = [max(0, d - t) for d, t in zip(paces, durations(project, crews), strict=True)]
    assert rps.cpm_idle(project, crews) == pytest.approx(sum(waits))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_each_step_is_the_best_single_change_until_none_helps(seed):
    project = random_project(seed)
    steps = rps.minimize_cpm_idle(project)
    for crews, following in zip(steps, [*steps[1:], steps[-1]], strict=True):
        best = min(
            rps.cpm_idle(project, (*crews[:i], crew + 1, *crews[i + 1 :]))
            for i, task in enumerate(project.tasks)
            for crew in range(len(task.crews))
        )
        assert rps.cpm_idle(project, following) == pytest.approx(best, abs=1e-6)


def test_one_unit_has_no_idle_days():
    project = seven_tasks(1)
    assert rps.minimize_cpm_idle(project) == ((3,) * 7,)
    assert rps.cpm_idle(project, (3,) * 7) == 0


def test_bad_crews_are_refused():
    with pytest.raises(rps.RpsError, match="each of the 7 tasks"):
        rps.cpm_idle(seven_tasks(), (1, 2))
