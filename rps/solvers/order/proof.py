"""The exact method under a free order: the listed order, the search, and a proof if it can."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from rps.engine.expansion import full_network
from rps.engine.scheduling import in_order
from rps.model.arrays import Ints
from rps.model.project import Project
from rps.model.result import Progress
from rps.solvers.exact.candidate import Candidate
from rps.solvers.exact.solver import Solution, solve_network
from rps.solvers.order.reordering import reorder
from rps.solvers.order.search import OrderSearch
from rps.solvers.order.sieve import all_orders, count_orders, may_cost_less

MOST_ORDERS = 4_000_000
# Shares of the time limit. The enumeration is judged by its pace once its trial is over.
_LISTED, _TRIAL, _ENUMERATION = 0.25, 0.05, 0.8
_ROUNDS_BEFORE_PROOF = 3


def can_enumerate(kinds: Ints) -> bool:
    # Counting would take long for thousands of units.
    others = len(kinds) - np.bincount(kinds).max()
    return bool(others < 20 and count_orders(kinds) <= MOST_ORDERS)


class OrderProof:
    """`cost` is the best so far, which may be of an order that is still being solved."""

    def __init__(self, project: Project, search: OrderSearch, threads: int) -> None:
        self._project, self._search, self._threads = project, search, threads
        self._ends, self._limit = search.deadline, search.deadline - search.began
        self._solved: set[bytes] = set()
        self._seen = np.inf

    @property
    def cost(self) -> float:
        return min(self._seen, self._search.best.plan.cost)

    def run(self) -> None:
        search = self._search
        if search.only_line:
            search.run(np.inf)
            return
        began = time.monotonic()
        listed = self._settle(search.listed, _LISTED * self._limit)
        # What is kept back for the exact crews and timing of the order found.
        last = min(0.1 + 2 * (time.monotonic() - began), 0.15 * self._limit)
        with ThreadPoolExecutor(1, "rps-order") as pool:
            going_on = None
            if listed and listed.status != "optimal" and self._threads > 1:
                # So that freeing the order costs the listed one no time.
                going_on = pool.submit(self._solve, search.listed, np.inf, 1, listed.best)
            try:
                self._search_and_prove(last, 1 if going_on else self._threads)
            finally:
                search.stop.set()
            if going_on:
                search.offer(search.listed, going_on.result().best)

    def _search_and_prove(self, last: float, threads: int) -> None:
        search, self._threads = self._search, threads
        search.deadline = self._ends - last
        if can_enumerate(search.kinds):
            search.run(_ROUNDS_BEFORE_PROOF)
            self._settle(search.best.order, last)
            if not search.proved and self._enumerate():
                search.bound = search.best.plan.cost
        search.run(np.inf)
        self._settle(search.best.order, np.inf)

    def _enumerate(self) -> bool:
        """Whether every order has been ruled out or solved."""
        search, began = self._search, time.monotonic()
        count, allowed = count_orders(search.kinds), _ENUMERATION * (search.deadline - began)
        for done, order in enumerate(all_orders(search.kinds), 1):
            spent = time.monotonic() - began
            slow = spent > _TRIAL * self._limit and spent * count / done > 1.5 * allowed
            if slow or spent > allowed or search.should_stop():
                return False
            cost = search.best.plan.cost * (1 - 1e-12) - 1e-6
            if reorder(search.net, search.pattern, order) and may_cost_less(search.net, cost):
                self._settle(order, allowed - spent)
                if order.tobytes() not in self._solved:
                    return False
        return True

    def _settle(self, order: Ints, seconds: float) -> Solution | None:
        """Find an order's best crews and timing, unless they are known."""
        search = self._search
        if order.tobytes() in self._solved or search.stop.is_set():
            return None
        start = search.best.plan if np.array_equal(order, search.best.order) else None
        found = self._solve(order, seconds, self._threads, start)
        search.offer(order, found.best)
        if found.status == "optimal":
            self._solved.add(order.tobytes())
        return found

    def _solve(
        self, order: Ints, seconds: float, threads: int, start: Candidate | None
    ) -> Solution:
        def watch(now: Progress) -> None:
            self._seen = min(self._seen, now.cost)
            if self._search.stop.is_set():
                raise KeyboardInterrupt  # The exact method then gives its best plan so far.

        net = full_network(in_order(self._project, tuple((order + 1).tolist())))
        seconds = max(0.0, min(seconds, self._ends - time.monotonic()))
        return solve_network(net, seconds, threads, watch, start=start)
