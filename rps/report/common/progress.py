"""One line of progress on standard error: live on a terminal, and now and then in a log."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

_LOG_SECONDS = 3.0

Show = Callable[[float, str], None]
"""Takes the share that is done, and a description."""


@contextmanager
def progress_line() -> Iterator[Show]:
    console = Console(stderr=True)
    if not console.is_interactive:
        yield _logged(console)
        return
    columns = BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        # A completed bar would stop its clock.
        yield lambda done, text: bar.update(task, completed=min(done, 0.999), description=text)


def _logged(console: Console) -> Show:
    began = last = time.monotonic()

    def show(_done: float, text: str) -> None:
        nonlocal last
        now = time.monotonic()
        if now - last > max(_LOG_SECONDS, (now - began) / 10):
            last = now
            console.out(f"[{now - began:4.0f} s] {text}", highlight=False)

    return show
