"""Whole numbers for the constraint solver, rounded so that its bounds hold for the real ones.

Round every start of a real schedule down to a tick. With days, lags and demands rounded down too,
all links and limits still hold. With due days and the busy spans of crews rounded up, nothing
costs more. So the least cost on the grid is a bound. Where the data lie on the grid, so does some
best schedule, and the bound is the optimum.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rps.model.arrays import Floats, Ints
from rps.solvers.resources.site import Site

# Sums of products must stay whole in a double, in which the solver reports its bound.
_LARGEST = 2.0**52
_ROUNDING = 1e-6
_TICKS_AN_ACTIVITY = 15
_MOST_TICKS, _MOST_PARTS = 100_000, 1_000_000


class Scale(NamedTuple):
    steps: float  # in one day, or in one of whatever is measured
    is_exact: bool

    def down(self, values: ArrayLike) -> Ints:
        scaled = np.asarray(values, float) * self.steps
        whole = np.rint(scaled) if self.is_exact else np.floor(scaled + _ROUNDING)
        return np.asarray(whole, np.int64)

    def up(self, values: ArrayLike) -> Ints:
        return -self.down(-np.asarray(values, float))


class Grid(NamedTuple):
    time: Scale
    money: Scale  # for the price of a day. The cost counts in steps of both scales
    amounts: list[Scale]  # resource

    @property
    def cost_steps(self) -> float:
        return self.time.steps * self.money.steps


def fineness(site: Site) -> list[float]:
    """The most ticks in a day for each of ever finer grids.

    A fine grid is far slower to solve, but only the last hides less than a proof's tolerance.
    """
    days = site.net.days[site.net.days > 0]
    usual = float(np.median(days)) if days.size else 1.0
    first = 2.5 * 10.0 ** np.clip(math.ceil(math.log10(_TICKS_AN_ACTIVITY / usual)), 0, 3)
    return [first, 10 * first, 100 * first, 100.0 * _MOST_TICKS]


def grid_of(site: Site, horizon: float, ticks: float = _MOST_TICKS) -> Grid:
    """The coarsest exact grid, if there is one with at most so many `ticks` in a day."""
    net, resources = site.net, site.resources
    due = np.append(net.milestone_due, [net.due, site.max_duration])
    times = (net.days, net.not_before, net.breaks, net.lag, net.transfer, due[due < horizon])
    ticks = min(ticks, 1e11 / (horizon + 1))
    time = _scale(np.concatenate([x.ravel() for x in times]), ticks)

    rates = np.concatenate([net.idle_rate, net.milestone_rate, [net.tardiness, net.overhead]])
    prices = net.work_cost + net.fixed_cost
    crews = np.diff(net.first_crew).max()
    longest = horizon - due.min(initial=0.0) + 1
    dearest = 2 * (crews * rates.sum() * longest + np.abs(prices).sum() + 1)
    money = _scale(np.append(rates, prices * time.steps), _LARGEST / (dearest * time.steps))

    fitting = np.vstack([resources.demand[resources.fits], resources.held])
    amounts = [
        _scale(np.append(need, most), 1e7 / max(most, 1e-6))
        for need, most in zip(fitting.T, resources.limit, strict=True)
    ]
    return Grid(time, money, amounts)


def _scale(values: Floats, most: float) -> Scale:
    """The fewest steps that make all values whole, or else the most that are allowed."""
    steps, values = 1, np.unique(np.abs(values))
    while steps <= most:
        scaled = values * steps
        off = np.flatnonzero(np.abs(scaled - np.rint(scaled)) > 1e-13 * scaled)
        if not off.size:
            return Scale(steps, True)
        parts = Fraction(float(scaled[off[0]])).limit_denominator(_MOST_PARTS).denominator
        if parts == 1:
            break
        steps *= parts
    return Scale(10.0 ** math.floor(math.log10(most)), False)
