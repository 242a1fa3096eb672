"""The ids of a file's tasks, and the other spellings by which a link may name one."""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property

from rps.model.frozen_map import EMPTY


class TaskIds:
    """Holds an id in any letter case, or a task's name, where only one task fits."""

    def __init__(self, ids: Collection[str], names: Mapping[str, str] = EMPTY) -> None:
        self.exact = ids
        self._names = names

    @cached_property
    def _spellings(self) -> dict[str, str | None]:
        by_name = _unique((name, task) for task, name in self._names.items())
        return by_name | _unique((task, task) for task in self.exact)

    def meant(self, text: str) -> str | None:
        return text if text in self.exact else self._spellings.get(_loose(text))

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and self.meant(text) is not None


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str | None]:
    loose = [(_loose(text), task) for text, task in pairs]
    counts = Counter(text for text, _ in loose)
    return {text: task if counts[text] == 1 else None for text, task in loose}


def _loose(text: str) -> str:
    """Spaces at the ends stay, so that the longest id in a text does not take them along."""
    loose = unicodedata.normalize("NFKC", text).casefold()
    # A data frame writes 3.0 for 3 in a column that has gaps.
    return loose[:-2] if loose.endswith(".0") and loose[:-2].isdigit() else loose
