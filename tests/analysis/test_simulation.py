"""The simulation against closed forms, a plain reference, and the spread of its own runs."""

import pickle
import tracemalloc
import warnings
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import rps
from rps import Crew, Link, Project, Task
from rps.analysis.simulation.band import band_of
from rps.analysis.simulation.factors import draw_factors
from rps.analysis.simulation.trial import Trial
from tests.risk_reference import sample
from tests.sites import random_site, random_site_plan

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:a limit of the resources")]

DIG = Project([Task("DIG", [Crew(1, 100)])], 1, due=100, uncertainty=(0.8, 1.25))


def factors(project, samples, seed=0, **options):
    """Task x unit x sample, in the project's order."""
    order, rng = np.arange(len(project.tasks)), np.random.default_rng(seed)
    return np.concatenate(list(draw_factors(project, order, samples, rng, **options)), axis=2)


def near(estimate, truth):
    return abs(estimate - truth) < 4 * estimate.error


def site(seed, uncertainty=(0.6, 1.9)):
    project = replace(random_site(seed), uncertainty=uncertainty)
    if seed % 3 == 0:
        project = replace(
            project, resources={"workers": max(c.size for t in project.tasks for c in t.crews)}
        )
    return rps.schedule(project, random_site_plan(project, seed)).schedule


def test_one_activity_has_the_triangle_s_figures():
    risk = rps.risk(DIG, samples=40_000)
    assert near(risk.on_time, 4 / 9)
    assert near(risk.duration.mean, (80 + 100 + 125) / 3)
    assert near(risk.duration.percentile(75), 125 - (0.25 * 45 * 25) ** 0.5)
    assert risk.on_time.error == pytest.approx((4 / 9 * 5 / 9 / 40_000) ** 0.5, rel=0.01)
    assert (risk.tasks[0].correlation, risk.tasks[0].critical) == (pytest.approx(1), 1)


@pytest.mark.parametrize("even", [False, True])
@pytest.mark.parametrize(("low", "high", "rho"), [(0.85, 1.4, 0.5), (1, 2, 0), (0, 1, 0.9)])
def test_factors_are_triangular_under_a_gaussian_copula(low, high, rho, even):
    tasks = [
        Task("A", [Crew(1, 1)]),
        Task("B", [Crew(1, 1)]),
        Task("C", [Crew(1, 1)], uncertainty=(1, 1)),
    ]
    drawn = factors(Project(tasks, 2, uncertainty=(low, high, rho)), 8_000, even=even)
    triangle = stats.triang((1 - low) / (high - low), low, high - low)
    assert stats.kstest(drawn[0, 1], triangle.cdf).pvalue > 1e-3
    normal = np.corrcoef(stats.norm.ppf(triangle.cdf(drawn[:2].reshape(4, -1))))
    assert normal[0] == pytest.approx([1, rho, 0, 0], abs=0.05)
    assert (drawn[2] == 1).all()


@pytest.mark.parametrize("seed", range(60))
def test_every_sample_equals_the_plain_reference(seed):
    schedule = site(seed)
    risk, drawn = rps.risk(schedule, samples=3, seed=seed), factors(schedule.project, 3, seed)
    expected = [sample(schedule, drawn[..., s]) for s in range(3)]
    finishes = np.array([finish for _, finish, _ in expected])
    assert risk.duration.values == pytest.approx(finishes.max(axis=(1, 2)))
    assert risk.cost.values == pytest.approx([cost for *_, cost in expected], abs=1e-5)
    for milestone in risk.milestones:
        days = finishes[:, schedule.project.index[milestone.task], milestone.unit - 1]
        assert milestone.finish == pytest.approx(days.mean())
        assert milestone.on_time == (days <= milestone.due + 1e-6).mean()
    task, unit = np.nonzero(schedule.worked)
    assert band_of(risk, task, unit).finish[1] == pytest.approx(np.median(finishes, 0)[task, unit])


@pytest.mark.parametrize("seed", range(60, 90))
def test_certain_days_give_the_plain_schedule(seed):
    schedule = site(seed, (1, 1))
    risk = rps.risk(schedule, samples=5)
    assert risk.duration.p95 == pytest.approx(schedule.duration, abs=1e-9)
    assert risk.cost.mean == pytest.approx(schedule.cost, abs=1e-6)
    for part in ("tardiness_cost", "idle_cost", "work_cost", "overhead_cost", "fixed_cost"):
        assert getattr(risk, part) == pytest.approx(getattr(schedule, part), abs=1e-6)
    assert risk.on_time == (None if schedule.project.due is None else not schedule.days_late)
    assert risk.duration.mean.error == risk.duration.p80.error == 0


def most_workers(schedule, samples):
    trial, tasks = Trial(schedule), schedule.project.tasks
    sizes = np.array([t.crews[k - 1].size for t, k in zip(tasks, schedule.crews, strict=True)])
    (batch,) = trial.sampled(samples, 0)
    moments = batch.start[:, :, None, None] + 1e-6
    at_work = (batch.start < moments) & (moments < batch.finish)
    return np.einsum("abtus,t->abs", at_work, sizes[trial.net.order]).max()


