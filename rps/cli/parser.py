"""The `rps` command. A command's code is imported only when it runs, so that help is instant."""

import argparse
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from keyword import iskeyword
from pathlib import Path
from typing import Any, NoReturn

from rps.cli.console import run_command
from rps.solvers.registry import EXACT, REGISTRY


def main(argv: Sequence[str] | None = None) -> NoReturn:
    args = _parser().parse_args(argv)
    function = args.command + "_" * iskeyword(args.command)
    run_command(lambda: getattr(import_module(args.module), function)(args))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rps",
        description="Schedule and optimise repetitive construction projects.",
        epilog="For sweeps of experiments, see: python -m rps.run --help",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"rps {version('rps-scheduler')}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, subject: str, text: str) -> Any:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(module=f"rps.cli.{subject}_commands")
        return sub.add_argument

    add = command("import", "import", "make a project of a programme from MS Project or P6")
    add("file", type=Path, metavar="FILE", help="XML, XER, CSV or XLSX; with MPXJ, .mpp and others")
    add("--out", type=Path, metavar="FILE", help="the project file to write, such as job.xlsx")
    add(
        "--units-from",
        metavar="WHERE",
        help="wbs:LEVEL, name, code:NAME, column:NAME or none; default: whichever explains most",
    )
    add("--encoding", metavar="NAME", help="the code page of a file that is not in Unicode")

    add = command("template", "project", "write a filled-in project file to start from")
    add("file", type=Path, metavar="FILE", help="ending in .xlsx, .csv, .tsv, .yaml or .json")

    add = command("optimize", "project", "find the cheapest crews and start delays")
    _project_arguments(add, "write the report, the charts and the exports here")
    add("--method", choices=REGISTRY, default=EXACT.method.name, help="default: %(default)s")
    add("--seed", type=int, default=0, metavar="N", help="of a search, and of --risk; default: 0")
    add("--time-limit", type=float, metavar="S", help="in seconds; default: 60 for exact")
    add("--risk", action="store_true", help="seek the least mean cost under the uncertainty")
    _risk_arguments(add)

    add = command("risk", "project", "simulate the file's plan with days that vary")
    _project_arguments(add, "write the report, the charts and the exports here")
    _risk_arguments(add)
    add("--seed", type=int, default=0, metavar="N", help="decides the samples; default: 0")

    add = command("schedule", "project", "schedule the crews and delays that the file gives")
    _project_arguments(add, "write the report, the charts and the exports here")

    add = command("tradeoff", "project", "list plans from the shortest to the cheapest")
    _project_arguments(add, "write the chart and the plans here; default: under outputs/")
    add("--points", type=int, default=25, metavar="N", help="the most plans; default: 25")
    add("--time-limit", type=float, metavar="S", help="in seconds, for each plan; default: 60")

    add = command("table", "sweep", "rebuild the tables and the report from sweep folders")
    add("folders", type=Path, nargs="+", metavar="SWEEP_DIR")
    add("--out", type=Path, metavar="DIR", help="default: the sweep's folder, if there is one only")

    add = command("sync", "sweep", "log to MLflow the runs of sweep folders that it lacks")
    add("folders", type=Path, nargs="*", metavar="SWEEP_DIR", help="default: all under outputs/")
    add("--experiment", metavar="NAME", help="default: MLFLOW_EXPERIMENT_NAME, or the sweep's own")

    add = command("ui", "sweep", "open MLflow's UI on the sweeps launched from this folder")
    add("--port", type=int, default=5000, metavar="N", help="on 127.0.0.1; default: 5000")
    add("--reset-views", action="store_true", help="restore rps's views, if changed or deleted")
    add("--no-browser", action="store_true", help="only print the views' addresses")
    return parser


def _risk_arguments(add: Any) -> None:
    add(
        "--uncertainty",
        metavar="LOW,HIGH",
        help="factors on the days, such as 0.85,1.4; a third number is the correlation",
    )
    add("--samples", type=int, metavar="N", help="how often to simulate a plan; default: 10,000")


def _project_arguments(add: Any, out: str) -> None:
    add("file", type=Path, metavar="FILE", help="YAML, JSON, CSV, TSV, XLSX or PSPLIB")
    add("--units", type=int, metavar="N", help="the number of units")
    add("--due", metavar="D", help="the due date, as working days or YYYY-MM-DD")
    add("--slack", type=float, metavar="PERCENT", help="due so long after the fastest crews finish")
    add("--tardiness", type=float, metavar="COST", help="the cost of each day late")
    add("--encoding", metavar="NAME", help="the code page of a file that is not in Unicode")
    add("--resources", action="store_true", help="keep the renewable limits of a PSPLIB file")
    add(
        "--progress", type=Path, metavar="SHEET", help="a schedule.xlsx with actual dates filled in"
    )
    add("--status-date", metavar="D", help="the morning up to which progress is known")
    add(
        "--pace", choices=("planned", "observed"), help="of the work that is left; default: planned"
    )
    add("--out", type=Path, metavar="DIR", help=out)
    add("--json", action="store_true", help="print one JSON object and nothing else")
