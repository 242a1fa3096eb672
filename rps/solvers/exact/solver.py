"""Running the exact searches under a time limit, so that there is always a plan to return."""

import math
import time
import warnings
from concurrent.futures import Future
from functools import cache
from typing import NamedTuple

import numpy as np

from rps.analysis.generator import generate
from rps.engine.expansion import search_network
from rps.engine.network import Network
from rps.engine.scheduling import fastest_crews, schedule_solution
from rps.model.errors import RpsWarning
from rps.model.project import Project
from rps.model.result import OnProgress, Progress, Result, Status
from rps.solvers.background import GRACE, HEAD_START, Background, run_apart
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.programme import SolverError
from rps.solvers.exact.search import ExactSearch
from rps.solvers.exact.warm_start import is_worth_a_search
from rps.solvers.memetic import solver as memetic

# With one thread, the proof gives way to improving the plan after this share of the time.
_PROOF_SHARE = 0.85


class Solution(NamedTuple):
    best: Candidate
    status: Status
    bound: float
    interrupted: bool


def solve_exact(
    project: Project, time_limit: float, threads: int, on_progress: OnProgress | None = None
) -> tuple[Result, bool]:
    """The best plan found, and whether Ctrl-C cut the search short."""
    network = search_network(project)
    load_code_for(network)
    began = time.perf_counter()
    found = solve_network(network, time_limit, threads, on_progress)
    seconds = time.perf_counter() - began
    schedule = schedule_solution(project, *found.best[:3])
    bound = schedule.cost if found.status == "optimal" else min(found.bound, schedule.cost)
    return Result(schedule, "exact", found.status, bound, seconds=seconds), found.interrupted


def solve_network(
    net: Network,
    time_limit: float,
    threads: int,
    on_progress: OnProgress | None = None,
    *,
    start: Candidate | None = None,
    max_duration: float = math.inf,
) -> Solution:
    """Minimise the network's cost. A `max_duration` needs a `start` that meets it.

    The proof takes nothing from the second thread, so a proved plan never depends on timing.
    """
    load_code_for(net)
    began = time.monotonic()
    deadline = began + time_limit
    crews = fastest_crews(net)
    early, continuous = (Candidate.of(net, crews, x) for x in (np.inf, 0.0))
    proof_ends = deadline if threads > 1 else began + _PROOF_SHARE * time_limit
    prover = ExactSearch(net, start or early, max_duration, proof_ends)
    prover.offer(continuous)
    improver = ExactSearch(net, prover.best, max_duration, deadline)

    background = Background(prover.prove, threads=min(threads, 2))
    work = background.work

    def tick() -> bool:
        ended = [future.done() for future in work]
        seconds, cost = time.monotonic() - began, min(prover.best.cost, improver.best.cost)
        if on_progress:
            on_progress(Progress(seconds, cost, min(prover.bound, cost)))
        if (ended[0] and prover.proves(cost)) or ended == [True, True]:
            return True
        if len(work) == 1 and (ended[0] or seconds > HEAD_START) and seconds < time_limit:
            background.start(lambda: improver.improve(prover))
        return False

    interrupted = background.watch(
        tick, prover.stop, improver.stop, left=lambda: deadline - time.monotonic(), grace=GRACE
    )
    _report_failures(work)
    prover.offer(improver.best)
    status: Status = "optimal" if prover.proves(prover.best.cost) else "feasible"
    return Solution(prover.best, status, prover.bound, interrupted)


def load_code_for(net: Network) -> None:
    _load_compiled_code(loops=bool(net.is_loop.any()))
    if is_worth_a_search(net):
        memetic.load_compiled_code()


@cache
def _load_compiled_code(*, loops: bool) -> None:
    """Before the clock starts, so that compiling cannot use up the time limit."""
    net = search_network(generate(4, 2, site=loops))._replace(overhead=1.0)
    search = ExactSearch(net, Candidate.of(net, fastest_crews(net), 0.0), math.inf, math.inf)
    run_apart(search.prove)


def _report_failures(work: list[Future[object]]) -> None:
    for future in filter(Future.done, work):
        try:
            future.result()
        except SolverError as error:
            message = f"HiGHS failed with '{error}'; the best plan so far is kept"
            warnings.warn(message, RpsWarning, stacklevel=1)
