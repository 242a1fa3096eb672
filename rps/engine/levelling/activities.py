"""A network under one choice of options, as plain activities and arcs between their starts."""

from functools import cached_property

import numpy as np

from rps.engine.levelling.resources import Resources
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints


class Activities:
    """Activities are numbered task by task. An arc's head starts `gap` days after its tail."""

    def __init__(self, net: Network, resources: Resources, choice: Ints) -> None:
        self.net, self.resources, self.choice = net, resources, choice
        self.options = net.first_option[:-1] + choice
        self.columns = columns = net.breaks.shape[1]
        self.days: Floats = net.days[self.options].ravel()
        self.release: Floats = (net.not_before + net.breaks).ravel()
        self.routes: list[Ints] = [
            i * columns + route.astype(np.int64)
            for i, option in enumerate(self.options)
            for route in net.routes(i, option)
        ]
        self.first = np.array([route[0] for route in self.routes], np.int64)
        self.last = np.array([route[-1] for route in self.routes], np.int64)

        link = net.arcs[:, 0]
        before, after = (
            np.concatenate([link[:0], *(route[part] for route in self.routes)])
            for part in (slice(-1), slice(1, None))
        )
        self.tail = np.append(net.predecessor[link] * columns + net.arcs[:, 1], before)
        self.head = np.append(net.successor[link] * columns + net.arcs[:, 2], after)
        self.from_finish = np.append(net.from_finish[link], np.ones(len(after), bool))
        to_finish = np.append(net.to_finish[link], np.zeros(len(after), bool))
        lag = np.append(net.lag[link], net.transfer[after // columns])
        lag += net.breaks.ravel()[self.head] - self.days[self.head] * to_finish
        self.gap: Floats = lag + self.days[self.tail] * self.from_finish
        self.is_firm = ~to_finish & (lag >= 0)
        """Whether the head starts after the tail's event, however long either takes."""
        moves = np.cumsum([0, *(len(route) - 1 for route in self.routes)])
        self._route_gaps = np.split(self.gap[len(link) :], moves[1:-1])
        self.busy: Floats = np.array([gaps.sum() for gaps in self._route_gaps[: len(self.routes)]])
        """For each crew, the days from its first start to its last, if it never waits."""

    def __len__(self) -> int:
        return len(self.days)

    @cached_property
    def demand(self) -> Floats:
        """Activity x resource."""
        return self.resources.by_activity(self.options, self.columns)

    @property
    def in_link_order(self) -> Ints:
        """Each activity after all that it waits for."""
        return np.asarray(self.net.sequence @ (self.columns, 1), np.int64)

    def offsets(self, crew: int) -> Floats:
        """The days from a crew's first start to each of its starts, if it never waits."""
        return np.append(0.0, self._route_gaps[crew].cumsum())

    @cached_property
    def arcs_into(self) -> list[list[int]]:
        return self._by_activity(self.head)

    @cached_property
    def arcs_from(self) -> list[list[int]]:
        return self._by_activity(self.tail)

    def keep_limits(self, start: Floats) -> bool:
        start, finish = (times.reshape(-1, self.columns) for times in (start, start + self.days))
        return self.resources.are_kept(self.options, start, finish)

    def _by_activity(self, ends: Ints) -> list[list[int]]:
        arcs: list[list[int]] = [[] for _ in range(len(self))]
        for arc, activity in enumerate(ends.tolist()):
            arcs[activity].append(arc)
        return arcs
