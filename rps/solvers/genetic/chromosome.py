"""The four methods' chromosomes (thesis Fig. 4.4 and Table 5.2), as rows of integers."""

from functools import cached_property

import numpy as np

from rps.engine.bounds import bounds
from rps.engine.network import Network, whole_days
from rps.model.arrays import Floats, Ints

_FRACTIONAL_STEP = 0.01
_SWITCH = np.array([np.inf, 0.0])


class Chromosome:
    """A crew gene for each task. The GARA methods follow each with a continuity gene.

    GARA-I's is a switch. GARA-II's counts the idle days that the crew may keep, and the delay is
    the full delay less that number, so the gene keeps its meaning when other genes change.
    """

    def __init__(self, network: Network, method: str) -> None:
        self.network, self.method = network, method
        crews = np.diff(network.first_crew)
        self.sizes: Ints = crews
        """How many values each gene has."""
        if method in ("gara1", "gara2"):
            self.sizes = np.repeat(crews, 2)
            self.sizes[1::2] = 2
        self.is_amount = np.zeros(len(self.sizes), bool)
        """True for genes whose values are ordered, so that a near value gives a near plan."""
        if method == "gara2":
            self._step = 1.0 if whole_days(network) else _FRACTIONAL_STEP
            self.sizes[1::2] = np.ceil(self.most_idle / self._step) + 1
            self.is_amount[1::2] = True

    @cached_property
    def most_idle(self) -> Floats:
        """For each task, the most idle days that any plan can give it."""
        return np.maximum.reduceat(bounds(self.network).idle, self.network.first_crew[:-1])

    def decode(self, genes: Ints) -> tuple[Ints, Floats]:
        """The crews and the allowed idle days of each row."""
        if self.method in ("cpma", "gsa"):
            return genes.copy(), np.full(genes.shape, np.inf if self.method == "cpma" else 0.0)
        crews, continuity = genes[:, 0::2].copy(), genes[:, 1::2]
        if self.method == "gara1":
            return crews, _SWITCH[continuity]
        return crews, np.multiply(continuity, self._step)
