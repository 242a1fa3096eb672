"""Re-planning what has not started."""

import pytest
from pytest import approx

import rps
from tests.sites import random_site
from tests.sites_under_way import astray, least_cost_of_the_rest, without_learning

pytestmark = pytest.mark.filterwarnings("ignore::rps.model.errors.RpsWarning")


def under_way(seed):
    return astray(without_learning(random_site(seed, 4, 5, 2)), seed)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_exact_equals_a_plain_model_of_the_rest(seed):
    project, seen = under_way(seed), []
    least = least_cost_of_the_rest(project)
    result = rps.optimize(project, on_progress=seen.append)
    assert (result.status, result.cost) == ("optimal", approx(least, abs=1e-4))
    assert all(progress.lower_bound <= least + 1e-4 for progress in seen)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_the_searches_re_plan_too(seed):
    project = under_way(seed)
    least = least_cost_of_the_rest(project)
    assert rps.optimize(project, "memetic").cost == approx(least, abs=1e-4)
    settings = rps.GASettings(generations=40)
    for method in "cpma", "gsa", "gara1", "gara2":
        assert rps.optimize(project, method, ga=settings).cost >= least - 1e-4
