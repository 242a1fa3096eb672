"""The commands on a project file."""

import math
import sys
import time
from argparse import Namespace
from collections.abc import Iterable
from itertools import product
from pathlib import Path

from rps.api import planning, project_files, simulation
from rps.api.notes import notes_on
from rps.cli.risk_input import plan_notes, simulation_input
from rps.engine.compiling import on_compiling
from rps.io.atomic import check_writable
from rps.io.exports.result_json import result_json, tradeoff_json
from rps.io.exports.risk_json import risk_json
from rps.io.projects.formats import write_template
from rps.model.errors import RpsError
from rps.model.method import GIVEN_PLAN
from rps.model.project import Project
from rps.model.result import Progress, Result
from rps.model.risk import DEFAULT_SAMPLES
from rps.model.settings import DEFAULT_TIME_LIMIT
from rps.report.common.numbers import amount
from rps.report.common.progress import progress_line
from rps.report.common.terminal import text_table
from rps.report.project.risk_tables import risk_text
from rps.report.project.summary import result_text


def _tell_of_compiling() -> None:
    print(
        "Compiling the code that this project needs. That is done once, can take a minute, "
        "and is outside any time limit.",
        file=sys.stderr,
        flush=True,
    )


def template(args: Namespace) -> int:
    write_template(args.file)
    print(f"Wrote {args.file}. Edit it, then give it to: rps optimize")
    return 0


@on_compiling(_tell_of_compiling)
def schedule(args: Namespace) -> int:
    project = _load(args)
    _check_out(args, keep := _kept_input(args))
    _show(planning.schedule(project), args, keep)
    return 0


@on_compiling(_tell_of_compiling)
def risk(args: Namespace) -> int:
    project, samples = simulation_input(_load(args), args)
    _check_out(args, keep := _kept_input(args, args.uncertainty))
    with progress_line() as show:
        found = simulation.risk(
            project,
            samples=samples,
            seed=args.seed,
            on_samples=lambda done: show(done / samples, f"{done:,} of {samples:,} samples"),
        )
    result = Result(found.schedule, GIVEN_PLAN, risk=found)
    print(risk_json(found) if args.json else risk_text(result, named=True) + "\n", flush=True)
    _finish(result, args, [*plan_notes(project), *notes_on(result)], keep)
    return 0


@on_compiling(_tell_of_compiling)
def optimize(args: Namespace) -> int:
    project, samples = _load(args), DEFAULT_SAMPLES
    if args.risk:
        project, samples = simulation_input(project, args)
    elif args.uncertainty is not None or args.samples is not None:
        raise RpsError("--uncertainty and --samples have an effect only with --risk")
    _check_out(args)
    with progress_line() as show:

        def on_progress(now: Progress) -> None:
            bound = "" if now.lower_bound is None else f", lower bound {amount(now.lower_bound)}"
            share = now.seconds / (args.time_limit or DEFAULT_TIME_LIMIT)
            if args.risk and math.isinf(now.cost):
                show(share, "seeking the best plan on paper")
            else:
                show(share, f"best {'mean ' * args.risk}cost {amount(now.cost)}{bound}")

        result = planning.optimize(
            project,
            args.method,
            seed=args.seed,
            time_limit=args.time_limit,
            on_progress=on_progress,
            risk=args.risk,
            risk_samples=samples,
        )
    _show(result, args)
    return 0


@on_compiling(_tell_of_compiling)
def tradeoff(args: Namespace) -> int:
    from rps.api.exports import saved_plans, write_tradeoff
    from rps.report.project.tradeoff_report import tradeoff_table

    project = _load(args)
    args.out = args.out or Path("outputs", time.strftime("tradeoff_%Y-%m-%d_%H-%M-%S"))
    _check_folder(args, ["tradeoff.csv", *(path.name for path in saved_plans(args.out))])
    with progress_line() as show:
        points = planning.tradeoff(
            project,
            points=args.points,
            time_limit=args.time_limit,
            on_point=lambda done: show(done / args.points, f"{done} of {args.points} plans"),
        )
    table = tradeoff_table(points)
    print(tradeoff_json(points) if args.json else f"{text_table(table)}\n\n{table.caption}")
    write_tradeoff(points, args.out)
    _say(args, f"\nThe plans, the table and the chart (tradeoff.html) are in {args.out}")
    return 0


def _load(args: Namespace) -> Project:
    return project_files.load(
        args.file,
        units=args.units,
        due=args.due,
        slack=args.slack,
        tardiness=args.tardiness,
        encoding=args.encoding,
        progress=args.progress,
        status_date=args.status_date,
        pace=args.pace,
        resources=args.resources,
    )


def _show(result: Result, args: Namespace, keep: str = "") -> None:
    print(result_json(result) if args.json else result_text(result) + "\n", flush=True)
    if result.risk and not args.json:
        print(risk_text(result) + "\n")
    _finish(result, args, notes_on(result, savings=bool(args.out) or not args.json), keep)


def _finish(result: Result, args: Namespace, notes: list[str], keep: str) -> None:
    for note in notes:
        _say(args, note)
    if args.out:
        from rps.api.exports import write_result

        write_result(result, args.out, notes, keep)
        _say(args, f"Wrote {args.out / 'report.html'}, with the charts and the exports beside it.")


def _say(args: Namespace, text: str) -> None:
    print(text, file=sys.stderr if args.json else sys.stdout)


def _kept_input(args: Namespace, *overrides: object) -> str:
    """The file that a what-if was typed into already holds its plan, and is not written again."""
    overrides += args.units, args.due, args.slack, args.tardiness
    overrides += args.progress, args.status_date, args.pace
    as_typed = all(value is None for value in overrides)
    return str(args.file.name) if as_typed and _is_at(args.file, args.out, "project.yaml") else ""


def _check_out(args: Namespace, keep: str = "") -> None:
    if args.out:
        from rps.api.exports import WRITERS

        _check_folder(args, WRITERS.keys() - {keep})


def _check_folder(args: Namespace, names: Iterable[str]) -> None:
    """Fail before the search, not after it."""
    for name, given in product(names, filter(None, (args.progress, args.file))):
        if _is_at(given, args.out, name):
            raise RpsError(f"{given}: --out {args.out} would overwrite it; choose another folder")
    check_writable(args.out)


def _is_at(file: Path, folder: Path | None, name: str) -> bool:
    return folder is not None and (folder / name).exists() and (folder / name).samefile(file)
