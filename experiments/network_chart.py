"""A network's tasks and links, drawn from left to right."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

import rps


def plot_network(project: rps.Project, ax: Axes) -> None:
    """Links that other links imply are left out, as they do not change the restrictiveness."""
    leads_to = rps.reachability(project) & ~np.eye(len(project.tasks), dtype=bool)
    direct = leads_to & ~(leads_to @ leads_to)
    x, y = np.zeros((2, len(project.tasks)))
    for task in project.order:
        x[task] = x[direct[:, task]].max(initial=-1) + 1
    for column in np.unique(x):
        tasks = np.flatnonzero(x == column)
        # Level with their predecessors as far as can be, so that few links cross.
        tasks = tasks[np.argsort(y @ direct[:, tasks] / direct[:, tasks].sum(axis=0).clip(1))]
        y[tasks] = np.arange(len(tasks)) - (len(tasks) - 1) / 2
    for tail, head in np.argwhere(direct):
        # A link that passes a column bends outwards, around that column's tasks.
        bend = 0.0 if x[head] - x[tail] == 1 else -0.3 if y[tail] + y[head] >= 0 else 0.3
        ends = (x[tail], y[tail]), (x[head], y[head])
        arrow = FancyArrowPatch(*ends, arrowstyle="-|>", shrinkA=10, shrinkB=10, mutation_scale=9)
        arrow.set(connectionstyle=f"arc3,rad={bend}", color="#555555", clip_on=False)
        ax.add_patch(arrow)
    ax.scatter(x, y, s=330, color="white", edgecolors="#111111", zorder=2, clip_on=False)
    for shown, *place in zip(project.tasks, x, y, strict=True):
        ax.annotate(shown.id, (place[0], place[1]), ha="center", va="center", fontsize=8)
    ax.set(xlim=(-0.4, x.max() + 0.4), ylim=(y.min() - 0.7, y.max() + 0.7))
    ax.set_axis_off()
