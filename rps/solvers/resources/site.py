"""What every part of the search works on: a network with its limits, and timetables for it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rps.engine.expansion import full_network, search_network
from rps.engine.kernel import NOISE
from rps.engine.levelling.activities import Activities
from rps.engine.levelling.resources import Resources, resources_of
from rps.engine.levelling.sequenced import Sequenced, sequenced
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints, Mask
from rps.model.project import Project
from rps.model.sequence import without_sequence
from rps.model.tolerance import TOLERANCE, same_cost


class Timetable(NamedTuple):
    """Options and starts that keep the links and the limits."""

    choice: Ints  # task -> option, from 0
    start: Floats  # activity
    cost: float
    duration: float
    sequenced: Sequenced | None = None
    """Once it is known that a plan can say these starts."""

    def beats(self, other: "Timetable") -> bool:
        """Whether it is cheaper, or as cheap and shorter."""
        if same_cost(self.cost, other.cost):
            return self.duration < other.duration - 10 * TOLERANCE
        return self.cost < other.cost


@dataclass(frozen=True, eq=False)
class Site:
    net: Network
    resources: Resources
    unlimited: Network
    """The smallest network that prices plans as if there were no limits."""
    max_duration: float = math.inf

    @classmethod
    def of(cls, project: Project) -> "Site":
        net = full_network(without_sequence(project))
        return cls(net, resources_of(project, net), search_network(project))

    def repriced(self, change: Callable[[Network], Network]) -> "Site":
        return replace(self, net=change(self.net), unlimited=change(self.unlimited))

    def stand_ins(self) -> Iterator[Network]:
        """The project without its limits, and then with a rent on its scarcest resource.

        If that resource sets the duration, each day of its work costs a day of the project.
        """
        yield (net := self.unlimited)
        rent = self.resources.load_on_scarcest(self.net) * (net.tardiness + net.overhead)
        if rent.any() and len(rent) > len(net.order):
            yield net._replace(fixed_cost=net.fixed_cost + rent)

    @property
    def size(self) -> int:
        return self.net.breaks.size

    @cached_property
    def to_do(self) -> Mask:
        """For each activity, whether it has work that has not started."""
        return (self.net.worked & ~self.net.started).ravel()

    def activities(self, choice: Ints) -> Activities:
        return Activities(self.net, self.resources, choice)

    def priced(self, activities: Activities, start: Floats) -> Timetable:
        net, options, finish = self.net, activities.options, start + activities.days
        idle = start[activities.last] - start[activities.first] - activities.busy
        rates = net.idle_rate[options[activities.first // activities.columns]]
        late = finish[net.milestones @ (activities.columns, 1)] - net.milestone_due
        duration = float(finish.max())
        cost = (net.work_cost + net.fixed_cost)[options].sum() + self.price_of(duration)
        cost += (idle * (idle > NOISE)) @ rates + (late * (late > NOISE)) @ net.milestone_rate
        return Timetable(activities.choice, start, float(cost), duration)

    def planned(self, timetable: Timetable) -> Timetable | None:
        """The timetable as a plan gives it, which costs no more. None if no plan can."""
        if timetable.sequenced:
            return timetable
        found = sequenced(self.activities(timetable.choice), timetable.start)
        return found and self.priced(found.activities, found.start)._replace(sequenced=found)

    def price_of(self, duration: float) -> float:
        late = duration - self.net.due
        return duration * self.net.overhead + (late * self.net.tardiness if late > NOISE else 0.0)

    @cached_property
    def least_for_crews(self) -> float:
        prices = np.where(self.resources.fits, self.net.work_cost + self.net.fixed_cost, np.inf)
        return float(np.minimum.reduceat(prices, self.net.first_option[:-1]).sum())

    @cached_property
    def trifle(self) -> float:
        """A price for a day that only decides between plans of one cost."""
        net = self.net
        day = net.idle_rate.max() + net.tardiness + net.overhead + net.milestone_rate.sum()
        return 1e-7 * float(day) or 1.0

    def horizon(self, cost: float) -> float:
        """A duration within which lies a best plan, if there is one of at most this cost.

        After the last earliest day, a stretch without work, lag, break or transfer can be cut out
        of any schedule at no cost.
        """
        net, pause = self.net, self.net.transfer.copy()
        np.maximum.at(pause, net.successor, net.lag)
        longest = np.maximum.reduceat(net.days, net.first_option[:-1])
        ends = [self.max_duration, net.not_before.max() + (longest + net.breaks).sum()]
        ends[1] += pause.sum() * len(net.repeat)
        spare = max(cost - self.least_for_crews, 0.0) + 1e-9 * cost
        if net.overhead:
            ends.append(spare / net.overhead)
        if net.tardiness:
            ends.append(max(net.due, 0.0) + spare / net.tardiness)
        return float(min(ends)) + TOLERANCE
