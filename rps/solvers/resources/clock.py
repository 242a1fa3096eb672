"""A time limit that several threads share."""

import threading
import time
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Clock:
    limit: float
    began: float = field(default_factory=time.monotonic)
    stop: threading.Event = field(default_factory=threading.Event)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def left(self) -> float:
        return 0.0 if self.stop.is_set() else max(0.0, self.limit - self.seconds)

    def is_over(self) -> bool:
        return not self.left

    def part(self, share: float) -> "Clock":
        """A clock for a share of the time that is left."""
        return replace(self, limit=self.seconds + share * self.left)
