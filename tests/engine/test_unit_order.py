"""A given order of units means what listing the units in that order means."""

import random
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps.engine.check import ScheduleError, check_schedule
from rps.engine.expansion import full_network, search_network
from rps.engine.scheduling import planned_project, price_plan
from tests.orders import relisted
from tests.projects import houses
from tests.site_reference import Site
from tests.sites import random_site, random_site_plan

HOUSES = houses()
EARLY = rps.Plan((1, 1), ("none", "none"))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_an_order_equals_the_reference_on_units_listed_anew(seed):
    project = replace(random_site(seed), unit_order="free")
    order = tuple(random.Random(seed).sample(range(1, project.units + 1), project.units))
    plan = replace(random_site_plan(project, seed), unit_order=order)
    try:
        listed = relisted(project, order)
    except rps.RpsError:
        with pytest.raises(rps.RpsError, match="cycle in the given unit_order"):
            rps.schedule(project, plan)
        return
    schedule, columns = rps.schedule(project, plan).schedule, np.array(order) - 1
    expected = Site(listed, plan.crews).schedule(plan.delays)
    assert schedule.start[:, columns] == pytest.approx(expected.start)
    assert schedule.cost == pytest.approx(expected.cost)
    floats = rps.schedule(listed, replace(plan, unit_order=None)).schedule.total_float
    assert schedule.total_float[:, columns] == pytest.approx(floats)
    assert price_plan(project, full_network(project), plan)[0] == pytest.approx(expected.cost)
    assert schedule.unit_order == schedule.plan.unit_order == schedule.project.unit_order == order
    assert rps.schedule(planned_project(schedule)).schedule.start == pytest.approx(schedule.start)


def test_a_free_order_is_as_listed_until_it_is_chosen():
    schedule = rps.schedule(HOUSES).schedule
    assert (schedule.unit_order, schedule.plan.unit_order) == ((1, 2, 3), None)
    assert (schedule.duration, schedule.project) == (14, HOUSES)


def test_arrays_stay_in_the_listed_order():
    schedule = rps.schedule(replace(HOUSES, unit_order=["Elm", "Ash", "Oak"])).schedule
    assert schedule.unit_order == (2, 3, 1)
    assert schedule.start.tolist() == [[4, 0, 1], [9, 1, 6]]


def test_the_check_knows_the_order():
    with pytest.raises(ScheduleError, match="task A breaks its routes"):
        other = replace(HOUSES, unit_order=(2, 3, 1))
        check_schedule(replace(rps.schedule(HOUSES).schedule, project=other))


@pytest.mark.parametrize(
    ("order", "message"),
    [
        ([2], "must list every unit, but leaves out unit 'Oak' and 1 more"),
        ([1, 2, 2], "unit 'Elm' is listed twice"),
        (["Oak", "Elm", "Asp"], "unknown unit 'Asp'"),
        ([[1], [2, 3]], "must be 'free' or one list of all the units"),
        ("best", "must be 'free' or one list of all the units"),
    ],
)
def test_a_faulty_order_is_refused(order, message):
    with pytest.raises(rps.RpsError, match=f"unit_order: {message}"):
        replace(HOUSES, unit_order=order)
    with pytest.raises(rps.RpsError, match=f"plan: unit_order: {message}"):
        rps.schedule(HOUSES, replace(EARLY, unit_order=order))


def test_a_plan_cannot_change_an_order_that_is_not_free():
    fixed = replace(HOUSES, unit_order=None)
    assert rps.schedule(fixed, replace(EARLY, unit_order=(1, 2, 3))).duration == 14
    with pytest.raises(rps.RpsError, match="differs from the project's"):
        rps.schedule(fixed, replace(EARLY, unit_order=(2, 3, 1)))


@pytest.mark.parametrize("method", ["cpma", "gsa", "gara1", "gara2"])
def test_the_thesis_methods_follow_a_list_and_refuse_a_free_order(method):
    with pytest.raises(rps.RpsError, match="does not support a free order of units"):
        rps.optimize(HOUSES, method)
    given = replace(HOUSES, unit_order=(2, 3, 1))
    assert rps.optimize(given, method, ga=rps.GASettings(generations=1)).duration == 10


def test_identical_units_keep_their_two_columns_in_the_listed_order():
    project = rps.generate(4, 4)
    for order, columns in ("free", 2), ((1, 2, 3, 4), 2), ((2, 1, 3, 4), 4):
        assert len(search_network(replace(project, unit_order=order)).repeat) == columns


@pytest.mark.parametrize(
    ("cells", "order"),
    [
        ("Free", "free"),
        ("as listed", None),
        ("reverse", (3, 2, 1)),
        ("Elm,Ash,Oak", (2, 3, 1)),
        ("2,3,1", (2, 3, 1)),
        ("Elm to Ash; Oak", (2, 3, 1)),
    ],
)
def test_a_sheet_gives_the_order_as_people_type_it(cells, order, tmp_path):
    rows = f"units,Oak,Elm,Ash\nunit order,{cells}\ntask,wage,size,days\nA,1,1,2\n"
    (tmp_path / "p.csv").write_text(rows)
    assert rps.load(tmp_path / "p.csv").unit_order == order
