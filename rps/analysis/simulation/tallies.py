"""Estimates from samples that arrive in batches, and are not kept. The sample is the last index."""

import numpy as np

from rps.model.arrays import Floats, Mask
from rps.model.risk import Estimate
from rps.model.tolerance import TOLERANCE


class Means:
    """The mean of each row."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, values: Floats | Mask) -> None:
        values = values.astype(float)
        if not self._count:
            # Sums of squares keep their digits when taken about a typical value.
            self._origin = values[:, :1]
            self._sums = np.zeros((2, len(values)))
        shifted = values - self._origin
        self._sums += shifted.sum(axis=1), (shifted**2).sum(axis=1)
        self._count += values.shape[1]

    def estimates(self) -> list[Estimate]:
        mean, square = self._sums / self._count
        errors = np.sqrt(np.maximum(square - mean**2, 0.0) / (self._count - 1))
        origin = self._origin[:, 0]
        # In this form a share is the exact quotient of two counts.
        means = np.where(mean == 0, origin, (origin * self._count + self._sums[0]) / self._count)
        return list(map(Estimate, means, errors))


class Correlations:
    """The correlation of each row with one series. Its error assumes no shape of distribution."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, rows: Floats, series: Floats) -> None:
        if not self._count:
            self._origin = rows[:, :1].copy(), series[0]
            self._products = np.zeros((len(rows), 6, 6))
        x, y = np.broadcast_arrays(rows - self._origin[0], series - self._origin[1])
        terms = np.stack([np.ones(x.shape), x, y, x * x, x * y, y * y], axis=1)
        self._products += terms @ terms.transpose(0, 2, 1)
        self._count += len(series)

    def estimates(self) -> list[Estimate]:
        """A row that never varies has 0, as all have if the series never does."""
        return [self._estimate(moments) for moments in self._products / self._count]

    def _estimate(self, moments: Floats) -> Estimate:
        _, x, y, xx, xy, yy = moments[0]
        var_x, var_y = xx - x * x, yy - y * y
        if min(var_x, var_y) < TOLERANCE**2:
            return Estimate(0.0, 0.0)
        scale = np.sqrt(var_x * var_y)
        r = float(np.clip((xy - x * y) / scale, -1, 1))
        # The delta method: the slopes of r in the means of the terms.
        by_x, by_y = r * x / var_x - y / scale, r * y / var_y - x / scale
        slopes = np.array([0, by_x, by_y, -r / (2 * var_x), 1 / scale, -r / (2 * var_y)])
        variance = slopes @ moments @ slopes - (slopes @ moments[0]) ** 2
        return Estimate(r, np.sqrt(max(variance, 0.0) / self._count))
