"""The exact and the memetic method for a project with limits on resources."""

from collections.abc import Callable

from rps.engine.scheduling import in_order, schedule_plan
from rps.model.project import Project
from rps.model.result import OnProgress, Progress, Result, Status
from rps.model.schedule import Schedule
from rps.model.sequence import without_sequence
from rps.model.tolerance import reaches
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.running import Solution, load_compiled_code, search_site, solve_site
from rps.solvers.resources.site import Site, Timetable

# Of the time limit, the most that choosing an order of units may take.
_ORDER_SHARE = 0.5

_Method = Callable[[Site, Clock, OnProgress | None], Solution]


def solve_within_limits(
    project: Project,
    seed: int,
    time_limit: float,
    threads: int,
    on_progress: OnProgress | None = None,
) -> tuple[Result, bool]:
    """The exact method's best plan, and whether Ctrl-C cut the search short."""

    def method(site: Site, clock: Clock, watch: OnProgress | None) -> Solution:
        return solve_site(site, clock, threads, watch, seed=seed)

    schedule, found, seconds = _run(project, method, seed, time_limit, on_progress, proves=True)
    bound = schedule.cost if found.status == "optimal" else min(found.bound or 0.0, schedule.cost)
    return Result(schedule, "exact", found.status, bound, seed, seconds), found.interrupted


def search_within_limits(
    project: Project, settings: MemeticSettings, seed: int, on_progress: OnProgress | None = None
) -> tuple[Result, bool]:
    """The memetic method's best plan, and whether Ctrl-C cut the search short."""

    def method(site: Site, clock: Clock, watch: OnProgress | None) -> Solution:
        return search_site(site, settings, seed, clock, watch)

    limit = settings.time_limit
    schedule, found, seconds = _run(project, method, seed, limit, on_progress, proves=False)
    history = (*found.history[:-1], found.history[-1]._replace(cost=schedule.cost))
    effort = seed, seconds, found.generations, found.evaluations, history
    return Result(schedule, "memetic", "feasible", None, *effort), found.interrupted


def schedule_of(project: Project, timetable: Timetable) -> Schedule:
    assert timetable.sequenced is not None
    return schedule_plan(project, timetable.sequenced.plan(project))


def _run(
    project: Project,
    method: _Method,
    seed: int,
    time_limit: float,
    on_progress: OnProgress | None,
    *,
    proves: bool,
) -> tuple[Schedule, Solution, float]:
    project = without_sequence(project)
    load_compiled_code(site := Site.of(project))
    if project.unit_order == "free":
        project, found, clock = _in_any_order(
            project, method, seed, time_limit, on_progress, proves
        )
    else:
        found = method(site, clock := Clock(time_limit), on_progress)
    seconds = clock.seconds
    return schedule_of(project, found.best), found, seconds


def _in_any_order(
    project: Project,
    method: _Method,
    seed: int,
    time_limit: float,
    on_progress: OnProgress | None,
    proves: bool,
) -> tuple[Project, Solution, Clock]:
    """One order's bound says nothing of the others, so a proof needs every order solved."""
    from rps.solvers.resources.ordering import load_order_code, promising_orders

    load_order_code(project)
    clock = Clock(time_limit)
    orders = promising_orders(project, seed, clock.part(_ORDER_SHARE), on_progress)
    tried = orders.ranked if proves else orders.ranked[:1]
    solved: list[tuple[Project, Solution]] = []

    def watch(now: Progress) -> None:
        if on_progress:
            cost = min([now.cost, *(found.best.cost for _, found in solved)])
            on_progress(Progress(now.seconds, cost, min(orders.bound, cost) if proves else None))

    interrupted = orders.interrupted
    for k, order in enumerate(tried):
        # Where no proof can come of it, later orders get only the time that is left over.
        share = max(1 / (len(tried) - k), 0.5 * (not k), not orders.are_all) * (not interrupted)
        ordered = in_order(project, order)
        solved.append((ordered, method(Site.of(ordered), clock.part(share), watch)))
        found = solved[-1][1]
        interrupted |= found.interrupted
        is_least = not orders.are_all and reaches(found.best.cost, orders.bound)
        if interrupted or not clock.left or is_least:
            break

    ordered, best = solved[0]
    for other, found in solved:
        if found.best.beats(best.best):
            ordered, best = other, found
    bound = orders.bound
    if orders.are_all and len(solved) == len(orders.ranked):
        each = (s.best.cost if s.status == "optimal" else s.bound or 0.0 for _, s in solved)
        bound = max(bound, min(each))
    status: Status = "optimal" if reaches(best.best.cost, bound) else "feasible"
    return ordered, best._replace(status=status, bound=bound, interrupted=interrupted), clock
