"""Running the memetic search under a time limit, with progress, and until Ctrl-C."""

import threading
import time
from functools import cache

from rps.analysis.generator import generate
from rps.engine.expansion import search_network
from rps.engine.scheduling import schedule_solution
from rps.model.project import Project
from rps.model.result import OnProgress, Progress, Result
from rps.solvers.background import run_apart, watch_search
from rps.solvers.memetic.search import MemeticSearch
from rps.solvers.memetic.settings import MemeticSettings


def run_memetic(
    project: Project, settings: MemeticSettings, seed: int, on_progress: OnProgress | None = None
) -> tuple[Result, bool]:
    """The best plan found, and whether Ctrl-C cut the search short."""
    load_compiled_code()
    stop, deadline = threading.Event(), time.perf_counter() + settings.time_limit

    def should_stop() -> bool:
        return stop.is_set() or time.perf_counter() >= deadline

    search = MemeticSearch(search_network(project), settings, seed, should_stop)

    def report() -> None:
        if on_progress:
            on_progress(Progress(time.perf_counter() - search.began, search.best.cost, None))

    interrupted = watch_search(search.run, report, stop)
    seconds = time.perf_counter() - search.began
    schedule = schedule_solution(
        project, search.best.choice, *search.workshop.timing_of(search.best)
    )
    history = (*search.history[:-1], search.history[-1]._replace(cost=schedule.cost))
    effort = search.generations, search.workshop.evaluations
    return Result(
        schedule, "memetic", "feasible", None, seed, seconds, *effort, history
    ), interrupted


@cache
def load_compiled_code() -> None:
    """Before the clock starts, so that compiling cannot use up the time limit."""
    network = search_network(generate(4, 2))._replace(overhead=1.0)
    search = MemeticSearch(network, MemeticSettings(generations=1, sweeps=1), 0, lambda: False)
    run_apart(search.run)
