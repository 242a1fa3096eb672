"""Loops, routes, several crews and milestones, against the plain reference."""

from collections import Counter
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import rps
from rps.engine.bounds import bounds
from rps.engine.check import ScheduleError, check_schedule
from rps.engine.expansion import full_network, search_network
from rps.engine.scheduling import forward_pass, planned_project
from tests.engine.test_properties import moved, random_solutions
from tests.projects import seven_tasks, with_tasks
from tests.site_reference import Site, as_one_off_activities
from tests.sites import random_site, random_site_plan

site = cache(random_site)


def cases(count, **options):
    for seed in range(count):
        yield site(seed), random_site_plan(site(seed), seed, **options)


def floor_cycle(**changes):
    columns = rps.Task(
        "COL", (rps.Crew(8, 4),), after=(rps.Link("SLAB", units_ahead=-1),), wage=220
    )
    slab = rps.Task("SLAB", (rps.Crew(12, 6),), after=(rps.Link("COL"),), wage=210)
    return with_tasks(rps.Project((columns, slab), 3, due=30, tardiness_per_day=1000), **changes)


@pytest.mark.slow
def test_the_random_sites_use_every_feature():
    seen = Counter()
    for project, plan in cases(150):
        network, made = full_network(project), rps.schedule(project, plan).schedule
        seen["loop"] += network.is_loop.any()
        seen["crews in a loop"] += (np.diff(network.first_crew)[network.in_loop] > 1).any()
        seen["falling"] += any(r.units[0] > r.units[-1] for rs in made.routes for r in rs)
        seen["milestone"] += len(network.milestones) > 0
        seen["fixed cost"] += made.fixed_cost > 0
    assert min(seen.values()) > 25


def test_columns_wait_for_the_slab_below():
    made = rps.schedule(floor_cycle()).schedule
    assert made.start.tolist() == [[0, 10, 20], [4, 14, 24]]
    assert made.cost == 12 * 8 * 220 + 8 * 12 * 210
    # Holding either crew would hold the whole cycle, so the full delay is none.
    assert rps.schedule(floor_cycle(), rps.Plan((1, 1), ("full", "full"))).schedule.delays == (0, 0)


@pytest.mark.slow
def test_schedules_equal_the_reference():
    for project, plan in cases(250):
        made = rps.schedule(project, plan).schedule
        expected = Site(project, plan.crews).schedule(plan.delays)
        assert made.start == approx(expected.start, abs=1e-8)
        assert [[list(r.units) for r in routes] for routes in made.routes] == expected.routes
        idle = [route.idle_days for routes in made.routes for route in routes]
        assert idle == approx(expected.idle, abs=1e-8)
        assert (made.cost, made.duration) == approx((expected.cost, expected.duration), abs=1e-5)


def test_an_activity_can_slip_by_its_float_and_no_more():
    for project, plan in cases(40):
        made, plain = rps.schedule(project, plan).schedule, Site(project, plan.crews)
        names = [task.id for task in project.tasks]
        starts = {(names[i], j + 1): day for (i, j), day in np.ndenumerate(made.start)}
        for (i, j), days in np.ndenumerate(made.total_float):
            for more in 0, 1:
                slips = starts | {(names[i], j + 1): made.start[i, j] + days + more}
                assert plain.duration(plain.starts({}, slips)) == approx(made.duration + more)


@pytest.mark.slow
def test_a_project_equals_itself_written_out_as_one_off_activities():
    for project, plan in cases(80, delays=(0, 0, 3)):
        project = replace(
            project, tasks=[replace(t, must_be_continuous=False) for t in project.tasks]
        )
        made = rps.schedule(project, plan).schedule
        flat = rps.schedule(as_one_off_activities(project, plan)).schedule
        assert flat.start.ravel() == approx(made.start.ravel())
        assert flat.total_float.ravel() == approx(made.total_float.ravel(), abs=1e-8)
        assert flat.tardiness_cost == approx(made.tardiness_cost)


def with_a_task_for_each_crew(project, name, count):
    """Successors wait for a unit's own crew, by links between single activities."""
    task, units = project.tasks[project.index[name]], range(1, project.units + 1)
    crews = tuple(replace(crew, count=1) for crew in task.crews)
    split = [
        replace(task, id=f"{name}{n}", crews=crews, units=tuple(units[n::count]))
        for n in range(count)
    ]

    def links(link):
        own = (replace(link, task=f"{name}{(unit - 1) % count}", to_unit=unit) for unit in units)
        return own if link.task == name else [link]

    others = [
        replace(other, after=tuple(new for link in other.after for new in links(link)))
        for other in project.tasks
        if other is not task
    ]
    return replace(project, tasks=(*others, *split))


