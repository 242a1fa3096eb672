"""From the best plan on paper to the plan with the least mean cost, within a time limit."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numba.core.event import install_listener

from rps.analysis.simulation.factors import batch_size, draw_factors
from rps.analysis.simulation.simulate import simulate
from rps.model.arrays import Floats
from rps.model.method import MEAN_COST
from rps.model.project import Project
from rps.model.result import OnProgress, Result
from rps.model.schedule import Schedule
from rps.model.tolerance import reaches
from rps.solvers.entry import Interrupted
from rps.solvers.mean_cost.clock import Clock
from rps.solvers.mean_cost.crew_search import CrewSearch, quiet_schedule
from rps.solvers.mean_cost.timer import Timer

# Crews are compared on few samples, and the finalists are timed on many. Each set has the most
# samples, and the most factors, that are given here.
_FEW, _MANY = (256, 120_000), (8_192, 4_000_000)
_FINALISTS, _FINAL_PRICES = 4, 50
# Shares of the time limit, and of what the search then has left.
_PAPER_SHARE, _LEAST_SHARE, _CREWS_SHARE = 1 / 3, 1 / 4, 3 / 4

PaperSearch = Callable[[float, OnProgress], Result]
"""Takes a time limit, and gives the best plan for the days as planned."""


def least_mean_cost(
    on_paper: PaperSearch,
    seed: int,
    time_limit: float,
    samples: int,
    on_progress: OnProgress | None = None,
) -> Result:
    """The figures are those of `simulate` with `seed`, whose samples the search never sees."""
    clock = Clock(on_progress)
    with install_listener("numba:compile", clock.compiling):
        return _solve(on_paper, seed, time_limit, samples, clock)


def _solve(
    on_paper: PaperSearch, seed: int, time_limit: float, samples: int, clock: Clock
) -> Result:
    interrupted = False
    try:
        paper = on_paper(_PAPER_SHARE * time_limit, clock.report)
    except Interrupted as stop:
        paper, interrupted = stop.result, True
    rng = np.random.default_rng(seed).spawn(1)[0]
    project, best = paper.schedule.project, paper.schedule
    search = CrewSearch(best, _factors(project, _FEW, rng), rng, clock.tick)
    clock.cost = lambda: search.best.cost
    began = clock.seconds
    paper_risk = simulate(best, samples, seed, clock.report)
    now = clock.seconds
    # The last simulation will take about as long as this one did.
    left = max(time_limit - now - 1.2 * (now - began), _LEAST_SHARE * time_limit)
    try:
        if not interrupted:
            clock.deadline = now + _CREWS_SHARE * left
            search.run()
            clock.deadline = now + left
            best = _best_finalist(search, best, _factors(project, _MANY, rng), clock.tick)
    except KeyboardInterrupt:
        best, interrupted = quiet_schedule(project, search.best.timer.plan(search.best)), True
    risk = paper_risk if best is paper.schedule else simulate(best, samples, seed, clock.report)
    result = Result(
        best,
        MEAN_COST,
        seed=seed,
        seconds=clock.seconds,
        evaluations=len(search.found),
        label="Least mean cost",
        risk=risk,
        deterministic=replace(paper, risk=paper_risk),
    )
    if interrupted:
        raise Interrupted(result)
    return result


def _factors(project: Project, most: tuple[int, int], rng: np.random.Generator) -> Floats:
    """Whole batches, in the project's order."""
    tasks, size = len(project.tasks), batch_size(project)
    samples = size * max(1, min(most[0], most[1] // (tasks * project.units)) // size)
    return np.stack(list(draw_factors(project, np.arange(tasks), samples, rng, even=True)))


def _best_finalist(
    search: CrewSearch, paper: Schedule, factors: Floats, tick: Callable[[], bool]
) -> Schedule:
    """Each is judged as the engine schedules its plan. The plan on paper wins a tie."""
    best, least = paper, Timer(paper, factors, tick).as_scheduled().cost
    for _, plan in sorted(search.found.values(), key=lambda found: found[0])[:_FINALISTS]:
        timer = Timer(quiet_schedule(paper.project, plan), factors, tick)
        first = timer.as_scheduled()
        retimed = quiet_schedule(
            paper.project, timer.plan(timer.retime(first, _FINAL_PRICES, least))
        )
        cost = Timer(retimed, factors, tick).as_scheduled().cost
        for schedule, mean in ((timer.trial.schedule, first.cost), (retimed, cost)):
            if not reaches(least, mean):
                best, least = schedule, mean
        if not tick():
            break
    return best
