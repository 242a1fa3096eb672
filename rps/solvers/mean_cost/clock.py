"""The search's time, which leaves out compiling, and its reports of progress."""

import math
import time
from collections.abc import Callable

from numba.core.event import TimingListener

from rps.model.result import OnProgress, Progress

_SECONDS_BETWEEN_REPORTS = 0.1


class Clock:
    def __init__(self, on_progress: OnProgress | None) -> None:
        self._began, self._told, self._on_progress = time.monotonic(), -math.inf, on_progress
        self.cost: Callable[[], float] = lambda: math.inf
        self.deadline = math.inf
        self.compiling = TimingListener()  # type: ignore[no-untyped-call]

    @property
    def seconds(self) -> float:
        compiled: float = self.compiling.duration if self.compiling.done else 0.0
        return time.monotonic() - self._began - compiled

    def report(self, _: object = None) -> None:
        if self._on_progress and self.seconds > self._told + _SECONDS_BETWEEN_REPORTS:
            self._told = self.seconds
            self._on_progress(Progress(self._told, self.cost(), None))

    def tick(self) -> bool:
        """Report, and say whether there is time left."""
        self.report()
        return self.seconds < self.deadline
