"""The results of a sweep, as its tables, its report and MLflow read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from rps.model.method import Method
from rps.model.project import Project
from rps.model.result import Improvement, Result, Status, gap
from rps.model.risk import Estimate, Risk
from rps.model.schedule import Plan
from rps.model.tolerance import reaches

Setting = str | float | bool | None


class RunRisk(NamedTuple):
    """A plan under uncertainty. The expected cost is the mean over samples, and not over seeds."""

    expected_cost: float
    expected_cost_error: float
    on_time: float
    on_time_error: float

    @classmethod
    def of(cls, risk: Risk) -> "RunRisk":
        cost, on_time = risk.cost.mean, Estimate(1.0) if risk.on_time is None else risk.on_time
        return cls(float(cost), cost.error, float(on_time), on_time.error)


@dataclass(frozen=True, slots=True)
class Run:
    """A result without its dates, which follow again from the plan."""

    method: str
    seed: int
    status: Status
    lower_bound: float | None
    cost: float
    duration: float
    tardiness_cost: float
    idle_days: float
    idle_cost: float
    plan: Plan
    began: float
    """In seconds since 1970."""
    seconds: float
    generations: int
    evaluations: int
    history: tuple[Improvement, ...]
    risk: RunRisk | None = None

    @classmethod
    def of(cls, result: Result, began: float) -> "Run":
        schedule = result.schedule
        return cls(
            method=result.method,
            seed=result.seed or 0,
            status=result.status,
            lower_bound=result.lower_bound,
            cost=schedule.cost,
            duration=schedule.duration,
            tardiness_cost=schedule.tardiness_cost,
            idle_days=schedule.idle_days,
            idle_cost=schedule.idle_cost,
            plan=schedule.plan,
            began=began,
            seconds=result.seconds,
            generations=result.generations,
            evaluations=result.evaluations,
            history=result.history,
            risk=RunRisk.of(result.risk) if result.risk else None,
        )

    @property
    def found(self) -> Improvement:
        """When the run reached its final cost."""
        return self.history[-1] if self.history else Improvement(0, 0, self.seconds, self.cost)


@dataclass(frozen=True, eq=False)
class Series:
    """The runs of one method in one cell, under one choice of every other setting."""

    network: str
    deadline: str
    settings: Mapping[str, Setting]
    """The GA settings, the tardiness cost, whatever else was swept, and as `method.*` its own."""
    method: Method
    project: Project
    runs: tuple[Run, ...]
    missing: int
    """Planned runs and proofs that failed or are not yet done."""
    exact: Run | None
    own_optimum: float | None
    """The least cost that the method's chromosome can express, where it is proved."""

    @property
    def best(self) -> Run | None:
        """The cheapest run, and the shortest among equals."""
        return min(self.runs, key=lambda run: (round(run.cost, 6), run.duration), default=None)

    @property
    def optimum(self) -> float | None:
        """The least cost of any schedule if `proved`, else a lower bound on it."""
        return self.exact.lower_bound if self.exact else None

    @property
    def proved(self) -> bool:
        return self.exact is not None and self.exact.status == "optimal"

    @property
    def at_optimum(self) -> int | None:
        """How many runs reached the proved optimum."""
        return self.reaching(self.optimum if self.proved else None)

    def reaching(self, target: float | None) -> int | None:
        return None if target is None else sum(reaches(run.cost, target) for run in self.runs)

    def gap(self, run: Run) -> float | None:
        return None if self.optimum is None else gap(run.cost, self.optimum)


@dataclass(frozen=True)
class Origin:
    """What is needed to repeat one sweep."""

    command: str
    versions: Mapping[str, str]
    configs: Sequence[Mapping[str, Any]]
    """The resolved configuration of each job."""


@dataclass(frozen=True)
class Sweep:
    """One sweep folder, or several together."""

    series: tuple[Series, ...]
    origins: tuple[Origin, ...]


def varied_settings(settings: Sequence[Mapping[str, Setting]]) -> list[str]:
    """The names that tell cells apart. A method's own settings show in its label instead."""
    return [name for name in differing(settings) if not name.startswith("method.")]


def differing(settings: Sequence[Mapping[str, Setting]]) -> list[str]:
    """The names whose values are not the same throughout."""
    names = dict.fromkeys(name for values in settings for name in values)
    return [name for name in names if len({values.get(name) for values in settings}) > 1]


def variant_name(settings: Mapping[str, Setting], varied: Sequence[str]) -> str:
    """Such as "ga.population=20, tardiness=500"."""
    return ", ".join(f"{name}={settings[name]}" for name in varied if name in settings)
