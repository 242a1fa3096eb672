"""The factors by which each sample multiplies the activities' days. All chance enters here."""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr, ndtri

from rps.model.arrays import Floats, Ints
from rps.model.project import Project
from rps.model.uncertainty import Uncertainty

_CERTAIN = Uncertainty(1, 1)
# A batch is wide enough for vector instructions, and small enough for the processor's cache.
_BATCH_SAMPLES, _BATCH_VALUES = 64, 1_000_000


def uncertainties(project: Project) -> list[Uncertainty]:
    """For each task, its own or else the project's."""
    return [task.uncertainty or project.uncertainty or _CERTAIN for task in project.tasks]


def batch_size(project: Project) -> int:
    return max(1, min(_BATCH_SAMPLES, _BATCH_VALUES // (len(project.tasks) * project.units)))


def draw_factors(
    project: Project, order: Ints, samples: int, rng: np.random.Generator, *, even: bool = False
) -> Iterator[Floats]:
    """Batches of task x unit x sample, with the tasks in a network's `order`.

    An activity's luck depends on the seed, and neither on the plan nor on the size of a batch. So
    two plans meet the same samples, and a longer run begins with those of a shorter one.

    With `even`, each task's shared draws take one from each of `samples` equally likely slices.
    That steadies a mean, but its error can then not be told from the samples' spread.
    """
    ranges = np.array([(u.low, u.high, u.correlation) for u in uncertainties(project)], float)
    low, high, correlation = ranges[order].T[:, :, None, None]
    tasks, units, size = len(order), project.units, batch_size(project)
    to_come = _shares_to_come(project)[order, :, None]
    if even:
        slices = rng.permuted(np.tile(np.arange(samples), (tasks, 1)), axis=1)
        shared = ndtri((slices + 0.5) / samples)
    for first in range(0, samples, size):
        draws = rng.standard_normal((min(size, samples - first), tasks, 1 + units))
        draws = np.ascontiguousarray(draws.transpose(1, 2, 0)[order])
        if even:
            draws[:, 0] = shared[order, first : first + size]
        normal = np.sqrt(correlation) * draws[:, :1] + np.sqrt(1 - correlation) * draws[:, 1:]
        factors = _triangular(ndtr(normal), low, high)
        yield factors if project.status_date is None else 1 + (factors - 1) * to_come


def _shares_to_come(project: Project) -> Floats:
    """Task x unit: the share of an activity's days that is not yet a fact."""
    shares = np.ones((len(project.tasks), project.units))
    for i, task in enumerate(project.tasks):
        for unit, (start, finish) in project.actual_days(task).items():
            remaining = task.actual[unit].remaining
            shares[i, unit - 1] = remaining / (finish - start) if remaining else 0.0
    return shares


def _triangular(share: Floats, low: Floats, high: Floats) -> Floats:
    """The factor that so great a share of all factors falls short of."""
    width = high - low
    under = share * width
    rising = low + np.sqrt(under * (1 - low))
    return np.where(under < 1 - low, rising, high - np.sqrt((width - under) * (high - 1)))
