"""What a simulation says of a plan."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple, Self

import numpy as np

from rps.model.arrays import Floats
from rps.model.checks import check_number
from rps.model.errors import ProjectError
from rps.model.schedule import Schedule

DEFAULT_SAMPLES = 10_000
MIN_SAMPLES, MAX_SAMPLES = 2, 10_000_000
COST_PARTS = ("tardiness_cost", "idle_cost", "work_cost", "overhead_cost", "fixed_cost")


class Estimate(float):
    """A figure from samples. It is a float, which has its standard error as `error`."""

    error: float

    def __new__(cls, value: float, error: float = 0.0) -> Self:
        estimate = super().__new__(cls, value)
        estimate.error = float(error)
        return estimate


@dataclass(frozen=True, eq=False)
class Distribution:
    """A figure that differs from sample to sample. `values` has them all, in the order drawn."""

    values: Floats

    def __post_init__(self) -> None:
        self.values.setflags(write=False)

    def __repr__(self) -> str:
        figures = (f"{name}={getattr(self, name):g}" for name in ("mean", "p50", "p80", "p95"))
        return f"Distribution({', '.join(figures)})"

    @property
    def mean(self) -> Estimate:
        shifted = self.values - self.values[0]  # Equal values then have exactly their own mean.
        error = shifted.std(ddof=1) / math.sqrt(len(shifted))
        return Estimate(self.values[0] + shifted.mean(), error)

    @property
    def p50(self) -> Estimate:
        return self.percentile(50)

    @property
    def p80(self) -> Estimate:
        return self.percentile(80)

    @property
    def p95(self) -> Estimate:
        return self.percentile(95)

    def percentile(self, percent: float) -> Estimate:
        """The value that so many samples in a hundred do not exceed."""
        if problems := list(check_number(percent, ("percent",), 0, 100)):
            raise ProjectError(problems)
        # The share of samples below the true percentile is binomial, whatever the distribution.
        share, count = percent / 100, len(self.values)
        reach = 2 * math.sqrt(max(share * (1 - share), 1 / count) / count)
        low, high = max(share - reach, 0.0), min(share + reach, 1.0)
        below, value, above = np.quantile(self.values, [low, share, high])
        return Estimate(value, (above - below) / (high - low) * reach / 2)


class MilestoneRisk(NamedTuple):
    """An activity that has its own `due`. Times are working days, and the last two are means."""

    task: str
    unit: int
    due: float
    on_time: Estimate
    finish: Estimate
    days_late: Estimate


class TaskRisk(NamedTuple):
    id: str
    correlation: Estimate
    """Between the days that the task works and the project's duration."""
    critical: Estimate
    """The share of samples in which it is on the chain that sets the duration."""
    idle_days: Estimate


@dataclass(frozen=True, eq=False, kw_only=True)
class Risk:
    """How a plan fares when its activities take more or fewer days than planned.

    Every figure that comes from the samples is a float with its standard error as `.error`.

    Attributes:
        schedule: The plan on paper.
        samples: How many times the project was simulated.
        seed: What decided the samples.
        on_time: The share of samples that meet the due date, or None if there is none.
        duration: In working days. It has `mean`, `p50`, `p80`, `p95`, `percentile(percent)`, and
            each sample's in `values`.
        cost: The same for the total cost.
        tardiness_cost: The mean cost of finishing the project and its milestones late.
        idle_cost: The mean wages of crews that wait, also for their first unit.
        work_cost: The mean wages for the days worked, under the objective "total".
        overhead_cost: The mean overhead, under the objective "total".
        fixed_cost: The crews' fixed costs.
        milestones: For each activity with a `due`: its `task`, `unit`, `due`, the share
            `on_time`, and the mean `finish` and `days_late`.
        tasks: With those that drive the finish most first: each task's `id`, the `correlation` of
            its days with the duration, the share of samples in which it is `critical`, and its
            mean `idle_days`.
    """

    schedule: Schedule = field(repr=False)
    samples: int
    seed: int
    on_time: Estimate | None
    duration: Distribution
    cost: Distribution
    tardiness_cost: Estimate
    idle_cost: Estimate
    work_cost: Estimate
    overhead_cost: Estimate
    fixed_cost: Estimate
    milestones: tuple[MilestoneRisk, ...] = field(repr=False)
    tasks: tuple[TaskRisk, ...] = field(repr=False)
