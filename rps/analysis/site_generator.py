"""Turning a generated project into a site: loops, one-off work, routes, gangs and milestones."""

import math
import random
from dataclasses import replace

from rps.engine.expansion import full_network
from rps.engine.scheduling import fastest_crews, forward_pass
from rps.model.graph import is_loop, task_groups
from rps.model.project import Project
from rps.model.task import Link, Task

# The share of the tasks that get each feature.
_LOOPS, _ONE_OFF, _REVERSE, _GANGS, _TRANSFER, _MILESTONES = 0.12, 0.12, 0.08, 0.25, 0.2, 0.1


def as_site(project: Project, draw: random.Random) -> Project:
    tasks = _with_loops(list(project.tasks), draw)
    looped = {task.id for group in task_groups(tasks) if is_loop(group) for task in group}
    for i, task in enumerate(tasks):
        kind, gangs, transfer, unit, price = (draw.random() for _ in range(5))
        # In a loop, another order of units could close a cycle of activities.
        if task.id not in looped and kind < _ONE_OFF:
            tasks[i] = replace(task, units=(1 + int(unit * project.units),))
            continue
        if task.id not in looped and kind < _ONE_OFF + _REVERSE:
            task = replace(task, units="reverse")
        if gangs < _GANGS:
            doubled = replace(task.crews[-1], count=2, fixed_cost=100 * int(11 * price))
            task = replace(task, crews=(*task.crews, doubled))
        tasks[i] = replace(task, transfer=int(transfer < _TRANSFER))
    return _with_milestones(replace(project, tasks=tuple(tasks)), draw)


def _with_loops(tasks: list[Task], draw: random.Random) -> list[Task]:
    """Some tasks wait for a successor's unit below, as columns wait for the slab."""
    position = {task.id: i for i, task in enumerate(tasks)}
    chances = {task.id: draw.random() for task in tasks[1:]}
    limit = max(_LOOPS, min(chances.values()))  # so that every site has a loop
    for task, predecessor in [(task, task.after[-1].task) for task in tasks[1:]]:
        if chances[task.id] <= limit:
            first = tasks[position[predecessor]]
            link = Link(task.id, units_ahead=-1)
            tasks[position[predecessor]] = replace(first, after=(*first.after, link))
    return tasks


def _with_milestones(project: Project, draw: random.Random) -> Project:
    """Each is due up to a fifth later than the fastest crews would finish it."""
    network = full_network(project)
    finish = forward_pass(network, fastest_crews(network), math.inf).finish[network.order.argsort()]
    tasks = list(project.tasks)
    for i, task in enumerate(tasks):
        chance, where, slack = (draw.random() for _ in range(3))
        if chance < _MILESTONES:
            worked = task.days(1, project.units).nonzero()[0]
            unit = int(worked[int(where * len(worked))])
            due = {unit + 1: math.ceil(finish[i, unit] * (1 + slack / 5))}
            tasks[i] = replace(task, due=due, tardiness_per_day=500)
    return replace(project, tasks=tuple(tasks))
