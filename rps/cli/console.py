"""What the two entry points share: errors, warnings and progress on standard error."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from rps.model.errors import RpsError, RpsWarning
from rps.solvers.background import any_still_running

INTERRUPTED = 130


def run_command(command: Callable[[], int]) -> NoReturn:
    """Run a command and exit with its code, showing what the user can mend without a traceback."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with _plain_warnings():
            code = command()
        sys.stdout.flush()
    except RpsError as error:
        print(f"error: {error}", file=sys.stderr)
        code = 1
    except BrokenPipeError:
        os._exit(1)
    except OSError as error:
        print(f"error: {error.filename or 'output'}: {error.strerror or error}", file=sys.stderr)
        code = 1
    except KeyboardInterrupt as interruption:
        print(f"\nInterrupted. {interruption}".rstrip(), file=sys.stderr)
        code = INTERRUPTED
    # A solve that ignored its time limit would otherwise hold up the exit.
    if any_still_running():
        sys.stdout.flush()
        os._exit(code)
    sys.exit(code)


@contextmanager
def _plain_warnings() -> Iterator[None]:
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"note: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", RpsWarning)
        warnings.showwarning = show
        yield
