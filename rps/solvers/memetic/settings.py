"""The settings of the memetic search."""

from collections.abc import Iterator
from dataclasses import dataclass

from rps.model.errors import InputProblem, RpsError
from rps.model.settings import DEFAULT_TIME_LIMIT, check_time_limit
from rps.model.validation import check_whole


@dataclass(frozen=True, kw_only=True)
class MemeticSettings:
    population: int = 4
    sweeps: int = 40
    """Of annealing, for each child."""
    generations: int = 1_000
    stall: int = 15
    """Stop after so many generations without a lower cost."""
    time_limit: float = DEFAULT_TIME_LIMIT
    splicing: bool = True
    exact_timing: bool = True
    pace_moves: bool = True
    """If not, annealing changes one task at a time."""

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise RpsError("\n".join(f"memetic: {problem}" for problem in problems))

    def _problems(self) -> Iterator[InputProblem]:
        yield from check_whole(self.population, ("population",), 1, 1_000)
        for name in "sweeps", "generations", "stall":
            yield from check_whole(getattr(self, name), (name,), 1, 1_000_000)
        yield from check_time_limit(self.time_limit)
        for name in "splicing", "exact_timing", "pace_moves":
            if not isinstance(value := getattr(self, name), bool):
                yield InputProblem((name,), f"must be true or false, not {value!r}")
