"""Genetic operators on whole populations, compiled where they loop.

Each takes its randomness as `draws`, uniform in [0, 1), so that one generator decides a run.
"""

import numpy as np

from rps.engine.compiling import compiled
from rps.model.arrays import Floats, Ints, Mask

TOURNAMENT_SIZE = 3


@compiled
def roulette(weights: Floats, draws: Floats) -> Ints:
    """An index for each draw, with a chance in proportion to its weight."""
    wheel, pockets = weights.cumsum(), np.empty(len(draws), np.int64)
    for n in range(len(draws)):
        # A binary search, since NumPy's own takes seconds longer to compile.
        ball, low, span = draws[n] * wheel[-1], 0, len(wheel)
        while span > 1:
            half = span // 2
            low += half * (wheel[low + half - 1] <= ball)
            span -= half
        pockets[n] = low
    return pockets


def ranks(fitness: Floats) -> Floats:
    """1 for the least fit, up to the population's size. Equals share their mean rank."""
    ordered = np.sort(fitness)
    return (ordered.searchsorted(fitness) + ordered.searchsorted(fitness, side="right") + 1) / 2


def tournament(fitness: Floats, draws: Floats) -> Ints:
    """For each row of draws, the fittest of the individuals drawn."""
    entrants = (draws * len(fitness)).astype(np.int64)
    winners: Ints = entrants[np.arange(len(entrants)), fitness[entrants].argmax(axis=1)]
    return winners


@compiled
def cross(parents: Ints, rate: float, cuts: int, draws: Floats) -> Ints:
    """Cross each pair of rows with the chance `rate`, at 1 or 2 `cuts`, or gene by gene for 0.

    `draws` has a row a pair: whether to cross, then a draw for each cut or gene.
    """
    children = parents.copy()
    genes = parents.shape[1]
    for pair in range(len(parents) // 2):
        if draws[pair, 0] >= rate:
            continue
        low, high = 0, genes
        if cuts > 0:
            low = 1 + int(draws[pair, 1] * (genes - 1))
        if cuts == 2 and genes > 2:
            high = 1 + (low + int(draws[pair, 2] * (genes - 2))) % (genes - 1)
        for g in range(min(low, high), max(low, high)):
            if cuts > 0 or draws[pair, 1 + g] < 0.5:
                children[2 * pair, g] = parents[2 * pair + 1, g]
                children[2 * pair + 1, g] = parents[2 * pair, g]
    return children


@compiled
def mutate(genes: Ints, rate: float, sizes: Ints, is_amount: Mask, draws: Floats) -> Ints:
    """Change each gene with the chance `rate`, in place.

    A choice takes another of its values. An amount is drawn afresh, or moves up or down by a step
    whose every order of magnitude is equally likely.
    """
    for n in range(genes.shape[0]):
        for g in range(genes.shape[1]):
            if draws[n, g] >= rate:
                continue
            draw, size = draws[n, g] / rate, sizes[g]  # uniform again, given that it was below
            if not is_amount[g]:
                genes[n, g] = (genes[n, g] + 1 + int(draw * (size - 1))) % size
            elif draw < 0.5:
                genes[n, g] = _amount(2 * draw, size)
            else:
                step = int(size ** (4 * draw % 1))
                genes[n, g] = min(max(genes[n, g] + (step if draw < 0.75 else -step), 0), size - 1)
    return genes


@compiled
def random_genes(sizes: Ints, is_amount: Mask, draws: Floats) -> Ints:
    genes = np.empty(draws.shape, np.int64)
    for n in range(draws.shape[0]):
        for g in range(draws.shape[1]):
            draw, size = draws[n, g], sizes[g]
            genes[n, g] = _amount(draw, size) if is_amount[g] else int(draw * size)
    return genes


@compiled
def _amount(draw: float, size: int) -> int:
    """The least value, the greatest, or any value, a third of the time each."""
    return min(max(int((3 * draw - 1) * size), 0), size - 1)
