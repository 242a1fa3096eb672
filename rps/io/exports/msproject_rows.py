"""The rows of the MS Project file: task by task, or as in the programme that was imported."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from rps.io.exports.msproject_elements import MAX_NAME, short_name
from rps.io.exports.msproject_network import ActivityNetwork, Key
from rps.model.arrays import Mask
from rps.model.errors import RpsWarning
from rps.model.outline import OutlineRow
from rps.model.project import Project
from rps.model.routes import ordered_units


@dataclass(slots=True)
class Row:
    """Times are working minutes."""

    name: str
    level: int
    key: Key | None = None
    """None for a summary."""
    source: OutlineRow | None = None
    whole_name: str | None = None
    """If `name` had to be cut short."""
    id: int = 0
    uid: int = 0
    number: str = ""
    start: int = 0
    finish: int = 0


def _outline_keys(project: Project, kept: Mask) -> dict[Key, int]:
    """For each activity that the outline names, the position of its row there."""
    units = {project.unit_name(j + 1): j for j in range(project.units if project.outline else 0)}
    keys: dict[Key, int] = {}
    for at, row in enumerate(project.outline):
        if row.task in project.index and row.unit in units:
            key = project.index[row.task], units[row.unit]
            if kept[key]:
                keys.setdefault(key, at)
    return keys


def export_rows(project: Project, network: ActivityNetwork) -> list[Row]:
    keys = _outline_keys(project, network.kept)
    others = network.kept.copy()
    for key in keys:
        others[key] = False
    rows = list(_from_outline(project, keys))
    imported, order = len(rows), ordered_units(project.unit_order, project.units)
    for i in np.flatnonzero(others.any(axis=1)).tolist():
        label = project.tasks[i].label
        rows.append(Row(short_name(label), 1, whole_name=_if_long(label)))
        for j in order[others[i, order]].tolist():
            unit = project.unit_name(j + 1) if project.unit_names else f"unit {j + 1}"
            rows.append(Row(short_name(label, f" - {unit}"), 2, (i, j)))
    _identify(rows, imported)
    _outline(rows, network)
    return rows


def _from_outline(project: Project, keys: dict[Key, int]) -> Iterator[Row]:
    by_row = {at: key for key, at in keys.items()}
    gone = []
    for at, row in enumerate(project.outline):
        if row.task and at not in by_row:
            gone.append(row.id)
        else:
            yield Row(short_name(row.name), row.level, by_row.get(at), row, _if_long(row.name))
    if gone:
        warnings.warn(
            f"rows of the outline that name no activity of the project were left out of the "
            f"MS Project file: {len(gone):,} (id {', '.join(gone[:5])}{', ...' * (len(gone) > 5)})",
            RpsWarning,
            stacklevel=2,
        )


def _if_long(name: str) -> str | None:
    return name if len(name) > MAX_NAME else None


def _identify(rows: list[Row], imported: int) -> None:
    """In Project an ID is a row's number, so the source's serve only if they can be that."""
    texts = [row.source.id for row in rows if row.source]
    ids = [int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 7]
    if (
        len(ids) < imported
        or ids != sorted(set(ids) - {0})
        or max(ids, default=0) > 3 * imported + 50
    ):
        ids = []
    ids += range(max(ids, default=0) + 1, max(ids, default=0) + 1 + len(rows) - len(ids))
    taken = {0}
    for row, number in zip(rows, ids, strict=True):
        row.id = number
        if row.source and row.source.unique_id and row.source.unique_id not in taken:
            taken.add(row.source.unique_id)
            row.uid = row.source.unique_id
    # A new row must not take the unique id of one that was deleted in the source.
    fresh = count(max(taken) + 1)
    for row in rows:
        row.uid = row.uid or (next(fresh) if len(taken) > 1 else row.id)


def _outline(rows: list[Row], network: ActivityNetwork) -> None:
    """Give each row its number, and each summary the times of the activities below it."""
    above: list[tuple[int, Row]] = []
    counts = [0]
    timed = set()
    for row in rows:
        while above and above[-1][0] >= row.level:
            above.pop()
            counts.pop()
        counts[-1] += 1
        level, row.level, row.number = row.level, len(counts), ".".join(map(str, counts))
        if row.key is None:
            above.append((level, row))
            counts.append(0)
            continue
        row.start, row.finish = int(network.start[row.key]), int(network.finish[row.key])
        for _, summary in above:
            summary.start = min(summary.start, row.start) if summary.id in timed else row.start
            summary.finish = max(summary.finish, row.finish)
            timed.add(summary.id)
