"""Projects whose costs are known from enumeration, or from another MILP solved to a zero gap."""

from pathlib import Path

import pytest
from pytest import approx

import rps
from rps.solvers.genetic.enumeration import own_optimum

DATA = Path(__file__).parent / "data"


@pytest.mark.parametrize(
    ("name", "cpma", "gsa", "gara1", "optimum"),
    [
        ("unequal-sections", 283_564.87, 132_472.09, 132_472.09, 82_134.31),
        ("awkward", 12_854, 17_500, 6_903, 3_717),
    ],
)
def test_each_method_s_optimum(name, cpma, gsa, gara1, optimum):
    project = rps.load(DATA / f"{name}.yaml")
    for method, cost in ("cpma", cpma), ("gsa", gsa), ("gara1", gara1):
        assert own_optimum(project, method).cost == approx(cost, abs=0.005)
        assert rps.optimize(project, method).cost == approx(cost, abs=0.005)
    exact = rps.optimize(project)
    assert (exact.status, exact.cost) == ("optimal", approx(optimum, abs=0.005))
    assert optimum - 0.005 <= rps.optimize(project, "gara2").cost <= gara1


@pytest.mark.parametrize(
    ("name", "early", "idle", "continuous"),
    [("unequal-sections", 157.174, 72.816, 173.247), ("awkward", 58, 35, 69)],
)
def test_the_first_crews(name, early, idle, continuous):
    project = rps.load(DATA / f"{name}.yaml")
    tasks = len(project.tasks)
    none = rps.schedule(project).schedule
    full = rps.schedule(project, rps.Plan((1,) * tasks, ("full",) * tasks))
    assert (none.duration, none.idle_days, full.duration) == approx(
        (early, idle, continuous), abs=5e-4
    )
