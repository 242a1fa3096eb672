"""Checking genes that rps did not make, since the kernel trusts its indices."""

import numpy as np
from numpy.typing import ArrayLike

from rps.model.arrays import Ints
from rps.model.errors import RpsError


def checked_genes(population: ArrayLike, sizes: Ints) -> Ints:
    """Rows of genes, with fractions rounded to the nearest whole number."""
    try:
        genes = np.asarray(population)
    except ValueError:  # rows of unequal length
        genes = np.array(None)
    if genes.dtype.kind not in "biuf" or genes.shape[1:] != sizes.shape:
        found = f"shape {genes.shape}" if genes.dtype.kind in "biuf" else type(population).__name__
        raise RpsError(f"genes: need rows of {len(sizes):,} numbers, not {found}")
    if genes.dtype.kind == "f":
        genes = np.rint(genes)
    inside = (genes >= 0) & (genes < sizes)
    if not inside.all():
        row, gene = np.argwhere(~inside)[0]
        raise RpsError(
            f"genes[{row}, {gene}]: must be from 0 to {sizes[gene] - 1:,}, not {genes[row, gene]}"
        )
    return np.ascontiguousarray(genes, np.int64)
