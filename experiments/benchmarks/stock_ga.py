"""The baseline: PyGAD's own operators, and a plain Python recurrence for each chromosome."""

from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from typing import Any

import numpy as np
import pygad

import rps


@dataclass(frozen=True)
class Plain:
    """A project as lists, with tasks in precedence order."""

    predecessors: list[list[int]]
    days: list[list[list[int]]]  # task, crew, unit
    rates: list[list[int]]  # task, crew
    units: int
    due: int
    tardiness: int

    @classmethod
    def of(cls, project: rps.Project) -> "Plain":
        links = {task.id: [link.task for link in task.after] for task in project.tasks}
        ids = list(TopologicalSorter(links).static_order())
        tasks = sorted(project.tasks, key=lambda task: ids.index(task.id))
        days = [[t.days(k + 1, project.units) for k in range(len(t.crews))] for t in tasks]
        problem = cls(
            [[ids.index(name) for name in links[task.id]] for task in tasks],
            [np.array(crews, int).tolist() for crews in days],
            [[int(crew.size * task.wage) for crew in task.crews] for task in tasks],
            project.units,
            int(project.due_day or 0),
            int(project.tardiness_per_day),
        )
        for task, given, whole in zip(tasks, days, problem.days, strict=True):
            extras = task.breaks or task.not_before or task.must_be_continuous or task.wage % 1
            links_only = all(link == rps.Link(link.task) for link in task.after)
            usual = project.objective == "penalties" and project.due_day == problem.due
            if extras or not (
                links_only and usual and np.array_equal(given, whole) and np.all(whole)
            ):
                raise SystemExit(f"{project.name}: the stock GA needs whole days and plain links")
        return problem

    def idle_caps(self) -> list[list[int]]:
        """With identical units, (Q - 1) x (the slowest upstream duration less the crew's own)."""
        caps: list[list[int]] = []
        rises: list[Any] = []
        for predecessors, crews in zip(self.predecessors, self.days, strict=True):
            days = np.array(crews)
            ready = np.max([np.zeros(self.units, int), *(rises[p] for p in predecessors)], axis=0)
            busy = days.cumsum(axis=1) - days
            waits = np.maximum.accumulate(ready - busy, axis=1)
            caps.append(waits[:, -1].tolist())
            rises.append((busy + waits + days - days[:, :1]).max(axis=0))
        return caps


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
