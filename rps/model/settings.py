"""Settings of the searches."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from rps.model.errors import InputProblem, RpsError
from rps.model.validation import check_number, check_whole

MAX_SEED = 2**32 - 1
DEFAULT_TIME_LIMIT = 60.0

Operator = str | Callable[..., Any]


class OperatorNames(NamedTuple):
    own: tuple[str, ...]
    pygad: tuple[str, ...]
    """Each may be written "pygad.NAME", as it must be where rps has one of that name."""


OPERATORS = {
    "selection": OperatorNames(
        ("roulette", "rank", "tournament"), ("sss", "rws", "sus", "random", "rank", "tournament")
    ),
    "crossover_type": OperatorNames(
        ("one_point", "two_point", "uniform"),
        ("single_point", "two_points", "uniform", "scattered", "sbx"),
    ),
    "mutation_type": OperatorNames(
        ("per_gene",), ("random", "swap", "inversion", "scramble", "adaptive", "polynomial")
    ),
}


@dataclass(frozen=True, kw_only=True)
class GASettings:
    """The settings of the genetic methods. The defaults are the thesis's.

    A run ends at the first stopping rule that it meets. Each of the three operators is the name
    of one in rps, the name of one in PyGAD, a function in PyGAD's form, or such a function's
    dotted path.

    Attributes:
        population: The chromosomes in a generation.
        crossover: The chance that a pair of parents is crossed.
        mutation: The chance that a gene changes.
        elites: The best chromosomes that pass unchanged to the next generation.
        selection: "roulette", "rank" or "tournament", or an operator
            `(fitness, num_parents, ga)` that returns the parents and their indices.
        crossover_type: "one_point", "two_point" or "uniform", or an operator
            `(parents, offspring_size, ga)` that returns the children.
        mutation_type: "per_gene", or an operator `(offspring, ga)` that returns them changed.
        generations: Stop after so many generations.
        stall: Stop after so many generations without a lower cost.
        time_limit: Stop after so many seconds.
        target: Stop at this cost or less.

    Raises:
        RpsError: If a value is out of range or names no operator.

    Example:
        >>> import rps
        >>> settings = rps.GASettings(generations=20, selection="sss", mutation_type="random")
        >>> rps.optimize(rps.generate(6, 10), "gara2", ga=settings).generations
        20
    """

    population: int = 50
    crossover: float = 0.9
    mutation: float = 0.05
    elites: int = 1
    selection: Operator = "roulette"
    crossover_type: Operator = "one_point"
    mutation_type: Operator = "per_gene"
    generations: int = 500
    stall: int | None = None
    time_limit: float | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise RpsError("\n".join(f"ga.{problem}" for problem in problems))

    def _problems(self) -> Iterator[InputProblem]:
        population = list(check_whole(self.population, ("population",), 2, 100_000))
        yield from population or check_whole(self.elites, ("elites",), 0, self.population - 1)
        yield from check_number(self.crossover, ("crossover",), 0, 1)
        yield from check_number(self.mutation, ("mutation",), 0, 1)
        for key in OPERATORS:
            yield from _check_operator(key, getattr(self, key))
        yield from check_whole(self.generations, ("generations",), 1, 10_000_000)
        if self.stall is not None:
            yield from check_whole(self.stall, ("stall",), 1, 10_000_000)
        if self.time_limit is not None:
            yield from check_time_limit(self.time_limit)
        if self.target is not None:
            yield from check_number(self.target, ("target",), 0, 1e30)


def pygad_operator(key: str, operator: object) -> str | None:
    """PyGAD's name for the operator, if it is one of PyGAD's."""
    if not isinstance(operator, str) or operator in OPERATORS[key].own:
        return None
    name = operator.removeprefix("pygad.")
    return name if name in OPERATORS[key].pygad else None


def user_operators(settings: GASettings) -> dict[str, Operator]:
    """Each operator that is a function or a function's dotted path, by its key."""
    chosen = {key: getattr(settings, key) for key in OPERATORS}
    return {
        key: operator
        for key, operator in chosen.items()
        if operator not in OPERATORS[key].own and not pygad_operator(key, operator)
    }


def is_dotted_path(text: object) -> bool:
    return isinstance(text, str) and "." in text and all(map(str.isidentifier, text.split(".")))


def _check_operator(key: str, operator: object) -> Iterator[InputProblem]:
    own, pygad = OPERATORS[key]
    is_path = is_dotted_path(operator) and not str(operator).startswith("pygad.")
    if not (callable(operator) or is_path or operator in own or pygad_operator(key, operator)):
        names = ", ".join([*own, *(f"pygad.{name}" if name in own else name for name in pygad)])
        yield InputProblem((key,), f"must be one of {names} or a function, not {operator!r}")


def check_time_limit(seconds: object) -> Iterator[InputProblem]:
    if isinstance(seconds, bool) or not (
        isinstance(seconds, int | float) and 0 < seconds < math.inf
    ):
        yield InputProblem(("time_limit",), f"must be a number of seconds above 0, not {seconds!r}")