@pytest.mark.parametrize("seed", range(12))
def test_n_crews_equal_n_tasks(seed):
    base = rps.with_slack(rps.generate(5, 7, crews=2, variation=0.6, seed=seed), -10)
    task, count = base.tasks[1 + seed % 3], 2 + seed % 2
    crew = replace(task.crews[1], count=count, fixed_cost=300)
    changes = {"crews": (crew,), "learning": 0.9, "transfer": 1}
    project = replace(with_tasks(base, **{task.id: changes}), objective="total")
    split = with_a_task_for_each_crew(project, task.id, count)
    for delay in "none", "full", 3:
        one, many = (
            rps.schedule(p, rps.Plan((1,) * len(p.tasks), (delay,) * len(p.tasks))).schedule
            for p in (project, split)
        )
        assert (one.cost, one.duration) == approx((many.cost, many.duration))
        assert one.start[project.index[task.id]] == approx(
            (many.start * many.worked)[-count:].sum(0)
        )
    assert rps.optimize(project).cost == approx(rps.optimize(split).cost)


def test_task_order_changes_nothing():
    for project, plan in cases(60):
        backwards = replace(project, tasks=project.tasks[::-1])
        made = rps.schedule(project, plan).schedule
        other = rps.schedule(backwards, rps.Plan(plan.crews[::-1], plan.delays[::-1])).schedule
        assert np.array_equal(made.start, other.start[::-1])


@pytest.mark.slow
def test_a_project_with_its_plan_reproduces_the_schedule(tmp_path):
    for project, plan in cases(60):
        made = rps.schedule(project, plan).schedule
        rps.save(planned_project(made), tmp_path / "project.yaml")
        for again in (
            rps.schedule(rps.load(tmp_path / "project.yaml")),
            rps.schedule(project, made.plan),
        ):
            assert np.array_equal(again.schedule.start, made.start)
            assert again.cost == approx(made.cost)


@pytest.mark.slow
def test_no_plan_passes_the_bounds():
    for seed in range(250):
        network = full_network(site(seed))
        limits = bounds(network)
        for choice, allowed in zip(*random_solutions(network, seed, 12), strict=True):
            timing = forward_pass(network, choice, allowed)
            idle = np.add.reduceat(timing.idle, network.first_crew[:-1])
            assert np.all(idle <= limits.idle[network.first_option[:-1] + choice] + 1e-9)
            assert np.all(timing.idle <= limits.crew_idle + 1e-9)
            assert timing.duration >= limits.shortest - 1e-9


@pytest.mark.parametrize(
    "change",
    [
        {"units": "reverse"},
        {"due": {3: 20}},
        {"crews": (rps.Crew(6, 5, count=2),)},
        {"after": (rps.Link("A", from_unit=3),)},
        {"after": (rps.Link("A", to_unit=3),)},
        {"after": (rps.Link("A", units_ahead=-1),)},
    ],
)
def test_the_shortcut_for_identical_units_is_off_where_they_are_not(change):
    assert len(search_network(with_tasks(seven_tasks(), B=change)).repeat) == 5


def test_the_shortcut_is_off_for_a_field_that_it_does_not_know():
    @dataclass(frozen=True)
    class Later(rps.Link):
        _: KW_ONLY
        curing: float = 0

    for curing, columns in (0, 2), (1, 5):
        project = with_tasks(seven_tasks(), B={"after": (Later("A", curing=curing),)})
        assert len(search_network(project).repeat) == columns


def test_the_shortcut_keeps_transfers_and_fixed_costs():
    crews = (rps.Crew(6, 5, fixed_cost=700), rps.Crew(3, 11))
    project = with_tasks(
        seven_tasks(9, 130), B={"transfer": 2, "crews": crews}, F={"transfer": 0.5}
    )
    project = replace(project, objective="total")
    short, whole = search_network(project), full_network(project)
    assert len(short.repeat) == 2
    for choice, allowed in zip(*random_solutions(short, 0), strict=True):
        assert forward_pass(short, choice, allowed)[4:] == approx(
            forward_pass(whole, choice, allowed)[4:]
        )


def reported(schedule, **changes):
    return replace(schedule, project=with_tasks(schedule.project, **changes))


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda s: moved(s, 0, 1, -1), "COL breaks link 1"),
        (
            lambda s: reported(
                s, SLAB={"after": (rps.Link("COL", from_unit=2, to_unit=1),)}, COL={"after": ()}
            ),
            "SLAB breaks link 1",
        ),
        (lambda s: reported(s, COL={"transfer": 7}), "COL breaks the order of its units"),
        (lambda s: reported(s, COL={"crews": (rps.Crew(8, 4, count=2),)}), "COL breaks its routes"),
        (lambda s: reported(s, COL={"crews": (rps.Crew(8, 4, fixed_cost=1),)}), "fixed_cost"),
        (lambda s: reported(s, COL={"due": {2: 13}}), "tardiness_cost"),
    ],
)
def test_the_check_finds_a_spoilt_schedule(spoil, fault):
    with pytest.raises(ScheduleError, match=fault):
        check_schedule(spoil(rps.schedule(floor_cycle()).schedule))
