"""Settings of the searches."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from rps.model.errors import InputProblem, RpsError
from rps.model.validation import check_choice, check_number, check_whole

SELECTIONS = ("roulette", "rank", "tournament")
CROSSOVERS = ("one_point", "two_point", "uniform")
MAX_SEED = 2**32 - 1
DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True, kw_only=True)
class GASettings:
    """The defaults are the thesis's. A run ends at the first stopping rule that it meets."""

    population: int = 50
    crossover: float = 0.9
    """The chance that a pair of parents is crossed."""
    mutation: float = 0.05
    """The chance that a gene changes."""
    elites: int = 1
    selection: str = "roulette"
    crossover_type: str = "one_point"
    generations: int = 500
    stall: int | None = None
    """Stop after so many generations without a lower cost."""
    time_limit: float | None = None
    target: float | None = None
    """Stop at this cost or less."""

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise RpsError("\n".join(f"ga.{problem}" for problem in problems))

    def _problems(self) -> Iterator[InputProblem]:
        population = list(check_whole(self.population, ("population",), 2, 100_000))
        yield from population or check_whole(self.elites, ("elites",), 0, self.population - 1)
        yield from check_number(self.crossover, ("crossover",), 0, 1)
        yield from check_number(self.mutation, ("mutation",), 0, 1)
        yield from check_choice(self.selection, ("selection",), SELECTIONS)
        yield from check_choice(self.crossover_type, ("crossover_type",), CROSSOVERS)
        yield from check_whole(self.generations, ("generations",), 1, 10_000_000)
        if self.stall is not None:
            yield from check_whole(self.stall, ("stall",), 1, 10_000_000)
        if self.time_limit is not None:
            yield from check_time_limit(self.time_limit)
        if self.target is not None:
            yield from check_number(self.target, ("target",), 0, 1e30)


def check_time_limit(seconds: object) -> Iterator[InputProblem]:
    if isinstance(seconds, bool) or not (
        isinstance(seconds, int | float) and 0 < seconds < math.inf
    ):
        yield InputProblem(("time_limit",), f"must be a number of seconds above 0, not {seconds!r}")
