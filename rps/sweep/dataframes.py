"""Sweeps from Python, with their results as pandas frames."""

from pathlib import Path

import pandas as pd

from rps.model.errors import RpsError
from rps.report.sweep.dataframes import results_frame
from rps.sweep.running.runner import carry_out
from rps.sweep.store.folder import Folder
from rps.sweep.store.series import read_folders


def run_sweep(*arguments: str) -> pd.DataFrame:
    """Run `python -m rps.run` with these arguments, and give the rows of its results.csv.

    Raises `RpsError` if any run failed, after writing the files of the others.
    """
    outcome = carry_out(arguments)
    if outcome is None:
        raise RpsError("the arguments ask a question, and start no sweep")
    if outcome.failures:
        raise RpsError("\n".join(outcome.failures))
    return results_frame(outcome.sweep)


def read_sweep(*folders: str | Path) -> pd.DataFrame:
    """The runs stored in sweep folders, a row each, as in results.csv."""
    if not folders:
        raise RpsError("name one sweep folder or more")
    return results_frame(read_folders([Folder(Path(folder)) for folder in folders]))
