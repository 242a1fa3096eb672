"""Two methods of a researcher's own. From the top of the checkout:

python -m rps.run -m --config-dir examples/methods method=random_search,evolution,gara2
"""

import random

import numpy as np
from scipy.optimize import differential_evolution

import rps


def random_search(problem: rps.Problem, seed: int, tries: int) -> rps.Plan:
    """Draw a crew for each task, and whether it starts early or works without waiting."""
    rng, tasks = random.Random(seed), problem.project.tasks
    for _ in range(tries):
        crews = tuple(rng.randint(1, len(task.crews)) for task in tasks)
        delays = tuple(rng.choice(["none", "full"]) for _ in tasks)
        problem.cost(rps.Plan(crews, delays))
    return problem.best


def evolution(
    problem: rps.Problem, seed: int, population: int = 50, generations: int = 500
) -> rps.Plan:
    """SciPy's differential evolution, which prices each generation in one call."""
    rng, genes = np.random.default_rng(seed), len(problem.sizes)
    found = differential_evolution(
        lambda columns: problem.costs(columns.T),  # SciPy has a column for each plan
        problem.bounds,
        integrality=[True] * genes,
        init=rng.integers(problem.sizes, size=(population, genes)),
        maxiter=generations,
        seed=rng,
        vectorized=True,
        updating="deferred",
        polish=False,
        tol=0,
    )
    return problem.plan(found.x)
