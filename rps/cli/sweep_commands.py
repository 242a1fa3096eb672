"""The commands on sweeps."""

import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from rps.model.errors import RpsError
from rps.report.common.progress import progress_line
from rps.report.sweep.best_costs import text_summary
from rps.sweep.command import carry_out
from rps.sweep.running.locking import locked
from rps.sweep.store.folder import Folder
from rps.sweep.store.publish import publish
from rps.sweep.store.published_files import published_files
from rps.sweep.store.series import read_folders
from rps.sweep.tracking.mlflow_store import Store


def sweep(argv: Sequence[str]) -> int:
    outcome = carry_out(argv)
    if outcome is None:
        return 0
    print(outcome.summary or text_summary(outcome.sweep))
    _list_files(outcome.folder)
    if outcome.store:
        print(f"MLflow has the runs in {outcome.store}. To see them, run here: rps ui")
    return _fail(outcome.failures, f"\nTo do what is missing:\n  {outcome.resume}")


def table(args: Namespace) -> int:
    results = read_folders([Folder(path) for path in args.folders])
    joint = Path("outputs", time.strftime("table_%Y-%m-%d_%H-%M-%S"))
    out = args.out or (args.folders[0] if len(args.folders) == 1 else joint)
    print(text_summary(results))
    failures = publish(results, out, report=True)
    _list_files(out)
    if incomplete := sum(series.missing > 0 for series in results.series):
        failures.append(f"results are missing in {incomplete:,} series; resume the sweep")
    return _fail(failures)


def sync(args: Namespace) -> int:
    from rps.sweep.tracking.sync import sync_folder

    paths = args.folders or sorted(path.parent for path in Path("outputs").glob("**/sweep.json"))
    if not paths:
        raise RpsError("outputs/ holds no sweep; name a sweep's folder")
    failures = []
    for path in paths:
        folder = Folder(path.absolute())
        try:
            folder.read_manifest()  # so that no lock is left in a folder of another kind
            with locked(folder), progress_line() as show:
                outcome = sync_folder(folder, args.experiment, show)
            print(f"{folder.path}: {outcome}")
        except RpsError as error:
            failures.append(str(error))
    return _fail(failures)


def ui(args: Namespace) -> int:
    from rps.sweep.tracking.ui import has_browser, serve

    return serve(Store.find(), args.port, args.reset_views, has_browser() and not args.no_browser)


def _list_files(folder: Path) -> None:
    names = [path.name for path in published_files(folder) if path.parent == folder]
    if names:
        print(f"\nFiles in {folder}: {', '.join(names)}")


def _fail(failures: list[str], advice: str = "") -> int:
    if failures:
        sys.stdout.flush()
        print("\n".join(f"error: {failure}" for failure in failures) + advice, file=sys.stderr)
    return 1 if failures else 0
