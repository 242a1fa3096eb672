"""The process that follows a running sweep's folder, and logs each series once it is complete.

It hears "finish" or "stop" on standard input, and answers in lines of JSON.
"""

import gc
import json
import os
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path

from rps.model.errors import cause_of
from rps.sweep.store.folder import Folder
from rps.sweep.store.jobs import Job
from rps.sweep.store.publish import published_files
from rps.sweep.tracking.background_logger import experiment_of
from rps.sweep.tracking.mlflow_store import Store
from rps.sweep.tracking.tracker import Tracker, key_of

_POLL_SECONDS = 0.3


class Follower:
    def __init__(self, folder: Folder, tell: Callable[[dict[str, object]], None]) -> None:
        self._folder, self._tell = folder, tell
        self.ending, self.stopped = threading.Event(), threading.Event()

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
        stamp, ending = None, False
        while not ending:
            ending = self.ending.is_set()
            stat = self._folder.manifest_path.stat()
            if stamp != (stat.st_mtime_ns, stat.st_size):
                stamp = stat.st_mtime_ns, stat.st_size
                tracker.read_manifest()
                # A setting that begins to vary goes into the names of the earlier series too.
                series = {
                    (key_of(job, method), tracker.name_of(job, method), *job.seeds): (job, method)
                    for job, method in tracker.manifest.series()
                }
                done &= series.keys()
            for key, (job, method) in series.items():
                if self.stopped.is_set():
                    return
                if key not in done and (ending or self._is_complete(job, method)):
                    tracker.log_series(job, method, self.stopped.is_set)
                    if not done:
                        tracker.save_views()
                    done.add(key)
                    self._tell({"progress": f"MLflow has {len(done):,} of {len(series):,} series"})
            self.ending.wait(_POLL_SECONDS * (1 + (len(series) - len(done)) / 100))

    def _is_complete(self, job: Job, method: str) -> bool:
        has = self._folder.has
        return all(map(has, job.proofs(method))) and all(map(has, job.runs(method)))


def main() -> None:
    # The sweep's process gets these too, and then says "stop".
    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, signal.SIG_IGN)
    gc.disable()
    answers, sys.stdout = sys.stdout, sys.stderr

    def tell(news: dict[str, object]) -> None:
        print(json.dumps(news), file=answers, flush=True)

    def hear() -> None:
        for word in sys.stdin:
            if word.strip() == "stop":
                follower.stopped.set()
            follower.ending.set()
        os._exit(1)  # the sweep was killed, and another command may take its folder

    follower, code = Follower(Folder(Path(sys.argv[1])), tell), 0
    threading.Thread(target=hear, daemon=True).start()
    try:
        follower.run()
    except Exception as error:
        tell({"failure": cause_of(error)})
        code = 1
    os._exit(code)  # unloading MLflow would keep the sweep waiting for a second


if __name__ == "__main__":
    main()
