"""Lanes under a line of balance, for more one-off work than could be told apart in its units."""

from collections import Counter
from typing import NamedTuple

from rps.report.common import style
from rps.report.project.charts import frame
from rps.report.project.charts.scene import Scene

LANE_HEIGHT = 1.15 * frame.LINE_HEIGHT
NAME_SIZE = style.FONT_SIZE - 1
NAME_GAP = 7  # points from a bar to its name
_MAX_IN_UNITS = 8
_MAX_LETTERS = 90


class Berth(NamedTuple):
    """Where a one-off task lies, and its name beside it."""

    lane: int  # from the top
    name: str
    name_at: float  # a day
    name_leads: bool  # whether the name ends there, before the bar


def berths(scene: Scene, days: float, width: float, lanes: int) -> dict[int, Berth]:
    """By task, on an axis of so many days and points. It is empty if lanes are no help."""
    # An import chooses the unit of one-off work itself, so a cellar may stand on the top floor.
    imported = {row.task for row in scene.project.outline}
    placed = all(scene.project.tasks[task].id not in imported for task in scene.one_off)
    if placed and len(scene.one_off) <= _MAX_IN_UNITS:
        return {}
    schedule, scale = scene.schedule, width / days
    due = {m.task: m.due for m in scene.milestones if m.due is not None and m.due <= days}
    late = {m.task for m in scene.milestones if m.days_late}
    taken: list[list[tuple[float, float]]] = [[] for _ in range(lanes)]
    found = {}
    # Work for the whole site has to be given some unit, which says nothing.
    (usual_unit, uses), *_ = Counter(scene.one_off.values()).most_common(1)
    is_usual = 2 * uses > len(scene.one_off)
    for task, unit in sorted(
        scene.one_off.items(), key=lambda at: schedule.start[at[0], at[1] - 1]
    ):
        start, finish = schedule.start[task, unit - 1], schedule.finish[task, unit - 1]
        left = scale * min(start, due.get(task, start))
        right = scale * max(finish, due.get(task, finish)) + 4 * NAME_GAP * (task in late)
        name = style.plain(scene.project.tasks[task].label, _MAX_LETTERS)
        if scene.project.tasks[task].id not in imported and (unit != usual_unit or not is_usual):
            name += f" ({style.plain(scene.project.unit_name(unit))})"
        length = NAME_GAP + frame.text_width(name, NAME_SIZE)
        leads = right + length > width and left > width - right
        low, high = (left - length, right) if leads else (left, right + length)
        for lane, spans in enumerate(taken):
            if all(high + 2 * NAME_GAP < a or b + 2 * NAME_GAP < low for a, b in spans):
                spans.append((low, high))
                found[task] = Berth(lane, name, (left if leads else right) / scale, leads)
                break
        else:
            return {}
    return found
