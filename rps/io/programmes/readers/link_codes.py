"""The two letters that give a link's type, which differ with the language of Microsoft Project."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress

from rps.io.parsing.languages import LINK_TYPES
from rps.io.parsing.values import BadValue
from rps.io.programmes.clock import MINUTE
from rps.io.programmes.programme import Row
from rps.io.programmes.readers.link_text import Piece
from rps.io.programmes.readers.sheet_values import SheetValues
from rps.io.programmes.working_time import WorkingTime

TYPES = ("FS", "SS", "FF", "SF")
# Portuguese, Italian, Polish, Dutch and Russian. Others reuse letters with other meanings.
_KNOWN = {
    code: english
    for codes in ("TI II TT IT", "FI II FF IF", "ZR RR ZZ RZ", "BE GB GE EB", "ОН НН ОО НО")  # noqa: RUF001
    for code, english in zip(codes.split(), TYPES, strict=True)
} | dict(zip(TYPES, TYPES, strict=True))
# Where the dates do not tell: German but for AA, French, Spanish and Scandinavian.
_LIKELY = {code: kind for code, kind in LINK_TYPES.items() if code != "AA"}
_LIKELY |= {"AS": "FS", "SA": "SF"}

Coded = tuple[Row, Row, Piece]
"""A link's predecessor, successor and text."""


def meanings(
    links: Iterable[Coded], hours: WorkingTime, values: SheetValues, *, headings_known: bool
) -> dict[str, str | None]:
    """The type of each code, or None. AA is SS in German, but FF in Swedish."""
    known = _KNOWN | (LINK_TYPES if headings_known else {})
    by_code: dict[str, list[Coded]] = defaultdict(list)
    for link in links:
        by_code[link[2].code].append(link)
    return {
        code: known.get(code) or _by_dates(own, hours, values) or _LIKELY.get(code)
        for code, own in by_code.items()
    }


def _by_dates(links: list[Coded], hours: WorkingTime, values: SheetValues) -> str | None:
    """The only type under which the links hold, and at least half of them set a date."""
    gaps: list[Mapping[str, float]] = []
    for before, after, piece in links:
        if before.start and before.finish and after.start and after.finish:
            with suppress(BadValue):
                lag = values.length(piece.lag.strip() or "0", "")
                minutes = lag.days * (before.minutes if lag.share else hours.day_minutes)
                theirs = {"S": hours.position(before.start), "F": hours.position(before.finish)}
                own = {"S": hours.position(after.start), "F": hours.position(after.finish)}
                gaps.append({kind: own[kind[1]] - theirs[kind[0]] - minutes for kind in TYPES})
    holding = [kind for kind in TYPES if sum(g[kind] < -MINUTE for g in gaps) <= len(gaps) / 10]
    driving = Counter(kind for g in gaps for kind in holding if abs(g[kind]) <= MINUTE)
    (best, most), (_, second), *_ = [*driving.most_common(), ("", 0), ("", 0)]
    return best if most > second and 2 * most >= len(gaps) else None
