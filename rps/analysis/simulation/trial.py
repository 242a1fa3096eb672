"""A schedule as the simulation's kernel reads it, and its run through samples."""

from collections.abc import Iterable, Iterator

import numpy as np

from rps.analysis.simulation.factors import draw_factors
from rps.analysis.simulation.kernel import Batch, empty_batch, run_batch
from rps.engine.expansion import full_network
from rps.engine.kernel import NOISE
from rps.engine.past import Past
from rps.model.arrays import Floats
from rps.model.risk import COST_PARTS
from rps.model.schedule import Schedule


class Trial:
    """Arrays are in the network's order.

    Attributes:
        net: The network of the schedule's own project, which has the plan's order of units, and
            its sequence as arcs.
        arrival: For each crew, its planned first start.
        delay: For each crew, the planned days between its first unit being ready and that start.
        past_idle_days: For each task, the idle days before the status date that a run leaves out.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.net = net = full_network(schedule.project)
        self.choice = np.array(schedule.crews, np.int64)[net.order] - 1
        self.arrival, self.delay = np.zeros((2, net.crew_count))
        for first, task in zip(net.first_crew.tolist(), net.order.tolist(), strict=False):
            for crew, route in enumerate(schedule.routes[task], first):
                self.arrival[crew] = schedule.start[task, route.units[0] - 1]
                self.delay[crew] = route.delay
        self.past_idle_days, self._past_idle_cost = np.zeros(len(net.order)), 0.0
        for i in np.flatnonzero(net.started.any(axis=1)).tolist():
            task = schedule.project.tasks[net.order[i]]
            past, option = Past(schedule.project, task), self.choice[i]
            self.past_idle_days[i] = past.idle_days(option)
            self._past_idle_cost += past.idle_cost(option)
            for crew, route in enumerate(past.routes(option), net.first_crew[i]):
                self.arrival[crew] = schedule.start[net.order[i], route[0]]

    def sampled(self, samples: int, seed: int) -> Iterator[Batch]:
        rng = np.random.default_rng(seed)
        return self.run(draw_factors(self.schedule.project, self.net.order, samples, rng))

    def run(self, factors: Iterable[Floats]) -> Iterator[Batch]:
        """Each batch is overwritten by the next."""
        batch = None
        for factor in factors:
            if batch is None or batch.start.shape != factor.shape:
                batch = empty_batch(self.net, factor.shape[2])
            run_batch(self.net, self.choice, self.arrival, factor, batch)
            yield batch

    def days_late(self, batch: Batch) -> Floats:
        """Milestone x sample."""
        return _beyond(batch.finish[*self.net.milestones.T], self.net.milestone_due[:, None])

    def costs(self, batch: Batch) -> Floats:
        """A row for each of `COST_PARTS`, and a column a sample."""
        net, schedule = self.net, self.schedule
        rate = net.idle_rate[net.first_option[:-1] + self.choice]
        paid_work = schedule.project.objective == "total"
        costs = np.empty((len(COST_PARTS), len(batch.duration)))
        costs[0] = _beyond(batch.duration, net.due) * net.tardiness
        costs[0] += net.milestone_rate @ self.days_late(batch)
        costs[1] = np.repeat(rate, np.diff(net.first_crew)) @ batch.idle + self._past_idle_cost
        costs[2] = schedule.work_cost + (rate @ batch.overrun if paid_work else 0.0)
        costs[3] = batch.duration * net.overhead
        costs[4] = schedule.fixed_cost
        return costs


def _beyond(finish: Floats, due: Floats | float) -> Floats:
    return np.where(finish > due + NOISE, finish - due, 0.0)
