"""From the tasks of a document to the model's tasks."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar, cast

from rps.io.parsing.links import parse_links
from rps.io.parsing.numbers import Kind
from rps.io.parsing.units import Units
from rps.io.parsing.value_reader import Abandoned, Fields
from rps.io.parsing.values import (
    BadValue,
    expected,
    is_blank,
    is_list,
    read_flag,
    read_label,
    shown,
)
from rps.io.parsing.vocabulary import CREW_KEYS
from rps.model.errors import Place
from rps.model.task import Continuity, Crew, Link, LinkType, PerUnit, Task
from rps.model.validation import check_counts

T = TypeVar("T")

_TASK_KEYS = (
    *("id", "crews", "name", "after", "wage", "quantity", "learning", "breaks", "not_before"),
    *("must_be_continuous", "crew", "continuity"),
)
_LINK_KEYS = ("task", "type", "lag", "units_ahead")

# A comma between digits may be a decimal one, so it does not part values.
_BETWEEN_VALUES = re.compile(r"[;|\n]|,\s")
_BETWEEN_PAIRS = re.compile(r"[;\n]|,(?=[^,;:=]*[:=])")


class TaskBuilder:
    def __init__(self, fields: Fields, units: Units) -> None:
        self._fields = fields
        self._units = units
        self._ids: set[str] = set()

    def tasks(self, entries: Sequence[object], count: int) -> tuple[Task, ...]:
        """`count` is the number of units that the project will have."""
        for entry in entries:
            if isinstance(entry, Mapping):
                with suppress(BadValue):
                    self._ids.add(read_label(entry.get("id")))
        tasks = []
        crews = links = 0
        for i, entry in enumerate(entries):
            # The model has the same limits, but would see them only after all the work here.
            for problem in check_counts(count, len(entries), crews, links):
                self._fields.problems.append(problem)
                raise Abandoned
            tasks.append(task := self._task(entry, ("tasks", i)))
            crews, links = crews + len(task.crews), links + len(task.after)
        return tuple(tasks)

    def _task(self, entry: object, place: Place) -> Task:
        fields = self._fields
        keys = fields.mapping(entry, place, _TASK_KEYS)
        if keys is None:
            return Task("", ())

        def at(key: str) -> tuple[object, Place]:
            return keys.get(key), (*place, key)

        return Task(
            id=fields.convert(read_label, *at("id"), ""),
            name=fields.name(*at("name")),
            after=tuple(self._links(*at("after"))),
            wage=fields.number(*at("wage"), Kind.MONEY),
            quantity=self._per_unit(*at("quantity"), Kind.QUANTITY),
            crews=self._crews(*at("crews")),
            learning=fields.number(*at("learning"), Kind.SHARE, blank=1.0),
            breaks=self._by_unit(*at("breaks"), partial(fields.number, kind=Kind.DAYS)),
            not_before=self._by_unit(*at("not_before"), fields.day),
            must_be_continuous=not is_blank(keys.get("must_be_continuous"))
            and fields.convert(read_flag, *at("must_be_continuous"), False),
            crew=fields.whole(*at("crew"), Kind.COUNT, blank=1),
            continuity=self._continuity(*at("continuity")),
        )

    def _crews(self, value: object, place: Place) -> tuple[Crew, ...]:
        entries = [value] if isinstance(value, Mapping) else value
        if not is_list(entries):
            self._fields.refuse(place, expected("a list such as [{size: 4, days: 5}]", value))
            return ()
        return tuple(self._crew(entry, (*place, k)) for k, entry in enumerate(entries))

    def _crew(self, entry: object, place: Place) -> Crew:
        fields = self._fields
        keys = fields.mapping(entry, place, CREW_KEYS)
        if keys is None:
            return Crew(0)
        size = fields.number(keys.get("size"), (*place, "size"), Kind.WORKERS)
        days = self._per_unit(keys.get("days"), (*place, "days"), Kind.DAYS)
        if not is_blank(keys.get("output")):
            return Crew(size, days, fields.number(keys["output"], (*place, "output"), Kind.OUTPUT))
        if days is None:
            key = "output" if "output" in keys and "days" not in keys else "days"
            fields.refuse(
                (*place, key), "is missing; give the crew's days for a unit, or its output"
            )
        return Crew(size, days)

    def _links(self, value: object, place: Place) -> Iterator[Link]:
        entries: list[object] = []
        for entry in value if is_list(value) else [] if is_blank(value) else [value]:
            if isinstance(entry, Mapping):
                entries.append(entry)
            else:
                entries += self._fields.convert(self._typed_links, entry, place, [])
        for k, entry in enumerate(entries):
            yield self._link(entry, (*place, k))

    def _typed_links(self, value: object) -> list[object]:
        return [link._asdict() for link in parse_links(read_label(value), self._ids)]

    def _link(self, entry: object, place: Place) -> Link:
        fields = self._fields
        keys = fields.mapping(entry, place, _LINK_KEYS) or {}
        return Link(
            fields.convert(read_label, keys.get("task"), (*place, "task"), ""),
            cast(LinkType, fields.word(keys.get("type", "FS"), (*place, "type")).upper()),
            fields.number(keys.get("lag", 0), (*place, "lag"), Kind.DAYS),
            fields.whole(keys.get("units_ahead", 0), (*place, "units_ahead"), Kind.UNITS),
        )

    def _continuity(self, value: object, place: Place) -> Continuity:
        if is_blank(value):
            return "none"
        if isinstance(value, str) and value.strip()[0].isalpha():
            return cast(Continuity, self._fields.word(value, place))
        return self._fields.number(value, place, Kind.DAYS)

    def _per_unit(self, value: object, place: Place, kind: Kind) -> PerUnit | None:
        fields = self._fields
        if is_blank(value):
            return None
        if isinstance(value, str):
            value = fields.convert(self._typed_values, value, place, cast(object, 0))
        if isinstance(value, Mapping):
            return self._every_unit(value, place, kind)
        if not is_list(value):
            return fields.number(value, place, kind)
        return fields.numbers.read_plain(value) or tuple(
            fields.number(item, (*place, j), kind) for j, item in enumerate(value)
        )

    def _typed_values(self, value: object) -> object:
        """One text as a list if it is one: "12; 12; 24", "12, 12, 24" or "[12]"."""
        text = str(value).strip()
        inner = text.removeprefix("[").removesuffix("]")
        if _BETWEEN_VALUES.search(inner):
            return [item.strip() for item in _BETWEEN_VALUES.split(inner.rstrip(";"))]
        for items in (inner.split(","), inner.split()):
            if len(items) == self._units.count > 1 and all(item[-1:].isdigit() for item in items):
                if inner == text and re.fullmatch(r"\d+,\d+|\d{1,3}(,\d{3})+(\.\d+)?", text):
                    raise BadValue(
                        f"{shown(text)} is ambiguous: write one number without commas, "
                        "or a value for each unit with semicolons between them"
                    )
                return items
        return text if inner == text else [inner]

    def _every_unit(self, value: Mapping[object, object], place: Place, kind: Kind) -> PerUnit:
        names = self._units.names
        if names and value.keys() == set(names):  # Then none is a number, whatever it looks like.
            return tuple(self._fields.number(value[name], (*place, name), kind) for name in names)
        before = len(self._fields.problems)
        numbers = self._by_unit(value, place, partial(self._fields.number, kind=kind))
        if len(self._fields.problems) == before:
            for unit in range(1, max(self._units.count, len(numbers)) + 1):
                if unit not in numbers:
                    name = self._units.reference(unit) if unit <= self._units.count else unit
                    self._fields.refuse(place, f"has no value for unit {name}; 0 skips a unit")
                    break
        return tuple(numbers[unit] for unit in sorted(numbers))

    def _by_unit(
        self, value: object, place: Place, read: Callable[[object, Place], T]
    ) -> dict[int, T]:
        by_unit: dict[int, T] = {}
        pairs: list[tuple[object, object]] = self._fields.convert(_pairs, value, place, [])
        for reference, item in pairs:
            at = (*place, str(reference))
            unit = self._fields.convert(self._units.number, reference, at, None)
            converted = read(item, at)
            if unit in by_unit:
                self._fields.refuse(at, f"unit {unit} is given twice")
            elif unit is not None:
                by_unit[unit] = converted
        return by_unit


def _pairs(value: object) -> list[tuple[object, object]]:
    """Units and their values, from a mapping or from text such as "L3: 10; L5: 2"."""
    if isinstance(value, Mapping):
        return list(value.items())
    if is_blank(value) or value == []:
        return []
    if isinstance(value, str):
        items = filter(str.strip, _BETWEEN_PAIRS.split(value.strip().strip("{}")))
        pairs = [re.split("[:=]", item, maxsplit=1) for item in items]
        if all(len(pair) == 2 for pair in pairs):
            return [(unit.strip(), item.strip()) for unit, item in pairs]
    raise expected("a unit and its value, such as '3: 10'", value)
