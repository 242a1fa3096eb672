"""A tiny price on the duration, with which one solve finds the shortest of the cheapest plans.

With whole days and whole prices, the best timing of any options lies on whole days, so its cost is
a multiple of the prices' greatest common divisor, the grain. A price that adds at most half a grain
to any plan worth having can therefore decide only between plans of one cost.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from rps.engine.network import Network, whole_days
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.formulation import Formulation
from rps.solvers.exact.programme import Programme

# In a programme's scale. A lower price would be lost in the solver's tolerances.
_LEAST_PRICE = 5e-5
_DEAREST = 1e9


@dataclass
class TieBreak:
    """The default breaks no tie, and leaves programmes and bounds as they are."""

    grain: float = 0.0
    day: float = 0.0
    bound: float = -math.inf
    """Of the cost with the price of the duration in it."""

    @classmethod
    def of(cls, net: Network, cost: float, scale: float) -> "TieBreak":
        """For plans of at most this cost."""
        rates = net.idle_rate, net.milestone_rate, [net.tardiness, net.overhead]
        prices = np.concatenate([*rates, net.work_cost + net.fixed_cost])
        if not whole_days(net) or (prices % 1).any() or max(cost, prices.max()) * scale > _DEAREST:
            return cls()
        charges = (max(net.due, 0.0), net.tardiness), (0.0, net.overhead)
        longest = min((free + cost / rate for free, rate in charges if rate), default=math.inf)
        grain = float(math.gcd(*map(int, prices)))
        day = grain / 2 / (longest + 1)
        return cls(grain, day) if day * scale >= _LEAST_PRICE else cls()

    def programme(self, formulation: Formulation) -> Programme:
        cost = formulation.programme.cost.copy()
        cost[formulation.duration] += self.day
        return replace(formulation.programme, cost=cost)

    def cost_bound(self, bound: float) -> float:
        """Take note of a bound of the programme, and give what it says of the cost alone."""
        if not self.day:
            return bound
        self.bound = max(self.bound, bound)
        return self.grain * math.ceil(bound / self.grain - 0.75)

    def is_shortest(self, plan: Candidate) -> bool:
        """Whether no plan of the same cost is a day shorter."""
        return plan.cost + self.day * (plan.duration - 0.5) <= self.bound
