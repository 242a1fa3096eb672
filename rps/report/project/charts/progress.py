"""The line of balance of a project under way: its plan, its actual dates and its forecast."""

from collections.abc import Sequence

import numpy as np
from matplotlib.collections import LineCollection

from rps.analysis.collisions import Collision
from rps.model.arrays import Floats, Mask
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts.line_of_balance import LineOfBalance
from rps.report.project.charts.marks import one_path
from rps.report.project.charts.scene import Scene

_DASHES = (0, (2.2, 1.2))


class ProgressChart(LineOfBalance):
    def __init__(self, scene: Scene, plan: Schedule, collisions: Sequence[Collision]) -> None:
        self._plan, self._collisions = Scene(plan), collisions
        super().__init__(scene)

    def _draw_crews(self) -> None:
        weight, status = self._weight, self.scene.project.status_day or 0.0
        x0, y0, x1, y1 = self.work.T
        cut = np.clip(status, x0, x1)
        y = y0 + (y1 - y0) * np.divide(cut - x0, x1 - x0, out=np.zeros(len(cut)), where=x1 > x0)
        planned = self._lines(self._plan)
        self._draw(
            "Plan", self._plan, planned, planned[:, 0] >= 0, linewidth=2 * weight, alpha=0.22
        )
        actual, forecast = np.column_stack([x0, y0, cut, y]), np.column_stack([cut, y, x1, y1])
        self._draw("Actual", self.scene, actual, x0 < status, linewidth=1.2 * weight)
        look = {"linewidth": 0.8 * weight, "linestyle": _DASHES}
        self._draw("Forecast", self.scene, forecast, x1 > status, **look)

    def _draw(self, label: str, scene: Scene, lines: Floats, shown: Mask, **look: object) -> None:
        entries = scene.stints.by_task()
        paths = [one_path(lines[own][shown[own]]) for own in entries.values()]
        collection = LineCollection(paths, colors=[style.task_colour(task) for task in entries])
        collection.set(zorder=3, **look)
        self.ax.add_collection(collection)
        self.ax.plot([], [], color=style.TRANSFER_COLOUR, label=label)[0].set(**look)

    def _draw_chain(self) -> None:
        """In its place, the next collision."""
        for collision in self._collisions[:1]:
            y = self._ends(*collision.waiting)[1]
            x = [collision.day, collision.day + collision.days]
            self.ax.plot(x, [y, y], color=style.MISSED_COLOUR, linewidth=1.5, zorder=6)
            (ring,) = self.ax.plot(x[0], y, "o", color=style.MISSED_COLOUR, label="Next collision")
            ring.set(markersize=11, markerfacecolor="none", markeredgewidth=1.5, zorder=7)

    def _draw_axes(self) -> None:
        super()._draw_axes()
        self.ax.set_xlim(right=max(self.ax.get_xlim()[1], 1.02 * self._plan.schedule.duration))
