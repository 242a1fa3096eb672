"""A schedule as a plain activity network in whole minutes, which is what MS Project can hold."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rps.model.schedule import Schedule
from rps.model.task import LinkType

MINUTES_PER_DAY = 480

Key = tuple[int, int]
"""The positions of a task and of a unit, from 0."""


@dataclass(frozen=True)
class Relation:
    predecessor: Key
    type: LinkType
    lag: int
    slack: int
    """How much earlier than planned this link alone would let the activity start."""


@dataclass(frozen=True)
class Activity:
    """Times are working minutes from the project's start."""

    start: int
    finish: int
    relations: list[Relation]
    implied: list[Relation]
    """Looser links to the same predecessors: MS Project allows one link between two activities."""
    not_before: int | None


class ActivityNetwork:
    """The links and start constraints from which a forward pass gives the schedule back."""

    def __init__(self, schedule: Schedule) -> None:
        self._project = schedule.project
        self._worked = schedule.worked
        # Rounding the dates, and not the durations, keeps errors from adding up.
        self.start, self.finish = (
            np.rint(np.round(days * MINUTES_PER_DAY, 4)).astype(np.int64)
            for days in (schedule.start, schedule.finish)
        )

    def activities(self, i: int) -> Iterator[Activity]:
        """The activities of the task at position `i`, unit by unit."""
        project, task = self._project, self._project.tasks[i]
        earliest = project.earliest_days(task)
        last_worked = None
        for j in range(project.units):
            # A break follows whatever the activity waits for, so it lengthens every lag.
            pause = task.breaks.get(j + 1, 0.0)
            links = [
                self._relation(
                    (project.index[link.task], min(j + link.units_ahead, project.units - 1)),
                    (i, j),
                    link.type,
                    link.lag + pause,
                )
                for link in task.after
            ]
            if self._worked[i, j]:
                if last_worked is not None:
                    links.append(self._relation((i, last_worked), (i, j), "FS", pause))
                last_worked = j
            not_before = minutes(earliest[j + 1] + pause) if j + 1 in earliest else None
            yield _activity(int(self.start[i, j]), int(self.finish[i, j]), links, not_before)

    def _relation(self, before: Key, after: Key, kind: LinkType, days: float) -> Relation:
        first, second = (self.finish if end == "F" else self.start for end in kind)
        room = int(second[after] - first[before])
        # A rounded lag can be a minute longer than the rounded dates leave room for.
        lag = min(minutes(days), room)
        return Relation(before, kind, lag, room - lag)


def minutes(days: float) -> int:
    return round(days * MINUTES_PER_DAY)


def _activity(start: int, finish: int, links: list[Relation], not_before: int | None) -> Activity:
    tightest: dict[Key, Relation] = {}
    implied = []
    for link in sorted(links, key=lambda link: link.slack):
        if tightest.setdefault(link.predecessor, link) is not link:
            implied.append(link)
    if all(link.slack for link in links):
        not_before = start
    elif not_before is not None:
        not_before = min(not_before, start)
    return Activity(start, finish, list(tightest.values()), implied, not_before)
