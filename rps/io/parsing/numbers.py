"""Numbers as people type them: `$1,250.50`, `2,5`, `9 days`, `90%`."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real

from rps.io.parsing.headings import time_alone
from rps.io.parsing.languages import plain_letters
from rps.io.parsing.measure_words import CURRENCIES, ROLES, SIZES
from rps.io.parsing.measures import AMOUNTS, RATES, Stated, meant, read_measure
from rps.io.parsing.values import BadValue, expected
from rps.model.shapes import Measure

CURRENCY = r"[$€£¥₹₩₪₺₽]|(?:US|NT|HK|NZ|[ACSR])\$|USD|EUR|GBP|CHF|CAD|AUD|SGD|INR|JPY|CNY|RM|kr\.?"
_THOUSANDS_SHOWN = 3
_OWN = Stated()
_COUNTED = {Measure.COUNT: "crew", Measure.UNITS: "unit", Measure.WORKERS: "worker"}
_WORDS = re.compile(r"%|(?:[/$€£¥] ?)*(?:[^\W\d][\w /$€£¥.-]*)?")
_DOLLARS = {"us$": "usd", "nt$": "twd", "hk$": "hkd", "nz$": "nzd"}
_DOLLARS |= {"a$": "aud", "c$": "cad", "s$": "sgd", "r$": "brl"}

_NUMBER = re.compile(
    rf"(?P<sign>[+-]?)(?P<before>{CURRENCY})?\s?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'\u2019_\s]*[0-9])?\.?)(?P<exponent>e[+-]?[0-9]+)?"
    rf"\s?(?:(?P<after>{CURRENCY})(?![a-z]))?\s?(?P<words>.*)",
    re.IGNORECASE,
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(
    r"[0-9]+|[1-9][0-9]{0,2}(?:(?:,[0-9]{2})*,[0-9]{3}|([^0-9])[0-9]{3}(?:\1[0-9]{3})*)"
)
_PLAIN = re.compile(r"[0-9.]*")
_OTHER_MARK = {".": ",", ",": "."}
_LONGEST = 100
# The typographic minus, and the full-width forms of East Asian keyboards.
_ASCII = {0x2212: ord("-")} | {code + 0xFEE0: code for code in range(0x21, 0x7F)}


class NumberReader:
    """Reads the numbers of one file, and learns its decimal mark from those that show it."""

    def __init__(self, implied_mark: str) -> None:
        self._implied = implied_mark
        self._marks: set[str] = set()
        self._currency = ""
        self._doubted = False
        self._whole: set[Measure] = set()
        self._either_way: dict[str, tuple[str, Measure]] = {}
        """The numbers such as 4,000 that nothing has settled, with their marks and measures."""

    @property
    def provisional(self) -> bool:
        """Whether later numbers may have changed the meaning of earlier ones."""
        return self._doubted or "," in self._marks

    @property
    def has_decimal_commas(self) -> bool:
        return self._marks == {","}

    def settle_thousands(self) -> str:
        """Takes numbers such as 4,000 for thousands if the file shows it, and then says so.

        As a fraction, 4,000 would need a format with three decimals, which a plain 900 of the
        same measure rules out.
        """
        marks = {mark for mark, _ in self._either_way.values()}
        if self._marks or len(marks) != 1 or len(self._either_way) < _THOUSANDS_SHOWN:
            return ""
        for digits, (mark, measure) in self._either_way.items():
            if digits.endswith("0") and measure in self._whole:
                self._marks.add(_OTHER_MARK[mark])
                return (
                    f"numbers such as {digits} were read as thousands ({digits.replace(mark, '')})"
                )
        return ""

    def read(self, value: object, measure: Measure) -> float:
        """Refuses a number that would have to be converted."""
        number, stated = self.read_stated(value, measure)
        if stated.converts or (stated.percent and measure is not Measure.SHARE):
            raise expected(meant(measure), value)
        return number

    def read_stated(self, value: object, measure: Measure) -> tuple[float, Stated]:
        """The number as typed, and the measure that it states. A percentage is a share of 1."""
        stated = _OWN
        if isinstance(value, str):
            if value.isdigit() and value.isascii() and len(value) <= _LONGEST:
                if number := float(value):
                    self._whole.add(measure)
            else:
                number, stated = self._parse(value, measure)
        elif type(value) is float or (type(value) is int and value.bit_length() < 64):
            number = float(value)  # The usual numbers skip the slow checks of abstract types.
        elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
            number = float(Decimal(value) if isinstance(value, int) else value)
        else:
            raise expected("a number", value)
        if not math.isfinite(number):
            raise expected("a finite number", value)
        return number, stated

    def check_currency(self, currency: str, what: str) -> None:
        """All of a file's amounts must be in one currency, whether by its sign or its code."""
        first = self._currency = self._currency or currency
        if first.casefold() != currency.casefold() and _codes(first).isdisjoint(_codes(currency)):
            raise BadValue(f"{what} is not in {first.upper()}, as other amounts are")

    def read_plain(self, values: Sequence[object]) -> tuple[float, ...] | None:
        """A whole list at once, or None if any of its values needs a closer look."""
        kinds = set(map(type, values))
        if kinds == {str}:
            joined = "".join(values)  # type: ignore[arg-type]
            if not _PLAIN.fullmatch(joined) or ("." in joined and self._marks != {"."}):
                return None
        elif not kinds <= {int, float, Decimal}:
            return None
        with suppress(ValueError, OverflowError):
            return tuple(map(float, values))  # type: ignore[arg-type]
        return None

    def _parse(self, text: str, measure: Measure) -> tuple[float, Stated]:
        match = _NUMBER.fullmatch(text.strip()[: _LONGEST + 1].translate(_ASCII))
        if not match or len(match[0]) > _LONGEST or (match["sign"] and match["late_sign"]):
            raise expected("a number", text)
        currency = match["before"] or match["after"]
        # Elsewhere "120 240" is more likely two values than one.
        if measure not in AMOUNTS and (currency or " " in match["digits"]):
            raise expected("a number", text)
        stated = _stated(match["words"], measure, text) if match["words"] else _OWN
        if currency := currency or stated.currency:
            self.check_currency(currency, repr(text))
        digits = match["digits"]
        try:
            mark = self._decimal_mark(digits, text, match["before"], match["exponent"])
        except BadValue:
            self._either_way[digits] = digits[-4], measure
            raise
        whole, _, fraction = digits.partition(mark)
        if not _GROUPED.fullmatch(whole or "0") or not (fraction or "0").isdigit():
            raise expected("a number", text)
        if not _EITHER_WAY.fullmatch(digits) and (fraction or _OTHER_MARK[mark] in whole):
            self._marks.add(mark)
        sign = match["sign"] + match["late_sign"]
        plain = f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}{match['exponent'] or ''}"
        return float(plain) / (100 if stated.percent else 1), stated

    def _decimal_mark(self, digits: str, text: str, prefix: str | None, power: str | None) -> str:
        marks = re.findall("[.,]", digits)
        if not marks:
            return "."
        last: str = marks[-1]
        if marks.count(last) > 1:
            return _OTHER_MARK[last]
        if power or not _EITHER_WAY.fullmatch(digits):
            return last
        if self._marks or last != self._implied or prefix:
            self._doubted |= last == "," or self._marks != {"."}
        if len(self._marks) == 1:
            return next(iter(self._marks))
        if not self._marks and prefix in ("$", "£") and last == ",":
            return "."
        if not self._marks and last == self._implied and not prefix:
            return last
        raise BadValue(
            f"{text!r} is ambiguous: write {digits.replace(last, '')} for thousands, "
            f"or {digits}0 for a fraction"
        )


