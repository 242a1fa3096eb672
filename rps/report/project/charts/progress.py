"""The line of balance of a project under way: its plan, its actual dates and its forecast."""

from collections.abc import Sequence

import numpy as np

from rps.analysis.collisions import Collision
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts.line_of_balance import LineOfBalance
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
        everything = np.ones(len(planned), bool)
        self._draw(self._plan, planned, everything, "Plan", linewidth=2 * weight, alpha=0.22)
        actual, forecast = np.column_stack([x0, y0, cut, y]), np.column_stack([cut, y, x1, y1])
        self._draw(self.scene, actual, x0 < status, "Actual", linewidth=1.2 * weight)
        look = {"linewidth": 0.8 * weight, "linestyle": _DASHES}
        self._draw(self.scene, forecast, x1 > status, "Forecast", **look)
        joins = np.column_stack([np.roll(x1, 1), np.roll(y1, 1), x0, y0])
        self._draw(self.scene, joins, ~self.scene.stints.arrives, linewidth=0.25 * weight)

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
