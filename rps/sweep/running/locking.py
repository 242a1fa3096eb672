"""One command at a time works on a sweep's folder."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import FileLock, Timeout

from rps.io.atomic import check_writable
from rps.sweep.store.folder import Folder


@contextmanager
def locked(folder: Folder) -> Iterator[None]:
    """Wait for any other command to end. The lock never outlives its process."""
    check_writable(folder.path)
    lock = FileLock(folder.path / ".lock")
    try:
        lock.acquire(timeout=1)
    except Timeout:
        print(f"Waiting for another command on {folder.path} to end.", file=sys.stderr)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()
