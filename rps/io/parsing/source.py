"""What every reader hands to the builder: a document, and where its parts stand in the file."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from rps.model.errors import InputProblem, Place, RpsWarning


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


def notify(source: str, message: str) -> None:
    warnings.warn(f"{source}: {message}", RpsWarning, stacklevel=2)
