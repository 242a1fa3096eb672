"""Names as words and numbers, in any script."""

import re
import unicodedata
from collections.abc import Container, Iterable
from functools import lru_cache
from typing import NamedTuple

Bag = tuple[str, ...]
"""A name's words without their order."""

# These scripts put no space between words, so each character counts as one.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_NUMERALS = "\u3007\u4e00\u4e8c\u4e09\u56db\u4e94\u516d\u4e03\u516b\u4e5d\u5341\u767e"
_PUNCTUATION = (
    "!-/:-@\\[-`{-~\xa1\xab\xb7\xbb\xbf\u060c\u2000-\u206f\u2212\u3000-\u3006\u3008-\u303f"
)
_LETTER = f"[^\\s\\d{_PUNCTUATION}\uff01-\uff0f\uff1a-\uff20{_UNSPACED}]"
_WORD = re.compile(
    rf"((?:(?<![^\s(])[-+\u2212])?\d+(?:[.,+]\d+)*|[{_NUMERALS}]+)({_LETTER}{{1,3}}(?!{_LETTER}|\d))?"
    rf"|{_LETTER}+|[{_UNSPACED}]"
)
_LONGEST = 255
_EDGES = " -\u2013\u2014:;,/|_.#~\uff5e\uff0c\u3001\uff1a\u060c"


class Word(NamedTuple):
    text: str
    """Without case, accents and leading zeros."""
    number: str
    """The value of "03" or "3rd", and nothing for a word of letters."""
    begin: int
    end: int


Words = tuple[Word, ...]


def words_of(name: str) -> Words:
    words = []
    for match in _WORD.finditer(name, 0, _LONGEST):
        number = _value(match[1]) if match[1] else ""
        text = number + _folded(match[2] or "") if number else _folded(match[0])
        words.append(Word(text, number, *match.span()))
    return tuple(words)


@lru_cache(50_000)
def _value(digits: str) -> str:
    plain = "".join(str(unicodedata.decimal(character, character)) for character in digits)
    return re.sub(r"^\+?0*(?=\d)", "", plain.replace("\u2212", "-").replace("-0", "-"))


@lru_cache(50_000)
def _folded(word: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", word.casefold()))


def bag(words: Iterable[Word], without: Container[int] = ()) -> Bag:
    return tuple(sorted([word.text for at, word in enumerate(words) if at not in without]))


def text_without(name: str, words: Words, left_out: Iterable[int]) -> str:
    """A name less some of its words, and less the punctuation that they leave stranded."""
    for at in sorted(left_out, reverse=True):
        name = f"{name[: words[at].begin]}\0{name[words[at].end :]}"
    name = re.sub(r"[(\[][\s\0]*\0[\s\0]*[)\]]", "\0", name)
    return " ".join(filter(None, (piece.strip(_EDGES) for piece in name.split("\0"))))


def text_of(name: str, words: Words, places: Iterable[int]) -> str:
    """Some words of a name, with what stands between those that are neighbours."""
    pieces: list[list[int]] = []
    for at in sorted(places):
        if pieces and pieces[-1][1] == at - 1:
            pieces[-1][1] = at
        else:
            pieces.append([at, at])
    return " ".join(name[words[first].begin : words[last].end] for first, last in pieces)
