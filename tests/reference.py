"""The model once more, in plain Python and sharing nothing with the engine."""

import itertools
import math
from graphlib import TopologicalSorter
from types import SimpleNamespace


def activity_days(task, crew, units):
    crew = task.crews[crew - 1]

    def at(values, j):
        return values[j] if isinstance(values, tuple) else values

    result, worked = [], 0
    for j in range(units):
        quantity = 1 if task.quantity is None else at(task.quantity, j)
        days = quantity / crew.output if crew.output else at(crew.days, j) * (quantity > 0)
        worked += days > 0
        result.append(days * worked ** math.log2(task.learning) if days else 0)
    return result


def in_order(project):
    links = {task.id: [link.task for link in task.after] for task in project.tasks}
    by_id = {task.id: (i, task) for i, task in enumerate(project.tasks)}
    return [by_id[name] for name in TopologicalSorter(links).static_order()]


def place(task, days, delay, starts, finishes, slips=None):
    """One task's starts and idle days. `slips` holds activities back to a given start."""
    units, free, idle, start = len(days), None, 0, []
    for j in range(units):
        day = max(0, task.not_before.get(j + 1, 0))
        for link in task.after:
            times = (finishes if link.type[0] == "F" else starts)[link.task]
            event = times[min(j + link.units_ahead, units - 1)] + link.lag
            day = max(day, event - days[j] if link.type[1] == "F" else event)
        if days[j] and free is None:
            day += delay
        elif days[j]:
            idle += max(0, day - free)
            day = max(day, free)
        day = max(day + task.breaks.get(j + 1, 0), (slips or {}).get((task.id, j), 0))
        start.append(day)
        if days[j]:
            free = day + days[j]
    return start, idle


def schedule(project, crews, delays):
    starts, finishes, idle = {}, {}, {}
    for i, task in in_order(project):
        days = activity_days(task, crews[i], project.units)
        full = place(task, days, 0, starts, finishes)[1]
        delay = {"none": 0, "full": full}.get(delays[i], delays[i])
        delay = max(delay, full) if task.must_be_continuous else delay
        starts[task.id], idle[task.id] = place(task, days, delay, starts, finishes)
        finishes[task.id] = [s + d for s, d in zip(starts[task.id], days, strict=True)]
    return priced(project, crews, starts, finishes, idle)


def priced(project, crews, starts, finishes, idle):
    duration = max(map(max, finishes.values()))
    late = 0 if project.due is None else max(0, duration - project.due)
    crew_cost = 0
    for task, crew in zip(project.tasks, crews, strict=True):
        paid = idle[task.id]
        if project.objective == "total":
            paid += sum(finishes[task.id]) - sum(starts[task.id])
        crew_cost += paid * task.crews[crew - 1].size * task.wage
    return SimpleNamespace(
        start=[starts[task.id] for task in project.tasks],
        idle=[idle[task.id] for task in project.tasks],
        duration=duration,
        crew_cost=crew_cost,
        cost=crew_cost + late * project.tardiness_per_day + duration * project.overhead_per_day,
    )


def duration_after_slip(made, slipped, unit, days_later):
    """The duration when one activity of a schedule starts later and pushes others as needed."""
    project = made.project
    slips = {
        (task.id, j): made.start[i, j] + days_later * ((i, j) == (slipped, unit))
        for i, task in enumerate(project.tasks)
        for j in range(project.units)
    }
    starts, finishes = {}, {}
    for i, task in in_order(project):
        days = activity_days(task, made.crews[i], project.units)
        starts[task.id], _ = place(task, days, 0, starts, finishes, slips)
        finishes[task.id] = [s + d for s, d in zip(starts[task.id], days, strict=True)]
    return max(map(max, finishes.values()))


def all_crews(project):
    return itertools.product(*(range(1, len(task.crews) + 1) for task in project.tasks))


def restricted_schedules(project, method):
    choices = {"cpma": ["none"], "gsa": ["full"], "gara1": ["none", "full"]}[method]
    for crews in all_crews(project):
        for delays in itertools.product(choices, repeat=len(project.tasks)):
            yield schedule(project, crews, delays)


def all_schedules(project, beyond=0):
    """Every crew with every whole delay, up to `beyond` days past the full one."""
    order = in_order(project)

    def extend(n, crews, starts, finishes, idle):
        if n == len(order):
            yield priced(project, crews, starts, finishes, idle)
            return
        i, task = order[n]
        days = activity_days(task, crews[i], project.units)
        full = round(place(task, days, 0, starts, finishes)[1])
        for delay in range(full * task.must_be_continuous, full + beyond + 1):
            start, waits = place(task, days, delay, starts, finishes)
            finish = [s + d for s, d in zip(start, days, strict=True)]
            yield from extend(
                n + 1,
                crews,
                starts | {task.id: start},
                finishes | {task.id: finish},
                idle | {task.id: waits},
            )

    for crews in all_crews(project):
        yield from extend(0, crews, {}, {}, {})


def best(schedules):
    """The least cost, and the least duration at that cost."""
    return min((round(made.cost, 6), made.duration) for made in schedules)
