"""Lists as a sentence has them."""

from collections.abc import Sequence


def listed(names: Sequence[str], most: int) -> str:
    """Such as "A, B and C", or "A, B and 7 more" if there are more than `most`."""
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
