"""How many plans each genetic method chooses from (thesis Appendix A), counted exactly.

A GARA-II delay runs from 0 to the task's full delay, which depends on the choices before it. With
identical units, all that the later tasks see of those choices is the days on which their first and
last units become ready. So partial plans that agree on these days are counted together.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rps.analysis.applicability import require_no_limits
from rps.engine.expansion import full_network, has_identical_units
from rps.engine.network import Network
from rps.model.arguments import checked
from rps.model.arrays import Ints
from rps.model.errors import ProjectError, RpsError
from rps.model.project import Project
from rps.model.validation import check_choice

# Rows x columns of one table of states: some hundred megabytes at the peak.
_MAX_CELLS = 20_000_000
_FOLLOWS = -1
"""In place of a ready day: the day on which the current task finishes its first unit."""


class _Tally(NamedTuple):
    """Rows of days, and how many partial plans lead to each."""

    rows: Ints
    plans: NDArray[Any]  # Python's integers, which do not overflow


@checked
def search_space(project: Project, method: str) -> int:
    """Count the choices of crews and continuity that are open to a genetic method.

    Args:
        project: The project. For GARA-II it needs identical units, whole days and plain
            finish-to-start links.
        method: "cpma", "gsa", "gara1" or "gara2".

    Returns:
        The exact number.

    Raises:
        RpsError: If the method is another, if the project has limits on resources, if GARA-II's
            plans cannot be counted for such a project, or if they are too varied to count.
    """
    if problems := list(check_choice(method, ("method",), ("cpma", "gsa", "gara1", "gara2"))):
        raise ProjectError(problems)
    require_no_limits(project, "the search space of a genetic method")
    network = full_network(project)
    if method == "gara2":
        _require_countable(project, network)
        return _count_delays(network)
    switched = ~network.continuous * (method == "gara1")
    return math.prod(
        sum(len(options) << max(1, len(routes)) * switch for options, routes in network.layouts(i))
        for i, switch in enumerate(switched.tolist())
    )


def _require_countable(project: Project, network: Network) -> None:
    unusual = (network.lag, network.transfer, network.to_finish, ~network.from_finish)
    if (
        not has_identical_units(project)
        or any(values.any() for values in unusual)
        or (network.days != np.round(network.days)).any()
    ):
        raise RpsError(
            "GARA-II's plans can be counted only for identical units, one crew a task, whole days "
            "and finish-to-start links, with no lags, transfers, breaks, milestones or earliest "
            "dates"
        )


def _count_delays(network: Network) -> int:
    tasks = range(len(network.order))
    before = [{int(network.predecessor[link]) for link in network.links(i)} for i in tasks]
    # A row holds the first unit's ready day for each waiting task, then the last unit's.
    waiting = [i for i in tasks if not before[i]]
    tally = _Tally(np.zeros((1, 2 * len(waiting)), np.int64), np.ones(1, object))
    for task in _branch_by_branch(before):
        successors = [i for i in tasks if task in before[i]]
        later = sorted({*waiting, *successors} - {task})
        ready = np.zeros((len(tally.rows), 2, len(later) + 1), np.int64)
        columns = [[*later, task].index(i) for i in waiting]
        ready[:, :, columns] = tally.rows.reshape(len(ready), 2, -1)
        tally = _place(network, task, ready, tally.plans, [later.index(i) for i in successors])
        waiting = later
    return int(tally.plans.sum())


def _branch_by_branch(before: list[set[int]]) -> Iterator[int]:
    """A precedence order that ends the longer of two branches first, which keeps states few."""
    depth: list[int] = []
    for predecessors in before:
        depth.append(1 + max((depth[p] for p in predecessors), default=0))
    stack, done = sorted(range(len(before)), key=depth.__getitem__), set[int]()
    while stack:
        if missing := before[stack[-1]] - done:
            stack.append(max(missing, key=depth.__getitem__))
        elif (task := stack.pop()) not in done:
            done.add(task)
            yield task


def _place(
    network: Network, task: int, ready: Ints, plans: NDArray[Any], successors: list[int]
) -> _Tally:
    """Extend every partial plan by each crew and delay of the task in `ready`'s last column."""
    first, last, others = ready[:, 0, -1], ready[:, 1, -1], ready[:, :, :-1]
    units, width = len(network.repeat), others.shape[2]
    # The first finish moves a successor only beyond the day that it waits for already.
    edges = np.sort(others[:, 0, successors], axis=1).T
    unmoved, changes = [], []
    for days in network.days[network.options(task), 0].astype(np.int64):
        last_finish = np.maximum(last + days, first + units * days)
        latest = last_finish - (units - 1) * days if days else first
        earliest = latest if network.continuous[task] else first + days
        rows = others.copy()
        rows[:, 1, successors] = np.maximum(rows[:, 1, successors], last_finish[:, None])
        cuts = [earliest, *np.clip(edges, earliest, latest + 1), latest + 1]
        flat = rows.reshape(len(rows), 2 * width)
        unmoved.append(_Tally(flat, plans * (cuts[1] - cuts[0]).astype(object)))
        for low, end in pairwise(cuts[1:]):
            some = low < end
            marked, days_before = flat[some], flat[some][:, successors]
            marked[:, successors] = np.where(days_before <= low[some, None], _FOLLOWS, days_before)
            changes.append(_Tally(np.column_stack([marked, low[some]]), plans[some]))
            changes.append(_Tally(np.column_stack([marked, end[some]]), -plans[some]))
        unmoved, changes = [_merge(unmoved)], [_merge(changes)] if changes else []
    tally = _merge([*unmoved, *map(_day_by_day, changes)])
    # Only the differences between days matter from here on.
    origin = tally.rows.min(axis=1, keepdims=True) if width else 0
    return _merge([tally._replace(rows=tally.rows - origin)])


def _day_by_day(changes: _Tally) -> _Tally:
    """A row for each first finish, from sorted changes in the count with their day last."""
    plans, day = np.cumsum(changes.plans), changes.rows[:, -1]
    lengths = np.where(plans != 0, np.diff(day, append=0), 0)
    _check_size(int(lengths.sum()), changes.rows.shape[1])
    source = np.repeat(np.arange(len(day)), lengths)
    finish = (day - np.cumsum(lengths) + lengths)[source] + np.arange(len(source))
    rows = changes.rows[source, :-1]
    return _Tally(np.where(rows == _FOLLOWS, finish[:, None], rows), plans[source])


def _merge(tallies: list[_Tally]) -> _Tally:
    """Each row once, in ascending order, without those that no plan leads to."""
    _check_size(sum(len(tally.rows) for tally in tallies), tallies[0].rows.shape[1])
    rows, plans = map(np.concatenate, zip(*tallies, strict=True))
    rows, plans = rows[plans != 0], plans[plans != 0]
    order = np.lexsort(rows.T[::-1]) if rows.size else np.arange(len(rows))
    rows = rows[order]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return _Tally(rows[is_new], np.add.reduceat(plans[order], np.flatnonzero(is_new)))


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > _MAX_CELLS:
        raise RpsError("GARA-II's plans are too varied to count; use fewer units or tasks")
