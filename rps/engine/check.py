"""A check of a finished schedule against its project. It shares no code with the kernel."""

from collections.abc import Iterator, Mapping

import numpy as np

from rps.model.arrays import Floats
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE


class ScheduleError(AssertionError):
    """A schedule breaks its project's rules: a fault in rps, never in the input."""


def check_schedule(schedule: Schedule) -> None:
    if faults := list(_faults(schedule)):
        raise ScheduleError("; ".join(faults[:10]))


def _faults(schedule: Schedule) -> Iterator[str]:
    project = schedule.project
    # Rounding adds up along a task's units.
    tolerance = TOLERANCE + 1e-15 * schedule.duration * project.units
    units = np.arange(project.units)
    idle_cost = work_cost = rates = 0.0
    for i, task in enumerate(project.tasks):
        start, finish = schedule.start[i], schedule.finish[i]
        days = task.days(schedule.crews[i], project.units)
        called = start - _by_unit(task.breaks, project.units)
        waits = called[days > 0][1:] - finish[days > 0][:-1]
        slacks = {
            "its crew's days": -np.abs(finish - start - days),
            "its earliest day": called - _by_unit(project.earliest_days(task), project.units),
            "the order of its units": waits,
            "its idle days": -np.abs([waits.sum() - schedule.task_idle_days[i]]),
            "continuity": -waits * task.must_be_continuous,
        }
        for k, link in enumerate(task.after):
            event = (schedule.finish if link.from_finish else schedule.start)[
                project.index[link.task], np.minimum(units + link.units_ahead, project.units - 1)
            ]
            slacks[f"link {k + 1}"] = called + days * link.to_finish - link.lag - event
        for rule, slack in slacks.items():
            if not np.all(slack >= -tolerance):
                yield f"task {task.id} breaks {rule}"
        rate = task.crews[schedule.crews[i] - 1].size * task.wage
        rates += rate
        idle_cost += rate * waits.sum()
        work_cost += rate * days.sum() * (project.objective == "total")

    duration = float(schedule.finish.max())
    late = 0.0 if project.due_day is None else max(0.0, duration - project.due_day)
    for name, value, per_day in (
        ("duration", duration, 1.0),
        ("idle_cost", idle_cost, rates),
        ("work_cost", work_cost, rates),
        ("tardiness_cost", late * project.tardiness_per_day, project.tardiness_per_day),
        ("overhead_cost", duration * project.overhead_per_day, project.overhead_per_day),
    ):
        if not abs(getattr(schedule, name) - value) <= tolerance * per_day:
            yield f"{name} is {getattr(schedule, name)}, but the dates give {value}"


def _by_unit(values: Mapping[int, float], units: int) -> Floats:
    dense = np.zeros(units)
    for unit, value in values.items():
        dense[unit - 1] = value
    return dense
