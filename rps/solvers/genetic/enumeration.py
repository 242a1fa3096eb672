"""The best plan that a genetic method can express, by trying every chromosome."""

import math

import numpy as np

from rps.engine import kernel
from rps.engine.expansion import search_network
from rps.engine.scheduling import schedule_solution
from rps.model.project import Project
from rps.model.schedule import Schedule
from rps.solvers.genetic.chromosome import Chromosome

# Chromosomes x activities: about a second of the kernel's time.
_WORK_LIMIT = 100_000_000
_BATCH = 20_000


def own_optimum(project: Project, method: str) -> Schedule | None:
    """None if there are too many chromosomes to try."""
    network = search_network(project)
    chromosome = Chromosome(network, method)
    sizes = chromosome.sizes.copy()
    if chromosome.timing.is_switch:
        # A crew that never waits has the same schedule with either switch.
        sizes[chromosome.crew_genes[chromosome.most_idle == 0]] = 1
    count = math.prod(sizes.tolist())
    if count * (network.breaks.size + len(sizes)) > _WORK_LIMIT:
        return None
    place_values = np.cumprod(sizes) // sizes
    winners = []
    for first in range(0, count, _BATCH):
        genes = np.arange(first, min(first + _BATCH, count))[:, None] // place_values % sizes
        winners.append(
            genes[kernel.best_plan(*kernel.evaluate(network, *chromosome.decode(genes)))]
        )
    crews, allowed_idle = chromosome.decode(np.array(winners))
    best = kernel.best_plan(*kernel.evaluate(network, crews, allowed_idle))
    return schedule_solution(project, crews[best], allowed_idle[best])
