"""The other words that people use for a project file's keys."""

import re
from collections.abc import Iterable

from rps.model.errors import suggest

CALENDAR_KEYS = ("start", "workdays", "holidays")
CREW_KEYS = ("size", "days", "output")

# The first word of each entry is the one that rps writes in a spreadsheet.
SETTINGS = {
    "name": "name, project, project name, title",
    "units": "units, unit names, number of units, floors, sections, houses",
    "due": "due, due date, deadline",
    "tardiness_per_day": "tardiness per day, tardiness, tardiness cost, penalty, penalty per day, "
    "late penalty, liquidated damages",
    "objective": "objective",
    "overhead_per_day": "overhead per day, overhead, overheads, indirect cost",
    "start": "start, start date, project start",
    "workdays": "workdays, working days, working week",
    "holidays": "holidays, holiday, non working days",
}
COLUMNS = {
    "id": "task, id, task id, activity, activity id, code, task code, activity code, no, task no, "
    "ref, wbs",
    "name": "name, task name, activity name, description, task description, trade",
    "after": "predecessors, predecessor, pred, preds, after, depends on, dependencies, links, "
    "preceded by, immediate predecessors",
    "wage": "wage, wages, daily wage, wage per day, day rate, daily rate, wage rate",
    "size": "size, crew size, workers, gang size, manpower",
    "days": "days, duration, dur, duration days, days per unit, unit duration",
    "output": "output, daily output, output per day, production rate",
    "quantity": "quantity, quantities, qty, quantity per unit",
    "learning": "learning, learning rate",
    "breaks": "breaks, break",
    "not_before": "not before, start no earlier than",
    "must_be_continuous": "must be continuous",
    "crew": "crew, chosen crew",
    "continuity": "continuity, delay",
    "notes": "notes, note, comments, comment, remarks",
}


def folded(word: str) -> str:
    """A word without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", word.casefold())


def _keys(vocabulary: dict[str, str]) -> dict[str, str]:
    return {word: key for key, words in vocabulary.items() for word in words.split(", ")}


SETTING_WORDS = _keys(SETTINGS)
COLUMN_WORDS = _keys(COLUMNS)
SETTING_KEYS = {folded(word): key for word, key in SETTING_WORDS.items()}
COLUMN_KEYS = {folded(word): key for word, key in COLUMN_WORDS.items()}


def heading(key: str) -> str:
    """The word that rps writes in a spreadsheet for a key."""
    return (SETTINGS | COLUMNS)[key].partition(",")[0]


def suggest_key(word: str, keys: Iterable[str]) -> str:
    """Like `suggest`, but knows that "predecessors" means "after"."""
    meant = {SETTING_KEYS.get(folded(word)), COLUMN_KEYS.get(folded(word))}
    known = list(keys)
    return suggest(next((key for key in known if key in meant), word[:100]), known)
