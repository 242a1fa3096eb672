"""One sample of a schedule, in plain Python and from the project's own fields."""

from functools import cache


def awaited_unit(link, unit, order):
    """The predecessor's unit that `unit` waits for under a link, or None."""
    if link.to_unit not in (None, unit):
        return None
    place = order.index(unit) + link.units_ahead
    return None if place < 0 else link.from_unit or order[min(place, len(order) - 1)]


def sample(schedule, factors):
    """The starts and finishes by task and unit from 1, and the cost. `factors` is task x unit."""
    project, order = schedule.project, schedule.unit_order
    tasks, units = project.tasks, range(1, project.units + 1)
    days = (schedule.finish - schedule.start) * factors
    before = {
        (i, unit): previous
        for i, routes in enumerate(schedule.routes)
        for route in routes
        for previous, unit in zip((None, *route.units), route.units, strict=False)
    }

    def finish(i, unit):
        return start(i, unit) + days[i, unit - 1]

    def crew_ready(i, unit):
        if before[i, unit] is None:
            return schedule.start[i, unit - 1]
        return finish(i, before[i, unit]) + tasks[i].transfer + tasks[i].breaks.get(unit, 0)

    @cache
    def start(i, unit):
        task = tasks[i]
        called = [project.earliest_days(task).get(unit, 0)]
        for link in task.after:
            if theirs := awaited_unit(link, unit, order):
                event = (finish if link.type[0] == "F" else start)(project.index[link.task], theirs)
                called.append(event + link.lag - days[i, unit - 1] * (link.type[1] == "F"))
        handed = [
            finish(project.index[link.task], link.from_unit)
            for link in task.sequence
            if link.to_unit == unit
        ]
        crew = [crew_ready(i, unit)] if (i, unit) in before else []
        return max([max(called) + task.breaks.get(unit, 0), *handed, *crew])

    duration = max(finish(i, unit) for i in range(len(tasks)) for unit in units)
    cost = duration * project.overhead_per_day
    if project.due is not None:
        cost += max(0, duration - project.due_day) * project.tardiness_per_day
    for i, task in enumerate(tasks):
        crew = task.crews[schedule.crews[i] - 1]
        for route in schedule.routes[i]:
            paid = sum(start(i, unit) - crew_ready(i, unit) for unit in route.units)
            if project.objective == "total":
                paid += sum(days[i, unit - 1] + task.transfer for unit in route.units)
                paid -= task.transfer
            cost += paid * crew.size * task.wage + crew.fixed_cost
        own = task.tardiness_per_day
        for unit, due in project.due_days(task).items():
            rate = project.tardiness_per_day if own is None else own
            cost += max(0, finish(i, unit) - due) * rate
    starts, finishes = (
        [[f(i, j) for j in units] for i in range(len(tasks))] for f in (start, finish)
    )
    return starts, finishes, cost
