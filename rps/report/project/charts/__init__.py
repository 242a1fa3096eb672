"""Charts as free functions that take optional axes and return them. None imports pyplot."""

from rps.report.project.charts.gantt import plot_gantt
from rps.report.project.charts.line_of_balance import plot_line_of_balance
from rps.report.project.charts.tradeoff import plot_tradeoff
from rps.report.project.charts.workers import plot_workers

__all__ = ["plot_gantt", "plot_line_of_balance", "plot_tradeoff", "plot_workers"]
