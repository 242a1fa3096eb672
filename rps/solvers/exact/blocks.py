"""A lower bound from blocks of neighbouring tasks, each solved by itself with whole choices.

The rows that join two blocks are dropped, and charged in the objective at their prices in the
relaxation. For any such prices, the blocks' least costs add up to a lower bound (Lagrangian
relaxation). With these prices the sum starts at the relaxation's bound, and each block adds what
it costs to stop blending options within it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from rps.model.arrays import Ints
from rps.solvers.exact.programme import Answer, Programme


def split(programme: Programme, relaxed: Answer, block: Ints) -> Iterator[tuple[Programme, Ints]]:
    """Each block's programme at those prices, and its columns. `block` is by column."""
    matrix = programme.matrix
    entries = block[matrix.indices]
    filled = np.flatnonzero(np.diff(matrix.indptr))
    low, high = np.full((2, matrix.shape[0]), -1)
    low[filled] = np.minimum.reduceat(entries, matrix.indptr[filled])
    high[filled] = np.maximum.reduceat(entries, matrix.indptr[filled])
    cost = programme.cost - (relaxed.prices * (low != high)) @ matrix
    for number in np.unique(block):
        rows, columns = (low == number) & (high == number), np.flatnonzero(block == number)
        part = replace(
            programme,
            cost=cost[columns],
            lower=programme.lower[columns],
            upper=programme.upper[columns],
            binary=programme.binary[columns],
            matrix=csr_array(matrix[rows][:, columns]),
            row_lower=programme.row_lower[rows],
            row_upper=programme.row_upper[rows],
        )
        yield part, columns
