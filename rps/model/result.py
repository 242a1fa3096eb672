"""What a solver returns."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, TypeVar

from rps.model.arrays import Floats
from rps.model.risk import Risk
from rps.model.schedule import Schedule
from rps.model.tolerance import reaches

Status = Literal["optimal", "feasible"]

_Cost = TypeVar("_Cost", float, Floats)


class Improvement(NamedTuple):
    """A point of a convergence curve: the best cost after so much search."""

    generation: int
    evaluations: int
    seconds: float
    cost: float


class Progress(NamedTuple):
    """The state of a running search."""

    seconds: float
    cost: float
    lower_bound: float | None


OnProgress = Callable[[Progress], None]


@dataclass(frozen=True, eq=False)
class Result:
    """A checked schedule and how it was found.

    Attributes:
        schedule: The dates and costs of the plan.
        method: The method's name, or "plan" for a plan that was given.
        status: "optimal" only where that is proved, else "feasible".
        lower_bound: A cost that no plan can beat, if the method gives one.
        seed: The seed of a seeded method, else None.
        seconds: How long the search took.
        generations: The generations after the first. For a method of your own, each call of
            `Problem.cost` or `Problem.costs` is one.
        evaluations: How many plans were priced.
        history: The `generation`, `evaluations`, `seconds` and `cost` at each fall of the best
            cost. The exact method has none.
        label: The method's name as reports show it, such as "GARA-II".
        forecast: After a search on a project under way, the schedule that the project's own crews
            and delays would have given. Else None.
        risk: After `optimize` with `risk=True`, the plan's figures on fresh samples, else None.
        deterministic: In that case too, the result for the days as planned, with its own `risk`
            on the same samples.
    """

    schedule: Schedule
    method: str
    status: Status = "feasible"
    lower_bound: float | None = None
    seed: int | None = None
    seconds: float = 0.0
    generations: int = 0
    evaluations: int = 0
    history: tuple[Improvement, ...] = ()
    _: KW_ONLY
    label: str = ""
    forecast: Schedule | None = None
    risk: Risk | None = None
    deterministic: "Result | None" = None

    @property
    def cost(self) -> float:
        """The schedule's cost."""
        return self.schedule.cost

    @property
    def duration(self) -> float:
        """The schedule's duration, in working days."""
        return self.schedule.duration

    @property
    def gap(self) -> float | None:
        """The share of the cost that is not proved necessary, or None without a bound."""
        return None if self.lower_bound is None else gap(self.cost, self.lower_bound)


@dataclass(frozen=True, eq=False)
class TradeoffPoint:
    """The least crew cost for a duration.

    Attributes:
        schedule: The dates and costs of the plan.
        status: "optimal" if no plan as short has a lower crew cost, and "feasible" if the time
            ran out before that was proved.
    """

    schedule: Schedule
    status: Status

    @property
    def duration(self) -> float:
        """The schedule's duration, in working days."""
        return self.schedule.duration

    @property
    def crew_cost(self) -> float:
        """What the crews cost, which leaves out lateness and overhead."""
        return self.schedule.idle_cost + self.schedule.work_cost + self.schedule.fixed_cost


def gap(cost: float, bound: float) -> float:
    """The excess over a bound as a share of the cost, which is defined at a bound of 0 too."""
    return 0.0 if reaches(cost, bound) else (cost - bound) / cost


def fitness_of(cost: _Cost) -> _Cost:
    """What selection weighs: always above 0, and finite at a cost of 0."""
    return 1.0 / (1.0 + cost)
