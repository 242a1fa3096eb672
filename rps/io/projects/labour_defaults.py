"""Wages and crew sizes for a file that gives none."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from rps.io.parsing.numbers import NumberReader
from rps.io.parsing.source import Unreadable
from rps.io.parsing.value_reader import Fields
from rps.io.parsing.values import BadValue, is_blank, is_list
from rps.model.errors import Place
from rps.model.shapes import Measure

_NO_WAGE = Unreadable("is missing, though other tasks have one; give it, or 0 if waiting is free")
_NO_SIZE = Unreadable("is missing, though other crews have one; give the number of workers")
_NOTICES = {
    (False, False): "there are no wages or crew sizes, so idle time is priced in crew-days",
    (False, True): "there are no wages, so idle time is priced in worker-days",
    (True, False): "there are no crew sizes, so each wage was taken as that of a whole crew",
}


def with_labour(keys: Mapping[str, object], fields: Fields) -> object:
    """The tasks, with 1 for what none of them gives. A gap among values that are given is a slip,
    except in a task that takes no time.
    """
    entries = keys.get("tasks")
    if not is_list(entries):
        return entries
    tasks = [task for task in entries if isinstance(task, Mapping)]
    has_wages = any(not is_blank(task.get("wage")) for task in tasks)
    has_sizes = any(not is_blank(crew.get("size")) for task in tasks for crew in _crews(task))
    if tasks and (notice := _NOTICES.get((has_wages, has_sizes))):
        fields.scale.assume(notice)
    if not has_sizes and "workers" in str(keys.get("resources")).casefold():
        fields.refuse(("resources",), "a limit on workers needs the crews' sizes")
    wage, size = _NO_WAGE if has_wages else 1, _NO_SIZE if has_sizes else 1
    return [_filled(task, wage, size) if isinstance(task, Mapping) else task for task in entries]


def _filled(task: Mapping[Any, Any], wage: object, size: object) -> Mapping[Any, Any]:
    crews = _crews(task)
    unsized = any(is_blank(crew.get("size")) for crew in crews)
    if not unsized and not is_blank(task.get("wage")):
        return task
    if crews and all(str(crew.get("days")).partition(" ")[0] in ("0", "0d") for crew in crews):
        wage = size = 0
    filled = dict(task)
    if is_blank(task.get("wage")):
        filled["wage"] = wage
    if unsized:
        filled["crews"] = [
            {**crew, "size": size}
            if isinstance(crew, Mapping) and is_blank(crew.get("size"))
            else crew
            for crew in (task["crews"] if is_list(task["crews"]) else crews)
        ]
    return filled


def _crews(task: Mapping[Any, Any]) -> list[Mapping[Any, Any]]:
    crews = task.get("crews")
    return [crew for crew in (crews if is_list(crews) else [crews]) if isinstance(crew, Mapping)]


def crew_sizes(tasks: Any, numbers: NumberReader, place: Place) -> set[float]:
    """The size of the crew that a place is in, or else those of all its task's crews."""
    if place[0] != "tasks":
        return set()
    crews = _crews(tasks[place[1]])
    if place[2] == "crews":
        crews = crews[int(place[3]) :][:1]
    elif place[2] == "wage" and all(is_blank(crew.get("size")) for crew in crews):
        return {1.0}
    with suppress(BadValue):
        return {numbers.read(crew.get("size"), Measure.WORKERS) for crew in crews}
    return set()
