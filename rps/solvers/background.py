"""Searches in threads of their own, while the caller's thread reports progress and takes Ctrl-C.

HiGHS fixes its number of threads for each thread that calls it, and the caller's is not ours. So
even a search that nobody watches runs apart.
"""

import math
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

_THREAD_NAME = "rps-search"
_TICK = 0.2
# Most projects are proved before a second thread is worth starting.
HEAD_START = 1.0
# The solvers look at their limits only now and then. Past this, one is left to end by itself.
GRACE = 0.5

Search = Callable[[], object]


class Background:
    """Searches that run side by side. `work` has a future for each, in the order started."""

    def __init__(self, *searches: Search, threads: int = 1) -> None:
        self._pool = ThreadPoolExecutor(threads, _THREAD_NAME)
        self.work: list[Future[object]] = []
        self._pending: set[Future[object]] = set()
        for search in searches:
            self.start(search)

    def start(self, search: Search) -> None:
        self.work.append(self._pool.submit(search))
        self._pending.add(self.work[-1])

    def watch(
        self,
        tick: Callable[[], bool],
        *stops: threading.Event,
        left: Callable[[], float] = lambda: math.inf,
        grace: float | None = None,
    ) -> bool:
        """Call `tick` now and then, and whenever a search ends, until it is true.

        Args:
            tick: Reports progress, and says whether the work is over.
            *stops: Set at the end, to tell the searches.
            left: The seconds that remain. The watch also ends when there are none.
            grace: The seconds for which the searches are then awaited. By default until they end.

        Returns:
            Whether Ctrl-C came first.
        """
        try:
            while True:
                self._pending = wait(self._pending, min(_TICK, left()), FIRST_COMPLETED).not_done
                if tick() or left() <= 0:
                    return False
        except KeyboardInterrupt:
            return True
        finally:
            for stop in stops:
                stop.set()
            self._pool.shutdown(wait=not wait(self.work, grace).not_done)


def watch_search(search: Search, report: Callable[[], None], stop: threading.Event) -> bool:
    """Run one search to its end, or until Ctrl-C sets `stop`, and say whether it did."""
    background = Background(search)
    (work,) = background.work

    def tick() -> bool:
        ended = work.done()
        report()
        return ended

    interrupted = background.watch(tick, stop)
    work.result()
    return interrupted


def run_apart(search: Search) -> None:
    with ThreadPoolExecutor(1, _THREAD_NAME) as pool:
        pool.submit(search).result()


def any_still_running() -> bool:
    """Whether a search has outlasted its grace, and would hold up the program's exit."""
    return any(thread.name.startswith(_THREAD_NAME) for thread in threading.enumerate())