def _stated(words: str, measure: Measure, text: str) -> Stated:
    """Microsoft Project puts a question mark after a duration that is an estimate."""
    words = words.removesuffix("?") if measure is Measure.DAYS else words
    with suppress(BadValue):
        stated = read_measure(words, measure)
        if not stated.remarks and _WORDS.fullmatch(words) and _suits(stated, words, measure):
            return stated
    raise expected("a number of working days" if measure is Measure.DAYS else "a number", text)


def _suits(stated: Stated, words: str, measure: Measure) -> bool:
    """A heading may say more than is needed, but "5 workers" is no number of days."""
    if measure in _COUNTED:
        return ROLES.get(plain_letters(words)) == _COUNTED[measure]
    if measure is Measure.DAYS:
        return bool(stated.period) or stated.percent
    if measure in RATES and time_alone(words) and not stated.physical:
        return False
    return stated != _OWN or words.lower() in SIZES or words.lower().startswith(("per ", "/"))


def _codes(currency: str) -> frozenset[str]:
    sign = currency.casefold().rstrip(".")
    return CURRENCIES.get(_DOLLARS.get(sign, sign), frozenset())


def number_text(number: float) -> str:
    """Text that reads back as exactly this number, whatever else its file holds."""
    text = repr(float(number)).removesuffix(".0")
    return f"{text}0" if _EITHER_WAY.fullmatch(text.lstrip("-")) else text
