"""The baseline: PyGAD's own operators, and a plain Python recurrence for each chromosome."""

from collections.abc import Sequence

import pygad

import rps
from experiments.benchmarks.peers import Plain


def cost_of(problem: Plain, method: str, genes: Sequence[int]) -> float:
    """Eqs. 3.7 and 4.5."""
    finishes: list[list[float]] = []
    cost, units = 0.0, problem.units
    for i, predecessors in enumerate(problem.predecessors):
        crew, gene = (genes[2 * i], genes[2 * i + 1]) if "gara" in method else (genes[i], 0)
        days = problem.days[i][crew][0]
        ready = [max((finishes[p][j] for p in predecessors), default=0) for j in range(units)]
        full = max(0, ready[-1] - ready[0] - (units - 1) * days)
        delay = {"cpma": 0, "gsa": full, "gara1": full * gene, "gara2": min(full, gene)}[method]
        finish = [ready[0] + delay + days]
        for j in range(1, units):
            finish.append(max(ready[j], finish[-1]) + days)
        finishes.append(finish)
        cost += (full - delay) * problem.rates[i][crew]
    duration = max(finish[-1] for finish in finishes)
    return cost + problem.tardiness * max(0, duration - problem.due)


def run_stock(project: rps.Project, method: str, seed: int, generations: int = 500) -> float:
    problem = Plain.of(project)
    space = []
    for crews, caps in zip(problem.rates, problem.idle_caps(), strict=True):
        continuity = {"gara1": [[0, 1]], "gara2": [list(range(max(caps) + 1))]}.get(method, [])
        space += [list(range(len(crews))), *continuity]
    ga = pygad.GA(
        num_generations=generations,
        sol_per_pop=50,
        num_parents_mating=50,
        num_genes=len(space),
        gene_space=space,
        gene_type=int,
        fitness_func=lambda _ga, genes, _i: 1 / (1 + cost_of(problem, method, genes.tolist())),
        parent_selection_type="rws",
        crossover_type="single_point",
        crossover_probability=0.9,
        mutation_probability=0.05,
        keep_elitism=1,
        random_seed=seed,
        suppress_warnings=True,
    )
    ga.run()
    return cost_of(problem, method, ga.best_solution()[0].tolist())
