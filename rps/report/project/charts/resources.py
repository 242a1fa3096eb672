"""The chart of each shared resource's use against its limit."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from rps.analysis.resource_use import ResourceUse, resource_use
from rps.model.schedule import Schedule
from rps.report.common import style
from rps.report.project.charts import frame

_MAX_STEPS = 2_000
_PANEL_INCHES = 1.3


def draw_resources(schedule: Schedule) -> Axes:
    """A panel for each resource, on one time axis. Gives the lowest."""
    uses = resource_use(schedule)
    # Even the most resources that a project may have must fit in one picture.
    height = 1.1 + len(uses) * (_PANEL_INCHES if len(uses) <= 20 else 0.8)
    panels = style.new_panels(len(uses), height=height)
    for ax, use in zip(panels, uses, strict=True):
        _draw(ax, use)
        frame.schedule_axis(ax, schedule)
        ax.label_outer()
    frame.add_legend(panels[-1])
    return panels[-1]


def _draw(ax: Axes, use: ResourceUse) -> None:
    days, amounts = use.days, use.amounts
    if len(amounts) > _MAX_STEPS:  # Steps too narrow to see are drawn at their highest.
        first = np.unique(np.searchsorted(days[:-1], np.linspace(0, days[-2], _MAX_STEPS)))
        days, amounts = np.append(days[first], days[-1]), np.maximum.reduceat(amounts, first)
    if len(amounts):
        ax.stairs(amounts, days, fill=True, color=style.WORK_COLOUR, label="In use")
    ax.axhline(use.limit, color=style.MISSED_COLOUR, linewidth=1.2, label="Limit")
    ax.set_ylim(0, 1.15 * max(use.limit, use.peak) or 1.0)
    ax.yaxis.set_major_locator(MaxNLocator(4, steps=frame.TICK_STEPS, integer=use.limit >= 1))
    facts = f"limit {use.limit:,.6g}, peak {use.peak:,.6g}, mean {round(use.mean, 2):,.6g}"
    ax.set_title(f"{style.plain(use.name, 60)}: {facts}", loc="left", fontsize=style.FONT_SIZE + 1)
