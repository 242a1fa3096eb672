"""Users' text in Markdown and LaTeX, where it must stay text."""

import re
import unicodedata

from rps.report.common.terminal import one_line

_LATEX = {
    **{character: rf"\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*`'"},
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
LATEX_MACROS = r"""% A character that the font lacks is shown as its code point.
\providecommand{\rpschar}[2]{\ifdefined\Umathchar
\iffontchar\font"#2 #1\else[U+#2]\fi\else[U+#2]\fi}"""
"""What the output of `latex_text` needs before it."""


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#&$~]", r"\\\g<0>", one_line(text))


def latex_text(text: object) -> str:
    escaped = "".join(map(_latex_character, unicodedata.normalize("NFC", one_line(text))))
    return re.sub("-(?=-)", "-{}", escaped)  # two hyphens would become a dash


def latex_width(text: str) -> int:
    """About how many characters wide the text is set."""
    return sum(1 if _in_default_fonts(character) else len("[U+0000]") + 1 for character in text)


def _latex_character(character: str) -> str:
    if _in_default_fonts(character):
        return _LATEX.get(character, character)
    return rf"\rpschar{{{character}}}{{{ord(character):04X}}}"


def _in_default_fonts(character: str) -> bool:
    letter, *marks = list(unicodedata.normalize("NFD", character))
    accented = character < "\u0180" and letter.isascii() and all(mark in _ACCENTS for mark in marks)
    return accented or character in "ßøØæÆœŒłŁ\u2013\u2014\u2018\u2019“”"
