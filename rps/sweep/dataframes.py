"""Sweeps from Python, with their results as pandas frames."""

from pathlib import Path

import pandas as pd

from rps.model.arguments import checked
from rps.model.errors import RpsError
from rps.report.sweep.dataframes import results_frame
from rps.sweep.command import carry_out
from rps.sweep.store.folder import Folder
from rps.sweep.store.series import read_folders


@checked
def run_sweep(*arguments: str) -> pd.DataFrame:
    """Run a sweep, as `python -m rps.run` does.

    Args:
        *arguments: The words of the command line, such as "-m" and "units=5,10".

    Returns:
        A row for each run, with the columns of results.csv.

    Raises:
        RpsError: Before any work, if a key, a value, a method or a project is wrong. Also if
            any run failed, after the files of the others are written.

    Example:
        >>> import rps
        >>> quick = "hydra/launcher=basic", "tracking.enabled=false", "report=false", "ga=quick"
        >>> rps.run_sweep("method=gara1", "seeds=2", "prove=false", *quick).seed.tolist()
        [0, 1]
    """
    outcome = carry_out(arguments)
    if outcome is None:
        raise RpsError("the arguments ask a question, and start no sweep")
    if outcome.failures:
        raise RpsError("\n".join(outcome.failures))
    return results_frame(outcome.sweep)


@checked
def read_sweep(*folders: str | Path) -> pd.DataFrame:
    """Read the runs stored in sweep folders. No code that a folder names is imported or run.

    Args:
        *folders: One sweep's folder or more. A run that several of them hold counts once.

    Returns:
        A row for each run, with the columns of results.csv.

    Raises:
        RpsError: If no folder is named, or one holds no sweep or needs a newer rps.
    """
    if not folders:
        raise RpsError("name one sweep folder or more")
    return results_frame(read_folders([Folder(Path(folder)) for folder in folders]))
