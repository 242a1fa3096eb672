"""Operators from outside rps: PyGAD's own by name, and a user's functions in PyGAD's form."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from rps.model.arrays import Floats, Ints
from rps.model.errors import RpsError
from rps.model.settings import OPERATORS, GASettings, Operator, pygad_operator, user_operators
from rps.solvers.genetic.chromosome import Chromosome
from rps.solvers.genetic.genes import checked_genes
from rps.solvers.genetic.operators import TOURNAMENT_SIZE
from rps.solvers.user_code.calling import blamed_on
from rps.solvers.user_code.loading import load_function

Function = Callable[..., Any]

_PARAMETERS = {
    "selection": ("fitness", "num_parents", "ga"),
    "crossover_type": ("parents", "offspring_size", "ga"),
    "mutation_type": ("offspring", "ga"),
}


def load_operator(key: str, operator: Operator) -> Function:
    try:
        function = load_function(operator) if isinstance(operator, str) else operator
        inspect.signature(function).bind(*_PARAMETERS[key])
    except RpsError as error:
        raise RpsError(f"ga.{key}: {error}") from error
    except (TypeError, ValueError):
        raise RpsError(f"ga.{key}: must take ({', '.join(_PARAMETERS[key])})") from None
    return function


def outside_arguments(settings: GASettings, chromosome: Chromosome, seed: int) -> dict[str, Any]:
    """What these operators change in the arguments of `pygad.GA`: nothing, if there are none."""
    chosen: dict[str, Any] = {
        key: name for key in OPERATORS if (name := pygad_operator(key, getattr(settings, key)))
    }
    for key, operator in user_operators(settings).items():
        check = _checked_selection if key == "selection" else _checked_children
        chosen[key] = check(f"ga.{key}", load_operator(key, operator), chromosome.sizes)
    if not chosen:
        return {}
    if "selection" in chosen:
        chosen["parent_selection_type"] = chosen.pop("selection")
    rate, adaptive = settings.mutation, chosen.get("mutation_type") == "adaptive"
    return chosen | {
        "random_seed": seed,
        "gene_space": [range(size) for size in chromosome.sizes.tolist()],
        "gene_categorical": (~chromosome.is_amount).tolist(),
        "K_tournament": TOURNAMENT_SIZE,
        "crossover_probability": settings.crossover,
        "mutation_probability": (min(1, 2 * rate), rate / 2) if adaptive else rate,
    }


def _checked_selection(name: str, select: Function, sizes: Ints) -> Function:
    def checked(fitness: Floats, count: int, ga: object) -> tuple[Ints, Ints]:
        with blamed_on(name):
            chosen = select(fitness, count, ga)
            if not (isinstance(chosen, tuple | list) and len(chosen) == 2):
                raise RpsError("it must return the parents and their indices")
            if np.shape(chosen[1]) != (count,):
                raise RpsError(f"it must return {count:,} indices")
            return _rows(chosen[0], count, sizes), np.asarray(chosen[1])

    return checked


def _checked_children(name: str, breed: Function, sizes: Ints) -> Function:
    def checked(*arguments: Any) -> Ints:
        with blamed_on(name):
            return _rows(breed(*arguments), arguments[-1].num_offspring, sizes)

    return checked


def _rows(population: Any, count: int, sizes: Ints) -> Ints:
    genes = checked_genes(population, sizes)
    if len(genes) != count:
        raise RpsError(f"it must return {count:,} rows of genes, not {len(genes):,}")
    return genes
