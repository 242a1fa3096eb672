"""When the follower logs a finished series, and when it holds one back."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from rps.sweep.store.folder import Folder
from rps.sweep.tracking import follower
from tests.sweep.tracking.stores import runs, sweep

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("report", "seeds", "event", "logged"),
    [
        (True, 1, "nothing", [1, 1]),
        (True, 1, "the workers end", [1, 3]),
        (True, 1, "half a minute passes", [1, 3]),
        (True, 2, "nothing", [2, 2]),
        (False, 1, "nothing", [3, 3]),
    ],
)
def test_only_a_few_recent_series_wait_for_the_report(
    launch, monkeypatch, report, seeds, event, logged
):
    folder = Folder(Path(sweep("-m", "ga.generations=1,2,3", f"seeds={seeds}")))
    manifest = folder.read_manifest()
    manifest.jobs[0].config["report"] = report
    folder.write_manifest(manifest)
    clock, seen = SimpleNamespace(monotonic=lambda: 0), []
    monkeypatch.setattr(follower, "time", clock)
    monkeypatch.setattr(follower, "_HELD_RUNS_PER_CELL", 2)
    following = follower.Follower(folder, lambda _news: None)

    def between_polls(_seconds):
        seen.append(len(runs("tags.level = 'method'")))
        if event == "half a minute passes":
            clock.monotonic = lambda: 30
        if event == "the workers end" or len(seen) == 2:
            following.hurried.set()
        if len(seen) == 2:
            following.ending.set()

    monkeypatch.setattr(following.ending, "wait", between_polls)
    following.run()
    assert seen == [*logged, 3]
