"""Users' text in Markdown and LaTeX, where it must stay text."""

import re
import unicodedata

from rps.report.terminal import one_line

_LATEX = {
    **{character: rf"\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*-`'"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
}
# The accents that LaTeX's default fonts can put on a letter.
_ACCENTS = "\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327"


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#&$~]", r"\\\g<0>", one_line(text))


def latex_text(text: object) -> str:
    return "".join(map(_latex_character, unicodedata.normalize("NFC", one_line(text))))


def _latex_character(character: str) -> str:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    accented = character < "\u0180" and letter.isascii() and all(mark in _ACCENTS for mark in marks)
    if accented or character in "ßøØæÆœŒłŁ":
        return _LATEX.get(character, character)
    # XeTeX and LuaTeX set any character. pdfTeX would stop, so it gets the code point.
    return rf"\ifdefined\Umathchar {character}\else{{}}[U+{ord(character):04X}]\fi{{}}"
