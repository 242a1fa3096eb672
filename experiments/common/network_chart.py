"""A network's tasks and links, drawn from left to right."""

from collections import defaultdict
from statistics import fmean

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

import rps

_RADIUS = 10  # points
Point = tuple[int, float]


def plot_network(project: rps.Project, ax: Axes) -> None:
    """Links that other links imply are left out, as they do not change the restrictiveness."""
    tasks = len(project.tasks)
    places, before = _layout(project)
    for head, tails in before.items():
        for tail in tails:
            arrow = FancyArrowPatch(
                places[tail],
                places[head],
                arrowstyle="-|>" if head < tasks else "-",
                shrinkA=_RADIUS * (tail < tasks),
                shrinkB=_RADIUS * (head < tasks),
                mutation_scale=9,
                color="#555555",
            )
            ax.add_patch(arrow)
    for number, task in enumerate(project.tasks):
        ax.plot(*places[number], "o", ms=2 * _RADIUS - 2, mfc="white", mec="black", clip_on=False)
        ax.annotate(task.id, places[number], ha="center", va="center", fontsize=8)
    ax.margins(0.1, 0.25)
    ax.set_axis_off()


def _layout(project: rps.Project) -> tuple[dict[int, Point], dict[int, list[int]]]:
    """Each node's place and predecessors.

    The tasks come first. Further nodes keep a place free for a link in each column that it passes.
    """
    leads_to = rps.reachability(project) & ~np.eye(len(project.tasks), dtype=bool)
    direct = leads_to & ~(leads_to @ leads_to)
    column = [0] * len(project.tasks)
    before: dict[int, list[int]] = defaultdict(list)
    for head in project.order:
        tails = np.flatnonzero(direct[:, head]).tolist()
        column[head] = max((column[tail] + 1 for tail in tails), default=0)
        for tail in tails:
            while column[tail] + 1 < column[head]:
                before[len(column)] = [tail]
                column.append(column[tail] + 1)
                tail = len(column) - 1
            before[head].append(tail)
    places: dict[int, Point] = {}
    for x in range(max(column) + 1):
        nodes = [node for node, own in enumerate(column) if own == x]
        # Level with their predecessors as far as can be, so that few links cross.
        nodes.sort(key=lambda node: fmean([places[tail][1] for tail in before[node]] or [0]))
        places |= {node: (x, row - (len(nodes) - 1) / 2) for row, node in enumerate(nodes)}
    return places, before
