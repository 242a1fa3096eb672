"""The recurrence for a batch of samples, compiled.

A crew arrives on a given day and is paid from then, and every activity starts as soon as its links
and its crew allow. The sample is the last index of every array, so that the innermost loops run
on vector instructions.

An activity's *driver* is what it last waited for: another activity, its crew's arrival, or its
earliest day. These are numbered in that order: task by task, crew by crew, and then one for all.
"""

from typing import NamedTuple

import numpy as np

from rps.engine.compiling import compiled, inner
from rps.engine.kernel import NOISE
from rps.engine.network import NO_ARC, SKIPPED, Network
from rps.model.arrays import Floats, Ints, Mask


class Batch(NamedTuple):
    """What `run_batch` fills in."""

    start: Floats  # task x column x sample
    finish: Floats
    driver: Ints
    overrun: Floats  # task x sample -> the days worked beyond those planned
    idle: Floats  # crew x sample
    free: Floats  # crew x sample -> the day from which it can take its next unit
    latest: Ints  # crew -> its last activity so far, or its arrival
    duration: Floats  # sample
    last: Ints  # sample -> the activity that ends the project


def empty_batch(net: Network, samples: int) -> Batch:
    by_activity, by_crew = (*net.breaks.shape, samples), (net.crew_count, samples)
    return Batch(
        start=np.empty(by_activity),
        finish=np.empty(by_activity),
        driver=np.empty(by_activity, np.int64),
        overrun=np.empty((len(net.order), samples)),
        idle=np.empty(by_crew),
        free=np.empty(by_crew),
        latest=np.empty(net.crew_count, np.int64),
        duration=np.empty(samples),
        last=np.empty(samples, np.int64),
    )


@compiled
def run_batch(net: Network, choice: Ints, arrival: Floats, factor: Floats, batch: Batch) -> None:
    """`arrival` has each crew's planned first start. The network has a column for every unit."""
    _forward(net, choice, arrival, factor, batch)


@compiled
def mark_drivers(batch: Batch, on_chain: Mask) -> None:
    """Mark, by task and sample, the tasks on the chain of drivers that ends the project."""
    tasks, columns, samples = batch.driver.shape
    for s in range(samples):
        activity = batch.last[s]
        while activity < tasks * columns:
            on_chain[activity // columns, s] = True
            activity = batch.driver[activity // columns, activity % columns, s]


@compiled
def cost_and_slopes(
    net: Network, choice: Ints, arrival: Floats, factors: Floats, batch: Batch, slope: Floats
) -> float:
    """The cost of lateness, idle crews and overhead, summed over a stack of batches.

    `slope` gains, for each crew, the cost of a day's later arrival.
    """
    price = np.empty((net.breaks.size + len(arrival) + 1, len(batch.duration)))
    total = 0.0
    for n in range(len(factors)):
        run_batch(net, choice, arrival, factors[n], batch)
        total += _price(net, choice, batch, price, slope)
    return total


@inner
def _forward(net: Network, choice: Ints, arrival: Floats, factor: Floats, batch: Batch) -> None:
    tasks, columns, samples = factor.shape
    activities, duration, last = tasks * columns, batch.duration, batch.last
    for crew in range(len(arrival)):
        batch.latest[crew] = activities + crew
        for s in range(samples):
            batch.idle[crew, s] = 0.0
    for s in range(samples):
        duration[s], last[s] = 0.0, 0
        for i in range(tasks):
            batch.overrun[i, s] = 0.0

    for step in range(activities):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        option, activity = net.first_option[i] + choice[i], i * columns + j
        days, pause, luck = net.days[option, j], net.breaks[i, j], factor[i, j]
        start, finish, driver = batch.start[i, j], batch.finish[i, j], batch.driver[i, j]
        earliest = net.not_before[i, j] + pause
        for s in range(samples):
            start[s], driver[s] = earliest, activities + len(arrival)

        arc = net.arc_into[i, j]
        while arc != NO_ARC:
            link, unit = net.arcs[arc, 0], net.arcs[arc, 1]
            p = net.predecessor[link]
            event = (batch.finish if net.from_finish[link] else batch.start)[p, unit]
            lag, ahead = net.lag[link] + pause, days if net.to_finish[link] else 0.0
            for s in range(samples):
                day = event[s] + lag - ahead * luck[s]
                driver[s] = _either(day >= start[s], p * columns + unit, driver[s])
                start[s] = max(start[s], day)
            arc = net.arcs[arc, 3]

        if net.crew_of[option, j] != SKIPPED:
            crew = net.first_crew[i] + net.crew_of[option, j]
            free, idle, before = batch.free[crew], batch.idle[crew], batch.latest[crew]
            if before >= activities:
                for s in range(samples):
                    free[s] = arrival[crew] - pause
            for s in range(samples):
                wait = start[s] - free[s] - pause
                idle[s] += _either(wait > NOISE, wait, 0.0)
                driver[s] = _either(wait < -NOISE, before, driver[s])
                start[s] = max(start[s], free[s] + pause)
            transfer, overrun = net.transfer[i], batch.overrun[i]
            for s in range(samples):
                free[s] = start[s] + days * luck[s] + transfer
                overrun[s] += days * (luck[s] - 1)
            batch.latest[crew] = activity

        for s in range(samples):
            finish[s] = day = start[s] + days * luck[s]
            last[s] = _either(day > duration[s], activity, last[s])
            duration[s] = max(duration[s], day)


@inner
def _either(condition: bool, this: float, that: float) -> float:
    """Both values are read first, so that the choice needs no branch."""
    return this if condition else that


@inner
def _price(net: Network, choice: Ints, batch: Batch, price: Floats, slope: Floats) -> float:
    """Charge each finish that costs money, and pass the price of its day back to its drivers."""
    tasks, columns, samples = batch.driver.shape
    total = 0.0
    for node in range(len(price)):
        for s in range(samples):
            price[node, s] = 0.0
    for s in range(samples):
        late = max(batch.duration[s] - net.due, 0.0)
        total += late * net.tardiness + batch.duration[s] * net.overhead
        price[batch.last[s], s] += net.overhead + (late > NOISE) * net.tardiness
    for m in range(len(net.milestone_due)):
        i, j = net.milestones[m, 0], net.milestones[m, 1]
        for s in range(samples):
            late = max(batch.finish[i, j, s] - net.milestone_due[m], 0.0)
            total += late * net.milestone_rate[m]
            price[i * columns + j, s] += (late > NOISE) * net.milestone_rate[m]
    for i in range(tasks):
        rate = net.idle_rate[net.first_option[i] + choice[i]]
        for crew in range(net.first_crew[i], net.first_crew[i + 1]):
            # A crew is paid from its arrival to its last finish.
            for s in range(samples):
                total += batch.idle[crew, s] * rate
                price[batch.latest[crew], s] += rate
                price[tasks * columns + crew, s] -= rate

    for step in range(tasks * columns - 1, -1, -1):
        i, j = net.sequence[step, 0], net.sequence[step, 1]
        driver, own = batch.driver[i, j], price[i * columns + j]
        for s in range(samples):
            price[np.uintp(driver[s]), s] += own[s]
    for crew in range(len(slope)):
        for s in range(samples):
            slope[crew] += price[tasks * columns + crew, s]
    return total
