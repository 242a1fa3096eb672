"""The rules that a project must meet, whatever it was read from."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from numbers import Integral, Real
from typing import TYPE_CHECKING, get_args

import numpy as np

from rps.model import limits
from rps.model.calendar import WEEKDAYS, Calendar
from rps.model.errors import InputProblem, Place, suggest
from rps.model.graph import ActivityCycleError, activity_order, is_loop, task_groups
from rps.model.task import Crew, Link, LinkType, Task

if TYPE_CHECKING:
    from rps.model.project import Project

InputProblems = Iterator[InputProblem]

# Finding the nearest id is linear in the tasks, so only the first few errors get one.
_SUGGESTIONS = 20


def find_problems(project: Project) -> InputProblems:
    if oversize := list(_size(project)):
        yield from oversize
        return
    yield from _settings(project)
    yield from _repeats(project.unit_names, "unit name", ("units",))
    yield from _repeats([task.id for task in project.tasks], "task id", ("tasks",), ("id",))
    faulty = set()
    for i, task in enumerate(project.tasks):
        for problem in _task(task, project, ("tasks", i)):
            if problem.place[2] in ("after", "units"):
                faulty.add(i)
            yield problem
    yield from _unknown_predecessors(project.tasks)
    yield from _loops(project, faulty)


def check_number(value: object, place: Place, low: float, high: float) -> InputProblems:
    if isinstance(value, bool) or not isinstance(value, Real):
        yield InputProblem(place, f"must be a number, not {value!r}")
    elif not low <= value <= high:  # type: ignore[operator]
        yield InputProblem(place, f"must be from {low:,.10g} to {high:,.15g}, not {value}")


def check_whole(value: object, place: Place, low: int, high: int) -> InputProblems:
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        yield InputProblem(place, f"must be a whole number from {low:,} to {high:,}, not {value!r}")


def check_choice(value: object, place: Place, choices: Sequence[str]) -> InputProblems:
    if value not in choices:
        yield InputProblem(place, f"must be one of {', '.join(choices)}, not {value!r}")


def check_plan(
    project: Project, crews: Sequence[object], delays: Sequence[object]
) -> InputProblems:
    if not len(crews) == len(delays) == len(project.tasks):
        yield InputProblem(
            (), f"needs a crew and a delay for each of the {len(project.tasks)} tasks"
        )
        return
    for i, task in enumerate(project.tasks):
        yield from check_whole(crews[i], ("crews", i), 1, len(task.crews))
        yield from _continuity(delays[i], ("delays", i))


def _continuity(value: object, place: Place) -> InputProblems:
    if not isinstance(value, str):
        yield from check_number(value, place, 0, limits.MAX_AMOUNT)
    elif value not in ("none", "full"):
        yield InputProblem(place, f"must be none, full or a delay in days, not {value!r}")


def _size(project: Project) -> InputProblems:
    if not project.tasks:
        yield InputProblem(("tasks",), "a project needs at least one task")
    if bad_units := list(check_whole(project.units, ("units",), 1, limits.MAX_UNITS)):
        yield from bad_units
        return
    crews = sum(len(task.crews) for task in project.tasks)
    links = sum(len(task.after) for task in project.tasks)
    yield from check_counts(project.units, len(project.tasks), crews, links)


def check_counts(units: int, tasks: int, crews: int, links: int) -> InputProblems:
    for what, count, limit in (
        ("tasks", tasks, limits.MAX_TASKS),
        ("links", links, limits.MAX_LINKS),
        ("activities (tasks x units)", tasks * units, limits.MAX_ACTIVITIES),
        ("crews x units", crews * units, limits.MAX_CREW_UNITS),
        ("links x units", links * units, limits.MAX_LINK_UNITS),
    ):
        if count > limit:
            yield InputProblem(("tasks",), f"{count:,} {what} exceed the limit of {limit:,}")
            return


def _settings(project: Project) -> InputProblems:
    if project.unit_names and len(project.unit_names) != project.units:
        yield InputProblem(("units",), f"{len(project.unit_names)} names for {project.units} units")
    if project.due is not None:
        yield from _day(project.due, project.calendar, ("due",))
    if isinstance(project.due, date) and project.calendar and project.due < project.calendar.start:
        yield InputProblem(("due",), f"{project.due} is before the start, {project.calendar.start}")
    for key in ("tardiness_per_day", "overhead_per_day"):
        yield from check_number(getattr(project, key), (key,), 0, limits.MAX_AMOUNT)
    yield from check_choice(project.objective, ("objective",), ("penalties", "total"))
    if project.overhead_per_day and project.objective == "penalties":
        yield InputProblem(("overhead_per_day",), "is charged only with 'objective: total'")
    if project.calendar:
        if not project.calendar.workdays:
            yield InputProblem(("calendar", "workdays"), "a week needs at least one working day")
        for i, day in enumerate(project.calendar.workdays):
            yield from check_choice(day, ("calendar", "workdays", i), WEEKDAYS)


def _repeats(names: Sequence[str], what: str, place: Place, key: Place = ()) -> InputProblems:
    seen: set[str] = set()
    for i, name in enumerate(names):
        if not isinstance(name, str) or not name.strip():
            yield InputProblem((*place, i, *key), f"a {what} must be text, not {name!r}")
        elif name in seen:
            yield InputProblem((*place, i, *key), f"duplicate {what} {name!r}")
        seen.add(name)


def _day(day: object, calendar: Calendar | None, place: Place) -> InputProblems:
    if not isinstance(day, date):
        yield from check_number(day, place, 0, 1_000 * limits.MAX_DAYS)
    elif calendar is None:
        yield InputProblem(place, f"the date {day} needs a calendar with a start date")


def _per_unit(values: object, units: int, place: Place, high: float) -> InputProblems:
    if not isinstance(values, tuple | list):
        yield from check_number(values, place, 0, high)
    elif len(values) != units:
        yield InputProblem(place, f"has {len(values)} values for {units} units")
    elif not all(type(value) in (int, float) and 0 <= value <= high for value in values):
        for j, value in enumerate(values):
            yield from check_number(value, (*place, j), 0, high)


def _task(task: Task, project: Project, place: Place) -> InputProblems:
    yield from check_number(task.wage, (*place, "wage"), 0, limits.MAX_AMOUNT)
    for unit, days in task.breaks.items():
        yield from _unit(unit, project, (*place, "breaks"))
        yield from check_number(days, (*place, "breaks"), 0, limits.MAX_DAYS)
    for unit, day in task.not_before.items():
        yield from _unit(unit, project, (*place, "not_before"))
        yield from _day(day, project.calendar, (*place, "not_before"))
    for k, link in enumerate(task.after):
        yield from _link(link, (*place, "after", k))
    yield from _continuity(task.continuity, (*place, "continuity"))
    if not 1 <= len(task.crews) <= limits.MAX_CREWS:
        cause = f"a task needs from 1 to {limits.MAX_CREWS} crews, not {len(task.crews)}"
        yield InputProblem((*place, "crews"), cause)
        return
    yield from check_whole(task.crew, (*place, "crew"), 1, len(task.crews))
    yield from list(_work(task, project.units, place)) or _durations(task, project.units, place)


def _unit(unit: object, project: Project, place: Place) -> InputProblems:
    for problem in check_whole(unit, place, 1, project.units):
        yield InputProblem(place, f"the unit {problem.cause}")


def _link(link: Link, place: Place) -> InputProblems:
    yield from check_choice(link.type, (*place, "type"), get_args(LinkType))
    yield from check_number(link.lag, (*place, "lag"), -limits.MAX_DAYS, limits.MAX_DAYS)
    yield from check_whole(
        link.units_ahead, (*place, "units_ahead"), -limits.MAX_UNITS, limits.MAX_UNITS
    )


def _work(task: Task, units: int, place: Place) -> InputProblems:
    """The values from which the days of each activity follow."""
    yield from check_number(task.learning, (*place, "learning"), 0.5, 1)
    if task.quantity is not None:
        yield from _per_unit(task.quantity, units, (*place, "quantity"), limits.MAX_AMOUNT)
    for k, crew in enumerate(task.crews):
        yield from _crew(crew, task, units, (*place, "crews", k))


def _crew(crew: Crew, task: Task, units: int, place: Place) -> InputProblems:
    yield from check_number(crew.size, (*place, "size"), 0, 1e6)
    if (crew.days is None) == (crew.output is None):
        yield InputProblem(place, "a crew needs either days or an output, and not both")
    elif crew.output is None:
        yield from _per_unit(crew.days, units, (*place, "days"), limits.MAX_DAYS)
    else:
        yield from check_number(crew.output, (*place, "output"), 1e-9, limits.MAX_AMOUNT)
        if task.quantity is None:
            yield InputProblem((*place, "output"), "an output needs the task's quantity")


def _durations(task: Task, units: int, place: Place) -> InputProblems:
    per_unit = (task.quantity, *(crew.days for crew in task.crews))
    if not any(isinstance(values, tuple | list) for values in per_unit):
        units = 1
    worked = task.days(1, units) > 0
    for k in range(len(task.crews)):
        days = task.days(k + 1, units)
        if days.max() > limits.MAX_DAYS:
            cause = f"needs {days.max():,.0f} days for a unit; the limit is {limits.MAX_DAYS:,.0f}"
            yield InputProblem((*place, "crews", k, "output"), cause)
        if (differing := np.flatnonzero((days > 0) != worked)).size:
            cause = (
                f"crews 1 and {k + 1} must skip the same units, "
                f"but only one has 0 days in unit {differing[0] + 1}"
            )
            yield InputProblem((*place, "crews", k, "days"), cause)


def _unknown_predecessors(tasks: Sequence[Task]) -> InputProblems:
    index = {task.id: i for i, task in enumerate(tasks) if isinstance(task.id, str)}
    unknown = 0
    for i, task in enumerate(tasks):
        for k, link in enumerate(task.after):
            if link.task not in index:
                unknown += 1
                hint = suggest(str(link.task), index) if unknown <= _SUGGESTIONS else ""
                yield InputProblem(
                    ("tasks", i, "after", k), f"unknown predecessor {link.task!r}{hint}"
                )


def _loops(project: Project, faulty: set[int]) -> InputProblems:
    """Tasks may wait for each other, but activities may not."""
    index = {task.id: i for i, task in enumerate(project.tasks) if isinstance(task.id, str)}
    for loop in filter(is_loop, task_groups([project.tasks[i] for i in index.values()])):
        # The links and units of a faulty task cannot be followed.
        sound = [task for task in loop if index[task.id] not in faulty]
        try:
            if sound:
                activity_order(sound, project.units)
        except ActivityCycleError as error:
            named = len(project.unit_names) == project.units
            cycle = [
                f"{name} in {project.unit_names[unit - 1] if named else f'unit {unit}'}"
                for name, unit in error.cycle
            ]
            shown = cycle if len(cycle) <= 30 else [*cycle[:15], "...", *cycle[-15:]]
            cause = f"the links form a cycle: {', '.join(shown)}"
            yield InputProblem(("tasks", index[error.cycle[0][0]], "after"), cause)
            continue
        names = ", ".join(task.id for task in loop[:10]) + ", ..." * (len(loop) > 10)
        for task in sound:
            if task.must_be_continuous:
                cause = f"cannot be promised in the loop of {names}; use 'continuity: full'"
                yield InputProblem(("tasks", index[task.id], "must_be_continuous"), cause)
