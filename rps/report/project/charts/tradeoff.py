"""The chart of project duration against crew cost."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from rps.model.arguments import checked
from rps.model.errors import RpsError
from rps.model.result import TradeoffPoint
from rps.report.common import style
from rps.report.common.numbers import amount
from rps.report.project.charts import frame


@checked
def plot_tradeoff(points: Sequence[TradeoffPoint], ax: Axes | None = None) -> Axes:
    """Draw each plan's duration against its crew cost, with the due date.

    Args:
        points: What `tradeoff` gave. A mark is hollow unless its cost is proved to be the least.
        ax: The axes to draw on. By default a new figure is made, without pyplot.

    Returns:
        The axes. Save the chart with `.figure.savefig(path)`.

    Raises:
        RpsError: If there are no points.
    """
    if not points:
        raise RpsError("a trade-off chart needs at least one point")
    if ax is None:
        ax = style.new_axes(8.0, 4.6)
    points = sorted(points, key=lambda point: point.duration)
    durations, costs = _coordinates(points)
    # Steps, since no plan is known between two points.
    ax.step(durations, costs, where="post", color=style.WORK_COLOUR, linewidth=1)
    for status, label, face in (
        ("optimal", "Proved cheapest", style.WORK_COLOUR),
        ("feasible", "Not proved", "white"),
    ):
        if chosen := [point for point in points if point.status == status]:
            ax.plot(*_coordinates(chosen), "o", color=style.WORK_COLOUR, mfc=face, label=label)
    project = points[0].schedule.project
    frame.time_axis(ax, project, frame.time_limits(project, durations[0], durations[-1]))
    ax.set_xlabel("Project duration in working days")
    if max(costs) - min(costs) < 1:
        ax.set_ylim(max(-0.1, costs[0] - 1), costs[0] + 1)
    ax.set_ylabel("Crew cost")
    ax.yaxis.set_major_formatter(lambda cost, _: amount(cost))
    frame.add_legend(ax)
    return ax


def _coordinates(points: Sequence[TradeoffPoint]) -> tuple[list[float], list[float]]:
    return [point.duration for point in points], [point.crew_cost for point in points]
