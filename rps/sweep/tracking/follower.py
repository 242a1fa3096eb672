"""The process that follows a running sweep's folder, and logs each series once it is complete.

On standard input it hears the folder and the environment, and then "hurry", "finish" or "stop".
It answers in lines of JSON.
"""

import gc
import json
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

from rps.model.errors import cause_of
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import Job
from rps.sweep.store.published_files import published_files
from rps.sweep.tracking.background_logger import experiment_of
from rps.sweep.tracking.mlflow_store import Store, load_mlflow
from rps.sweep.tracking.tracker import Tracker, key_of

_POLL_SECONDS = 0.3
# The report is drawn on one core. Logging that waits until then takes no time from the workers.
_HELD_RUNS_PER_CELL = 20
"""About as many as are logged while a cell's charts are drawn."""
_MOST_HELD_RUNS = 400
"""The report charts only its first cells."""
_MOST_HELD_SECONDS = 20
# MLflow makes thousands of short-lived objects in each call.
_OBJECTS_PER_COLLECTION = 50_000


class Follower:
    def __init__(self, folder: Folder, tell: Callable[[dict[str, object]], None]) -> None:
        self._folder, self._tell = folder, tell
        self.hurried, self.ending, self.stopped = (threading.Event() for _ in range(3))

    def run(self) -> None:
        store = Store.find()
        with store.open() as client:
            experiment = experiment_of(self._folder.read_manifest())
            tracker = Tracker(self._folder, store, client, experiment)
            # What has been loaded stays to the end, so the collector need never search it.
            gc.freeze()
            gc.enable()
            with tracker.recording():
                self._log_series(tracker)
                if not self.stopped.is_set():
                    tracker.log_files(published_files(self._folder.path))
        self._tell({"deleted": len(tracker.deleted)})

    def _log_series(self, tracker: Tracker) -> None:
        done: set[object] = set()
        complete_since: dict[object, float] = {}
        stamp, ending = None, False
        while not ending:
            ending = self.ending.is_set()
            stat = self._folder.manifest_path.stat()
            if stamp != (stat.st_mtime_ns, stat.st_size):
                stamp = stat.st_mtime_ns, stat.st_size
                tracker.read_manifest()
                # A setting that begins to vary goes into the names of the earlier series too.
                series: dict[object, tuple[Job, str]] = {
                    (key_of(job, method), tracker.name_of(job, method), *job.seeds): (job, method)
                    for job, method in tracker.manifest.series()
                }
                done &= series.keys()
                most_held = _runs_to_hold(tracker.manifest.jobs)
            waiting = [key for key in series if key not in done]
            for key in waiting:
                if key not in complete_since and (ending or self._is_complete(*series[key])):
                    complete_since[key] = time.monotonic()
            ready = [key for key in complete_since if key in series and key not in done]
            held = sum(_run_count(*series[key]) for key in ready)
            for key in ready:
                if self.stopped.is_set():
                    return
                is_recent = time.monotonic() - complete_since[key] < _MOST_HELD_SECONDS
                # The first is logged at once, so that the views exist.
                if done and is_recent and held <= most_held and not self.hurried.is_set():
                    break
                tracker.log_series(*series[key], self.stopped.is_set)
                if not done:
                    tracker.save_views()
                done.add(key)
                held -= _run_count(*series[key])
                self._tell({"progress": f"MLflow has {len(done):,} of {len(series):,} series"})
            self.ending.wait(_POLL_SECONDS * (1 + (len(waiting) - len(ready)) / 100))

    def _is_complete(self, job: Job, method: str) -> bool:
        has = self._folder.has
        return all(map(has, job.proofs(method))) and all(map(has, job.runs(method)))


def _run_count(job: Job, method: str) -> int:
    return len(job.seeds) if job.methods[method].seeded else 1


def _runs_to_hold(jobs: list[Job]) -> int:
    """How many finished runs may wait to be logged beside the drawing of the report."""
    cells = {job.project for job in jobs if job.config["report"]}
    return min(_HELD_RUNS_PER_CELL * len(cells), _MOST_HELD_RUNS)


def main() -> None:
    # The sweep's process gets these too, and then says "stop".
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, signal.SIG_IGN)
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    answers, sys.stdout = sys.stdout, sys.stderr

    def tell(news: dict[str, object]) -> None:
        print(json.dumps(news), file=answers, flush=True)

    def hear(follower: Follower) -> None:
        for word in map(str.strip, sys.stdin):
            if word == "stop":
                follower.stopped.set()
            follower.hurried.set()
            if word != "hurry":
                follower.ending.set()
        os._exit(1)  # the sweep was killed, and another command may take its folder

    code = 0
    try:
        load_mlflow()
        folder, environment = json.loads(sys.stdin.readline())
        os.environ.update(environment)
        follower = Follower(Folder(Path(folder)), tell)
        threading.Thread(target=hear, args=[follower], daemon=True).start()
        follower.run()
    except Exception as error:
        tell({"failure": cause_of(error)})
        code = 1
    os._exit(code)  # unloading MLflow would keep the sweep waiting for a second
