"""The tables and the report that a sweep's folder holds."""

from pathlib import Path

TABLES = ("results.csv", "table.csv", "table.md", "table.tex")
REPORT = "report.html"


def published_files(folder: Path) -> list[Path]:
    return [folder / name for name in TABLES if (folder / name).is_file()] + report_files(folder)


def report_files(folder: Path) -> list[Path]:
    paths = [folder / REPORT, *sorted(folder.glob("sweep_charts/*.svg"))]
    return [path for path in paths if path.is_file()]
