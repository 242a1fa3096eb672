"""What a heading or a value says its numbers are in: `weeks`, `k$ per month`, `m2 a man-day`."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from rps.io.parsing.languages import plain_letters
from rps.io.parsing.measure_words import CURRENCIES, FACTORS, PERIODS, ROLES, SHORTHAND, SIZES
from rps.io.parsing.values import BadValue
from rps.model.shapes import Measure

AMOUNTS = (Measure.MONEY, Measure.MONEY_A_DAY, Measure.WAGE)
RATES = (Measure.MONEY_A_DAY, Measure.WAGE, Measure.OUTPUT)

_PHYSICAL = (Measure.QUANTITY, Measure.OUTPUT)
_TOKEN = re.compile(r"[^\W\d_]+(?:[23](?!\d))?|\d[\d.,]*[s%]?|[/%$€£¥₹₩₪₺₽]")
# The form of a date, the length of a day or a week, and the country of a dollar.
_ASIDES = re.compile(
    r"\b[dmyjta]{1,4}([-/.])[dmyjta]{1,4}\1[dmyjta]{1,4}\b|\bp(?=/)|\b(?:us|nt|hk|nz|[acsr])(?=\$)"
    r"|\d+[- ]?(?:h|hrs?|hours?)(?:[- /]| a | per )(?=day|shift)|\ball[- ]in(?:clusive)?\b"
)
_MEANT = {
    Measure.DAYS: "working days for one unit",
    Measure.WAGE: "one worker's pay for a day",
    Measure.MONEY: "an amount of money that is paid once",
    Measure.MONEY_A_DAY: "money for each working day",
    Measure.QUANTITY: "the quantity in one unit",
    Measure.OUTPUT: "the quantity that a crew does in a day",
    Measure.WORKERS: "the workers in one crew",
}


@dataclass(frozen=True)
class Stated:
    """The default is the field's own measure."""

    period: str = ""
    """What a time is counted in, or what a rate is for."""
    elapsed: bool = False
    size_power: int = 0
    """1 if the number must be multiplied by the crew's size, and -1 if divided by it."""
    factor: int = 1
    percent: bool = False
    currency: str = ""
    physical: str = ""
    remarks: tuple[str, ...] = ()
    unknown: tuple[str, ...] = ()

    @property
    def converts(self) -> bool:
        other_time = self.period not in ("", "day") or self.elapsed
        return other_time or bool(self.size_power) or self.factor != 1

    def under(self, heading: "Stated") -> "Stated":
        """A value's own words overrule those of its heading."""
        time = self if self.period else heading
        return Stated(
            time.period,
            time.elapsed,
            self.size_power or heading.size_power,
            self.factor if self.factor != 1 else heading.factor,
            self.percent,
            self.currency or heading.currency,
            self.physical or heading.physical,
        )


def meant(measure: Measure) -> str:
    return _MEANT.get(measure, "a plain number")


@lru_cache(maxsize=1024)
def read_measure(text: str, measure: Measure) -> Stated:
    """Raises `BadValue` for a measure that cannot be turned into the field's own."""
    refusal = BadValue(f"is in another measure, which rps cannot convert; give {meant(measure)}")
    above: dict[str, str] = {}
    below: dict[str, str] = {}
    loose: dict[str, list[str]] = {"remark": [], "unknown": []}
    side, previous = above, "per"
    words = _words(text)
    for word, following in zip(words, [*words[1:], ""], strict=False):
        role, meaning = _role(word, measure)
        if word in ("/", "a"):  # Neither is "per" in "tax/levy" or "a guess".
            vague = _role(following, measure)[0] in loose and (word == "a" or previous in loose)
            vague |= previous in loose and measure not in RATES
            role = "filler" if vague or not following else "per"
        if role == "per":
            side = below
        elif role in loose:
            if side is below and previous == "per":
                below["other"] = word
            loose[role].append(word)
        elif role != "filler" and side.setdefault(role, meaning) != meaning:
            if role not in ("physical", "currency"):
                raise refusal
            side[role] = ""
        previous = role
    stated = _stated(above, below, measure)
    unknown = () if measure in _PHYSICAL and "other" not in below else tuple(loose["unknown"])
    if stated is None or (stated.converts and unknown):
        raise refusal
    return replace(stated, remarks=(*loose["remark"], *loose["unknown"]), unknown=unknown)


def _words(text: str) -> list[str]:
    tokens = _TOKEN.findall(_ASIDES.sub(" ", plain_letters(text[:200])))
    return [word for token in tokens for word in _written_out(token)]


def _written_out(token: str) -> list[str]:
    # "ft" is feet, or German for elapsed days, which `_role` tells apart.
    if token in SHORTHAND and token not in SIZES:
        return SHORTHAND[token].split()
    joined = re.fullmatch("(k|m)(eur|usd|gbp|chf)", token)
    return list(joined.groups()) if joined else [token]


def _role(word: str, measure: Measure) -> tuple[str, str]:
    if measure in _PHYSICAL and word in SIZES:
        return "physical", SIZES[word]
    if measure in _PHYSICAL and word in CURRENCIES:  # Some measure work by its value.
        return "physical", ""
    if word == "m" and measure in AMOUNTS:
        return "factor", "million"
    if word == "ft" and measure is Measure.DAYS:
        return "elapsed day", ""
    if word in PERIODS and (word != "at" or measure is Measure.DAYS):
        return "period", PERIODS[word]
    if word in FACTORS or word in CURRENCIES:
        return "factor" if word in FACTORS else "currency", word
    if word in ROLES:
        return ROLES[word], ""
    if word in SIZES or word == "%":
        return "percent" if word == "%" else "physical", SIZES.get(word, "")
    return "remark" if word[:1].isdigit() or not word else "unknown", word


def _stated(above: dict[str, str], below: dict[str, str], measure: Measure) -> Stated | None:
    """`above` and `below` hold the words before and after "per", by their roles."""
    if "elapsed day" in above:
        above = above | {"elapsed": "", "period": "day"}
    both = above | below
    if "total" in both or not below.keys().isdisjoint(("physical", "factor", "currency")):
        return None
    if ("percent" in both and measure not in (Measure.SHARE, Measure.DAYS)) or (
        "currency" in above and measure not in AMOUNTS
    ):
        return None
    if "physical" in above and measure not in _PHYSICAL:
        return None
    if measure in (*AMOUNTS, Measure.OUTPUT) and not below.keys().isdisjoint(("unit", "other")):
        return None
    period, power = both.get("period", ""), 0
    match measure:
        case Measure.DAYS if "period" in below or "worker" in below:
            return None
        case Measure.DAYS:
            power = -("worker" in above and bool(period))
        case Measure.WAGE:
            power = -("crew" in both and "worker" not in both)
        case Measure.OUTPUT if (
            "period" in above and "period" not in below and (below or period != "day")
        ):
            return None
        case Measure.OUTPUT:
            power = int("worker" in below)
        case Measure.MONEY if not period:
            power = int("worker" in below)
        case Measure.MONEY_A_DAY if "worker" in both or "crew" in both:
            return None
        case Measure.MONEY_A_DAY:
            pass
        case Measure.QUANTITY if "period" not in below and "worker" not in below:
            period = ""  # A quantity of man-hours, say.
        case _ if period and (period != "day" or measure in (Measure.MONEY, Measure.QUANTITY)):
            return None
    elapsed = "elapsed" in both
    return Stated(
        period or "day" * elapsed,
        elapsed,
        power,
        FACTORS[above["factor"]] if "factor" in above else 1,
        "percent" in both,
        above.get("currency", ""),
        above.get("physical", ""),
    )
