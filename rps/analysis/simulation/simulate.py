"""From a schedule to its risk."""

import warnings
from collections.abc import Callable

import numpy as np

from rps.analysis.simulation.kernel import mark_drivers
from rps.analysis.simulation.tallies import Correlations, Means
from rps.analysis.simulation.trial import Trial
from rps.engine.levelling.resources import resources_of
from rps.model.errors import RpsWarning
from rps.model.risk import COST_PARTS, Distribution, MilestoneRisk, Risk, TaskRisk
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

_CHECKED_SAMPLES = 200


def simulate(
    schedule: Schedule, samples: int, seed: int, on_done: Callable[[int], None] = lambda done: None
) -> Risk:
    """Only the duration and the cost of each sample are kept. `on_done` gets the count so far."""
    trial = Trial(schedule)
    net, project = trial.net, schedule.project
    if project.resources:
        _tell_of_broken_limits(trial, min(samples, _CHECKED_SAMPLES), seed)
    duration, cost = np.empty((2, samples))
    parts, on_time, critical, idle, met, finish, late = (Means() for _ in range(7))
    correlations, done = Correlations(), 0
    for batch in trial.sampled(samples, seed):
        these = slice(done, done := done + len(batch.duration))
        parts.add(costs := trial.costs(batch))
        duration[these], cost[these] = batch.duration, costs.sum(axis=0)
        on_time.add(batch.duration[None] <= net.due + TOLERANCE)
        late.add(days_late := trial.days_late(batch))
        met.add(days_late <= TOLERANCE)
        finish.add(batch.finish[*net.milestones.T])
        mark_drivers(batch, on_chain := np.zeros(batch.overrun.shape, bool))
        critical.add(on_chain)
        idle.add(np.add.reduceat(batch.idle, net.first_crew[:-1]) + trial.past_idle_days[:, None])
        correlations.add(batch.overrun, batch.duration)
        on_done(done)

    ids = [project.tasks[i].id for i in net.order]
    tasks = map(TaskRisk, ids, correlations.estimates(), critical.estimates(), idle.estimates())
    milestones = map(
        MilestoneRisk,
        [ids[i] for i in net.milestones[:, 0]],
        (net.milestones[:, 1] + 1).tolist(),
        net.milestone_due.tolist(),
        *(tally.estimates() for tally in (met, finish, late)),
    )
    return Risk(
        schedule=schedule,
        samples=samples,
        seed=seed,
        on_time=None if project.due is None else on_time.estimates()[0],
        duration=Distribution(duration),
        cost=Distribution(cost),
        **dict(zip(COST_PARTS, parts.estimates(), strict=True)),
        milestones=tuple(sorted(milestones, key=lambda m: (project.index[m.task], m.unit))),
        tasks=tuple(sorted(tasks, key=lambda t: (-abs(t.correlation), -t.critical, t.id))),
    )


def _tell_of_broken_limits(trial: Trial, samples: int, seed: int) -> None:
    """A sequence cannot make an activity wait for one that its own links lead to."""
    resources = resources_of(trial.schedule.project, trial.net)
    options = trial.net.first_option[:-1] + trial.choice
    broken = sum(
        not resources.are_kept(options, batch.start[..., s], batch.finish[..., s])
        for batch in trial.sampled(samples, seed)
        for s in range(len(batch.duration))
    )
    if broken:
        message = (
            f"a limit of the resources is passed in {broken} of the first {samples} samples, so "
            "the figures may be too hopeful: a link to a finish, or with a negative lag, lets an "
            "activity go before its predecessor, which then cannot be made to wait for it"
        )
        warnings.warn(message, RpsWarning, stacklevel=1)
