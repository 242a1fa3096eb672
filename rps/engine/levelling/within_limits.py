"""The times of a plan that keep the limits: by its own sequence, or else by the priority rule."""

import math
import warnings

import numpy as np

from rps.engine import kernel
from rps.engine.check import ScheduleError
from rps.engine.expansion import full_network
from rps.engine.levelling.activities import Activities
from rps.engine.levelling.priority_rule import by_priority
from rps.engine.levelling.resources import resources_of
from rps.engine.levelling.sequenced import sequenced
from rps.engine.network import SKIPPED, Network
from rps.engine.timing import Timed, crew_timing, forward_pass
from rps.model.arrays import Floats, Ints, Mask
from rps.model.errors import RpsWarning
from rps.model.graph import ActivityCycleError, is_loop, task_groups
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.sequence import with_sequence, without_sequence
from rps.model.tolerance import TOLERANCE

_SPOILT = (
    "the plan's sequence no longer suits its tasks, crews and limits, so the priority rule was "
    "used; optimize chooses a new sequence"
)


def within_limits(project: Project, plan: Plan) -> Timed:
    if plan.sequence:
        if timed := by_sequence(project, plan):
            return timed
        warnings.warn(_SPOILT, RpsWarning, stacklevel=1)
    return _by_priority(without_sequence(project), plan)


def by_sequence(project: Project, plan: Plan) -> Timed | None:
    """None if the sequence closes a cycle, makes a steady crew wait, or breaks a limit."""
    if any(entry[0] not in project.index for entry in plan.sequence):
        return None
    project = with_sequence(project, plan.sequence, plan.crews)
    try:
        network = full_network(project)
    except ActivityCycleError:
        return None
    choice, allowed_idle, delay = crew_timing(network, plan)
    options = network.first_option[:-1] + choice
    # The kernel keeps no crew of a loop busy, and the sequence makes loops. So the steady crews
    # are held in rounds, as in a search for longest paths.
    steady = _steady(project, network, choice, allowed_idle)
    steady &= np.repeat(network.in_loop, np.diff(network.first_crew))
    allowed_idle[steady], hold = math.inf, np.zeros(network.crew_count)
    task, column = _first_activities(network, options)
    for _ in range(steady.sum() + 1):
        timing = forward_pass(network, choice, allowed_idle, delay, hold)
        if not (waits := steady & (timing.idle > 0)).any():
            break
        hold[waits] = (timing.start[task, column] + timing.idle)[waits]
    if timing.idle[steady].max(initial=0.0) > TOLERANCE / 2:
        return None
    kept = resources_of(project, network).are_kept(options, timing.start, timing.finish)
    return Timed(project, network, choice, timing) if kept else None


def _by_priority(project: Project, plan: Plan) -> Timed:
    network = full_network(project)
    choice, allowed_idle, delay = crew_timing(network, plan)
    free = forward_pass(network, choice, allowed_idle, delay)
    latest = kernel.latest_starts(network, choice, free.duration).ravel()
    activities = Activities(network, resources_of(project, network), choice)
    working = _first_activities(network, activities.options)[1] != SKIPPED
    steady = _steady(project, network, choice, allowed_idle)[working]
    for overtaking in (True, False):
        start = by_priority(activities, free.start.ravel(), latest, steady, overtaking=overtaking)
        found = sequenced(activities, start)
        if found and (timed := by_sequence(project, found.plan(project))):
            return timed
    raise ScheduleError("the priority rule broke a limit")


def _steady(project: Project, network: Network, choice: Ints, allowed_idle: Floats) -> Mask:
    """The crews that never wait: by their task's rule, or by a full delay outside any loop."""
    looped, crews = looped_tasks(project), np.diff(network.first_crew)
    alone = [project.tasks[i].id not in looped for i in network.order]
    full: Mask = np.repeat(alone, crews) & (allowed_idle == 0)
    return (np.repeat(network.continuous, crews) | full) & ~network.crews_under_way(choice)


def looped_tasks(project: Project) -> set[str]:
    return {task.id for group in task_groups(project.tasks) if is_loop(group) for task in group}


def _first_activities(network: Network, options: Ints) -> tuple[Ints, Ints]:
    """The task and column with which each crew begins. An unused crew's column is `SKIPPED`."""
    task = np.repeat(np.arange(len(options)), np.diff(network.first_crew))
    route = network.first_route[options[task]] + np.arange(len(task)) - network.first_crew[task]
    stop = network.first_stop[route]
    stops = np.append(network.stops, SKIPPED)
    return task, np.where(stop < network.first_stop[route + 1], stops[stop], SKIPPED)
