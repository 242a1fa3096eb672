"""A check of a finished schedule against its project.

It shares no code with the expansion or the kernel, and so reads links and routes for itself.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from rps.engine.check_past import Account, account_with_past
from rps.model.arrays import Floats, Ints
from rps.model.schedule import Schedule
from rps.model.task import Link, Task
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
    duration = float(schedule.finish.max())
    late = 0.0 if project.due_day is None else max(0.0, duration - project.due_day)
    tardiness_cost, penalties = late * project.tardiness_per_day, project.tardiness_per_day
    idle_cost = work_cost = fixed_cost = wages = 0.0
    order = np.array(schedule.unit_order) - 1
    for i, task in enumerate(project.tasks):
        account = _account(schedule, i, order)
        yield from _task_faults(schedule, i, account, order, tolerance)
        wages += max(crew.size for crew in task.crews) * task.wage * len(account.routes)
        idle_cost += account.idle_cost
        work_cost += account.work_cost * (project.objective == "total")
        fixed_cost += account.fixed_cost
        own = task.tardiness_per_day
        penalty = project.tardiness_per_day if own is None else own
        for unit, due in project.due_days(task).items():
            penalties += penalty
            tardiness_cost += penalty * max(0.0, schedule.finish[i, unit - 1] - due)

    if project.resources:
        yield from _resource_faults(schedule, tolerance)
    for name, value, per_day in (
        ("duration", duration, 1.0),
        ("idle_cost", idle_cost, wages),
        ("work_cost", work_cost, wages),
        ("fixed_cost", fixed_cost, 0.0),
        ("tardiness_cost", tardiness_cost, penalties),
        ("overhead_cost", duration * project.overhead_per_day, project.overhead_per_day),
    ):
        if not abs(getattr(schedule, name) - value) <= tolerance * per_day + 1e-12 * abs(value):
            yield f"{name} is {getattr(schedule, name)}, but the dates give {value}"


def _account(schedule: Schedule, i: int, order: Ints) -> Account:
    project, start, finish = schedule.project, schedule.start[i], schedule.finish[i]
    task, option = project.tasks[i], schedule.crews[i]
    crew, days = (
        task.crews[option - 1],
        task.days(option, project.units, unit_order=project.unit_order),
    )
    if task.actual:
        return account_with_past(
            schedule, i, lambda k: _routes(task, task.crews[k - 1].count, days, order)
        )
    routes, called = (
        _routes(task, crew.count, days, order),
        start - _by_unit(task.breaks, len(days)),
    )
    waits = [called[route[1:]] - finish[route[:-1]] - task.transfer for route in routes]
    idle_days, rate = [float(each.sum()) for each in waits], crew.size * task.wage
    paid_days = days.sum() + task.transfer * sum(map(len, waits))
    costs = rate * sum(idle_days), rate * paid_days, crew.fixed_cost * len(routes)
    return Account(days, routes, waits, idle_days, *costs)


def _task_faults(
    schedule: Schedule, i: int, account: Account, order: Ints, tolerance: float
) -> Iterator[str]:
    project, start, finish = schedule.project, schedule.start[i], schedule.finish[i]
    task, reported, days = project.tasks[i], schedule.routes[i], account.days
    if [tuple((route + 1).tolist()) for route in account.routes] != [r.units for r in reported]:
        yield f"task {task.id} breaks its routes"
        return
    facts = project.actual_days(task)
    # Nothing holds back what has started.
    called = start - _by_unit({**task.breaks, **dict.fromkeys(facts, -np.inf)}, project.units)
    idle = np.subtract(
        [*account.idle_days, sum(account.idle_days)],
        [*(route.idle_days for route in reported), schedule.task_idle_days[i]],
    )
    slacks = {
        "its crew's days": -np.abs(finish - start - days),
        "its earliest day": called - _by_unit(project.earliest_days(task), project.units),
        "the order of its units": np.concatenate([[], *account.waits]),
        "its idle days": -np.abs(idle),
    }
    if task.must_be_continuous:
        bound = (w for w, r in zip(account.waits, reported, strict=True) if r.units[0] not in facts)
        slacks["continuity"] = -np.concatenate([[], *bound])
    if (status := project.status_day) is not None:
        slacks["the status date"] = start[(days > 0) & np.isfinite(called)] - status
        slacks["its actual dates"] = -np.abs(
            [(start[j - 1] - began, finish[j - 1] - ended) for j, (began, ended) in facts.items()]
        )
    for k, link in enumerate(task.after, 1):
        times = schedule.finish if link.from_finish else schedule.start
        events = _awaited(link, times[project.index[link.task]], order)
        slacks[f"link {k}"] = called + days * link.to_finish - link.lag - events
    for rule, slack in slacks.items():
        if not np.all(slack >= -tolerance):
            yield f"task {task.id} breaks {rule}"


def _resource_faults(schedule: Schedule, tolerance: float) -> Iterator[str]:
    project, start, finish = schedule.project, schedule.start, schedule.finish
    for i, task in enumerate(project.tasks):
        for link in task.sequence:
            handed_over = finish[project.index[link.task], (link.from_unit or 0) - 1]
            is_early = start[i, (link.to_unit or 0) - 1] < handed_over - tolerance
            if is_early and link.to_unit not in task.actual:  # What has started is a fact.
                yield f"task {task.id} breaks its sequence"
    for name, limit in project.resources.items():
        needs, planned = np.zeros(start.shape, np.longdouble), np.ones(start.shape, bool)
        for i, task in enumerate(project.tasks):
            needs[i] = _need(task, schedule.crews[i], name)
            for unit, actual in task.actual.items():
                needs[i, unit - 1] = _need(task, actual.crew or task.crew, name)
                planned[i, unit - 1] = False
        amounts = (needs * (finish - start > tolerance)).ravel()
        # Use rises only at a start: add up what has begun by then, less what has ended.
        moments, use = start.ravel(), np.zeros(start.size, np.longdouble)
        for times, sign in ((moments, 1), (finish.ravel() - tolerance, -1)):
            in_turn = np.argsort(times)
            totals = np.append(0.0, amounts[in_turn].cumsum())
            use += sign * totals[np.searchsorted(times[in_turn], moments, side="right")]
        if project.status_date is not None:  # What has started is a fact, even above a limit.
            use *= planned.ravel() & (amounts > 0)
        if use.max() > limit * (1 + 1e-9):
            yield f"{name} is over its limit of {limit} on day {moments[use.argmax()]}"


def _need(task: Task, option: int, resource: str) -> float:
    crew = task.crews[option - 1]
    uses = task.uses if crew.uses is None else crew.uses
    return crew.size if resource == "workers" else uses.get(resource, 0.0)


def _routes(task: Task, count: int, days: Floats, order: Ints) -> list[Ints]:
    if task.units is None or isinstance(task.units, str):
        worked = order[days[order] > 0][:: -1 if task.units else 1]
    elif isinstance(task.units[0], tuple | list):
        listed = [np.array(route) - 1 for route in task.units]
        return [route[days[route] > 0] for route in listed if days[route].any()]
    else:
        worked = np.array(task.units) - 1
        worked = worked[days[worked] > 0]
    return [worked[crew::count] for crew in range(min(count, len(worked)))]


def _awaited(link: Link, theirs: Floats, order: Ints) -> Floats:
    """For each unit, the day of the event that it waits for under a link, if any."""
    units = np.arange(len(theirs))
    place = np.argsort(order) + link.units_ahead
    awaited = order.take(place, mode="clip") if link.from_unit is None else link.from_unit - 1
    applies = place >= 0 if link.to_unit is None else (place >= 0) & (units == link.to_unit - 1)
    return np.where(applies, theirs[awaited], -np.inf)


def _by_unit(values: Mapping[int, float], units: int) -> Floats:
    dense = np.zeros(units)
    for unit, value in values.items():
        dense[unit - 1] = value
    return dense
