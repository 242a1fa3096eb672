"""What a schedule is measured against: the two customary plans, and the shortest duration."""

from typing import NamedTuple

from rps.engine.bounds import bounds
from rps.engine.expansion import search_network
from rps.engine.levelling.resources import resources_of
from rps.engine.scheduling import crash_duration, schedule_plan
from rps.model.schedule import Plan, Schedule
from rps.model.settings import GASettings
from rps.model.task import Continuity
from rps.model.tolerance import TOLERANCE
from rps.solvers.genetic.chromosome import TIMINGS
from rps.solvers.genetic.enumeration import own_optimum
from rps.solvers.genetic.search import run_ga
from rps.solvers.tradeoff import shortest

# Chromosomes x activities that one baseline may take: under a second.
_WORK_LIMIT = 50_000_000
_SHORTEST_SECONDS = 3.0


class Baseline(NamedTuple):
    cost: float
    proved: bool


def baseline(schedule: Schedule, method: str) -> Baseline:
    """The least cost found for "cpma", starting early, or for "gsa", full continuity.

    With limits on resources, it is that of the schedule's own crews under the priority rule.
    """
    project = schedule.project
    if not project.resources and (best := own_optimum(project, method)):
        return Baseline(best.cost, True)
    delay: Continuity = "none" if TIMINGS[method].fixed else "full"
    cost = schedule_plan(project, Plan(schedule.crews, (delay,) * len(project.tasks))).cost
    settings = GASettings()
    affordable = _WORK_LIMIT // (settings.population * search_network(project).breaks.size)
    if affordable and not project.resources:
        settings = GASettings(generations=min(affordable, settings.generations))
        cost = min(cost, run_ga(project, method, settings, seed=0).cost)
    return Baseline(cost, False)


def unreachable_due(schedule: Schedule) -> float | None:
    """If no plan can meet the due date, a duration above it that every plan needs."""
    project = schedule.project
    due = project.due_day
    if due is None or not schedule.days_late:
        return None
    # The fastest crews are not always the shortest: a slow crew can let a successor start sooner.
    crash = crash_duration(project)
    if crash <= due + TOLERANCE:
        return None
    network = search_network(project)
    needed = bounds(network).shortest
    if needed < crash - TOLERANCE:
        found = shortest(network, _SHORTEST_SECONDS, threads=1)
        needed = found.best.duration if found.status == "optimal" else max(needed, found.bound)
    if project.resources:
        needed = max(needed, resources_of(project, network).shortest(network))
    return needed if needed > due + 10 * TOLERANCE else None
