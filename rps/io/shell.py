"""Commands that the user is to paste into a shell."""

import re
import shlex
import sys
from collections.abc import Sequence


def shell_line(words: Sequence[str]) -> str:
    """The words as one line for this system's shell: cmd.exe on Windows, and sh elsewhere."""
    return " ".join(map(_for_cmd if sys.platform == "win32" else shlex.quote, words))


def _for_cmd(word: str) -> str:
    if re.fullmatch(r"[\w@+=:./\\-]+", word):
        return word
    # Backslashes count double before a quote, and a doubled quote keeps cmd.exe inside the quotes.
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'
