"""One forward pass of a plan, before it becomes a schedule."""

import math
from typing import NamedTuple

import numpy as np

from rps.engine import kernel
from rps.engine.network import Network
from rps.model.arrays import Floats, Ints
from rps.model.project import Project
from rps.model.schedule import Plan
from rps.model.task import Continuity, Delays


class Timing(NamedTuple):
    """One forward pass, in the network's order."""

    start: Floats  # task x column
    finish: Floats
    delay: Floats  # crew
    idle: Floats
    cost: float
    duration: float
    tardiness_cost: float
    idle_cost: float
    work_cost: float
    overhead_cost: float
    fixed_cost: float


def forward_pass(
    network: Network,
    choice: Ints,
    allowed_idle: Floats | float,
    delay: Floats | float = 0.0,
    hold: Floats | float = 0.0,
) -> Timing:
    """`choice` has an option for each task, and the rest a value for each crew or one for all."""
    given = np.empty((3, network.crew_count))
    given[0], given[1], given[2] = allowed_idle, delay, hold
    figures, by_activity, by_crew = kernel.run(network, choice[None], given[:1], given[1:])
    return Timing(by_activity[0], by_activity[1], by_crew[0], by_crew[2], *figures[:, 0].tolist())


class Timed(NamedTuple):
    """A plan's times. The project has its order of units and its sequence."""

    project: Project
    network: Network
    choice: Ints
    timing: Timing


def crew_timing(network: Network, plan: Plan) -> tuple[Ints, Floats, Floats]:
    """A plan's options, and each crew's allowed idle days and delay, in the network's order."""
    delays: list[Continuity] = []
    for i, crews in zip(network.order.tolist(), np.diff(network.first_crew).tolist(), strict=True):
        given = plan.delays[i]
        each = [*given, *["none"] * crews] if isinstance(given, tuple | list) else [given] * crews
        delays += each[:crews]  # type: ignore[arg-type]
    choice = np.array(plan.crews, np.int64)[network.order] - 1
    allowed_idle = np.array([0.0 if delay == "full" else math.inf for delay in delays])
    days = np.array([0.0 if isinstance(delay, str) else delay for delay in delays], float)
    return choice, allowed_idle, days


def plan_of(network: Network, choice: Ints, allowed_idle: Floats) -> Plan:
    """A solver's options and timing as a plan, in which a crew that may not wait is "full"."""
    days, looped = forward_pass(network, choice, allowed_idle).delay.tolist(), network.in_loop
    delays: list[Delays] = []
    for i in np.argsort(network.order).tolist():
        working = len(network.routes(i, network.first_option[i] + choice[i]))
        each: list[Continuity] = [
            days[crew] if allowed_idle[crew] or looped[i] else "full"
            for crew in range(network.first_crew[i], network.first_crew[i] + max(working, 1))
        ]
        delays.append(tuple(each) if working > 1 else each[0])
    return Plan(tuple((choice[np.argsort(network.order)] + 1).tolist()), tuple(delays))
