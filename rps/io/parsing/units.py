"""How a file refers to a unit: by its name, or its number from 1 as `3`, `unit 3` or `#3`."""

import re
import unicodedata
from functools import cached_property

from rps.io.parsing.values import BadValue, read_label, shown
from rps.model.errors import suggest

_NUMBER = re.compile(r"(#?)([0-9]{1,9})")
_WORDED = re.compile(r"unit ([0-9]{1,9})", re.IGNORECASE)
_PLAIN_NAME = re.compile(r"(?![0-9]+$)\w(?:[\w .+-]{0,60}\w)?")
_WITHIN_WORDS = re.compile(r"(?<=[^\W\d_]{2})[-_](?=[^\W\d_]{2})")


def _loose(name: str) -> str:
    """Takes West Tie In for West tie-in, but not L-1 for L1."""
    return _WITHIN_WORDS.sub(" ", unicodedata.normalize("NFKC", name).casefold())


class Units:
    """The units that a file declares. `cut_to` is the count that overrides the file's."""

    def __init__(self, count: int, names: tuple[str, ...] = (), cut_to: int | None = None) -> None:
        self._cut_to = cut_to
        self.count = count
        self.names = names
        self._suggestions_left = 20  # Finding the nearest name is linear in the units.

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names, 1)}

    @cached_property
    def _numbers_in_any_case(self) -> dict[str, int]:
        numbers = {_loose(name): number for name, number in self._numbers.items()}
        return numbers if len(numbers) == len(self._numbers) else {}

    @cached_property
    def _has_worded_names(self) -> bool:
        return any(map(_WORDED.fullmatch, self.names))

    def has_name(self, text: str) -> bool:
        return text in self._numbers or _loose(text) in self._numbers_in_any_case

    def may_be(self, text: str) -> bool:
        """Whether the text is a unit's name, or any number."""
        return self.has_name(text) or bool(_NUMBER.fullmatch(text))

    def kept(self, reference: object) -> int:
        """Like `number`, but refuses a unit that the overriding count has taken away."""
        number = self.number(reference)
        if self._cut_to is not None and number > self._cut_to:
            name = shown(self.names[number - 1]) if number <= len(self.names) else number
            raise BadValue(f"there is no unit {name} with --units {self._cut_to}")
        return number

    def number(self, reference: object) -> int:
        text = read_label(reference)
        named = self._numbers.get(text) or self._numbers_in_any_case.get(_loose(text))
        if match := _NUMBER.fullmatch(text):
            number = int(match[2])
            if match[1] or named is None:
                return number
            if named != number and 1 <= number <= self.count:
                raise BadValue(
                    f"unit {text!r} is ambiguous: write '#{named}' for the unit of that name, "
                    f"or '#{number}' for unit {self.names[number - 1]!r}"
                )
        if named is None and (match := _WORDED.fullmatch(text)) and not self._has_worded_names:
            return int(match[1])
        if named is None:
            self._suggestions_left -= 1
            hint = suggest(text, self.names) if self._suggestions_left >= 0 else ""
            raise BadValue(f"unknown unit {shown(text)}{hint}")
        return named

    def reference(self, number: int) -> str:
        """The most readable text for which `number` returns this unit."""
        if self.names and _PLAIN_NAME.fullmatch(self.names[number - 1]):
            return self.names[number - 1]
        return str(number) if self._numbers.get(str(number), number) == number else f"#{number}"
