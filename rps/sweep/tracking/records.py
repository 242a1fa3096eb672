"""What tracking keeps in a sweep's folder, as small files under tracking/."""

import json
import time
from typing import Any

from rps.io.atomic import write_file
from rps.model.errors import RpsError
from rps.sweep.store.folder import Folder

_FORMAT = 1


def write_record(folder: Folder, name: str, content: object) -> None:
    record = {"format": _FORMAT, "written": time.time(), "content": content}
    write_file(folder.path / "tracking" / f"{name}.json", json.dumps(record))


def read_records(folder: Folder, pattern: str) -> list[tuple[float, Any]]:
    """When each record was written and what it holds, oldest first.

    No result depends on them, so a damaged one counts as absent.
    """
    found = []
    for path in folder.path.glob(f"tracking/{pattern}.json"):
        try:
            record = json.loads(path.read_bytes())
            if record["format"] > _FORMAT:
                raise RpsError(f"{path}: has format {record['format']}, which needs a newer rps")
            found.append((float(record["written"]), record["content"]))
        except (ValueError, KeyError, TypeError):
            continue
    return sorted(found, key=lambda record: record[0])
