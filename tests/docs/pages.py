"""The pages of the manual, and their fenced blocks."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = [
    "README.md",
    "examples/README.md",
    *sorted(f"docs/{path.name}" for path in ROOT.glob("docs/*.md")),
]
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.DOTALL | re.MULTILINE)


class Block(NamedTuple):
    language: str
    text: str


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks_of(page):
    """A block that names no language holds shell commands, and each is given as its own block."""
    for language, text in FENCE.findall(text_of(page)):
        if language in ("", "sh"):
            lines = text.replace("\\\n", " ").splitlines()
            yield from (Block("sh", line.strip()) for line in lines if line.strip())
        else:
            yield Block(language, text)
