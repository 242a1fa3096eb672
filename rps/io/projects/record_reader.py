"""From a document's keys to the model's records, each value by the shape of its field."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import Any, cast

from rps.io.parsing.actuals import actual_keys
from rps.io.parsing.amounts import read_amounts
from rps.io.parsing.dates import read_weekdays
from rps.io.parsing.links import read_links
from rps.io.parsing.spreads import spread_keys
from rps.io.parsing.task_ids import TaskIds
from rps.io.parsing.unit_lists import read_unit_order, read_whole_order
from rps.io.parsing.unit_values import UnitValues
from rps.io.parsing.units import Units
from rps.io.parsing.value_reader import Abandoned, Fields
from rps.io.parsing.values import BadValue, expected, is_blank, is_list, read_flag, read_label
from rps.model import routes
from rps.model.actual import ActualRecord, is_actual
from rps.model.amounts import Amounts
from rps.model.crew import crew_options
from rps.model.declaration import Record, declared_fields, file_fields
from rps.model.errors import InputProblem, Place
from rps.model.shapes import (
    WEEKDAYS,
    Alternatives,
    Choice,
    Date,
    Day,
    Delay,
    Flag,
    ListOf,
    Measure,
    Number,
    Shape,
    Text,
    Whole,
)
from rps.model.task import Crew, Link, Task
from rps.model.uncertainty import Spread
from rps.model.unit_shapes import EachUnit, OneUnit, SomeUnits, UnitOrder, WholeOrder
from rps.model.validation import check_counts

# A comma between digits may be a decimal one, so it does not part delays.
_BETWEEN_DELAYS = re.compile(r"[;|\n]|,(?![0-9])|(?<![0-9]),")
_MOST_DATES = 1_000_000
_COUNT_RANGE = re.compile(r"([0-9]{1,4}) ?(?:[-\u2013]|to) ?([0-9]{1,4})")


def known_keys(
    fields: Fields, record: type, value: object, place: Place
) -> dict[str, object] | None:
    return fields.mapping(value, place, _keys(record))


@cache
def _keys(record: type) -> tuple[str, ...]:
    return tuple(name for name, field in declared_fields(record).items() if field.in_files)


class RecordReader:
    def __init__(self, fields: Fields, units: Units) -> None:
        self._fields = fields
        self._units = units
        self._by_unit = UnitValues(fields, units)
        self._ids = TaskIds(())
        self.lag_shares: dict[Place, float] = {}
        """The lags that are a share of the predecessor's days, and stand as 0 for now."""
        self._written_crews: dict[Place, list[int]] = {}
        """For each crew option of a task, the entry in the file that it came from."""

    def tasks(self, entries: object, count: int) -> tuple[Task, ...]:
        """`count` is the number of units that the project will have."""
        if not is_list(entries):
            self._fields.refuse(("tasks",), expected("a list of tasks", entries))
            return ()
        names: dict[str, str] = {}
        for entry in entries:
            if isinstance(entry, Mapping):
                with suppress(BadValue):
                    name = entry.get("name")
                    names[read_label(entry.get("id"))] = name if isinstance(name, str) else "\0"
        self._ids = TaskIds(names.keys(), names)
        tasks = []
        crews = links = 0
        for i, entry in enumerate(entries):
            # The model has the same limits, but would see them only after all the work here.
            for problem in check_counts(count, len(entries), crews, links):
                self._fields.problems.append(problem)
                raise Abandoned
            tasks.append(task := self._record(Task, entry, ("tasks", i)))
            crews, links = crews + len(task.crews), links + len(task.after)
        return tuple(tasks)

    def values(
        self, record: type, keys: Mapping[str, object], place: Place, known: Mapping[str, Any]
    ) -> dict[str, Any]:
        """The arguments for a record, of which some are `known` already."""
        values = dict(known)
        for field in file_fields(record):
            value = keys.get(field.name)
            if value is None and not field.required:
                continue
            given = not is_blank(value) or isinstance(field.shape, Text)
            if (given or field.required) and field.name not in known:
                values[field.name] = self._value(field.shape, value, (*place, field.name))
        return values

    def record(self, record: type, entry: object, key: str) -> Any:
        return self._record(record, entry, (key,))

    def as_in_file(self, problem: InputProblem) -> InputProblem:
        """The model counts crew options after it has written out the lists of counts."""
        if unit := self._by_unit.as_written.get(problem.place[:4]):
            return InputProblem((*unit, *problem.place[4:]), problem.cause)
        crews, rest = problem.place[:3], problem.place[3:]
        if crews in self._written_crews and rest and isinstance(rest[0], int):
            return InputProblem(
                (*crews, self._written_crews[crews][rest[0]], *rest[1:]), problem.cause
            )
        return problem

    def _record(self, record: type, entry: object, place: Place) -> Any:
        keys = known_keys(self._fields, record, entry, place)
        if keys is None:
            return record(**{field.name: None for field in file_fields(record) if field.required})
        return record(**self.values(record, keys, place, {}))

    def _value(self, shape: Shape, value: object, place: Place) -> object:
        fields = self._fields
        match shape:
            case Number() if place[-1] == "lag" and str(value).endswith("%"):
                self.lag_shares[place] = fields.number(value, place, Measure.SHARE)
                return 0.0
            case Alternatives():
                return self._alternatives(value, place, shape.measure)
            case Whole():
                return fields.whole(value, place, shape.measure)
            case Number():
                return fields.number(value, place, shape.measure)
            case EachUnit():
                return self._by_unit.each_unit(value, place, shape.measure)
            case Text():
                blank = shape.may_be_blank and is_blank(value)
                return value if blank else fields.convert(read_label, value, place, "")
            case Choice():
                word = fields.word(value, place)
                return next((choice for choice in shape.words if choice.lower() == word), word)
            case ListOf():
                return self._list(shape.item, value, place)
            case SomeUnits(item=ActualRecord()) if is_actual(value):
                return self._value(shape.item, value, place)
            case SomeUnits():
                return self._by_unit.some_units(value, place, partial(self._value, shape.item))
            case OneUnit():
                return fields.convert(self._units.kept, value, place, 0)
            case WholeOrder():
                whole = partial(read_whole_order, units=self._units)
                return fields.convert(whole, value, place, cast(routes.Order, None))
            case UnitOrder():
                read = partial(read_unit_order, units=self._units)
                return fields.convert(read, value, place, cast(routes.Units, ()))
            case Amounts():
                return read_amounts(value, place, fields)
            case Flag():
                return fields.convert(read_flag, value, place, False)
            case Day():
                return fields.day(value, place, is_deadline=shape.is_deadline)
            case Date():
                return fields.calendar_date(value, place)
            case Delay():
                return self._delays(value, place)
            case Spread() if not isinstance(value, Mapping):
                typed = partial(spread_keys, numbers=fields.numbers)
                keys = fields.convert(typed, value, place, cast(dict[str, object], {}))
                return self._record(shape.of, keys, place) if keys else None
            case ActualRecord() if not isinstance(value, Mapping):
                parts = fields.convert(actual_keys, value, place, cast(dict[str, object], {}))
                return self._record(shape.of, parts, place) if parts else None
            case Record():
                return self._record(shape.of, value, place)
        raise TypeError(f"there is no reader for the shape {shape}")

    def _list(self, item: Shape, value: object, place: Place) -> Sequence[object]:
        if isinstance(item, Record) and item.of is Crew:
            return self._crews(value, place)
        is_link = isinstance(item, Record) and item.of is Link
        entries = self._link_entries(value, place) if is_link else self._fields.items(value)
        if isinstance(item, Choice) and item.words == WEEKDAYS:
            workdays: list[str] = []
            for i, days in enumerate(entries):
                workdays += self._fields.convert(read_weekdays, days, (*place, i), [])
            return workdays
        if isinstance(item, Date):
            ranges = self._fields.dates.read_range
            dates: list[object] = []
            for i, entry in enumerate(entries):
                dates += self._fields.convert(ranges, entry, (*place, i), [])
                if len(dates) > _MOST_DATES:
                    self._fields.refuse(place, f"has more than {_MOST_DATES:,} dates")
                    break
            return dates
        return [self._value(item, entry, (*place, i)) for i, entry in enumerate(entries)]

    def _crews(self, value: object, place: Place) -> list[Crew]:
        entries = [value] if isinstance(value, Mapping) else value
        if not is_list(entries):
            self._fields.refuse(place, expected("a list such as [{size: 4, days: 5}]", value))
            return []
        crews: list[Crew] = []
        written = self._written_crews[place] = []
        for k, entry in enumerate(entries):
            crews.append(crew := self._record(Crew, entry, (*place, k)))
            written += [k] * len(crew_options(crew))
            if isinstance(entry, Mapping) and crew.days is None and crew.output is None:
                key = "output" if "output" in entry and "days" not in entry else "days"
                cause = "is missing; give the crew's days for a unit, or its output"
                self._fields.refuse((*place, k, key), cause)
        return crews

    def _link_entries(self, value: object, place: Place) -> list[object]:
        entries: list[object] = []
        for entry in value if is_list(value) else [value]:
            if isinstance(entry, Mapping):
                task = entry.get("task")
                meant = self._ids.meant(task) if isinstance(task, str) else None
                entries.append({**entry, "task": meant} if meant else entry)
            else:
                entries += self._fields.convert(self._typed_links, entry, place, [])
        return entries

    def _typed_links(self, value: object) -> list[object]:
        return [link._asdict() for link in read_links(read_label(value), self._ids)]

    def _alternatives(self, value: object, place: Place, measure: Measure) -> object:
        """One whole number or a list, which text gives as "1; 2; 3" or "1 to 3"."""
        items = self._fields.items(value.strip("[] ") if isinstance(value, str) else value)
        if len(items) == 1 and (ends := _COUNT_RANGE.fullmatch(str(items[0]))):
            first, last = map(int, ends.groups())
            return range(first, last + 1) if first <= last else range(first, last - 1, -1)
        return [self._fields.whole(item, place, measure) for item in items]

    def _delays(self, value: object, place: Place) -> object:
        if isinstance(value, str):
            inner = value.strip().removeprefix("[").removesuffix("]")
            if inner != value.strip() or _BETWEEN_DELAYS.search(inner):
                value = _BETWEEN_DELAYS.split(inner.rstrip(";"))
        if is_list(value):
            return [self._delay(item, place) for item in value]
        return self._delay(value, place)

    def _delay(self, value: object, place: Place) -> object:
        if isinstance(value, str) and value.strip()[:1].isalpha():
            return self._fields.word(value, place)
        return self._fields.number(value, place, Measure.DAYS)
