"""How a field of the model is declared, once, for validation and for every file format."""

import dataclasses
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from rps.model.checks import InputProblems, must_be
from rps.model.errors import Place
from rps.model.shapes import Scope, Shape, Text, plain


@dataclasses.dataclass(frozen=True)
class Field:
    """A declared field. `declare` explains its attributes."""

    name: str
    default: Any
    shape: Shape
    about: str
    words: tuple[str, ...]
    required: bool
    shown: bool
    follows: str
    in_files: bool

    @property
    def heading(self) -> str:
        return self.words[0]

    def is_default(self, value: object) -> bool:
        return value is self.default or bool(value == self.default)


def declare(
    shape: Shape,
    about: str,
    words: str = "",
    *,
    required: bool = False,
    shown: bool = False,
    follows: str = "",
    in_files: bool = True,
) -> dict[str, Any]:
    """The metadata of a dataclass's field.

    Args:
        shape: The values that it takes, and what its numbers measure.
        about: Its explanation in the template. Without commas and semicolons, it stays one cell
            in any spreadsheet.
        words: Its headings in a spreadsheet, with commas between. rps writes the first. The
            field's own name is always understood.
        required: Whether a file must give it, though Python has a default.
        shown: Whether a spreadsheet has its row or column even while it has its default.
        follows: The field after which files show it, if not the one declared before it.
        in_files: False if another field's key holds it.
    """
    return {Field.__name__: (shape, about, words, required, shown, follows, in_files)}


@cache
def declared_fields(record: type) -> Mapping[str, Field]:
    """The fields of a class of the model by name, in the order of their declaration."""
    # A user's subclass may have fields of its own, which mean nothing to rps.
    fields = dataclasses.fields(record)
    return {field.name: _field(field) for field in fields if Field.__name__ in field.metadata}


def _field(field: dataclasses.Field[Any]) -> Field:
    shape, about, words, required, *others = field.metadata[Field.__name__]
    headings = dict.fromkeys(filter(None, (*words.split(", "), field.name.replace("_", " "))))
    required = required or field.default is dataclasses.MISSING
    return Field(field.name, field.default, shape, about, tuple(headings), required, *others)


@cache
def file_fields(record: type) -> tuple[Field, ...]:
    """The fields that have a key in files, in the order in which they are written."""
    fields = [field for field in declared_fields(record).values() if field.in_files]
    places = {field.name: (at,) for at, field in enumerate(fields)}
    follows = {field.name: field.follows for field in fields}

    def place(name: str) -> tuple[int, ...]:
        return (place(follows[name]) if follows[name] else ()) + places[name]

    return tuple(sorted(fields, key=lambda field: place(field.name)))


def file_values(record: object) -> Iterator[tuple[Field, Any]]:
    kind: type = type(record)
    return ((field, getattr(record, field.name)) for field in file_fields(kind))


def given_values(record: object) -> Iterator[tuple[Field, Any]]:
    """The fields that were not left at their default, with their values."""
    kind: type = type(record)
    for name, field in declared_fields(kind).items():
        if (value := getattr(record, name)) is not field.default:
            yield field, value


def normalise(record: object) -> None:
    """Put a new record's values in their plain form. None stands for a field's default."""
    for field, value in given_values(record):
        omitted = value is None and field.default is not dataclasses.MISSING
        normal = field.default if omitted else field.shape.normalised(value)
        if normal is not value:
            object.__setattr__(record, field.name, normal)


def field_problems(record: object, place: Place, scope: Scope) -> InputProblems:
    """What is wrong with each of a record's values by itself."""
    for field, value in given_values(record):
        yield from field.shape.problems(value, (*place, field.name), scope)


@dataclasses.dataclass(frozen=True)
class Record(Shape):
    """An instance of a class whose own fields are declared."""

    of: type
    from_text: bool = False
    """Whether text stands for the record with that as its first field."""

    def normalised(self, value: Any) -> Any:
        if self.from_text and isinstance(text := Text().normalised(value), str):
            return self.of(text)
        return value if isinstance(value, self.of) else plain(value)

    def numbered(self, value: Any, numbers: Mapping[str, int]) -> Any:
        if not isinstance(value, self.of):
            return value
        record: Any = value
        changes = {
            field.name: new
            for field, old in given_values(record)
            if (new := field.shape.numbered(old, numbers)) is not old
        }
        return dataclasses.replace(record, **changes) if changes else record

    def problems(self, value: Any, place: Place, scope: Scope) -> InputProblems:
        if isinstance(value, self.of):
            return field_problems(value, place, scope)
        return iter([must_be(f"a {self.of.__name__}", value, place)])
