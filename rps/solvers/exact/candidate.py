"""A plan as the exact method keeps it, priced by the engine."""

from typing import NamedTuple

import numpy as np

from rps.engine.kernel import NOISE
from rps.engine.network import Network
from rps.engine.scheduling import Timing, forward_pass
from rps.model.arrays import Floats, Ints
from rps.solvers.exact.formulation import Reading


class Candidate(NamedTuple):
    choice: Ints  # task
    allowed_idle: Floats  # crew
    hold: Floats  # crew
    cost: float
    duration: float

    @classmethod
    def of(
        cls, net: Network, choice: Ints, allowed_idle: Floats | float, hold: Floats | float = 0.0
    ) -> "Candidate":
        timing = forward_pass(net, choice, allowed_idle, hold=hold)
        zeros = np.zeros(net.crew_count)
        return cls(choice, zeros + allowed_idle, zeros + hold, timing.cost, timing.duration)

    @classmethod
    def earliest(cls, net: Network, reading: Reading) -> "Candidate":
        """The earliest schedule in which no crew waits longer than in a programme's solution.

        Holding one crew of a loop can make another wait, so the holds are raised in rounds, as in
        a search for longest paths. They stop at the solution's own starts.
        """
        choice, idle, first_start = reading
        if not net.is_loop.any():
            return cls.of(net, choice, idle)
        looped = np.repeat(net.in_loop, np.diff(net.first_crew))
        allowed_idle, hold = np.where(looped, np.inf, idle), np.zeros(net.crew_count)
        heads = np.zeros((2, net.crew_count), np.int64)
        for i in np.flatnonzero(net.in_loop).tolist():
            routes = net.routes(i, net.first_option[i] + choice[i])
            for crew, route in enumerate(routes, net.first_crew[i]):
                heads[:, crew] = i, route[0]
        for _ in range(looped.sum()):
            timing = forward_pass(net, choice, allowed_idle, hold=hold)
            start, excess = timing.start[heads[0], heads[1]], (timing.idle - idle) * looped
            wanted = np.minimum(start + excess, first_start)
            if not (raised := wanted > start + NOISE).any():
                break
            hold[raised] = wanted[raised]
        return cls.of(net, choice, allowed_idle, hold)

    def timing(self, net: Network) -> Timing:
        return forward_pass(net, self.choice, self.allowed_idle, hold=self.hold)

    def repriced(self, net: Network) -> "Candidate":
        return Candidate.of(net, self.choice, self.allowed_idle, self.hold)
