"""PSPLIB's single-mode (.sm) and multi-mode (.mm) files, as one unit of a repetitive project."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psplib

from rps.io.parsing.encodings import read_text
from rps.io.parsing.source import Source, notify
from rps.model.errors import Place, RpsError

_NOTICE = (
    "each mode became a crew with its duration, a worker for each unit of renewable resource "
    "that it needs, and a wage of 1"
)
_IGNORED = "resource limits are ignored without --resources"
_NOT_MODELLED = "rps cannot model non-renewable resources, so the limits of {} are ignored"

Line = tuple[int, list[int]]
"""A line's number in the file, and the numbers on it."""


def read(path: Path, encoding: str | None = None, *, resources: bool = False) -> Source:
    lines = read_text(path, encoding).split("\n")
    jobs = _table(lines, "PRECEDENCE RELATIONS", path)
    modes = _table(lines, "REQUESTS/DURATIONS", path)
    capacities = _table(lines, "AVAILABILITIES", path)
    _check_jobs(jobs, path)
    _check_modes(jobs, modes, len(capacities[0][1]), path)
    instance = _parse(lines, path)
    tasks = _tasks(instance)
    document: dict[str, object] = {"units": 1, "tasks": tasks}
    if any("PROJECT INFORMATION" in line for line in lines):
        (line, header), *others = _table(lines, "PROJECT INFORMATION", path)
        if others or len(header) < 5:
            raise RpsError(f"{path}, line {line}: expected one project, with its due date and cost")
        document["due"], document["tardiness_per_day"] = header[3:5]
        for task in tasks if header[2] else ():
            task["not_before"] = {1: header[2]}
    notify(str(path), _NOTICE if resources else f"{_NOTICE}; {_IGNORED}")
    if resources:
        document["resources"] = _add_limits(instance, tasks, path)
    positions: dict[Place, str] = {("tasks", i): f"line {job[0]}" for i, job in enumerate(jobs)}
    return Source(str(path), document, lambda: positions)


def _tasks(instance: Any) -> list[dict[str, Any]]:
    renewable = [i for i, resource in enumerate(instance.resources) if resource.renewable]
    tasks: list[dict[str, Any]] = [
        {
            "id": str(number),
            "after": [],
            "wage": 1,
            "crews": [
                {"size": sum(mode.demands[i] for i in renewable), "days": mode.duration}
                for mode in job.modes
            ],
        }
        for number, job in enumerate(instance.activities, 1)
    ]
    for task, job in zip(tasks, instance.activities, strict=True):
        for successor in job.successors:
            tasks[successor]["after"].append(task["id"])
    return tasks


def _add_limits(instance: Any, tasks: list[dict[str, Any]], path: Path) -> dict[str, int]:
    """Give each crew what it uses, and return the limits. Resources are named R1, R2 and so on."""
    renewable = [i for i, resource in enumerate(instance.resources) if resource.renewable]
    names = {f"R{number}": i for number, i in enumerate(renewable, 1)}
    for task, job in zip(tasks, instance.activities, strict=True):
        for crew, mode in zip(task["crews"], job.modes, strict=True):
            crew["uses"] = {name: mode.demands[i] for name, i in names.items() if mode.demands[i]}
    if others := len(instance.resources) - len(renewable):
        notify(str(path), _NOT_MODELLED.format(", ".join(f"N{k + 1}" for k in range(others))))
    return {name: instance.resources[i].capacity for name, i in names.items()}


def _parse(lines: list[str], path: Path) -> Any:
    try:
        # The package takes only a path, and reads it in the machine's own encoding.
        with TemporaryDirectory() as folder:
            copy = Path(folder, "instance")
            copy.write_bytes(
                "\n".join(" ".join(line.split()) for line in lines).encode("ascii", "replace")
            )
            return psplib.parse_psplib(copy)
    except (ValueError, IndexError, OSError) as error:
        raise RpsError(f"{path}: cannot be read as a PSPLIB file: {error}") from error


def _table(lines: list[str], title: str, path: Path) -> list[Line]:
    """The lines of numbers under a title, which the package reads without checking them."""
    start = next((i for i, line in enumerate(lines) if title in line), None)
    if start is None:
        raise RpsError(f"{path}: has no section {title}, as a PSPLIB file must")
    table: list[Line] = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        words = line.split()
        if words and words[0].startswith("*"):
            if table:
                return table
            break
        if words and (table or words[0].isdigit()):
            if not all(re.fullmatch("[0-9]{1,15}", word) for word in words):
                raise RpsError(f"{path}, line {number}: expected whole numbers from 0")
            table.append((number, [int(word) for word in words]))
    if table and title == "AVAILABILITIES":
        return table
    raise RpsError(f"{path}, line {start + 1}: the section {title} is empty or cut short")


def _check_jobs(jobs: list[Line], path: Path) -> None:
    for job, (line, numbers) in enumerate(jobs, 1):
        if len(numbers) < 3 or numbers[0] != job or numbers[2] != len(numbers) - 3:
            cause = (
                f"expected job {job}, its counts of modes and successors, and so many successors"
            )
            raise RpsError(f"{path}, line {line}: {cause}")
        for successor in numbers[3:]:
            if not 1 <= successor <= len(jobs):
                raise RpsError(f"{path}, line {line}: there is no job {successor}")


def _check_modes(jobs: list[Line], modes: list[Line], resources: int, path: Path) -> None:
    wanted = ((job, mode) for _, (job, count, *_) in jobs for mode in range(1, count + 1))
    for (line, numbers), (job, mode) in zip(modes, wanted, strict=False):
        if numbers[: -resources - 1] not in ([job, mode], [mode]):
            cause = f"expected mode {mode} of job {job}, its duration and {resources} demands"
            raise RpsError(f"{path}, line {line}: {cause}")
    if len(modes) != (count := sum(numbers[1] for _, numbers in jobs)):
        raise RpsError(f"{path}, line {modes[-1][0]}: expected {count} modes, not {len(modes)}")
