"""The order in which tasks, and the activities of a loop of tasks, can be scheduled."""

import re
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

import numpy as np

from rps.model.arrays import Ints
from rps.model.routes import Order, crew_routes, listed_orders, ordered_units
from rps.model.task import Link, Task


class ActivityCycleError(Exception):
    """Activities that wait for each other, as (task id, unit from 1). The first ends it too."""

    def __init__(self, cycle: list[tuple[str, int]]) -> None:
        super().__init__(cycle)
        self.cycle = cycle


def linked_units(link: Link, ordered: Ints) -> tuple[Ints, Ints]:
    """The units, from 0, that a link holds back, and the predecessor's unit that each waits for.

    `ordered` has every unit in the project's order, along which `units_ahead` counts.
    """
    units = len(ordered)
    at = np.arange(units) if link.to_unit is None else np.flatnonzero(ordered == link.to_unit - 1)
    if link.from_unit is not None:
        return ordered[at], np.full(len(at), link.from_unit - 1, np.int64)
    at = at[at >= -int(link.units_ahead)]
    return ordered[at], ordered[np.minimum(at + int(link.units_ahead), units - 1)]


def task_groups(tasks: Sequence[Task]) -> list[list[Task]]:
    """Each loop of tasks, and each task outside one, after all that it waits for.

    They go by depth and then by id, so that the order in a file has no effect.
    """
    by_id = {task.id: task for task in tasks}
    waits = {task.id: [link.task for link in task.after if link.task in by_id] for task in tasks}
    try:
        return [[by_id[name]] for name in _by_depth(waits)]
    except CycleError:
        pass
    leader = _loop_leaders(waits)
    groups: dict[str, list[Task]] = {}
    between: dict[str, set[str]] = {}
    for name in sorted(by_id, key=_natural):
        groups.setdefault(leader[name], []).append(by_id[name])
        between.setdefault(leader[name], set()).update(map(leader.__getitem__, waits[name]))
    return [groups[name] for name in _by_depth({k: v - {k} for k, v in between.items()})]


def is_loop(group: Sequence[Task]) -> bool:
    return len(group) > 1 or any(link.task == group[0].id for link in group[0].after)


def activity_order(
    loop: Sequence[Task], units: int, order: Order = None, *, as_planned: bool = False
) -> list[int]:
    """A loop's activities, numbered task by task, each after those that it waits for.

    Each task's listed units count as one chain, so the order suits any number of crews.
    `as_planned`, it need only suit the routes of each task's own `crew`, and nothing waits that has
    started.
    Raises `ActivityCycleError`.
    """
    first = {task.id: i * units for i, task in enumerate(loop)}
    arcs: list[tuple[Ints, Ints]] = []
    ordered = ordered_units(order, units)
    for task in loop:
        chains, waits = listed_orders(task.units, units, order), np.ones(units, bool)
        if as_planned:
            count, has_work = task.crews[task.crew - 1].count, task.days(1, units) > 0
            waits[[unit - 1 for unit in task.actual]] = False
            chains = [r[waits[r]] for r in crew_routes(task.units, has_work, count, order)]
        for chain in chains:
            arcs.append((first[task.id] + chain[:-1], first[task.id] + chain[1:]))
        for link in task.after:
            if link.task in first:
                own, theirs = linked_units(link, ordered)
                kept = waits[own]
                arcs.append((first[link.task] + theirs[kept], first[task.id] + own[kept]))
    tails, heads = map(np.concatenate, zip(*arcs, strict=True))
    count = len(loop) * units
    waiting = np.bincount(heads, minlength=count).tolist()
    successors = _Neighbours(tails, heads, count)
    done = [activity for activity in range(count) if not waiting[activity]]
    for activity in done:
        for successor in successors[activity]:
            waiting[successor] -= 1
            if not waiting[successor]:
                done.append(successor)
    if len(done) < count:
        cycle = _short_cycle(waiting, _Neighbours(heads, tails, count))
        raise ActivityCycleError([(loop[a // units].id, a % units + 1) for a in cycle])
    return done


class _Neighbours:
    """The far ends of each activity's arcs."""

    def __init__(self, near: Ints, far: Ints, count: int) -> None:
        order = np.argsort(near, kind="stable")
        self._first: list[int] = np.searchsorted(near[order], np.arange(count + 1)).tolist()
        self._far: list[int] = far[order].tolist()

    def __getitem__(self, activity: int) -> list[int]:
        return self._far[self._first[activity] : self._first[activity + 1]]


def _short_cycle(waiting: list[int], predecessors: _Neighbours) -> list[int]:
    """Walk back among the blocked activities to one on a cycle, and give its shortest."""
    on_cycle, seen = next(a for a, blocked in enumerate(waiting) if blocked), set()
    while on_cycle not in seen:
        seen.add(on_cycle)
        on_cycle = next(p for p in predecessors[on_cycle] if waiting[p])
    leads_to: dict[int, int] = {}
    queue = deque([on_cycle])
    while on_cycle not in leads_to:
        activity = queue.popleft()
        for predecessor in predecessors[activity]:
            if predecessor not in leads_to:
                leads_to[predecessor] = activity
                queue.append(predecessor)
    cycle = [on_cycle, leads_to[on_cycle]]
    while cycle[-1] != on_cycle:
        cycle.append(leads_to[cycle[-1]])
    return cycle


def _by_depth(predecessors: Mapping[str, Iterable[str]]) -> list[str]:
    sorter = TopologicalSorter(predecessors)
    sorter.prepare()
    order: list[str] = []
    while ready := sorter.get_ready():
        order += sorted(ready, key=_natural)
        sorter.done(*ready)
    return order


def _loop_leaders(predecessors: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each id, the first id of its loop, or itself."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    number = {name: i for i, name in enumerate(sorted(predecessors, key=_natural))}
    pairs = np.array([(number[p], number[name]) for name in number for p in predecessors[name]])
    links = coo_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(len(number),) * 2)
    labels = connected_components(links.tocsr(), connection="strong")[1].tolist()
    leaders: dict[int, str] = {}
    return {name: leaders.setdefault(labels[i], name) for name, i in number.items()}


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name), name
