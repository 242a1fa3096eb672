"""The line-of-balance chart: each crew's way through the units."""

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from rps.model.arguments import checked
from rps.model.arrays import Floats, Mask
from rps.model.result import Result
from rps.model.schedule import Schedule
from rps.model.tolerance import TOLERANCE
from rps.report.common import style
from rps.report.project.charts import frame, line_names, one_off_lanes
from rps.report.project.charts.marks import CHAIN_LABEL, mark_milestones, one_path
from rps.report.project.charts.scene import Scene

_SIDE_POINTS, _FOOT_POINTS = 50, 85  # around the plot of a figure of our own
_MAX_LANES = 60
_MAX_CREW_NUMBERS = 40
_MAX_CHAIN_TIES = 2_000


@checked
def plot_line_of_balance(schedule: Schedule | Result, ax: Axes | None = None) -> Axes:
    """Draw a line for each crew, through the units and over time.

    Idle days, transfers, breaks, one-off work, milestones, critical activities and the chain that
    sets the duration are marked.

    Args:
        schedule: A schedule, or a result that holds one.
        ax: The axes to draw on. By default a new figure is sized to fit, without pyplot.

    Returns:
        The axes. Save the chart with `.figure.savefig(path)`.

    Raises:
        RpsError: If `schedule` is neither a schedule nor a result.

    Example:
        >>> import rps
        >>> walls = rps.Task("WALL", [rps.Crew(size=4, days=6, count=2)])
        >>> ax = rps.plot_line_of_balance(rps.schedule(rps.Project([walls], units=6)))
        >>> ax.figure.savefig("walls.png")
    """
    return LineOfBalance(Scene(schedule), ax).ax


