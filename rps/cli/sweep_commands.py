"""The commands on sweeps."""

import os
import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from rps.model.errors import RpsError, cause_of
from rps.report.common.progress import progress_line
from rps.report.sweep.comparison_tables import text_comparison
from rps.sweep.running.runner import carry_out, locked
from rps.sweep.store.folder import Folder
from rps.sweep.store.publish import publish, published_files
from rps.sweep.store.series import read_folders
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.tracker import Tracker
from rps.sweep.tracking.ui import serve


def sweep(argv: Sequence[str]) -> int:
    outcome = carry_out(argv)
    if outcome is None:
        return 0
    print(text_comparison(outcome.sweep))
    _list_files(outcome.folder)
    if outcome.store:
        print(f"MLflow has the runs in {outcome.store}. To see them, run here: rps ui")
    return _fail(outcome.failures, f"\nTo do what is missing:\n  {outcome.resume}")


def table(args: Namespace) -> int:
    results = read_folders([Folder(path) for path in args.folders])
    joint = Path("outputs", time.strftime("table_%Y-%m-%d_%H-%M-%S"))
    out = args.out or (args.folders[0] if len(args.folders) == 1 else joint)
    print(text_comparison(results))
    failures = publish(results, out, report=True)
    _list_files(out)
    if incomplete := sum(series.missing > 0 for series in results.series):
        failures.append(f"results are missing in {incomplete:,} series; resume the sweep")
    return _fail(failures)


def sync(args: Namespace) -> int:
    paths = args.folders or sorted(path.parent for path in Path("outputs").glob("**/sweep.json"))
    if not paths:
        raise RpsError("outputs/ holds no sweep; name a sweep's folder")
    failures = []
    for path in paths:
        try:
            _sync(Folder(path.absolute()), args.experiment)
        except RpsError as error:
            failures.append(str(error))
    return _fail(failures)


def ui(args: Namespace) -> int:
    return serve(Store.find(), args.port)


def _sync(folder: Folder, experiment: str | None) -> None:
    manifest = folder.read_manifest()
    # The store of the launch folder, unless the sweep's folder has since been moved away from it.
    own = Path(os.path.normpath(folder.path.resolve() / manifest.store))
    store = Store.find(own) if own.exists() else Store.find()
    experiment = experiment or manifest.jobs[0].config["tracking"]["experiment"]
    series = manifest.series()
    with locked(folder), progress_line() as show:
        try:
            tracker = Tracker(folder, manifest, store, experiment)
            for done, (job, method) in enumerate(series):
                show(done / len(series), f"{done:,} of {len(series):,} series")
                tracker.log_series(job, method)
            tracker.log_files(published_files(folder.path))
        except Exception as error:
            raise RpsError(f"{folder.path}: cannot log to {store}: {cause_of(error)}") from error
    print(f"{folder.path}: logged {tracker.added:,} new runs to {store}")


def _list_files(folder: Path) -> None:
    names = [path.name for path in published_files(folder) if path.parent == folder]
    if names:
        print(f"\nFiles in {folder}: {', '.join(names)}")


def _fail(failures: list[str], advice: str = "") -> int:
    if failures:
        sys.stdout.flush()
        print("\n".join(f"error: {failure}" for failure in failures) + advice, file=sys.stderr)
    return 1 if failures else 0
