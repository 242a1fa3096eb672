"""Numbers as people type them: `$1,250.50`, `2,5`, `9 days`, `90%`."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from numbers import Real

from rps.io.parsing.values import BadValue, expected
from rps.model.shapes import Measure

CURRENCY = r"[$€£¥₹₩₪₺₽]|(?:US|NT|HK|NZ|[ACSR])\$|USD|EUR|GBP|CHF|CAD|AUD|SGD|INR|JPY|CNY|RM|kr\.?"
DAYS = r"(?:work(?:ing)? ?)?days?|w?d"
_A_DAY = rf"(?:/|per |a ) ?(?:{DAYS})"
_WORDS = {
    Measure.COUNT: "crews?|gangs?",
    Measure.UNITS: "units?|floors?|storeys?|sections?|houses?",
    Measure.DAYS: DAYS,
    Measure.MONEY_A_DAY: _A_DAY,
    Measure.WAGE: _A_DAY,
    Measure.WORKERS: "workers?|people|persons?|m[ae]n",
    Measure.QUANTITY: "m[23²³]?",
    Measure.OUTPUT: rf"(?:m[23²³]?)? ?(?:{_A_DAY})?",
    Measure.SHARE: "%",
}
"""What may follow a number."""
_AMOUNTS = (Measure.MONEY, Measure.MONEY_A_DAY, Measure.WAGE)

_NUMBER = re.compile(
    rf"(?P<sign>[+-]?)(?P<before>{CURRENCY})?\s?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?[0-9](?:[0-9.,'\u2019_\s]*[0-9])?\.?)(?P<exponent>e[+-]?[0-9]+)?"
    rf"\s?(?P<after>{CURRENCY})?\s?(?P<words>.*)",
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

    @property
    def provisional(self) -> bool:
        """Whether later numbers may have changed the meaning of earlier ones."""
        return self._doubted or "," in self._marks

    def read(self, value: object, measure: Measure) -> float:
        if isinstance(value, str):
            plain = value.isdigit() and value.isascii() and len(value) <= _LONGEST
            number = float(value) if plain else self._parse(value, measure)
        elif type(value) is float or (type(value) is int and value.bit_length() < 64):
            number = float(value)  # The usual numbers skip the slow checks of abstract types.
        elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
            number = float(Decimal(value) if isinstance(value, int) else value)
        else:
            raise expected("a number", value)
        if not math.isfinite(number):
            raise expected("a finite number", value)
        return number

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

    def _parse(self, text: str, measure: Measure) -> float:
        match = _NUMBER.fullmatch(text.strip()[: _LONGEST + 1].translate(_ASCII))
        if not match or len(match[0]) > _LONGEST or (match["sign"] and match["late_sign"]):
            raise expected("a number", text)
        currency, words = match["before"] or match["after"], match["words"]
        # Elsewhere "120 240" is more likely two values than one.
        if measure not in _AMOUNTS and (currency or " " in match["digits"]):
            raise expected("a number", text)
        if words and not re.fullmatch(_WORDS.get(measure, ""), words, re.IGNORECASE):
            raise expected(
                "a number of working days" if measure is Measure.DAYS else "a number", text
            )
        if currency:
            self._currency = self._currency or currency
            if currency.casefold() != self._currency.casefold():
                raise BadValue(f"{text!r} is not in {self._currency}, as other amounts are")
        digits = match["digits"]
        mark = self._decimal_mark(digits, text, match["before"], match["exponent"])
        whole, _, fraction = digits.partition(mark)
        if not _GROUPED.fullmatch(whole or "0") or not (fraction or "0").isdigit():
            raise expected("a number", text)
        if not _EITHER_WAY.fullmatch(digits) and (fraction or _OTHER_MARK[mark] in whole):
            self._marks.add(mark)
        sign = match["sign"] + match["late_sign"]
        plain = f"{sign}{re.sub('[^0-9]', '', whole)}.{fraction}{match['exponent'] or ''}"
        return float(plain) / (100 if words == "%" else 1)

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


def number_text(number: float) -> str:
    """Text that reads back as exactly this number, whatever else its file holds."""
    text = repr(float(number)).removesuffix(".0")
    return f"{text}0" if _EITHER_WAY.fullmatch(text.lstrip("-")) else text
