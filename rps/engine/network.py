"""A project as flat arrays, which the compiled kernel and the exact model both read."""

import math
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats, Ints, Mask
from rps.model.project import Project
from rps.model.task import Task


class Network(NamedTuple):
    """Tasks are in precedence order. A column is a unit, or stands for `repeat` identical ones."""

    order: Ints  # task -> its position in the project
    first_crew: Ints  # task -> its first row of `days`; one entry more than tasks
    days: Floats  # crew x column
    idle_rate: Floats  # crew -> cost of an idle day
    work_cost: Floats  # crew -> its wages, where the objective counts them
    repeat: Floats  # column -> units that the crew does before the next column
    not_before: Floats  # task x column
    breaks: Floats  # task x column
    continuous: Mask  # task -> must_be_continuous
    first_link: Ints  # task -> its first link; one entry more than tasks
    predecessor: Ints  # link -> task
    from_finish: Mask
    to_finish: Mask
    lag: Floats
    ahead: Ints
    due: float  # infinite without a due date
    tardiness: float
    overhead: float

    def crew_rows(self, task: int) -> slice:
        return slice(self.first_crew[task], self.first_crew[task + 1])

    def links(self, task: int) -> range:
        return range(self.first_link[task], self.first_link[task + 1])

    def linked_columns(self, link: int) -> Ints:
        """For each column, the predecessor's column that it waits for."""
        columns = len(self.repeat)
        return np.minimum(np.arange(columns, dtype=np.int64) + int(self.ahead[link]), columns - 1)


def full_network(project: Project) -> Network:
    """A column for every unit."""
    return _network(project, np.ones(project.units))


def search_network(project: Project) -> Network:
    """The smallest network that gives every plan its true cost and duration.

    With identical units and plain links, ready days are convex in the unit number, so the first
    and the last unit decide everything and the size no longer depends on Q.
    """
    if project.units > 2 and all(map(_same_in_every_unit, project.tasks)):
        return _network(project, np.array([project.units - 1.0, 1.0]))
    return full_network(project)


def whole_days(network: Network) -> bool:
    """Whether all times in the data are whole days, and so are those of some optimal plan."""
    due = np.array([network.due if math.isfinite(network.due) else 0.0])
    times = (network.days, network.not_before, network.breaks, network.lag, due)
    return all(np.array_equal(values, np.round(values)) for values in times)


def _same_in_every_unit(task: Task) -> bool:
    per_unit = (task.quantity, *(crew.days for crew in task.crews))
    return (
        all(len(set(values)) == 1 for values in per_unit if isinstance(values, tuple | list))
        and task.learning == 1
        and not any(task.breaks.values())
        and not task.not_before
        and not any(link.units_ahead for link in task.after)
    )


def _network(project: Project, repeat: Floats) -> Network:
    tasks = [project.tasks[i] for i in project.order]
    position = {task.id: i for i, task in enumerate(tasks)}
    links = [
        link
        for task in tasks
        for link in sorted(task.after, key=lambda k: (k.task, k.type, k.lag, k.units_ahead))
    ]
    columns = len(repeat)
    first_crew = np.cumsum([0, *(len(task.crews) for task in tasks)], dtype=np.int64)
    days = np.empty((first_crew[-1], columns))
    not_before, breaks = np.zeros((2, len(tasks), columns))
    for i, task in enumerate(tasks):
        for k in range(len(task.crews)):
            days[first_crew[i] + k] = task.days(k + 1, project.units)[:columns]
        for unit, day in project.earliest_days(task).items():
            not_before[i, unit - 1] = day
        for unit, length in task.breaks.items():
            if length:
                breaks[i, unit - 1] = length
    idle_rate = np.array([crew.size * task.wage for task in tasks for crew in task.crews], float)
    return Network(
        order=np.array(project.order, np.int64),
        first_crew=first_crew,
        days=days,
        idle_rate=idle_rate,
        work_cost=idle_rate * (days * repeat).sum(axis=1) * (project.objective == "total"),
        repeat=repeat,
        not_before=not_before,
        breaks=breaks,
        continuous=np.array([task.must_be_continuous for task in tasks], bool),
        first_link=np.cumsum([0, *(len(task.after) for task in tasks)], dtype=np.int64),
        predecessor=np.array([position[link.task] for link in links], np.int64),
        from_finish=np.array([link.from_finish for link in links], bool),
        to_finish=np.array([link.to_finish for link in links], bool),
        lag=np.array([link.lag for link in links], float),
        ahead=np.array([link.units_ahead for link in links], np.int64),
        due=math.inf if project.due_day is None else project.due_day,
        tardiness=float(project.tardiness_per_day),
        overhead=float(project.overhead_per_day),
    )
