"""The rows above a task table, or in a sheet of their own, which hold a setting each."""

import re

from rps.io.parsing.headings import BRACKETS, heading_measure
from rps.io.parsing.misspellings import misspelt
from rps.io.parsing.sheet import COMMENT, Row, Sheet, is_comment
from rps.io.parsing.source import GIVEN_TWICE
from rps.io.parsing.table_measures import time_of_durations
from rps.io.parsing.values import BadValue, shown
from rps.io.parsing.vocabulary import (
    ALL_SETTING_WORDS,
    CALENDAR_KEYS,
    SETTINGS,
    folded,
)
from rps.io.projects.sheets.draft import Draft, cell_label, is_nothing
from rps.io.projects.sheets.setting_labels import is_its_measure, read_label
from rps.model.amounts import Amounts
from rps.model.shapes import ListOf, Text
from rps.model.uncertainty import Spread
from rps.model.unit_shapes import UnitCount, UnitOrder

_LISTS = [
    key
    for key, field in SETTINGS.items()
    if isinstance(field.shape, Amounts | ListOf | Spread | UnitCount | UnitOrder)
]


def read_setting(draft: Draft, sheet: Sheet, row: Row) -> None:
    cells = {at: cell for at, cell in row.cells.items() if not is_comment(cell)}
    if is_comment(row.first):
        return
    (column, label), *others = cells.items()
    word, *typed = re.split(r"[:=]", str(label), maxsplit=1)
    values = [text.strip() for text in typed if text.strip()] + [cell for _, cell in others]
    key, measure = read_label(word)
    if key is None:
        if words := time_of_durations(row):
            draft.time_words = words
        elif values:  # A cell on its own is a title.
            _unknown_setting(draft, sheet, row, column, word)
        return
    if len(values) == 2 and is_its_measure(key, values[1]):
        measure, others = f"{measure} {values.pop()}", others[:-1]
    if len(values) > 1 and key not in _LISTS:
        cause = f"{word!r} takes one value; start a remark with {COMMENT}"
        draft.refuse(sheet, row, others[-1][0], cause)
        return
    value = _setting_value(key, values)
    if value is None:
        return
    if key in SETTINGS:
        _take_measure(draft, sheet, row, key, measure)
    place = ("calendar", key) if key in CALENDAR_KEYS else (key,)
    owner = draft.document.setdefault("calendar", {}) if key in CALENDAR_KEYS else draft.document
    if key == "holidays" and key in owner:
        value = [*_as_list(owner[key]), *values]
    elif key in owner:
        value = GIVEN_TWICE
    owner[key] = value
    draft.cells[place] = sheet, row.number, others[0][0] if others else column
    if isinstance(value, list) and len(value) == len(others):
        draft.cells |= {(*place, i): (sheet, row.number, at) for i, (at, _) in enumerate(others)}


def _take_measure(draft: Draft, sheet: Sheet, row: Row, key: str, text: str) -> None:
    try:
        stated, notice = heading_measure(row.first, text, SETTINGS[key])
    except BadValue as error:
        draft.refuse(sheet, row, next(iter(row.cells)), str(error))
        return
    if stated:
        draft.measures[key,] = stated
    if notice:
        draft.notify(sheet, row, notice)


def _unknown_setting(draft: Draft, sheet: Sheet, row: Row, column: int, word: str) -> None:
    if meant := misspelt(BRACKETS.sub("", word), ALL_SETTING_WORDS):
        cause = f"unknown setting {shown(word)}; did you mean {meant!r}?"
        draft.refuse(sheet, row, column, f"{cause} Start a remark with {COMMENT}")
    elif folded(word) not in ("setting", "settings", "key", "parameter"):
        draft.notify(sheet, row, f"{shown(word)} is not a setting, so the row was not read")


def _as_list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _setting_value(key: str, values: list[object]) -> object:
    if len(values) > 1:
        return [cell_label(value) for value in values]
    if values and key in SETTINGS and isinstance(SETTINGS[key].shape, Text):
        return cell_label(values[0])
    return values[0] if values and not is_nothing(values[0]) else None