class LineOfBalance:
    """A drawn chart. The jth unit built is the band around y = j. One-off work has lanes below.

    Attributes:
        work: A row of x0, y0, x1, y1 for each stint.
        milestone_heights: The y of each milestone.
    """

    def __init__(self, scene: Scene, ax: Axes | None = None, until: float = 0.0) -> None:
        """The time axis leaves room `until` a day after the finish, if one is given."""
        self.scene, self._until = scene, max(until, scene.schedule.duration)
        self.ax = self._lay_out(ax)
        self.work = self._lines(scene)
        self.milestone_heights = [self._ends(m.task, m.unit)[3] for m in scene.milestones]

        lines = len(self.work)
        self._weight = float(np.interp(lines, [70, 400, 2_000, 20_000], [2.0, 1.5, 1.1, 0.5]))
        self._draw_crews()
        self._draw_chain()
        self._draw_axes()
        mark_milestones(self.ax, scene.milestones, self.milestone_heights)
        self._name_tasks()
        frame.add_legend(self.ax, frame.blocks_note(scene.schedule))

    @property
    def names_every_task(self) -> bool:
        named = sum(len(strip.get_xticks()) for strip in self.ax.child_axes)
        return named == len(self._names.texts)

    def _lay_out(self, ax: Axes | None) -> Axes:
        """Share out the room among names, units and lanes. A figure of our own grows with them."""
        scene, project = self.scene, self.scene.project
        seen = sorted({*scene.stints.by_task(), *(m.task for m in scene.milestones)})
        days = frame.time_limits(project, 0.0, self._until, scene.milestones)[1]
        if ax is None:
            lines = len(seen) - len(scene.one_off) + min(8, len(scene.one_off))
            inches = float(np.clip(lines * line_names.PITCH / 72 + 2.5, 10.5, 18))
            width, lanes = 72 * inches - _SIDE_POINTS - frame.widest(project.unit_names), _MAX_LANES
        else:
            width, height = frame.size_in_points(ax)
            lanes = int(height / 2 / one_off_lanes.LANE_HEIGHT)
        # The names above take their overhang from the lanes' width.
        self._berths = one_off_lanes.berths(scene, days, 0.88 * width, lanes)
        labels = {task: project.tasks[task].label for task in seen if task not in self._berths}
        self._names = line_names.set_names(labels, width)
        self._width = width - self._names.overhang

        self._lanes = max((berth.lane + 2 for berth in self._berths.values()), default=0)
        below = self._lanes * one_off_lanes.LANE_HEIGHT
        if ax is None:
            above = max(float(np.interp(project.units, [4, 12, 30], [230, 320, 380])), 0.4 * width)
            height = above + below
            ax = style.new_axes(inches, (self._names.height + height + _FOOT_POINTS) / 72)
        self._unit_points = height - below
        self._lane_units = one_off_lanes.LANE_HEIGHT * project.units / self._unit_points
        return ax

    def _lines(self, scene: Scene) -> Floats:
        stints = scene.stints
        half = np.where(stints.falls, -0.5, 0.5)
        first, last = scene.places[stints.first_unit - 1], scene.places[stints.last_unit - 1]
        lines = np.column_stack([stints.work_from, first - half, stints.finish, last + half])
        entries = stints.by_task()
        for task in self._berths.keys() & entries.keys():
            lines[entries[task], 1::2] = self._lane_y(task)
        return lines

    def _lane_y(self, task: int) -> float:
        return 0.5 - (self._berths[task].lane + 1.2) * self._lane_units

    def _ends(self, task: int, unit: int) -> Floats:
        """The line of one activity. One of no days is a point."""
        schedule, stint = self.scene.schedule, self.scene.stints.index[task, unit - 1]
        half = 0.0 if stint < 0 else -0.5 if self.scene.stints.falls[stint] else 0.5
        place = self.scene.places[unit - 1]
        y, half = (self._lane_y(task), 0.0) if task in self._berths else (place, half)
        at = task, unit - 1
        return np.array([schedule.start[at], y - half, schedule.finish[at], y + half])

    def _draw_crews(self) -> None:
        ax, stints, work, weight = self.ax, self.scene.stints, self.work, self._weight
        entries, entry = stints.by_task(), work[:, 1]
        left = np.where(stints.arrives, entry, np.roll(work[:, 3], 1))
        moves = np.column_stack([stints.transfer_from, left, stints.idle_from, entry])
        # A crew that waits for a unit further off slants towards it, clear of the others' waits.
        waits_at = np.where(stints.in_transfer, entry, left)
        idle = np.column_stack([stints.idle_from, waits_at, stints.break_from, entry])
        breaks = np.column_stack([stints.break_from, entry, stints.work_from, entry])
        for label, lines, colour, width, layer in (
            ("Critical", work[stints.critical], style.INK, 1.6 * weight, 2),
            ("Transfer", moves[stints.in_transfer], style.TRANSFER_COLOUR, 0.4 * weight, 2),
            ("Break", breaks[stints.on_break], style.BREAK_COLOUR, weight + 1.5, 4),
        ):
            if len(lines):
                (line,) = ax.plot(*one_path(lines).T, label=label, color=colour, linewidth=width)
                line.set(solid_capstyle="butt", zorder=layer)
        self._draw(self.scene, work, np.ones(len(work), bool), linewidth=weight, zorder=3)
        # Many moves past other units would hide the flow of the work.
        passed = np.abs(left - entry)[~stints.in_transfer].sum()
        alpha = float(np.interp(passed, [60, 200], [1, 0.5]))
        dots = {"linewidth": 0.7 * weight, "linestyle": (0, (1, 1.2)), "alpha": alpha}
        self._draw(self.scene, idle, stints.idle, "Idle", zorder=2.5, **dots)
        # A hairline keeps a crew's line whole where it passes over units at once.
        passes = (left != entry) & ~stints.in_transfer & ~stints.idle
        self._draw(self.scene, moves, passes, linewidth=0.3 * weight, alpha=alpha**2, zorder=2)

        if lone := [task for task in self.scene.one_off if task in entries]:
            x, y = work[[entries[task].start for task in lone]].reshape(-1, 2).T
            ends = [style.task_colour(task) for task in lone for _ in "SF"]
            ax.scatter(x, y, s=14, c=ends, linewidths=0, zorder=4)
            ax.plot([], [], "o-", color=style.TRANSFER_COLOUR, ms=3.7, label="One-off work")
        shared = np.isin(stints.task, stints.task[stints.route > 0]) & stints.arrives
        if shared.sum() <= _MAX_CREW_NUMBERS:
            for n in np.flatnonzero(shared).tolist():
                x, y = work[n].reshape(2, 2).mean(axis=0)
                number = ax.text(x, y, str(stints.route[n] + 1), ha="center", va="center")
                number.set(size=style.FONT_SIZE - 2, color=style.text_colour(stints.task[n]))
                circle = {"boxstyle": "circle,pad=0.12", "fc": "white", "lw": 0.6}
                number.set(bbox=circle | {"ec": number.get_color()}, zorder=6, in_layout=False)

    def _draw(
        self, scene: Scene, lines: Floats, shown: Mask, label: str = "", **look: object
    ) -> None:
        """Those of a line for each stint that are `shown`, in their tasks' colours."""
        entries = scene.stints.by_task()
        paths = [one_path(lines[own][shown[own]]) for own in entries.values()]
        collection = LineCollection(paths, colors=[style.task_colour(task) for task in entries])
        collection.set(**look)
        self.ax.add_collection(collection)
        if label and shown.any():
            self.ax.plot([], [], color=style.TRANSFER_COLOUR, label=label)[0].set(**look)

    def _draw_chain(self) -> None:
        """A highlight under its activities, and a thinner one for the links and waits between."""
        chain, ties = self.scene.chain, []
        if len(chain) <= _MAX_CHAIN_TIES:
            lines = [self._ends(step.task, step.unit).reshape(2, 2) for step in chain]
            # In a project under way, the chain begins with the present.
            start, y = lines[0][0]
            ties.append([min(start, self.scene.project.status_day or 0.0), y, start, y])
            for step, pair in zip(chain[1:], pairwise(lines), strict=True):
                tail, head = pair[::-1] if step.cause == "continuity" else pair
                ties.append([*tail[int(step.ends[0] == "F")], *head[int(step.ends[1] == "F")]])
        if self.scene.schedule.duration > TOLERANCE:
            look = {"color": style.CHAIN_COLOUR, "zorder": 1, "solid_capstyle": "round"}
            (line,) = self.ax.plot(*one_path(self.work[self.scene.on_chain]).T, label=CHAIN_LABEL)
            line.set(linewidth=3.5 * self._weight + 1.5, **look)
            self.ax.plot(*one_path(np.reshape(ties, (-1, 4))).T)[0].set(
                linewidth=self._weight, **look
            )

    def _draw_axes(self) -> None:
        ax, project = self.ax, self.scene.project
        frame.schedule_axis(ax, self.scene.schedule, self.scene.milestones, self._until)
        margin = 0.012 * project.units
        ax.set_ylim(0.5 - margin - self._lanes * self._lane_units, project.units + 0.5 + margin)
        order = self.scene.schedule.unit_order
        as_listed = order == tuple(sorted(order))
        ax.set_ylabel("Unit" if as_listed else "Unit, in the order built")
        # Only numbers in their own order let a reader fill in those left out.
        most = 20 if as_listed and not project.unit_names else 40
        room = min(self._unit_points / frame.LINE_HEIGHT, most)
        named: dict[float, str] = {
            j: project.unit_name(order[j - 1]) for j in frame.every_few(project.units, room)
        }
        across = ax.get_yaxis_transform()
        if self._lanes:
            named[0.5 - self._lanes * self._lane_units / 2] = "One-off"
            ax.axhspan(ax.get_ylim()[0], 0.5, color="#F7F7F7", linewidth=0, zorder=0)
        frame.name_rows(ax, list(named), list(named.values()))
        if project.units <= 60:
            edges = np.arange(project.units + 1) + 0.5
            ax.hlines(edges, 0, 1, transform=across, color="#E6E6E6", linewidth=0.6, zorder=0)

    def _name_tasks(self) -> None:
        entries, tops = self.scene.stints.by_task(), {}
        for milestone, y in zip(self.scene.milestones, self.milestone_heights, strict=True):
            tops[milestone.task] = np.array([milestone.finish, y])
        for task, own in entries.items():
            points = self.work[own].reshape(-1, 2)
            tops[task] = points[points[:, 1].argmax()]
        line_names.name_lines(self.ax, self._names, tops, self._width)
        for task, berth in self._berths.items():
            gap = -one_off_lanes.NAME_GAP if berth.name_leads else one_off_lanes.NAME_GAP
            at = berth.name_at, self._lane_y(task)
            name = self.ax.annotate(berth.name, at, (gap, 0), textcoords="offset points")
            name.set(ha="right" if berth.name_leads else "left", va="center", in_layout=False)
            name.set(size=one_off_lanes.NAME_SIZE, color=style.text_colour(task), zorder=6)
