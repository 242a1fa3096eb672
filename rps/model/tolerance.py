"""When two days, or two costs, count as the same."""

TOLERANCE = 1e-6
"""Days closer than this are the same moment."""


def same_cost(a: float, b: float) -> bool:
    """Whether two costs differ by no more than rounding."""
    return abs(a - b) <= 1e-6 + 1e-12 * max(abs(a), abs(b))


def reaches(cost: float, target: float) -> bool:
    return cost <= target or same_cost(cost, target)
