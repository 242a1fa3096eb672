"""Measures that stand beside a table's header: in a title above it, or in a row below it."""

import re
from collections.abc import Sequence
from contextlib import suppress

from rps.io.parsing.headings import names_other_time, time_alone
from rps.io.parsing.measure_words import SIZES
from rps.io.parsing.measures import read_measure
from rps.io.parsing.sheet import Row
from rps.io.parsing.values import NOTHING, BadValue
from rps.io.parsing.vocabulary import folded
from rps.model.shapes import Measure

_DURATIONS_IN = re.compile(
    r"(?:^|[-.,;:(]\s*|\b(?:all|task|activity) )(?:durations?|times?)"
    r"(?: units?| are| is| given| shown| in|\s*[:=(]){1,5}\s*([\w -]+)",
    re.IGNORECASE,
)


def time_of_durations(row: Row) -> str:
    """The measure in a title such as "All durations are in weeks"."""
    text = " ".join(map(str, row.cells.values()))[:500]
    match = _DURATIONS_IN.search(text)
    # With a number, as in "Duration (weeks): 40", it is the length of the whole project.
    words = match[1].split() if match and not re.search(r"\d\W*$", text[match.start() :]) else []
    return next(filter(time_alone, (" ".join(words[:end]) for end in (2, 1))), "")


def row_of_measures(header: Row, row: Row) -> dict[int, str] | None:
    """By column, the words of a row that holds only such as "weeks", "$/h" and dashes."""
    cells = {at: str(c) for at, c in row.cells.items() if str(c).casefold() not in NOTHING}
    if next(iter(header.cells)) in cells or not all(map(is_measure, cells.values())):
        return None
    return {at: text.strip("()[]") for at, text in cells.items()}


def is_measure(text: str) -> bool:
    """Whether the text is only a measure, such as "weeks", "$/h" or "m2"."""
    for measure in (Measure.DAYS, Measure.WAGE, Measure.OUTPUT):
        with suppress(BadValue):
            if not read_measure(text, measure).remarks:
                return bool(folded(text)) or text.strip("()[]") in ("$", "€", "£", "%")
    return False


def are_sizes(values: Sequence[object]) -> bool:
    """Whether most are what quantities are measured in, as in a bill of quantities."""
    words = [folded(str(value)) for value in values]
    return any(len(word) > 1 and SIZES.get(word) for word in words) and (
        sum(word in SIZES for word in words) > len(words) / 2
    )


def measures_fault(values: Sequence[object]) -> str:
    """Why a column of words such as "weeks" cannot be left unread, or nothing for any other."""
    texts = sorted({str(value) for value in values})
    words = [text for text in texts if text[1:] and not text.isupper() and names_other_time(text)]
    if not words or not all(map(is_measure, texts)) or are_sizes(values):
        return ""
    return f"holds measures; put each with its number, as in '2 {words[0]}', or in their heading"
