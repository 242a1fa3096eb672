"""The least cost that GARA-II's genes can reach, where that can be proved.

It is not always the optimum. A gene counts idle days in steps, which fractional days may fall
between, and in a loop of tasks it cannot hold a crew beyond the full delay.
"""

from itertools import pairwise

import numpy as np

from rps.engine import kernel
from rps.engine.expansion import search_network
from rps.engine.network import Network
from rps.engine.scheduling import forward_pass, schedule_plan
from rps.model.arrays import Floats, Ints
from rps.model.project import Project
from rps.model.schedule import Plan, Schedule
from rps.model.tolerance import reaches
from rps.solvers.genetic.chromosome import Chromosome
from rps.solvers.genetic.enumeration import own_optimum


def least_reachable(project: Project, method: str, plan: Plan, bound: float) -> float | None:
    """`bound` if a chromosome next to the exact method's plan meets it, else by enumeration."""
    chromosome = Chromosome(search_network(project), method)
    genes = chromosome.around(*_as_timing(chromosome.network, schedule_plan(project, plan)))
    costs, _ = kernel.evaluate(chromosome.network, *chromosome.decode(genes))
    if reaches(float(costs.min()), bound):
        return bound
    best = own_optimum(project, method)
    return best.cost if best else None


def _as_timing(network: Network, schedule: Schedule) -> tuple[Ints, Floats]:
    """The schedule's options, and the days by which each crew falls short of the full delay."""
    choice = np.array(schedule.crews, np.int64)[network.order] - 1
    allowed = np.zeros(network.crew_count)
    for first, task in zip(network.first_crew, network.order, strict=False):
        idle = [route.idle_days for route in schedule.routes[task]]
        allowed[first : first + len(idle)] = idle
    # In a loop, some idle days remain even at the full delay.
    groups = zip(pairwise(network.first_crew[network.first_task]), network.is_loop, strict=True)
    for crews in (slice(*ends) for ends, is_loop in groups if is_loop):
        kept, allowed[crews] = allowed[crews].copy(), 0.0
        allowed[crews] = np.maximum(0.0, kept - forward_pass(network, choice, allowed).idle[crews])
    return choice, allowed
