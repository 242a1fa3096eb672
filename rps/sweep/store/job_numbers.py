"""The numbers of a folder's jobs. A job keeps its own through every resumption."""

import json
from pathlib import Path

from rps.io.atomic import write_file


class JobNumbers:
    """A job that the folder has not seen gets a number that none before it had."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / ".job-numbers.json"
        self._stored = self._read()
        self._numbers = dict(self._stored)
        # Job folders that the file does not list must not be taken either.
        names = [path.name for pattern in ("*", "jobs/*") for path in folder.glob(pattern)]
        taken = [*self._numbers.values(), *(int(name) for name in names if name.isdecimal())]
        self.next = max(taken, default=-1) + 1

    def of(self, key: str) -> int:
        if key not in self._numbers:
            self._numbers[key] = self.next
            self.next += 1
        return self._numbers[key]

    def is_stale(self) -> bool:
        """Whether another command has numbered jobs since these numbers were read."""
        return self._read() != self._stored

    def save(self) -> None:
        if self._numbers != self._stored:
            write_file(self._path, json.dumps(self._numbers))
            self._stored = dict(self._numbers)

    def _read(self) -> dict[str, int]:
        try:
            return {key: int(number) for key, number in json.loads(self._path.read_bytes()).items()}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}
