"""The parts of a cell of links, before it is known what its language calls their types."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

_SEPARATORS = str.maketrans("\uff0c\u3001\u060c\uff1b\u061b", ",,,;;")
_PIECE = re.compile(r"[^,;\n]+")
_TERMS = re.compile(r"[\s:]*(?P<code>[^\W\d_]{2})?(?P<lag>\s*[-+\u2212].*|(?<=\D) \d.*)?")
_LONGEST = 100


class Piece(NamedTuple):
    text: str
    id: str = ""
    """Blank if the text names no row."""
    code: str = ""
    lag: str = ""


def with_plain_separators(text: str) -> str:
    return text.translate(_SEPARATORS)


def pieces(text: str, ids: Container[str]) -> Iterator[Piece]:
    return (_parted(piece, ids) for piece in map(str.strip, _PIECE.findall(text)) if piece)


def _parted(text: str, ids: Container[str]) -> Piece:
    for end in range(len(text), 0, -1) if len(text) <= _LONGEST else ():
        if text[:end] in ids and (terms := _TERMS.fullmatch(text, end)):
            code, lag = terms["code"] or "", terms["lag"] or ""
            # In "5 dn" the letters are a measure, and "5-3" is more likely a range than a lead.
            if code.isupper() or not (code or lag.strip("-0123456789") == "" != lag):
                return Piece(text, text[:end], code, lag)
    return Piece(text)
