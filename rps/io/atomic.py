"""Writing a file so that it is either whole or untouched."""

import os
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rps.model.errors import RpsError


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Create the file's folder, and turn a full or read-only disk into a clear error."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield
    except FileExistsError as error:
        raise RpsError(f"{path}: cannot write: {error.filename} is not a folder") from error
    except OSError as error:
        raise RpsError(f"{path}: cannot write: {error.strerror or error}") from error


def write_file(path: Path, content: str | bytes) -> None:
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    with writing(path):
        try:
            with partial.open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
        finally:
            with suppress(OSError):
                partial.unlink()


def check_writable(folder: Path) -> None:
    """Create a folder, and make sure that it takes a file."""
    with writing(folder):
        folder.mkdir(exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"rps")
