"""Plans from the memetic search, for the exact method to start from."""

import math
from collections.abc import Callable

import numpy as np

from rps.engine.network import Network
from rps.model.arrays import Ints
from rps.solvers.exact.candidate import Candidate
from rps.solvers.memetic.search import MemeticSearch
from rps.solvers.memetic.settings import MemeticSettings
from rps.solvers.memetic.workshop import Individual

# Smaller projects are proved before a search could help.
_LEAST_TASKS = 40


def is_worth_a_search(net: Network) -> bool:
    return len(net.order) >= _LEAST_TASKS and bool(net.idle_rate.any())


def brief_settings(net: Network) -> MemeticSettings:
    """About a second or two of search, counted in work so that it is the same every time."""
    work = net.breaks.size + 20 * len(net.order)
    # With identical units the proof follows so soon that a longer search would only delay it.
    most = 1 + len(net.order) // 125 if net.repeat[0] > 1 else 6
    return MemeticSettings(population=1, generations=min(max(50_000 // work, 1), most))


class WarmStart:
    """Each better plan of the search goes to `offer`."""

    def __init__(
        self,
        net: Network,
        max_duration: float,
        settings: MemeticSettings,
        should_stop: Callable[[], bool],
        offer: Callable[[Candidate], None],
    ) -> None:
        self._net, self._offer = net, offer
        if math.isfinite(max_duration):  # The search knows no limits, only prices.
            day = net.idle_rate.sum() + net.work_cost.sum() + net.fixed_cost.sum()
            net = net._replace(due=float(max_duration), tardiness=float(day))
        self._search = MemeticSearch(net, settings, 0, should_stop)
        self._search.on_plan = self._hand_over

    def run(self) -> None:
        self._search.run()

    def take_up(self, choice: Ints) -> None:
        """Time these options, and splice them into the best plan."""
        search, workshop = self._search, self._search.workshop
        timed = workshop.timed(workshop.priced(choice, np.zeros(self._net.crew_count)))
        search.note(workshop.timed(workshop.spliced(search.best, timed)))

    def _hand_over(self, plan: Individual) -> None:
        self._offer(Candidate.of(self._net, plan.choice, *self._search.workshop.timing_of(plan)))
