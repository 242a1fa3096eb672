"""The settings that only say how to read a file's other values, and are no part of the project."""

import re
from collections.abc import Mapping
from contextlib import suppress

from rps.io.parsing.time_scale import SCALE_LIMITS, TimeScale
from rps.io.parsing.value_reader import Fields
from rps.io.parsing.values import BadValue, expected, is_blank
from rps.model.calendar import Calendar
from rps.model.shapes import Measure

# "8 hours" and "5 days" only repeat what the key says.
_OWN_WORD = re.compile(r"(?<=\d) ?(?:h|hrs?|hours?|d|days?)$", re.IGNORECASE)


def split_scale(document: object, fields: Fields) -> tuple[object, TimeScale]:
    """The document without these settings, which its calendar may hold too, and their scale."""
    scale = TimeScale()
    if not isinstance(document, Mapping):
        return document, scale
    rest = dict(document)
    calendar = dict(rest["calendar"]) if isinstance(rest.get("calendar"), Mapping) else {}
    for key, most in SCALE_LIMITS.items():
        value = rest.pop(key) if key in rest else calendar.pop(key, None)
        if is_blank(value):
            continue
        number = 0.0
        with suppress(BadValue):
            bare = _OWN_WORD.sub("", value) if isinstance(value, str) else value
            number = fields.numbers.read(bare, Measure.COUNT)
        if 1 <= number <= most:
            setattr(scale, key, number)
        else:
            scale.faults[key] = f"{key.replace('_', ' ')!r} {expected(f'from 1 to {most}', value)}"
            scale.assume(f"{scale.faults[key]}, so it was not read")
    if rest.get("calendar") and isinstance(rest["calendar"], Mapping):
        rest["calendar"] = calendar or None
    return rest, scale


def scale_by(calendar: Calendar, fields: Fields) -> None:
    scale, worked = fields.scale, len(set(calendar.workdays))
    if worked and scale.days_per_week not in (None, worked):
        cause = f"the calendar has {worked} workdays; name them as in 'workdays: mon-sat'"
        fields.refuse(("days_per_week",), cause)
    scale.days_per_week, scale.start = worked, calendar.start
