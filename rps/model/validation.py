"""The rules that a project as a whole must meet, whatever it was read from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Protocol, cast

from rps.model import limits
from rps.model.calendar import Calendar, check_week
from rps.model.checks import InputProblems, check_choice, check_number, check_whole, must_be
from rps.model.declaration import given_values
from rps.model.demands import resource_problems, sequence_problems
from rps.model.errors import InputProblem, Place, suggest
from rps.model.graph import ActivityCycleError, activity_order, is_loop, task_groups
from rps.model.progress_rules import actual_problems, status_problems
from rps.model.routes import Order
from rps.model.shapes import Delay, Scope
from rps.model.task import Crew, Link, Task
from rps.model.task_rules import check_delay_count, declared_crews, task_problems

__all__ = [
    "check_choice",
    "check_counts",
    "check_number",
    "check_plan",
    "check_whole",
    "find_problems",
]

# Finding the nearest id is linear in the tasks, so only the first few errors get one.
_SUGGESTIONS = 20


class ProjectData(Protocol):
    """What the rules read of a `Project`, which calls them while it is made."""

    @property
    def tasks(self) -> tuple[Task, ...]: ...
    @property
    def units(self) -> int: ...
    @property
    def unit_names(self) -> tuple[str, ...]: ...
    @property
    def unit_order(self) -> Order: ...
    @property
    def objective(self) -> str: ...
    @property
    def overhead_per_day(self) -> float: ...
    @property
    def resources(self) -> Mapping[str, float]: ...
    @property
    def status_date(self) -> float | date | None: ...
    @property
    def pace(self) -> str: ...
    @property
    def calendar(self) -> Calendar | None: ...


def find_problems(project: ProjectData) -> InputProblems:
    if unusable := list(_size(project)):
        yield from unusable
        return
    scope = _scope(project)
    yield from (settings := list(_settings(project, scope)))
    yield from _repeats(project.unit_names, "unit name", ("units",))
    yield from _repeats([task.id for task in project.tasks], "task id", ("tasks",), ("id",))
    has_sound_limits = _are_sound(settings, "resources")
    status, has_sound_dates = project.status_date, _are_sound(settings, "status_date", "calendar")
    if has_sound_dates:
        yield from status_problems(status, project.tasks, project.unit_order, project.pace)
    faulty = set()
    for i, task in enumerate(project.tasks):
        problems = task_problems(task, ("tasks", i), scope)
        if has_sound_limits and not problems:
            problems += resource_problems(task, ("tasks", i), project.resources, project.units)
            problems += sequence_problems(project.tasks, task, ("tasks", i))
        if task.actual and status is not None and has_sound_dates and not problems:
            problems += actual_problems(task, ("tasks", i), status, project.calendar, scope)
        for problem in problems:
            if problem.place[2:3] in (("after",), ("units",)):
                faulty.add(i)
            yield problem
    yield from _unknown_predecessors(project.tasks)
    if _are_sound(settings, "unit_order"):
        yield from _loops(project, faulty, scope)


def _are_sound(problems: Iterable[InputProblem], *keys: str) -> bool:
    return all(problem.place[0] not in keys for problem in problems)


def check_plan(
    project: ProjectData, crews: Sequence[object], delays: Sequence[object]
) -> InputProblems:
    if not len(crews) == len(delays) == len(project.tasks):
        yield InputProblem(
            (), f"needs a crew and a delay for each of the {len(project.tasks)} tasks"
        )
        return
    shape, scope = Delay(), Scope()
    for i, (task, crew, delay) in enumerate(zip(project.tasks, crews, delays, strict=True)):
        bad_crew = list(check_whole(crew, ("crews", i), 1, len(task.crews)))
        yield from bad_crew
        yield from shape.problems(delay, ("delays", i), scope)
        if isinstance(delay, tuple | list) and not bad_crew:
            option = cast(int, crew)
            yield from check_delay_count(task, option, project.units, len(delay), ("delays", i))


def _size(project: ProjectData) -> InputProblems:
    """The problems that leave nothing else worth checking."""
    if not project.tasks:
        yield InputProblem(("tasks",), "a project needs at least one task")
    tasks: Sequence[object] = project.tasks
    unusable = [
        must_be("a Task", t, ("tasks", i)) for i, t in enumerate(tasks) if not isinstance(t, Task)
    ]
    unusable += check_whole(project.units, ("units",), 1, limits.MAX_UNITS)
    if unusable:
        yield from unusable
        return
    options = [(task, crew) for task in project.tasks for crew in task.crews]
    links = sum(len(task.after) for task in project.tasks)
    yield from check_counts(project.units, len(project.tasks), len(options), links)
    counts = (declared_crews(task, crew) for task, crew in options if isinstance(crew, Crew))
    crews = sum(count for count in counts if type(count) is int and count <= limits.MAX_COUNT)
    yield from _first_excess([("crews in all options", crews, limits.MAX_ALL_CREWS)])


def check_counts(units: int, tasks: int, crews: int, links: int) -> InputProblems:
    return _first_excess(
        [
            ("tasks", tasks, limits.MAX_TASKS),
            ("links", links, limits.MAX_LINKS),
            ("activities (tasks x units)", tasks * units, limits.MAX_ACTIVITIES),
            ("crews x units", crews * units, limits.MAX_CREW_UNITS),
            ("links x units", links * units, limits.MAX_LINK_UNITS),
        ]
    )


def _first_excess(sizes: Iterable[tuple[str, int, int]]) -> InputProblems:
    for what, count, limit in sizes:
        if count > limit:
            yield InputProblem(("tasks",), f"{count:,} {what} exceed the limit of {limit:,}")
            return


def _scope(project: ProjectData) -> Scope:
    """Faulty names and a faulty calendar are reported once, and not by all that use them."""
    names, start = project.unit_names, getattr(project.calendar, "start", None)
    named = len(names) == project.units and all(isinstance(name, str) for name in names)
    if project.calendar is not None and not isinstance(start, date):
        start = date.min
    return Scope(project.units, names if named else (), start)


def _settings(project: ProjectData, scope: Scope) -> InputProblems:
    faulty = set()
    for field, value in given_values(project):
        if field.name != "tasks":
            key = "units" if field.name == "unit_names" else field.name
            for problem in field.shape.problems(value, (key,), scope):
                faulty.add(field.name)
                yield problem
    if project.unit_names and len(project.unit_names) != project.units:
        yield InputProblem(("units",), f"{len(project.unit_names)} names for {project.units} units")
    sound = faulty.isdisjoint(("overhead_per_day", "objective"))
    if sound and project.overhead_per_day and project.objective == "penalties":
        yield InputProblem(("overhead_per_day",), "is charged only with 'objective: total'")
    if isinstance(project.calendar, Calendar):
        yield from check_week(project.calendar)


def _repeats(names: Sequence[object], what: str, place: Place, key: Place = ()) -> InputProblems:
    seen: set[str] = set()
    for i, name in enumerate(names):
        if isinstance(name, str) and name.strip():
            if name in seen:
                yield InputProblem((*place, i, *key), f"duplicate {what} {name!r}")
            seen.add(name)


def _names_a_task(link: object) -> bool:
    return isinstance(link, Link) and isinstance(link.task, str) and bool(link.task.strip())


def _unknown_predecessors(tasks: Sequence[Task]) -> InputProblems:
    index = {task.id: i for i, task in enumerate(tasks) if isinstance(task.id, str)}
    unknown = 0
    for i, task in enumerate(tasks):
        for k, link in enumerate(task.after):
            if _names_a_task(link) and link.task not in index:
                unknown += 1
                hint = suggest(link.task, index) if unknown <= _SUGGESTIONS else ""
                yield InputProblem(
                    ("tasks", i, "after", k), f"unknown predecessor {link.task!r}{hint}"
                )


def _loops(project: ProjectData, faulty: set[int], scope: Scope) -> InputProblems:
    """Tasks may wait for each other, but activities may not."""
    index = {task.id: i for i, task in enumerate(project.tasks) if isinstance(task.id, str)}
    followed = [_with_known_links(project.tasks[i]) for i in index.values()]
    loops = list(filter(is_loop, task_groups(followed)))
    if oversize := list(_loop_sizes(loops, project.units)):
        yield from oversize
        return
    for loop in loops:
        # The links and units of a faulty task cannot be followed.
        sound = [task for task in loop if index[task.id] not in faulty]
        try:
            if sound:
                activity_order(sound, project.units, project.unit_order)
        except ActivityCycleError as error:
            cycle = [
                f"{name} in {scope.unit_names[unit - 1] if scope.unit_names else f'unit {unit}'}"
                for name, unit in error.cycle
            ]
            shown = cycle if len(cycle) <= 30 else [*cycle[:15], "...", *cycle[-15:]]
            given = " in the given unit_order" * isinstance(project.unit_order, tuple)
            cause = f"the links form a cycle{given}: {', '.join(shown)}"
            yield InputProblem(("tasks", index[error.cycle[0][0]], "after"), cause)
            continue
        names = ", ".join(task.id for task in loop[:10]) + ", ..." * (len(loop) > 10)
        for task in sound:
            if task.must_be_continuous is True:
                cause = f"cannot be promised in the loop of {names}; use 'continuity: full'"
                yield InputProblem(("tasks", index[task.id], "must_be_continuous"), cause)


def _with_known_links(task: Task) -> Task:
    links = tuple(filter(_names_a_task, task.after))
    return task if len(links) == len(task.after) else replace(task, after=links)


def _loop_sizes(loops: Sequence[Sequence[Task]], units: int) -> InputProblems:
    arcs = 0
    for loop in loops:
        ids = {task.id for task in loop}
        inner = (link for task in loop for link in task.after if link.task in ids)
        arcs += sum(units if link.to_unit is None else 1 for link in inner)
    return _first_excess(
        [
            ("activities in loops", sum(map(len, loops)) * units, limits.MAX_LOOP_ACTIVITIES),
            ("links between activities in loops", arcs, limits.MAX_LOOP_ARCS),
        ]
    )
