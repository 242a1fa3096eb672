"""The report of a sweep: an HTML page and its charts as files."""

from rps.model.sweep import Sweep
from rps.report.comparison_tables import LEGEND, comparison_grids, grid_table
from rps.report.page import Section, render_page


def sweep_report_files(sweep: Sweep) -> dict[str, bytes]:
    """The content of report.html and of each chart, by path within the sweep's folder."""
    tables = [grid_table(grid, title) for title, grid in comparison_grids(sweep)]
    page = render_page("Sweep report", [Section("Comparison", [LEGEND, *tables])])
    return {"report.html": page.encode(errors="xmlcharrefreplace")}
