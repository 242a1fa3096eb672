"""Writing a sweep's tables and report."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from rps.io.atomic import write_file
from rps.io.cells import csv_text
from rps.model.errors import cause_of
from rps.model.sweep import Sweep
from rps.report.sweep.comparison_tables import latex_table, markdown_table
from rps.report.sweep.dataframes import comparison_frame, results_frame
from rps.sweep.store.published_files import REPORT, report_files

_TABLES: dict[str, Callable[[Sweep], str]] = {
    "results.csv": lambda sweep: _csv(results_frame(sweep)),
    "table.csv": lambda sweep: _csv(comparison_frame(sweep)),
    "table.md": markdown_table,
    "table.tex": latex_table,
}


def publish(sweep: Sweep, folder: Path, *, report: bool) -> list[str]:
    """Write every file that can be written, and say what went wrong with the others."""
    failures = []
    for name in [*_TABLES, REPORT]:
        try:
            if name in _TABLES:
                write_file(folder / name, _TABLES[name](sweep).encode(errors="replace"))
            else:
                _replace_report(sweep, folder, report)
        except Exception as error:
            failures.append(f"{name}: {cause_of(error)}")
    return failures


def _replace_report(sweep: Sweep, folder: Path, wanted: bool) -> None:
    # A report of earlier results would pass for this one's.
    for stale in report_files(folder):
        stale.unlink()
    if wanted:
        from rps.report.sweep.sweep_report import sweep_report_files

        for path, content in sweep_report_files(sweep).items():
            write_file(folder / path, content)


def _csv(frame: pd.DataFrame) -> str:
    for column in frame.select_dtypes(exclude=["number", "bool"]):
        frame[column] = frame[column].map(lambda x: csv_text(x) if isinstance(x, str) else x)
    return frame.to_csv(index=False, float_format="%.15g", lineterminator="\n")