@pytest.mark.parametrize("seed", range(0, 120, 3))
def test_limits_hold_in_every_sample(seed):
    def forwards(link):
        return replace(link, type=link.type[0] + "S", lag=abs(link.lag))

    project = site(seed).project
    tasks = [replace(t, after=list(map(forwards, t.after)), sequence=()) for t in project.tasks]
    schedule = rps.schedule(replace(project, tasks=tasks)).schedule
    assert most_workers(schedule, 30) <= project.resources["workers"]


@pytest.mark.parametrize("seed", range(0, 180, 3))
def test_there_is_a_notice_just_where_overtaking_breaks_a_limit(seed):
    schedule = site(seed)
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        rps.risk(schedule, samples=20)
    assert len(notices) == (most_workers(schedule, 20) > schedule.project.resources["workers"])


def test_a_crew_comes_on_its_day_and_is_paid_from_then():
    first = Task("A", [Crew(1, 100)], uncertainty=(0.8, 1.25))
    second = Task("B", [Crew(2, 10)], after=["A"], wage=5, must_be_continuous=True)
    risk = rps.risk(Project([first, second], 1), samples=20_000)
    assert risk.duration.values.min() == 110
    # A overruns in 5 samples of 9, and then by a third of 25 days on average.
    assert near(risk.idle_cost, 10 * 5 / 9 * 25 / 3)
    assert [task.id for task in risk.tasks] == ["A", "B"]
    assert near(risk.tasks[0].critical, 5 / 9)


def test_errors_are_the_spread_between_seeds():
    tasks = [Task("A", [Crew(3, 5)], wage=9), Task("B", [Crew(2, 4)], after=[Link("A")], wage=9)]
    project = Project(tasks, 3, due=24, tardiness_per_day=50, uncertainty=(0.8, 1.7))

    def figures(risk):
        a = next(task for task in risk.tasks if task.id == "A")
        spread = risk.duration.p50, risk.duration.p95, risk.cost.mean, risk.cost.p80
        return risk.on_time, risk.idle_cost, a.correlation, a.critical, *spread

    runs = [figures(rps.risk(project, samples=256, seed=seed)) for seed in range(100)]
    claimed = np.mean([[figure.error for figure in run] for run in runs], axis=0)
    assert claimed == pytest.approx(np.std(runs, axis=0), rel=0.25)


def test_correlations_are_those_of_the_samples():
    project = replace(rps.generate(4, 3), uncertainty=(0.7, 1.6))
    risk, drawn = rps.risk(project, samples=200), factors(project, 200)
    worked = ((risk.schedule.finish - risk.schedule.start)[..., None] * drawn).sum(axis=1)
    for task in risk.tasks:
        expected = np.corrcoef(worked[project.index[task.id]], risk.duration.values)[0, 1]
        assert task.correlation == pytest.approx(expected)


def test_a_seed_decides_the_samples():
    short, long, other = (
        rps.risk(DIG, samples=n, seed=seed).duration.values
        for n, seed in ((70, 1), (200, 1), (70, 2))
    )
    assert (short == long[:70]).all() and (short != other).all()


def test_memory_does_not_grow_with_samples_times_activities():
    project = replace(rps.generate(10, 10), uncertainty=(0.9, 1.2))

    def peak(samples):
        tracemalloc.start()
        band_of(risk := rps.risk(project, samples=samples), *np.nonzero(risk.schedule.worked))
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(2)
    # One number for each sample and activity would take 800 bytes a sample.
    assert peak(11_000) - peak(1_000) < 10_000 * 50


def test_the_plan_may_come_in_any_form():
    project = replace(rps.generate(4, 3), uncertainty=(0.9, 1.2))
    result = rps.schedule(project, plan := rps.Plan((2,) * 4, ("full",) * 4))
    forms = [(project, plan), (project, result), (result,), (result.schedule,)]
    (mean,) = {round(rps.risk(*form, samples=9).duration.mean, 9) for form in forms}
    assert mean != pytest.approx(rps.risk(project, samples=9).duration.mean)


def test_a_risk_can_be_pickled_with_its_errors():
    risk = rps.risk(DIG, samples=50)
    assert pickle.loads(pickle.dumps(risk)).on_time.error == risk.on_time.error > 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"project": replace(DIG, uncertainty=None)}, "no uncertainty.*low: 0.85, high: 1.4"),
        ({"samples": 1}, "samples: must be a whole number from 2"),
        ({"seed": -1}, "seed: must be"),
        ({"uncertainty": (1.2, 1.4)}, "uncertainty, low: must be from 0 to 1"),
        ({"uncertainty": 0.2}, "uncertainty: must be"),
        ({"project": "job.yaml"}, "project: must be a Project"),
        ({"plan": (1, 2)}, "plan: must be a Plan"),
    ],
)
def test_bad_input(arguments, cause):
    with pytest.raises(rps.RpsError, match=cause):
        rps.risk(**{"project": DIG} | arguments)
