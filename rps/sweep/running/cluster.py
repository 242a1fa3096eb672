"""Looking after submitted jobs, which Hydra's Submitit launcher keeps to itself."""

import itertools
import os
import re
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

_SUFFIX = "_submitted.pkl"
_STDERR = 2


@contextmanager
def cluster_jobs(folder: str, mark: str, on_slurm: bool) -> Iterator[None]:
    """Wait for the other jobs when one fails, and cancel them all at Ctrl-C.

    Args:
        folder: Submitit's folder, which has a file for each submitted job.
        mark: Text that only the files of this launch hold, as the folder may be shared.
        on_slurm: Whether the jobs are Slurm's, and not processes of this machine.
    """
    parts = Path(folder).expanduser().parts
    root = Path(*itertools.takewhile(lambda part: not re.search("%[jtAa]", part), parts))
    earlier = set(root.rglob(f"*{_SUFFIX}"))

    def submitted() -> Iterator[str]:
        for path in sorted(set(root.rglob(f"*{_SUFFIX}")) - earlier):
            with suppress(OSError):
                if mark.encode() in path.read_bytes():
                    yield path.name.removesuffix(_SUFFIX)

    try:
        try:
            with nullcontext() if on_slurm else _stderr_withheld():
                yield
        except Exception:
            for job in submitted():
                _wait(folder, job, on_slurm)
            raise
    except KeyboardInterrupt:
        for job in submitted():
            with suppress(Exception):
                _cancel(folder, job, on_slurm)
        raise


@contextmanager
def _stderr_withheld() -> Iterator[None]:
    """Submitit's process that watches a local job prints a traceback when it is cancelled.

    The jobs themselves write to files in Submitit's folder.
    """
    with ExitStack() as stack:
        with suppress(OSError):  # this process may have none itself
            stack.callback(os.set_inheritable, _STDERR, os.get_inheritable(_STDERR))
            os.set_inheritable(_STDERR, False)
        yield


def _wait(folder: str, job: str, on_slurm: bool) -> None:
    from submitit import SlurmJob

    if on_slurm:
        SlurmJob(folder, job).wait()
    else:
        with suppress(ChildProcessError):
            os.waitpid(int(job), 0)


def _cancel(folder: str, job: str, on_slurm: bool) -> None:
    from submitit import SlurmJob

    if on_slurm:
        SlurmJob(folder, job).cancel(check=False)
    # A local job's id is that of its process. This raises unless it is still a child of ours.
    elif os.waitpid(int(job), os.WNOHANG) == (0, 0):
        os.kill(int(job), signal.SIGINT)
