"""Errors that are the user's to mend, and so are shown without a traceback."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

Place = tuple[str | int, ...]
"""A path of project-file keys and list indices, such as ("tasks", 2, "crews", 0, "days")."""

_PROBLEMS_SHOWN = 50


class RpsError(Exception):
    """Bad input or an unusable environment. The message is complete by itself.

    It has a line for each problem, with the file or the field, and the cause.

    Example:
        >>> import rps
        >>> try:
        ...     rps.Project([rps.Task("A", [rps.Crew(4, days=5)], wage=-1)], units=3)
        ... except rps.RpsError as error:
        ...     print(error)
        tasks 1, wage: must be from 0 to 1,000,000,000,000, not -1
    """


class RpsWarning(UserWarning):
    """Something the user should know about input that was nevertheless read.

    The commands print it as a notice. In Python, `warnings.simplefilter("error", rps.RpsWarning)`
    turns each into an exception.
    """


@dataclass(frozen=True)
class InputProblem:
    place: Place
    cause: str

    def __str__(self) -> str:
        where = "".join(f" {key + 1}" if isinstance(key, int) else f", {key}" for key in self.place)
        return f"{where[2:]}: {self.cause}" if where else self.cause


class ProjectError(RpsError):
    """Every problem of one project, so that a reader can locate each in its file."""

    def __init__(self, problems: Iterable[InputProblem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return listed([str(problem) for problem in self.problems])


def listed(lines: list[str]) -> str:
    """One error a line, cut off before they flood a terminal."""
    hidden = len(lines) - _PROBLEMS_SHOWN
    return "\n".join(lines[:_PROBLEMS_SHOWN] + ([f"... and {hidden} more"] if hidden > 0 else []))


def suggest(word: str, known: Iterable[str]) -> str:
    """The text "; did you mean 'x'?" for the nearest known word if it is close, or nothing."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.7)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""


def cause_of(error: BaseException) -> str:
    """The cause of a failure, in one line."""
    first_line = next(iter(str(error).strip().splitlines()), "")
    return first_line if isinstance(error, RpsError) else f"{type(error).__name__}: {first_line}"
