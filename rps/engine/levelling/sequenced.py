"""From starts that keep the limits to a plan, which has only a sequence and the crews' delays."""

import heapq
from typing import NamedTuple

import numpy as np

from rps.engine.kernel import NOISE
from rps.engine.levelling.activities import Activities
from rps.engine.levelling.handovers import Arc, handovers
from rps.model.arrays import Floats
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.sequence import Handover
from rps.model.task import Delays


class Sequenced(NamedTuple):
    activities: Activities
    arcs: list[Arc]
    delay: Floats  # working crew
    start: Floats  # activity

    def plan(self, project: Project) -> Plan:
        order, columns = self.activities.net.order.tolist(), self.activities.columns
        by_task: list[list[float]] = [[] for _ in order]
        for first, delay in zip(self.activities.first.tolist(), self.delay.tolist(), strict=True):
            by_task[order[first // columns]].append(delay)
        delays: list[Delays] = [tuple(d) if len(d) > 1 else sum(d, 0.0) for d in by_task]
        ids = [project.tasks[i].id for i in order]
        sequence = tuple(
            Handover(ids[a // columns], a % columns + 1, ids[b // columns], b % columns + 1)
            for a, b in sorted(self.arcs, key=lambda arc: (order[arc[1] // columns], arc[::-1]))
        )
        crews = self.activities.choice[np.argsort(order)] + 1
        return Plan(tuple(crews.tolist()), tuple(delays), sequence=sequence)


def sequenced(
    activities: Activities, start: Floats, arcs: list[Arc] | None = None
) -> Sequenced | None:
    """Each crew starts as given, and all else as early as it can, which costs no more.

    A link with a negative lag, or to a finish, can let an activity overtake its predecessor. An arc
    back to that would close a cycle, and is left out. None if a limit is then broken.
    """
    if arcs is None and (arcs := handovers(activities, start, activities.days)) is None:
        return None
    days, gap, heads = (x.tolist() for x in (activities.days, activities.gap, activities.head))
    held = dict(zip(activities.first.tolist(), start[activities.first].tolist(), strict=True))
    links = np.bincount(activities.head, minlength=len(days)).tolist()
    followers: list[list[int]] = [[] for _ in days]
    awaited = [0] * len(days)
    for tail, head in arcs:
        followers[tail].append(head)
        awaited[head] += 1
    given, release, placed = start.tolist(), activities.release.tolist(), [False] * len(days)
    day = (activities.net.delay_from + activities.net.breaks).ravel().tolist()
    queue = sorted((awaited[a] > 0, given[a], a) for a in range(len(days)) if not links[a])
    delay: dict[int, float] = {}
    kept: list[Arc] = []
    while queue:
        if placed[a := heapq.heappop(queue)[2]]:
            continue
        placed[a] = True
        if held.get(a, 0.0) > max(day[a], release[a]) + NOISE:
            delay[a], day[a] = held[a] - day[a], held[a]
        day[a] = max(day[a], release[a])
        reached = [b for b in followers[a] if not placed[b]]
        for b in reached:
            kept.append((a, b))
            day[b], awaited[b] = max(day[b], day[a] + days[a]), awaited[b] - 1
        for arc in activities.arcs_from[a]:
            reached.append(b := heads[arc])
            day[b], links[b] = max(day[b], day[a] + gap[arc]), links[b] - 1
        for b in reached:
            if not links[b]:
                heapq.heappush(queue, (awaited[b] > 0, given[b], b))
    delays = np.array([delay.get(first, 0.0) for first in held])
    found = Sequenced(activities, kept, delays, np.array(day))
    return found if activities.keep_limits(found.start) else None
