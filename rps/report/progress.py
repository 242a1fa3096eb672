"""One line of progress on standard error: live on a terminal, and now and then in a log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

_LOG_SECONDS = 3.0

Show = Callable[[float, str], None]
"""Takes the share that is done, and a description."""


@contextmanager
def progress_line() -> Iterator[Show]:
    console = Console(stderr=True)
    columns = BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    began = logged = time.monotonic()
    live = console.is_interactive
    with (
        Progress(*columns, console=console, transient=True, redirect_stdout=False)
        if live
        else nullcontext() as bar
    ):
        task = bar.add_task("", total=1) if bar else None

        def show(done: float, text: str) -> None:
            nonlocal logged
            now = time.monotonic()
            if bar and task is not None:
                bar.update(task, completed=min(done, 0.999), description=text)
            elif now - logged > max(_LOG_SECONDS, (now - began) / 10):
                logged = now
                console.out(f"[{now - began:4.0f} s] {text}", highlight=False)

        yield show
