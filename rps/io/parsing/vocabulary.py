"""The words that people use for a project file's keys, gathered from the model's fields."""

import re
from collections.abc import Iterable, Iterator

from rps.io.parsing import languages
from rps.io.parsing.time_scale import SCALE_WORDS
from rps.model.calendar import Calendar
from rps.model.declaration import Field, Record, file_fields
from rps.model.errors import suggest
from rps.model.outline import OutlineRow
from rps.model.project import Project
from rps.model.shapes import ListOf
from rps.model.task import Crew, Link, Task
from rps.model.uncertainty import Uncertainty

NOTES = "notes"
"""The key of columns that are only for people."""
NOTES_WORDS = (NOTES, "note", "comments", "comment", "remarks")


def _flat(record: type) -> Iterator[Field]:
    """A sheet shows a calendar or a crew field by field. Other records are text, or rows."""
    for field in file_fields(record):
        inner = field.shape.item if isinstance(field.shape, ListOf) else field.shape
        if not isinstance(inner, Record) or inner.of in (Link, Uncertainty):
            yield field
        elif inner.of not in (Task, OutlineRow):
            yield from _flat(inner.of)


def _by_key(record: type) -> dict[str, Field]:
    fields = list(_flat(record))
    by_key = {field.name: field for field in fields}
    single = [field.name for field in fields if field.name not in TASK_OR_CREW_KEYS]
    assert len(set(single)) == len(single), "two fields of one name would share a row or a column"
    return by_key


CREW_KEYS = tuple(field.name for field in file_fields(Crew))
TASK_OR_CREW_KEYS = frozenset(CREW_KEYS).intersection(field.name for field in file_fields(Task))
"""Their columns are a crew's if they have its number, and otherwise the task's."""
SETTINGS = _by_key(Project)
COLUMNS = _by_key(Task)
CALENDAR_KEYS = tuple(field.name for field in file_fields(Calendar))


def folded(word: str) -> str:
    """A word without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", languages.plain_letters(word))


def _keys(fields: dict[str, Field]) -> dict[str, str]:
    return {word: key for key, field in fields.items() for word in field.words}


def _listed(words: dict[str, str]) -> dict[str, str]:
    return {word: key for key, text in words.items() for word in text.split(", ")}


SETTING_WORDS = _keys(SETTINGS)
COLUMN_WORDS = _keys(COLUMNS) | dict.fromkeys(NOTES_WORDS, NOTES)
ALL_SETTING_WORDS = SETTING_WORDS | _listed(SCALE_WORDS) | _listed(languages.SETTINGS)
ALL_COLUMN_WORDS = COLUMN_WORDS | _listed(languages.COLUMNS)
SETTING_KEYS = {folded(word): key for word, key in ALL_SETTING_WORDS.items()}
COLUMN_KEYS = {folded(word): key for word, key in ALL_COLUMN_WORDS.items()}


def suggest_key(word: str, keys: Iterable[str]) -> str:
    """Like `suggest`, but knows that "predecessors" means "after"."""
    meant = {SETTING_KEYS.get(folded(word)), COLUMN_KEYS.get(folded(word))}
    known = list(keys)
    return suggest(next((key for key in known if key in meant), word[:100]), known)
