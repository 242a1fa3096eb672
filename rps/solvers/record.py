"""The best cost that a search has seen, and its convergence curve."""

import math
import time

from rps.model.result import Improvement
from rps.model.tolerance import same_cost


class Record:
    def __init__(self) -> None:
        self._began = time.perf_counter()
        self.cost = self.duration = math.inf
        self.history: list[Improvement] = []

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def offer(self, cost: float, duration: float, generation: int, evaluations: int) -> bool:
        """Whether the plan is the best so far: the cheapest, and the shortest among equals."""
        if cost >= self.cost and duration >= self.duration:  # as in most generations
            return False
        tied = bool(self.history) and same_cost(cost, self.cost)
        if not (duration < self.duration if tied else cost < self.cost):
            return False
        self.cost, self.duration = cost, duration
        if not tied:
            self.history.append(Improvement(generation, evaluations, self.seconds, cost))
        return True
