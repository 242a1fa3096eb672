"""What the label of a row above the header means."""

from contextlib import suppress

from rps.io.parsing.headings import BRACKETS, bracketed, field_measure, worded
from rps.io.parsing.measures import Stated, read_measure
from rps.io.parsing.values import BadValue
from rps.io.parsing.vocabulary import SETTING_KEYS, SETTINGS, folded


def read_label(label: str) -> tuple[str | None, str]:
    """The setting's key, and the words that say what its value is in."""
    bare, measure = BRACKETS.sub("", label[:200]), bracketed(label[:200])
    if key := SETTING_KEYS.get(folded(bare)):
        return key, measure
    found = worded(bare, lambda name: SETTINGS.get(SETTING_KEYS.get(folded(name), "")))
    # "Floors per week" and "Total floors" are remarks that do not set the units.
    if found and found[0].name != "units":
        return found[0].name, f"{found[1]} {measure}"
    return None, ""


def is_its_measure(key: str, cell: object) -> bool:
    """Whether a cell beside a setting's value gives its measure, as in "deadline, 4, weeks"."""
    measure = field_measure(SETTINGS[key]) if key in SETTINGS and key != "units" else None
    with suppress(BadValue):
        if measure and isinstance(cell, str):
            stated = read_measure(cell, measure)
            return not stated.remarks and stated != Stated()
    return False
