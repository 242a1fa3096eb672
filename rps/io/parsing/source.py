"""What every reader hands to the builder: a document, and where its parts stand in the file."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rps.model.errors import InputProblem, Place, RpsWarning

if TYPE_CHECKING:
    from rps.io.parsing.measures import Stated


@dataclass(frozen=True)
class Unreadable:
    """Stands in a document for a value that could not be read, such as an error cell."""

    cause: str


GIVEN_TWICE = Unreadable("is given twice")


@dataclass(frozen=True)
class Source:
    name: str
    document: object
    positions: Callable[[], Mapping[Place, str]] = dict
    """Text such as "line 7" for places in the document. Called only to report an error."""
    decimal_mark: str = "."
    """The mark that the format implies, if any. The file's own numbers overrule it."""
    problems: tuple[InputProblem, ...] = ()
    """Faults of layout, to be reported together with those of the values."""
    measures: Mapping[Place, "Stated"] = field(default_factory=dict)
    """What headings say of the numbers at or below places in the document."""
    summaries: Mapping[int, range] = field(default_factory=dict)
    """For each task that only sums up the rows below it, the indices of those."""
    notices: tuple[str, ...] = ()
    """Whole messages, each with its file and position."""
    is_export: bool = False
    """Whether it is another tool's programme, with dates or an outline that only import reads."""
    is_unrolled: bool = False
    """Whether it seems to have a row for each activity, and not for each task."""


def notify(source: str, message: str) -> None:
    warnings.warn(f"{source}: {message}", RpsWarning, stacklevel=2)
