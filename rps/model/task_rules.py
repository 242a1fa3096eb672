"""The rules that tie the fields of one task to each other."""

from collections.abc import Sequence

import numpy as np

from rps.model import limits
from rps.model.checks import InputProblems, check_whole
from rps.model.declaration import field_problems
from rps.model.errors import InputProblem, Place
from rps.model.routes import crew_routes, has_routes, listed_orders
from rps.model.shapes import Scope
from rps.model.task import Crew, Link, Task
from rps.model.unit_shapes import NEEDS_UNIT

_WORK = frozenset(("crews", "quantity", "learning", "units"))
"""The fields from which the days of each activity follow."""


def task_problems(task: Task, place: Place, scope: Scope) -> list[InputProblem]:
    """A rule is tried only if the fields that it needs are sound."""
    problems = list(field_problems(task, place, scope))

    def sound(*keys: str) -> bool:
        return all(problem.place[len(place)] not in keys for problem in problems)

    if not sound("units"):
        problems = [problem for problem in problems if problem.cause != NEEDS_UNIT]
    problems += _links(task.after, (*place, "after"))
    if not 1 <= len(task.crews) <= limits.MAX_CREWS:
        cause = f"a task needs from 1 to {limits.MAX_CREWS} crews, not {len(task.crews)}"
        return [*problems, InputProblem((*place, "crews"), cause)]
    problems = [problem for problem in problems if problem.place[len(place)] != "crew"]
    problems += check_whole(task.crew, (*place, "crew"), 1, len(task.crews))
    problems += _days_or_output(task, place)
    if sound(*_WORK):
        problems += [*_durations(task, scope.units, place), *_routes(task, scope.units, place)]
    if isinstance(task.continuity, tuple) and sound(*_WORK, "crew"):
        at = (*place, "continuity")
        problems += check_delay_count(task, task.crew, scope.units, len(task.continuity), at)
    return problems


def declared_crews(task: Task, crew: Crew) -> int:
    """How many crews an option has, whether or not there is work for them all."""
    return len(task.units or ()) if has_routes(task.units) else crew.count


def check_delay_count(task: Task, crew: int, units: int, given: int, place: Place) -> InputProblems:
    """A list of delays may leave out the crews that get no work."""
    if task.actual:
        return  # Crews that have left still count, so their number no longer follows the option.
    option = task.crews[crew - 1]
    most = declared_crews(task, option)
    if given != most:
        least = max(1, len(crew_routes(task.units, task.days(crew, units) > 0, option.count)))
        if not least <= given <= most:
            wanted = str(most) if least == most else f"{least} to {most}"
            cause = f"needs one value, or a list of {wanted} with one for each crew, not of {given}"
            yield InputProblem(place, cause)


def _links(links: Sequence[Link], place: Place) -> InputProblems:
    for k, link in enumerate(links):
        if not isinstance(link, Link) or link.from_unit is None:
            continue
        if isinstance(link.units_ahead, int) and link.units_ahead:
            cause = "from_unit and units_ahead both say which unit to wait for; give only one"
            yield InputProblem((*place, k), cause)


def _days_or_output(task: Task, place: Place) -> InputProblems:
    for k, crew in enumerate(task.crews):
        if not isinstance(crew, Crew):
            continue
        if (crew.days is None) == (crew.output is None):
            cause = "a crew needs either days or an output, and not both"
            yield InputProblem((*place, "crews", k), cause)
        elif crew.output is not None and task.quantity is None:
            cause = "an output needs the task's quantity"
            yield InputProblem((*place, "crews", k, "output"), cause)


def _durations(task: Task, units: int, place: Place) -> InputProblems:
    if all(isinstance(crew.days, int | float) and crew.days > 0 for crew in task.crews):
        return  # Then only the task's own fields skip units, and the days are within their limit.
    per_unit = (task.quantity, task.units, *(crew.days for crew in task.crews))
    if not any(isinstance(values, tuple) for values in per_unit):
        units = 1
    by_crew = [task.days(k + 1, units) for k in range(len(task.crews))]
    worked = by_crew[0] > 0
    for k, days in enumerate(by_crew):
        if days.max() > limits.MAX_DAYS:
            cause = f"needs {days.max():,.0f} days for a unit; the limit is {limits.MAX_DAYS:,.0f}"
            yield InputProblem((*place, "crews", k, "output"), cause)
        if (differing := np.flatnonzero((days > 0) != worked)).size:
            cause = (
                f"crews 1 and {k + 1} must skip the same units, "
                f"but only one has 0 days in unit {differing[0] + 1}"
            )
            yield InputProblem((*place, "crews", k, "days"), cause)


def _routes(task: Task, units: int, place: Place) -> InputProblems:
    if not has_routes(task.units):
        return
    routes, days = listed_orders(task.units, units), task.days(1, units)
    for k, route in enumerate(routes, 1):
        if not days[route].any():
            cause = f"route {k} has no work: the task has 0 days in each of its units"
            yield InputProblem((*place, "units"), cause)
    for k, crew in enumerate(task.crews):
        if crew.count not in (1, len(routes)):
            cause = f"is {crew.count}, but units lists a route for each of {len(routes)}"
            yield InputProblem((*place, "crews", k, "count"), f"{cause}; leave it out")
