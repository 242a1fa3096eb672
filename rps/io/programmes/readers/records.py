"""The fields of one record of a programme file, read as numbers, dates and times of day."""

import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import TypeVar

from rps.io.parsing.values import BadValue, shown
from rps.model.limits import MAX_AMOUNT

_T = TypeVar("_T")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?(?:([ap])m)?", re.IGNORECASE | re.ASCII)
YEARS = range(1900, 2300)


class Record:
    """Text by field name. `place` names the record in an error."""

    __slots__ = ("fields", "parts", "place")

    def __init__(self, place: str, fields: dict[str, str]) -> None:
        self.place, self.fields = place, fields
        self.parts: dict[str, list[Record]] = {}

    def __getitem__(self, key: str) -> str:
        return self.fields.get(key, "").strip()

    def all(self, *path: str) -> list["Record"]:
        """The records nested in this one, along a path of names."""
        found = [self]
        for name in path:
            found = [part for record in found for part in record.parts.get(name, ())]
        return found

    def fault(self, key: str, wanted: str) -> BadValue:
        return BadValue(f"{self.place}, {key}: expected {wanted}, not {shown(self[key])}")

    def flag(self, key: str) -> bool:
        return self[key].lower() in ("1", "true", "y")

    def number(self, key: str, default: float = 0.0, *, signed: bool = False) -> float:
        try:
            # P6 writes the decimal mark of the computer that it runs on.
            number = float(self[key].replace(",", ".") or default)
        except ValueError:
            raise self.fault(key, "a number") from None
        if not -MAX_AMOUNT * signed <= number <= MAX_AMOUNT:
            raise self.fault(key, f"a number from {-MAX_AMOUNT * signed or 0:g} to {MAX_AMOUNT:g}")
        return number

    def choice(self, key: str, meanings: Mapping[str, _T]) -> _T:
        if self[key] not in meanings:
            raise self.fault(key, f"one of {', '.join(filter(None, meanings))}")
        return meanings[self[key]]

    def moment(self, *keys: str) -> datetime | None:
        """The first of these fields that is filled."""
        for key in keys:
            if text := self[key]:
                try:
                    moment = datetime.fromisoformat(text).replace(tzinfo=None)
                except ValueError:
                    raise self.fault(key, "a date") from None
                if moment.year not in YEARS:
                    raise self.fault(key, f"a date from {YEARS[0]} to {YEARS[-1]}")
                return moment
        return None

    def days(self, first: str, last: str) -> list[date]:
        """Each date from one field's to another's."""
        since, until = self.moment(first), self.moment(last, first)
        if not since or not until:
            raise self.fault(first, "a date")
        return [since.date() + timedelta(n) for n in range((until.date() - since.date()).days + 1)]

    def clock(self, key: str) -> int:
        """Minutes from midnight."""
        match = _CLOCK.fullmatch(self[key])
        if not match or int(match[2]) > 59 or (int(match[1]), int(match[2])) > (24, 0):
            raise self.fault(key, "a time of day")
        hour = int(match[1]) % 12 + 12 * (match[3] in "pP") if match[3] else int(match[1])
        return hour * 60 + int(match[2])
