"""Whether an unknown heading is a slip of the hand for a known one."""

import re
from collections.abc import Iterable
from functools import cache

from rps.io.parsing.vocabulary import folded

_SHORTEST, _LONG = 3, 9


def misspelt(word: str, known: Iterable[str]) -> str | None:
    """The first known word that is one slip away, or two if it is long. Numbers do not count."""
    typed = re.sub(r"\d", "", folded(word[:100]))
    near = []
    for rank, name in enumerate(known if len(typed) >= _SHORTEST else ()):
        letters = _letters(name)
        allowed = 1 + (len(letters) >= _LONG)
        if len(letters) > _SHORTEST and abs(len(letters) - len(typed)) <= allowed:
            if (slips := _slips(typed, letters)) <= allowed:
                near.append((slips, rank, name))
        elif len(typed) > 5 and name.isalpha() and letters.startswith(typed):
            near.append((allowed + 1, rank, name))
    return min(near)[2] if near else None


_letters = cache(folded)


def _slips(typed: str, meant: str) -> int:
    """The fewest letters to add, drop, change, or swap with a neighbour."""
    rows = [list(range(len(meant) + 1))]
    for i, own in enumerate(typed, 1):
        row = [i]
        for j, other in enumerate(meant, 1):
            slips = min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (own != other))
            if i > 1 and j > 1 and (own, typed[i - 2]) == (meant[j - 2], other):
                slips = min(slips, rows[-2][j - 2] + 1)
            row.append(slips)
        rows.append(row)
    return rows[-1][-1]
