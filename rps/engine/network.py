"""The activity network: a project as the flat arrays that everything after the model reads."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rps.model.arrays import Floats, Indices, Ints, Mask

SKIPPED = -1
NO_ARC = -1


class Network(NamedTuple):
    """Activities, the arcs between them, and the routes of the crews.

    An activity is a task and a column. A column is a unit, or stands for `repeat` identical ones.
    An option is one entry of a task's `crews`, and puts one crew or several to work. A group is a
    loop of tasks, or one task outside any loop. Groups stand after all that they wait for.
    The `first_` arrays, except `first_route`, have one entry more, to close their last range.
    """

    order: Ints  # task -> its position in the project
    first_task: Ints  # group -> task
    is_loop: Mask  # group
    sequence: Indices  # step -> task and column, each activity after all that it waits for

    first_option: Ints  # task -> option
    days: Floats  # option x column
    crew_of: Indices  # option x column -> which of the task's crews works it, or SKIPPED
    first_route: Ints  # option -> its first crew's route; options may share theirs
    first_stop: Ints  # route -> stop; a crew that the option does not use has none
    stops: Indices  # stop -> column
    idle_rate: Floats  # option -> the cost of one crew's idle day
    work_cost: Floats  # option -> its wages where the objective counts them, and for past waits
    fixed_cost: Floats  # option

    first_crew: Ints  # task -> crew; a task has as many as its largest option, and at least one
    continuous: Mask  # task -> whether its crews must never wait
    transfer: Floats  # task
    repeat: Floats  # column -> units that a crew does before the next column
    not_before: Floats  # task x column
    breaks: Floats  # task x column
    started: Mask  # task x column -> whether its start, `not_before`, and its days are facts
    delay_from: Floats  # task x column -> `not_before`, were it not for the status date

    first_link: Ints  # task -> link
    predecessor: Ints  # link -> task
    from_finish: Mask  # link
    to_finish: Mask  # link
    lag: Floats  # link
    first_arc: Ints  # link -> arc
    arcs: Indices  # arc -> its link, the predecessor's column, its own, and the next arc into it
    arc_into: Indices  # task x column -> an arc into the activity, or NO_ARC

    milestones: Ints  # milestone -> task and column
    milestone_due: Floats
    milestone_rate: Floats  # milestone -> the cost of a day late
    due: float  # infinite without a due date
    tardiness: float
    overhead: float
    has_status: bool = False  # if not, nothing has started, and `delay_from` says nothing new

    @property
    def crew_count(self) -> int:
        return int(self.first_crew[-1])

    @property
    def in_loop(self) -> Mask:
        """For each task."""
        return np.repeat(self.is_loop, np.diff(self.first_task))

    @property
    def successor(self) -> Ints:
        """For each link, the task that it holds back."""
        return np.repeat(np.arange(len(self.order)), np.diff(self.first_link))

    @property
    def worked(self) -> Mask:
        """For each activity, whether it is on a route. That is the same under every option."""
        return self.crew_of[self.first_option[:-1]] > SKIPPED

    def options(self, task: int) -> slice:
        return slice(self.first_option[task], self.first_option[task + 1])

    def crews(self, task: int) -> slice:
        return slice(self.first_crew[task], self.first_crew[task + 1])

    def links(self, task: int) -> range:
        return range(self.first_link[task], self.first_link[task + 1])

    def link_arcs(self, link: int) -> slice:
        return slice(self.first_arc[link], self.first_arc[link + 1])

    def linked_columns(self, link: int) -> tuple[Indices, Indices]:
        """The columns that a link holds back, and the predecessor's that each waits for."""
        arcs = self.arcs[self.link_arcs(link)]
        return arcs[:, 2], arcs[:, 1]

    def arcs_into(self, task: int, column: int) -> Iterator[tuple[int, int, int]]:
        """The link, and the predecessor's task and column, of each arc into an activity."""
        arc = self.arc_into[task, column]
        while arc != NO_ARC:
            link, theirs, _, arc = self.arcs[arc].tolist()
            yield link, int(self.predecessor[link]), theirs

    def routes(self, task: int, option: int) -> list[Indices]:
        """The columns of each crew that an option puts to work, in the order worked."""
        first = self.first_route[option]
        ends = self.first_stop[
            first : first + self.first_crew[task + 1] - self.first_crew[task] + 1
        ]
        return [self.stops[low:high] for low, high in pairwise(ends.tolist()) if low < high]

    def layouts(self, task: int) -> list[tuple[Ints, list[Indices]]]:
        """A task's options in sets that share their routes, with those routes."""
        sets: dict[int, list[int]] = {}
        for option in range(self.first_option[task], self.first_option[task + 1]):
            sets.setdefault(self.first_route[option], []).append(option)
        return [(np.array(options), self.routes(task, options[0])) for options in sets.values()]

    def never_waits(self, task: int, route: Indices) -> bool:
        """A crew that has started can no longer be held back, and so cannot promise that."""
        return bool(self.continuous[task] and not self.started[task, route[0]])

    def crews_under_way(self, choice: Ints) -> Mask:
        """For each crew, whether its route sets out from an activity that has started."""
        under_way = np.zeros(self.crew_count, bool)
        for i in np.flatnonzero(self.started.any(axis=1)).tolist():
            routes = self.routes(i, self.first_option[i] + choice[i])
            for crew, route in enumerate(routes, self.first_crew[i]):
                under_way[crew] = self.started[i, route[0]]
        return under_way

    def busy(self, task: int, options: Ints, route: Indices) -> Floats:
        """Option x stop: the days from a crew's first call to each start, if it never waits."""
        spent = (self.days[options][:, route] + self.transfer[task]) * self.repeat[route]
        busy: Floats = spent.cumsum(axis=1) - spent + self.breaks[task, route].cumsum()
        return busy

    def without_lateness(self) -> "Network":
        """The network at prices that count what the crews cost, and nothing else."""
        free = np.zeros_like(self.milestone_rate)
        return self._replace(milestone_rate=free, tardiness=0.0, overhead=0.0)

    def priced(self, *, idle_day: float = 0.0, project_day: float = 0.0) -> "Network":
        """The network with no prices but these."""
        free = np.zeros_like(self.idle_rate)
        return self.without_lateness()._replace(
            idle_rate=free + idle_day, work_cost=free, fixed_cost=free, overhead=project_day
        )


def whole_days(network: Network) -> bool:
    """Whether all times in the data are whole days, and so are those of some optimal plan."""
    due = np.append(network.milestone_due, network.due if math.isfinite(network.due) else 0.0)
    times = (network.days, network.not_before, network.breaks, network.lag, network.transfer, due)
    return all(np.array_equal(values, np.round(values)) for values in times)


def days_on_site(network: Network) -> Floats:
    """For each option, the days of work and transfer of its busiest crew."""
    days: Floats = network.days @ network.repeat
    for task in np.flatnonzero(np.diff(network.first_crew) > 1).tolist():
        for options, routes in network.layouts(task):
            work = network.days[options] + network.transfer[task]
            days[options] = np.max([work[:, route].sum(axis=1) for route in routes], axis=0)
    return days
