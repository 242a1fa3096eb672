"""Running the searches on one site under a clock, so that there is always a plan to return."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from rps.analysis.generator import generate
from rps.model.result import Improvement, OnProgress, Progress, Status
from rps.solvers.background import GRACE, HEAD_START, Background
from rps.solvers.exact.solver import load_code_for
from rps.solvers.memetic import solver as memetic
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.resources.clock import Clock
from rps.solvers.resources.proof import Proof
from rps.solvers.resources.search import LimitedSearch
from rps.solvers.resources.site import Site, Timetable

# Ending a step and scheduling the plan take about so many times as long as the first plan.
_RESERVE = 2.5


class Solution(NamedTuple):
    best: Timetable
    status: Status
    bound: float | None
    interrupted: bool
    generations: int = 0
    evaluations: int = 0
    history: tuple[Improvement, ...] = ()


def search_site(
    site: Site, settings: MemeticSettings, seed: int, clock: Clock, on_progress: OnProgress | None
) -> Solution:
    """The memetic method, on one core."""
    search = _begun(site, settings, seed, clock, None)

    def work() -> None:
        search.run(settings.generations, settings.stall)

    def tick() -> bool:
        if on_progress:
            on_progress(Progress(clock.seconds, search.best.cost, None))
        return False

    interrupted = _supervised([work], search.clock, clock, tick)
    best, history = search.best, tuple(search.history)
    effort = search.generations, search.workshop.evaluations, history
    return Solution(best, "feasible", None, interrupted, *effort)


def solve_site(
    site: Site,
    clock: Clock,
    threads: int,
    on_progress: OnProgress | None = None,
    start: Timetable | None = None,
    seed: int = 0,
) -> Solution:
    """The exact method. A site with a `max_duration` needs a `start` that meets it."""
    first = _begun(site, MemeticSettings(), seed, clock, start)
    proof, second = (
        Proof(first),
        LimitedSearch(site, first.settings, seed + 1, first.clock, first.best),
    )

    def improve() -> None:
        if not second.clock.stop.wait(HEAD_START):
            second.run()

    def tick() -> bool:
        cost = min(first.best.cost, second.best.cost)
        if on_progress:
            on_progress(Progress(clock.seconds, cost, min(proof.bound, cost)))
        return proof.has_given_up and proof.proves(cost)

    interrupted = _supervised([proof.run, improve][:threads], first.clock, clock, tick)
    best = second.best if second.best.beats(first.best) else first.best
    return Solution(
        best, "optimal" if proof.proves(best.cost) else "feasible", proof.bound, interrupted
    )


def load_compiled_code(site: Site) -> None:
    """Before the clock starts, so that compiling cannot use up the time limit."""
    load_code_for(site.unlimited)
    memetic.load_compiled_code()
    _load_annealing()


@cache
def _load_annealing() -> None:
    project = replace(generate(4, 2), resources={"workers": 1_000})
    LimitedSearch(Site.of(project), MemeticSettings(), 0, Clock(0.0))


def _begun(
    site: Site, settings: MemeticSettings, seed: int, clock: Clock, start: Timetable | None
) -> LimitedSearch:
    """A search with its first plan, and a clock of its own that leaves time to finish."""
    began = clock.seconds
    search = LimitedSearch(site, settings, seed, clock, start)
    reserve = min(_RESERVE * (clock.seconds - began), clock.left / 2)
    search.clock = Clock(clock.limit - reserve, clock.began)
    return search


def _supervised(
    jobs: list[Callable[[], None]], clock: Clock, whole: Clock, tick: Callable[[], bool]
) -> bool:
    """Run jobs until the first ends or `tick` is true, and say whether Ctrl-C came before.

    The jobs go by `clock`, and may use half of what `whole` has more to hand in their last plans.
    """
    background = Background(*jobs, threads=len(jobs))

    def is_over() -> bool:
        ended = background.work[0].done()
        return tick() or ended

    grace = GRACE + (whole.limit - clock.limit) / 2
    interrupted = background.watch(is_over, clock.stop, left=lambda: clock.left, grace=grace)
    for future in filter(Future.done, background.work):
        future.result()
    return interrupted
