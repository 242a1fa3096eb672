"""Who launched a sweep, and from what code, as MLflow's usual tags.

They are recorded at launch, since `rps sync` may be run by someone else on later code.
"""

import getpass
import subprocess
import sys
from bisect import bisect_right
from pathlib import Path

from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import digest
from rps.sweep.tracking.mlflow_store import without_password
from rps.sweep.tracking.records import read_records, write_record


class Provenance:
    def __init__(self, folder: Folder) -> None:
        self._launches = read_records(folder, "launch-*")

    def tags(self, began: float) -> dict[str, str]:
        """Those of the launch that began a run at this time."""
        later = bisect_right(self._launches, began, key=lambda launch: launch[0])
        if later:
            return dict(self._launches[later - 1][1])
        return _user_and_source("rps.run")


def record_launch(folder: Folder) -> None:
    script = Path(sys.argv[0]) if sys.argv and sys.argv[0] else None
    tags = _user_and_source(str(script or "<console>"))
    for place in Path(), *([script.parent] if script else []):
        if commit := _git(place, "rev-parse", "--verify", "HEAD"):
            tags["mlflow.source.git.commit"] = commit
            tags["mlflow.source.git.branch"] = _git(place, "branch", "--show-current")
            remote = _git(place, "config", "remote.origin.url")
            tags["mlflow.source.git.repoURL"] = without_password(remote)
            break
    tags = {name: value for name, value in tags.items() if value}
    earlier = read_records(folder, "launch-*")
    if not earlier or earlier[-1][1] != tags:
        write_record(folder, f"launch-{digest([earlier, tags])}", tags)


def _user_and_source(source: str) -> dict[str, str]:
    try:
        user = getpass.getuser()
    except (KeyError, OSError, ImportError):  # as in a container's account without a name
        user = "unknown"
    return {"mlflow.user": user, "mlflow.source.name": source, "mlflow.source.type": "LOCAL"}


def _git(place: Path, *arguments: str) -> str:
    """Git's answer, or nothing where there is no Git or no repository."""
    try:
        done = subprocess.run(["git", *arguments], cwd=place, capture_output=True, timeout=10)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return "" if done.returncode else done.stdout.decode(errors="replace").strip()
