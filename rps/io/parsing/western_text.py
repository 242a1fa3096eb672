"""Telling Western text from that of another code page which was decoded as Windows-1252.

Statistical detectors misjudge the few short names of a project file, so this asks only whether
each run of characters beyond ASCII could stand in a Western word.
"""

import re

_ALPHABETS = (
    *("äöüß", "àâçéèêëîïôùûüœ", "áéíóúñü", "áàâãçéêíóôõú"),
    *("àèéìòù", "åäöé", "æøåé", "áðéíóúýþæö", "õäöüšž"),
)
_WHOLE_WORDS = ("äöüß", "æøå", "çà")
_SPACING = "\xa0\xad«»…·\u2013\u2014"
_QUOTES = "\u2018\u2019“”„•"
_SIGNS = frozenset("€£¥²³°±\xd7÷Øø½¼¾§µ")
_RUN = re.compile(f"[^\0-\x7f{_SPACING}]+")
# What the letters of Central European, DOS and Mac code pages turn into.
_MISPLACED = re.compile(
    r"[\ufffdƒ]|[a-z][\u201a„†‡\u02c6‰\u2039\u02dc\u203a¡¢£¤¥¦§¨©¬¯±¶\xb8¹¼¾¿][a-z]"
    r"|(?<![mtdn])(?<=[a-z])³|³[a-z]{2}|(?:\b|(?<=[¿£]))[£¯][a-z]{3}|œ(?![uideslnt])|(?-i:[a-z][ŽŸŠ])",
    re.IGNORECASE,
)
_TURKISH, _ICELANDIC = re.compile("[ýþðÝÞÐ]"), re.compile("[áíóúæÁÍÓÚÆ]")
_MOST_RUNS = 100_000


def first_garbled(text: str) -> int | None:
    """Where the text first shows that it is not Western. One odd sign among many is forgiven."""
    odd: dict[str, int] = {}
    seen = set()
    turkish = not _ICELANDIC.search(text)
    for count, match in enumerate(_RUN.finditer(text)):
        run, start, end = match[0], match.start(), match.end()
        around = text[max(0, start - 1) : end + 3]
        if around not in seen:
            seen.add(around)
            neighbours = text[start - 1 : start] + text[end : end + 1]
            in_word = bool(re.search("[A-Za-z]", neighbours))
            if not _is_western(run, in_word):
                if len(run) > 2 or not in_word:
                    return min([start, *odd.values()])
                odd[around] = start
            elif _is_misplaced(text, start, end) or (turkish and _TURKISH.search(run)):
                odd[around] = start
        if count > _MOST_RUNS:
            break
    return min(odd.values()) if odd and len(odd) >= len(seen) / 5 else None


def _is_misplaced(text: str, start: int, end: int) -> bool:
    return any(_MISPLACED.match(text, at) for at in range(max(0, start - 1), end))


def _is_western(run: str, in_word: bool) -> bool:
    core = run.rstrip("®™" * in_word).strip(_QUOTES).lstrip("¿¡")
    if "•" in run and len(set(run)) > 1:
        return False
    if len(core) <= 1 or set(core) <= _SIGNS:
        return True
    letters = set(core.lower()) - set(_QUOTES)
    if not in_word:
        return any(letters <= set(alphabet) for alphabet in _WHOLE_WORDS)
    cased = core[1:] == core[1:].lower() or core.replace("ß", "").isupper()
    return cased and len(core) <= 4 and any(letters <= set(alphabet) for alphabet in _ALPHABETS)
