"""Evaluations a second of a researcher's own method, against the built-in GA's.

python -m experiments.benchmarks.array_form
"""

import runpy
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import rps
from experiments.benchmarks.measure import show_ratios
from experiments.common.study import seven_tasks

EXAMPLES = runpy.run_path(str(Path(__file__).parents[2] / "examples/methods/my_methods.py"))
POPULATION = 50
REPEATS = 5


def climb(problem: rps.Problem, seed: int, generations: int) -> rps.Plan:
    """Each generation is the best genes so far, with one in twenty drawn afresh."""
    rng, shape = np.random.default_rng(seed), (POPULATION, len(problem.sizes))
    genes = rng.integers(problem.sizes, size=shape)
    for _ in range(generations + 1):
        best = genes[problem.costs(genes).argmin()]
        genes = np.where(rng.random(shape) < 0.05, rng.integers(problem.sizes, size=shape), best)
        genes[0] = best
    return problem.best


def rate(project: rps.Project, method: str | Callable[..., rps.Plan], **settings: Any) -> float:
    """Of the whole call, in this process's CPU time, so that other work does not count."""
    began = time.process_time()
    result = rps.optimize(project, method, **settings)
    return result.evaluations / (time.process_time() - began)


def main() -> None:
    rows = []
    for name, project, generations in (
        ("7 tasks, identical units", seven_tasks(20), 500),
        ("40 tasks x 30 unequal units", rps.generate(40, 30, variation=0.5), 100),
        ("100 tasks x 100 unequal units", rps.generate(100, 100, variation=0.5), 30),
    ):
        project = rps.with_slack(project, 20)
        rivals: dict[str, tuple[Any, dict[str, Any]]] = {
            "GA": ("gara2", {"ga": rps.GASettings(population=POPULATION, generations=generations)}),
            "array form": (climb, {"generations": generations}),
            "SciPy's evolution": (EXAMPLES["evolution"], {"generations": generations}),
            "one plan a call": (EXAMPLES["random_search"], {"tries": 500}),
        }
        rates = [
            [rate(project, m, **given) for m, given in rivals.values()] for _ in range(REPEATS)
        ]
        ga, *others = np.max(rates, axis=0)
        for rival, other, target in zip(list(rivals)[1:], others, ("<= 1.5", "", ""), strict=True):
            rows.append((f"{name}: GA / {rival}", ga, other, target))
    show_ratios("array_form", rows)


if __name__ == "__main__":
    main()
