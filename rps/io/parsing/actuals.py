"""An activity's actual dates as text: `0 to 5`, or `2027-05-03 with 3 left by crew 2`."""

import re
from datetime import date

from rps.io.parsing.numbers import number_text
from rps.io.parsing.values import expected
from rps.model.actual import Actual

_ACTUAL = re.compile(
    r"(?P<start>\S.*?)(?: to (?P<finish>.+?))?(?: with (?P<remaining>.+?) (?:left|remaining))?"
    r"(?: by crew (?P<crew>.+))?",
    re.IGNORECASE,
)
_LONGEST = 200


def actual_keys(value: object) -> dict[str, object]:
    """The keys of an `Actual`, whose values are still text."""
    text = " ".join(str(value).split())
    found = _ACTUAL.fullmatch(text) if len(text) <= _LONGEST else None
    if not found or not (found["finish"] or found["remaining"]):
        raise expected("a start and a finish as in '0 to 5', or as in '5 with 3 left'", value)
    return {key: part for key, part in found.groupdict().items() if part is not None}


def actual_text(actual: Actual) -> str:
    parts = {
        "{}": actual.start,
        "to {}": actual.finish,
        "with {} left": actual.remaining,
        "by crew {}": actual.crew,
    }
    return " ".join(
        form.format(value if isinstance(value, date) else number_text(value))
        for form, value in parts.items()
        if value is not None
    )
