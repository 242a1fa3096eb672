"""From a project to its activity network. Nothing after this knows how the project said it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import MISSING, fields, replace
from functools import cache
from typing import Any

import numpy as np

from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.engine.under_way import under_way
from rps.model.arrays import Floats, Indices, Ints
from rps.model.graph import activity_order, is_loop, linked_units, task_groups
from rps.model.project import Project
from rps.model.routes import Order, crew_routes, listed_orders, ordered_units
from rps.model.sequence import without_sequence
from rps.model.task import Crew, Link, Task

_NOWHERE = np.empty(0, np.int64)
# Fields that treat every unit alike, whatever they hold. Any other must have its default.
_UNIFORM: dict[type, str] = {
    Project: "tasks units name unit_names due tardiness_per_day objective overhead_per_day "
    "calendar uncertainty unit_order",
    Task: "id name crews after wage quantity must_be_continuous crew continuity transfer "
    "uncertainty tardiness_per_day",
    Crew: "size days output fixed_cost",
    Link: "task type lag",
}


def full_network(project: Project) -> Network:
    """A column for every unit, and a link for each entry of the project's sequence.

    With a sequence, it suits only the crews written in the project, as those of a schedule are.
    """
    network = _expand(project, np.ones(project.units), project.unit_order)
    return network if project.status_date is None else under_way(network, project)


def search_network(project: Project) -> Network:
    """The smallest network that gives every plan its true cost and duration.

    With identical units and plain links, ready days are convex in the unit number, so the first
    and the last unit decide everything and the size no longer depends on Q. The network has no
    sequence, and so knows nothing of the limits of resources.
    """
    if project.units > 2 and has_identical_units(project):
        return _expand(project, np.array([project.units - 1.0, 1.0]), None)
    return full_network(without_sequence(project))


def has_identical_units(project: Project) -> bool:
    """Whether one crew a task takes units that are all alike, in order, under plain links."""
    as_listed = (np.diff(ordered_units(project.unit_order, project.units)) > 0).all()
    return bool(as_listed) and _is_uniform(project) and all(map(_same_in_every_unit, project.tasks))


def _same_in_every_unit(task: Task) -> bool:
    per_unit = (task.quantity, *(crew.days for crew in task.crews))
    return all(
        len(set(values)) == 1 for values in per_unit if isinstance(values, tuple | list)
    ) and all(map(_is_uniform, (task, *task.crews, *task.after)))


def _is_uniform(item: Any) -> bool:
    return all(getattr(item, name) == default for name, default in _other_fields(item.__class__))


@cache
def _other_fields(kind: Any) -> list[tuple[str, object]]:
    uniform = next(names for base, names in _UNIFORM.items() if issubclass(kind, base)).split()
    return [
        (field.name, field.default if field.default_factory is MISSING else field.default_factory())
        for field in fields(kind)
        if field.name not in uniform
    ]


def _expand(project: Project, repeat: Floats, order: Order) -> Network:
    sequenced = bool(project.resources) and any(task.sequence for task in project.tasks)
    groups = task_groups(list(map(_linked, project.tasks)) if sequenced else project.tasks)
    tasks = [task for group in groups for task in group]
    columns = len(repeat)
    return Network(
        order=np.array([project.index[task.id] for task in tasks], np.int64),
        first_task=_firsts(map(len, groups)),
        is_loop=np.array([is_loop(group) for group in groups], bool),
        sequence=_sequence(groups, columns, order, as_planned=sequenced),
        repeat=repeat,
        **_options(project, tasks, repeat, order),
        **_times(project, tasks, columns),
        **_arcs(tasks, ordered_units(order, columns)),
        **_prices(project, tasks),
    )


def _linked(task: Task) -> Task:
    """A crew holds nothing during a break, which may therefore begin before the handover."""
    links = (replace(k, lag=0.0 - task.breaks.get(k.to_unit or 0, 0.0)) for k in task.sequence)
    return replace(task, after=(*task.after, *links))


def _firsts(sizes: Iterable[int]) -> Ints:
    return np.cumsum([0, *sizes], dtype=np.int64)


def _sequence(
    groups: Sequence[Sequence[Task]], columns: int, order: Order, *, as_planned: bool
) -> Indices:
    sequence = np.empty((sum(map(len, groups)), columns, 2), np.int32)
    first = 0
    for group in groups:
        steps = sequence[first : first + len(group)].reshape(-1, 2)
        steps[:, 0], steps[:, 1] = first, np.arange(len(steps))
        if is_loop(group):
            activities = activity_order(group, columns, order, as_planned=as_planned)
            tasks, steps[:, 1] = np.divmod(activities, columns)
            steps[:, 0] = first + tasks
        elif group[0].units is not None or order is not None:
            listed = np.concatenate(listed_orders(group[0].units, columns, order))
            steps[:, 1] = np.concatenate([listed, np.delete(np.arange(columns), listed)])
        first += len(group)
    return sequence.reshape(-1, 2)


def _options(
    project: Project, tasks: Sequence[Task], repeat: Floats, order: Order
) -> dict[str, Any]:
    first_option = _firsts(len(task.crews) for task in tasks)
    days = np.empty((first_option[-1], len(repeat)))
    crew_of = np.full(days.shape, SKIPPED, np.int32)
    first_route, working = np.empty((2, len(days)), np.int64)
    routes: list[Ints] = []
    crews: list[int] = []
    for task, first in zip(tasks, first_option.tolist(), strict=False):
        for k in range(len(task.crews)):
            days[first + k] = task.days(k + 1, project.units, unit_order=order)[: len(repeat)]
        by_count = {
            count: crew_routes(task.units, days[first] > 0, count, order)
            for count in {crew.count for crew in task.crews}
        }
        layouts = {len(layout): layout for layout in by_count.values()}
        crews.append(max(1, *layouts))
        for size, layout in sorted(layouts.items()):
            alike = [k for k, c in enumerate(task.crews, first) if len(by_count[c.count]) == size]
            for number, route in enumerate(layout):
                crew_of[alike[0]][route] = number
            for option in alike:
                crew_of[option], first_route[option] = crew_of[alike[0]], len(routes)
                working[option] = size
            routes += layout + [_NOWHERE] * (crews[-1] - size)
    options = [(task, crew) for task in tasks for crew in task.crews]
    idle_rate = np.array([crew.size * task.wage for task, crew in options], float)
    paid_days = np.zeros(len(days))
    if project.objective == "total":
        moves = (crew_of != SKIPPED) @ repeat - working
        paid_days = (days * repeat).sum(axis=1) + moves * [task.transfer for task, _ in options]
    return {
        "first_option": first_option,
        "days": days,
        "crew_of": crew_of,
        "idle_rate": idle_rate,
        "work_cost": idle_rate * paid_days,
        "fixed_cost": working * np.array([crew.fixed_cost for _, crew in options], float),
        "first_crew": _firsts(crews),
        "first_route": first_route,
        "first_stop": _firsts(map(len, routes)),
        "stops": np.concatenate(routes, dtype=np.int32),
    }


def _times(project: Project, tasks: Sequence[Task], columns: int) -> dict[str, Any]:
    not_before, breaks = np.zeros((2, len(tasks), columns))
    for i, task in enumerate(tasks):
        for unit, day in project.earliest_days(task).items():
            not_before[i, unit - 1] = day
        for unit, length in task.breaks.items():
            breaks[i, unit - 1] = length
    return {
        "not_before": not_before,
        "breaks": breaks,
        "started": np.zeros(breaks.shape, bool),
        "delay_from": not_before,
        "continuous": np.array([task.must_be_continuous for task in tasks], bool),
        "transfer": np.array([task.transfer for task in tasks], float),
    }


def _arcs(tasks: Sequence[Task], ordered: Ints) -> dict[str, Any]:
    position = {task.id: i for i, task in enumerate(tasks)}
    links = network_links(tasks)
    arc_into = np.full((len(tasks), len(ordered)), NO_ARC, np.int32)
    by_link, count = [np.empty((0, 4), np.int32)], 0
    for number, (i, link) in enumerate(links):
        own, theirs = linked_units(link, ordered)
        arcs = np.empty((len(own), 4), np.int32)
        arcs[:, 0], arcs[:, 1], arcs[:, 2], arcs[:, 3] = number, theirs, own, arc_into[i].take(own)
        arc_into[i][own] = np.arange(count, count := count + len(own))
        by_link.append(arcs)
    return {
        "first_link": _firsts(len(task.after) for task in tasks),
        "predecessor": np.array([position[link.task] for _, link in links], np.int64),
        "from_finish": np.array([link.from_finish for _, link in links], bool),
        "to_finish": np.array([link.to_finish for _, link in links], bool),
        "lag": np.array([link.lag for _, link in links], float),
        "first_arc": _firsts(map(len, by_link[1:])),
        "arcs": np.concatenate(by_link),
        "arc_into": arc_into,
    }


def network_links(tasks: Sequence[Task]) -> list[tuple[int, Link]]:
    """For each of the network's links, the task that it holds back and the project's link."""
    return [(i, link) for i, task in enumerate(tasks) for link in sorted(task.after, key=_rank)]


def _rank(link: Link) -> tuple[str, str, float, int, int, int]:
    """So that the order in a file has no effect."""
    return link.task, link.type, link.lag, link.units_ahead, link.from_unit or 0, link.to_unit or 0


def _prices(project: Project, tasks: Sequence[Task]) -> dict[str, Any]:
    milestones = [
        (i, unit - 1, day, project.tardiness_per_day if rate is None else rate)
        for i, task in enumerate(tasks)
        for rate in [task.tardiness_per_day]
        for unit, day in sorted(project.due_days(task).items())
    ]
    table = np.array(milestones, float).reshape(-1, 4)
    return {
        "milestones": table[:, :2].astype(np.int64, order="C"),
        "milestone_due": table[:, 2].copy(),
        "milestone_rate": table[:, 3].copy(),
        "due": math.inf if project.due_day is None else project.due_day,
        "tardiness": float(project.tardiness_per_day),
        "overhead": float(project.overhead_per_day),
    }
