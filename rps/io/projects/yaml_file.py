"""YAML project files. Every value is read as text, so that `NO` and `1.10` stay what they are."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import yaml

from rps.io.parsing.encodings import read_text
from rps.io.parsing.source import GIVEN_TWICE, Source
from rps.io.projects.document import Document
from rps.model.errors import Place, RpsError
from rps.model.limits import MAX_ALIASED_VALUES, MAX_NESTING

_Parser = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULL = frozenset(("", "~", "null"))
_VALUE_LENGTH = 8


def read(path: Path, encoding: str | None = None) -> Source:
    text = read_text(path, encoding)
    try:
        document = _Composer(text).document()
    except yaml.MarkedYAMLError as error:
        raise RpsError(_syntax_message(path, text, error)) from error
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, text.find(chr(int(error.character)))) + 1
        raise RpsError(f"{path}, line {line}: has a control character") from error
    return Source(str(path), document, lambda: line_positions(text))


def line_positions(text: str) -> Mapping[Place, str]:
    """The line of each place, as far as the text is valid YAML."""
    lines: dict[Place, int] = {}
    try:
        _Composer(text, lines).document()
    except yaml.YAMLError:
        lines.clear()
    return {place: f"line {line + 1}" for place, line in lines.items()}


def _syntax_message(path: Path, text: str, error: yaml.MarkedYAMLError) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    message = f"{path}, line {line + 1}: {error.problem}"
    if error.context and error.context_mark and error.context_mark.line != line:
        message += f" ({error.context} from line {error.context_mark.line + 1})"
    if re.match(r" *\t", "".join(text.split("\n")[line : line + 1])):
        message += "; indent with spaces, not tabs"
    elif "\xa0" in text:
        message += "; the file has no-break spaces, which YAML does not count as spaces"
    return message


class _Composer:
    """Builds containers from the parser's events.

    PyYAML's own composer has no limit on depth or aliases, and makes an object for every value.
    """

    def __init__(self, text: str, lines: dict[Place, int] | None = None) -> None:
        self._next = _Parser(text).get_event
        self._lines = lines
        self._anchors: dict[str, tuple[object, int]] = {}
        self._values = 0
        self._aliased = 0

    def document(self) -> object:
        self._next()
        document = None
        while not isinstance(self._next(), yaml.StreamEndEvent):
            event = self._next()
            value = self._value(event, ())
            if document is not None and value is not None:
                raise _refusal("a second document starts here; a file holds one project", event)
            document = document if value is None else value
            self._next()
        return document

    def _value(self, event: Any, place: Place) -> object:
        if isinstance(event, yaml.AliasEvent):
            return self._alias(event)
        if len(place) > MAX_NESTING:
            raise _refusal(f"is nested more than {MAX_NESTING} deep", event)
        before = self._values
        self._values += 1
        value: object
        if isinstance(event, yaml.ScalarEvent):
            value = None if event.value in _NULL and not event.style else event.value
            self._values += len(event.value) // _VALUE_LENGTH  # One text can hold a whole list.
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(place)
        else:
            value = self._mapping(place)
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - before
        return value

    def _alias(self, event: Any) -> object:
        if event.anchor not in self._anchors:
            raise _refusal(f"*{event.anchor} refers to no complete &{event.anchor} above it", event)
        value, size = self._anchors[event.anchor]
        self._values += size
        self._aliased += size
        if self._aliased > MAX_ALIASED_VALUES:
            raise _refusal(f"aliases repeat more than {MAX_ALIASED_VALUES:,} values", event)
        return value

    def _sequence(self, place: Place) -> list[object]:
        items: list[object] = []
        next_event, lines, scalar = self._next, self._lines, yaml.ScalarEvent
        while type(event := next_event()) is not yaml.SequenceEndEvent:
            if lines is not None and event.start_mark.line != lines.get(place):
                lines[(*place, len(items))] = event.start_mark.line
            # Per-unit values are nearly all of a large file, so they skip the call.
            if type(event) is scalar and not event.anchor and event.value not in _NULL:
                items.append(event.value)
                self._values += 1 + len(event.value) // _VALUE_LENGTH
            else:
                items.append(self._value(event, (*place, len(items))))
        return items

    def _mapping(self, place: Place) -> dict[str, object]:
        own: dict[str, object] = {}
        merged: dict[str, object] = {}
        while not isinstance(event := self._next(), yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise _refusal("a key must be plain text", event)
            key = event.value
            if self._lines is not None and event.start_mark:
                self._lines[(*place, key)] = event.start_mark.line
            value = self._value(self._next(), (*place, key))
            if key != "<<" or event.style:
                own[key] = GIVEN_TWICE if key in own else value
                continue
            for part in value if isinstance(value, list) else [value]:
                if not isinstance(part, dict):
                    raise _refusal("<< needs keys and values to merge", event)
                merged = part | merged
        return merged | own


def _refusal(cause: str, event: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=cause, problem_mark=event.start_mark)


class _Dumper(yaml.SafeDumper):
    """A key a line for the project and its tasks, a line a crew, and one line for the rest."""

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def ignore_aliases(self, data: object) -> bool:
        return True

    def represent_str(self, data: str) -> yaml.ScalarNode:
        with suppress(ValueError):
            if date.fromisoformat(data).isoformat() == data:  # Dates need no quotes.
                return self.represent_scalar("tag:yaml.org,2002:timestamp", data)
        style = None if data.isprintable() else '"'
        return self.represent_scalar("tag:yaml.org,2002:str", data, style)

    def serialize(self, node: yaml.Node) -> None:
        _lay_out(node)
        super().serialize(node)


_Dumper.add_representer(str, _Dumper.represent_str)


def _lay_out(mapping: Any) -> None:
    mapping.flow_style = False
    for key, value in mapping.value:
        if key.value in ("tasks", "crews", "outline"):
            value.flow_style = False
        if key.value == "tasks":
            for task in value.value:
                _lay_out(task)


def render(document: Document) -> str:
    return yaml.dump(
        document,
        Dumper=_Dumper,
        default_flow_style=True,
        sort_keys=False,
        allow_unicode=True,
        width=100,
    )
