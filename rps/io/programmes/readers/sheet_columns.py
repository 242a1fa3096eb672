"""What the columns of a programme's spreadsheet mean."""

import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import islice

from rps.io.parsing.headings import BRACKETS, bracketed, heading_measure, worded
from rps.io.parsing.sheet import Header, Row
from rps.io.parsing.values import BadValue
from rps.io.parsing.vocabulary import COLUMN_KEYS, COLUMNS, folded

# Microsoft Project's headings in English, German, French and Spanish, and P6's in English.
_HEADINGS = {
    "uid": "unique id, einmalige nr, n° unique, id exclusivo",
    "level": "outline level, gliederungsebene, niveau hiérarchique, nivel de esquema",
    "wbs": "wbs, wbs code, wbs id, wbs path, outline number, psp-code, gliederungsnummer, "
    "n° hiérarchique, edt, número de esquema",
    "wbs name": "wbs name",
    "days": "target drtn hr cnt, original duration, planned duration",
    "remaining": "remain drtn hr cnt, remaining duration, days remaining, verbleibende dauer, "
    "restdauer, durée restante, duración restante",
    "at completion": "at completion duration",
    "baseline": "baseline duration, bl project duration, geplante dauer, durée de référence, "
    "duración de línea base",
    "actual start": "actual start, act start date, aktueller anfang, ist-anfang, début réel, "
    "comienzo real",
    "actual finish": "actual finish, act end date, aktuelles ende, ist-ende, fin réelle, fin real",
    "status date": "status date, statusdatum, date d'état, fecha de estado",
    "data date": "data date",
    "after": "pred list",
    "after in detail": "pred details, predecessor details",
    "before": "succ list, successors, nachfolger, successeurs, sucesoras",
    "before in detail": "succ details, successor details",
    "start": "start, start date, early start, planned start, anfang, anfangstermin, début, "
    "comienzo, inicio",
    "finish": "finish, finish date, end, end date, early finish, planned finish, ende, endtermin, "
    "fertig stellen, fin",
    "constraint": "constraint type, primary constraint, cstr type, einschränkungsart, "
    "type de contrainte, tipo de restricción",
    "constraint date": "constraint date, primary constraint date, cstr date, einschränkungstermin, "
    "date de contrainte, fecha de restricción",
    "resources": "resource names, ressourcennamen, noms ressources, nombres de los recursos",
    "progress": "% complete, percent complete, activity % complete, % abgeschlossen, % achevé, "
    "% completado",
    "status": "status code, activity status",
    "type": "task type, activity type",
    "active": "active, aktiv, actif, activo",
    "link type": "pred type, relationship type",
    "lag": "lag hr cnt, lag",
}
_SHARED = ("id", "name", "days", "after", "wage", "size", "not_before", "due")
_KEYS = {word: key for word, key in COLUMN_KEYS.items() if key in _SHARED} | {
    folded(word): key for key, words in _HEADINGS.items() for word in words.split(", ")
}
_ROWS_ABOVE = 200
_LEAST_COLUMNS = 3
TIME_KEYS = ("days", "remaining", "at completion", "finish")
LINK_KEYS = ("after in detail", "before in detail", "after", "before")
"""The fullest first."""

_START, _FINISH = ("earliest_start", "latest_start"), ("earliest_finish", "latest_finish")
CONSTRAINTS = {
    folded(word): limits
    for words, limits in {
        "must start on, start on, mandatory start": _START,
        "start no earlier than, start on or after": _START[:1],
        "start no later than, start on or before": _START[1:],
        "must finish on, finish on, mandatory finish": _FINISH,
        "finish no earlier than, finish on or after": _FINISH[:1],
        "finish no later than, finish on or before": _FINISH[1:],
    }.items()
    for word in words.split(", ")
}
"""The limits of a row that each kind of constraint sets."""


def key_of(heading: object) -> str | None:
    """P6 puts `(*)` before a heading, and a measure in brackets after it."""
    text = heading[:200] if isinstance(heading, str) else ""
    key = "id" if text == "#" else _KEYS.get(folded(BRACKETS.sub("", text)))
    return key or _worded(text)[0]


@lru_cache(maxsize=256)
def measure_text(heading: str) -> str:
    """What a heading says of its numbers. P6's own names for them say that they are hours."""
    if folded(heading).endswith("hrcnt"):
        return "hours"
    plain = folded(BRACKETS.sub("", heading)) in _KEYS
    return f"{'' if plain else _worded(heading)[1]} {bracketed(heading)}"


def _worded(heading: str) -> tuple[str | None, str]:
    """For headings such as "Duration in weeks". Any that cannot be converted is not read."""
    found = worded(BRACKETS.sub("", heading), lambda name: COLUMNS.get(_KEYS.get(folded(name), "")))
    with suppress(BadValue):
        if found and found[0].name in ("days", "wage") and heading_measure("", found[1], found[0]):
            return found[0].name, found[1]
    return None, ""


def find_header(rows: Iterable[Row]) -> Header | None:
    """The row that names most columns, if it names the activities and their time."""
    best = None
    for at, row in enumerate(islice(rows, _ROWS_ABOVE + 1)):
        keys = set(map(key_of, row.cells.values())) - {None}
        if keys & {"id", "name"} and keys.intersection(TIME_KEYS):
            best = max(best or (0, 0), (len(keys), -at))
    return best and Header(best[0], -best[1])


def find_any_header(rows: Iterable[Row]) -> Header | None:
    """Failing known headings, the first row of words that is about as wide as the table below."""
    top = list(islice(rows, _ROWS_ABOVE + 1))
    if header := find_header(top):
        return header
    filled = [[cell for cell in row.cells.values() if cell != ""] for row in top]
    for at, cells in enumerate(filled):
        width = max(map(len, filled[at + 1 : at + 20]), default=0)
        if width >= _LEAST_COLUMNS and len(cells) >= max(_LEAST_COLUMNS, width - 1):
            return Header(1, at) if all(map(is_wording, cells)) else None
    return None


def is_wording(cell: object) -> bool:
    """Whether it may be a heading, such as "Text1", and is no number, date or duration."""
    return isinstance(cell, str) and not re.search(r"^\d|\d\D+\d", cell[:200])


def read_columns(header: Row) -> tuple[dict[str, int], dict[str, int]]:
    """The column of each key, and that of each other heading."""
    keys: dict[str, int] = {}
    others: dict[str, int] = {}
    # Beside a column "ID", one headed "Task" holds the names.
    vague = [at for at, cell in header.cells.items() if folded(str(cell)) in ("task", "activity")]
    for at in sorted(header.cells, key=vague.__contains__):
        key = key_of(header.cells[at])
        if at in vague and "name" not in keys:
            key = "name"
        if key and key not in keys:
            keys[key] = at
        else:
            others.setdefault(str(header.cells[at]), at)
    return keys, others
