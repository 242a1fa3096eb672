"""A schedule as the charts draw it: each crew's idle days, break and work, unit after unit."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rps.engine.crew_time import waits_before
from rps.model.arrays import Floats, Ints
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE

# More than these cannot be told apart in a chart, and only make its file large.
_MAX_STINTS = 20_000
_MAX_STINTS_OF_A_TASK = 1_000


@dataclass(frozen=True, eq=False)
class Stints:
    """An entry for each worked activity, or block of them, by task and then by unit.

    The crew is idle from `idle_from`, on a break from `break_from`, and at work from `work_from`
    to `finish`. A block has the sums of its activities' idle, break and working days, in this
    order, and the least of their floats.
    """

    task: Ints
    first_unit: Ints  # from 1
    last_unit: Ints
    start: Floats
    idle_from: Floats
    break_from: Floats
    work_from: Floats
    finish: Floats
    total_float: Floats

    @property
    def idle(self) -> NDArray[np.bool_]:
        return self.break_from - self.idle_from > TOLERANCE

    @property
    def on_break(self) -> NDArray[np.bool_]:
        return self.work_from - self.break_from > TOLERANCE

    @property
    def critical(self) -> NDArray[np.bool_]:
        return self.total_float < TOLERANCE

    def by_task(self) -> dict[int, slice]:
        """The entries of each task that has any."""
        tasks, firsts, counts = np.unique(self.task, return_index=True, return_counts=True)
        return {
            int(task): slice(first, first + count)
            for task, first, count in zip(tasks, firsts, counts, strict=True)
        }


def units_per_block(schedule: Schedule) -> int:
    """How many units a chart has to draw as one. It is 1 for all but huge projects."""
    tasks, units = len(schedule.project.tasks), schedule.project.units
    return math.ceil(units / min(_MAX_STINTS_OF_A_TASK, _MAX_STINTS // tasks))


def find_stints(schedule: Schedule, block: int) -> Stints:
    """The stints of a schedule, with every `block` units merged."""
    idle, breaks = waits_before(schedule)
    worked = schedule.worked
    task, unit = np.nonzero(worked)
    start, finish, pause = schedule.start[worked], schedule.finish[worked], breaks[worked]

    arrives = np.diff(task, prepend=-1) != 0
    opens = arrives | (np.diff(unit // block, prepend=-1) != 0)
    first, last = np.flatnonzero(opens), np.flatnonzero(np.roll(opens, -1))
    work_from = finish[last] - np.add.reduceat(finish - start, first)
    return Stints(
        task=task[first],
        first_unit=unit[first] + 1,
        last_unit=unit[last] + 1,
        start=start[first],
        idle_from=(start - pause - idle[worked])[first],
        break_from=work_from - np.add.reduceat(pause, first),
        work_from=work_from,
        finish=finish[last],
        total_float=np.minimum.reduceat(schedule.total_float[worked], first),
    )
