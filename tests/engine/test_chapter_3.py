"""The worked examples of thesis chapter 3, with its misprints corrected."""

import numpy as np
import pytest

import rps
from tests.projects import seven_tasks, table_5_3, with_tasks

TABLE_3_2 = (2,) * 7  # the second crews take 10, 6, 7, 3, 5, 12 and 5 days


def scheduled(project, *delays):
    return rps.schedule(project, rps.Plan(TABLE_3_2, delays)).schedule


def marked(schedule, mask):
    return " ".join(f"{schedule.project.tasks[i].id}{j + 1}" for i, j in np.argwhere(mask))


def section_3_3_2(**f):
    doubled = (rps.Crew(8, (3, 6, 6, 6, 3)),) * 2
    return with_tasks(seven_tasks(), D={"crews": doubled}, F=f)


def test_early_starts_take_86_days():
    schedule = scheduled(seven_tasks(), *["none"] * 7)
    assert schedule.duration == 86
    assert schedule.task_idle_days == (0, 16, 12, 28, 20, 0, 28)
    assert rps.effective_durations(schedule) == (0, 10, 10, 10, 10, 10, 12)
    assert schedule.idle_cost == 16 * 300 + 12 * 210 + 28 * 464 + 20 * 124 + 28 * 129
    assert schedule.tardiness_cost == 2500


def test_figure_3_7_floats_and_paths():
    schedule = scheduled(seven_tasks(), *["full"] * 7)
    assert (schedule.duration, schedule.idle_days) == (112, 0)
    assert schedule.total_float.tolist() == [
        [26, 28, 30, 32, 34],
        [10, 16, 22, 28, 34],
        [40] * 5,
        [0, 9, 18, 27, 36],
        [6, 13, 20, 27, 34],
        [0] * 5,
        [0] * 5,
    ]
    assert marked(schedule, schedule.critical) == "D1 F1 F2 F3 F4 F5 G1 G2 G3 G4 G5"
    path = rps.least_float_path(schedule)
    assert marked(schedule, path) == "A1 B1 D1 F1 F2 F3 F4 F5 G1 G2 G3 G4 G5"


def test_figure_3_2_task_z_is_continuous_by_itself():
    tasks = (
        rps.Task("X", (rps.Crew(1, 15),)),
        rps.Task("Y", (rps.Crew(1, 10),), not_before={1: 15}),
        rps.Task("Z", (rps.Crew(1, 14),), after=(rps.Link("X"), rps.Link("Y"))),
    )
    schedule = rps.schedule(rps.Project(tasks, 5)).schedule
    assert rps.effective_durations(schedule)[2] == 12.5
    assert schedule.idle_days == 0


def test_table_3_3():
    delays = ("none", "none", "full", 28, "none", "none", "none")
    schedule = scheduled(section_3_3_2(not_before={3: 81}), *delays)
    assert schedule.duration == 122
    assert schedule.total_float.tolist() == [
        [36, 37, 39, 41, 44],
        [36, 37, 39, 41, 44],
        [54] * 5,
        [10, 16, 22, 28, 37],
        [36, 38, 40, 42, 44],
        [10, 10, 0, 0, 0],
        [38, 31, 14, 7, 0],
    ]
    with_break = scheduled(section_3_3_2(breaks={3: 10}), *delays)
    assert with_break.duration == 122
    assert with_break.total_float[5].tolist() == [0] * 5


def test_unequal_units_need_less_delay_than_equation_3_6():
    delays = ("none", "none", "full", "full", "none", "none", "none")
    schedule = scheduled(section_3_3_2(breaks={3: 10}), *delays)
    assert (schedule.delays[3], schedule.duration) == (19, 113)


def test_table_5_5_partial_continuity():
    plan = rps.Plan((1, 3, 2, 3, 3, 1, 1), (0, 7, 6, 3, 0, 0, 24))
    result = rps.schedule(seven_tasks(), plan)
    assert (result.cost, result.duration) == (2390, 85)


def test_one_unit():
    schedule = scheduled(seven_tasks(1), *["full"] * 7)
    assert (schedule.duration, schedule.delays) == (10 + 6 + 5 + 12 + 5, (0,) * 7)
    assert rps.effective_durations(schedule) == (0,) * 7


def test_due_date_tiers():
    for row in table_5_3():
        percent = {"tight": 20, "medium": 35, "relaxed": 50}[row["deadline"]]
        assert rps.with_slack(seven_tasks(int(row["units"])), percent).due == int(row["due"])


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (rps.Plan((1,), (0,)), "each of the 7 tasks"),
        (rps.Plan((0,) * 7, (0,) * 7), "crews 1: must be a whole number from 1 to 3"),
        (rps.Plan((1,) * 7, (-1,) * 7), "delays 1: must be from 0"),
        (rps.Plan((1,) * 7, ("some",) * 7), "none, full or a delay"),
    ],
)
def test_a_bad_plan_is_refused(plan, cause):
    with pytest.raises(rps.RpsError, match=cause):
        rps.schedule(seven_tasks(), plan)
