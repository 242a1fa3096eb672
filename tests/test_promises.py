"""What users may rely on in every later release. Add to these pins, and never change one."""

import dataclasses
import inspect
import io
import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

import rps
from rps.cli import parser as cli
from rps.sweep.store.jobs import ALGORITHM_VERSION
from tests.commands import RPS, SWEEP, run
from tests.sweep.helpers import IN_PROCESS, census, client_of, stamps, timeless

DATA = Path(__file__).parent / "data"
STORED = DATA / "format_1"
STORED_COMMAND = ["-m", f"network.file={STORED / 'project.yaml'}", "deadline=tight"]
STORED_COMMAND += ["ga.population=10,20", "seeds=2", *IN_PROCESS]


def members(name):
    """A line for each parameter and attribute of a public name."""
    thing = getattr(rps, name)
    yield name
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return
    for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        default = parameter.default
        shown = repr(default) if isinstance(default, str | int | float | None) else "..."
        value = "" if default is parameter.empty else f"={shown}"
        yield f"{name}({place}: {parameter.name}{value})"
    if dataclasses.is_dataclass(thing):
        yield from (
            f"{name}.{member}"
            for member in vars(thing)
            if member[0] != "_" and member not in thing.__dataclass_fields__
        )


def public_surface(folder):
    for name in rps.__all__:
        yield from members(name)
    commands = next(action for action in cli._parser()._actions if action.dest == "command")
    for name, parser in commands.choices.items():
        for action in parser._actions:
            yield f"rps {name} {(action.option_strings or [action.metavar])[-1]}"
    config = yaml.safe_load(run([*SWEEP, "--cfg", "job", "network=generated"], folder)[0])
    yield from (f"config {key}" for key in pd.json_normalize(config))
    conf = Path(__file__).parents[1] / "conf"
    yield from (
        f"conf {path.relative_to(conf).as_posix()}" for path in sorted(conf.glob("*/**/*.yaml"))
    )
    result = json.loads(run([*RPS, "schedule", STORED / "project.yaml", "--json"], folder)[0])
    yield from (f"json {key}" for key in [*result, *(f"tasks.{k}" for k in result["tasks"][0])])


def test_the_public_surface_is_the_pinned_one(tmp_path):
    pinned = set((DATA / "public_surface.txt").read_text().splitlines())
    actual = set(public_surface(tmp_path))
    assert pinned - actual == set(), "these were promised"
    assert actual - pinned == set(), "new promises: add them to public_surface.txt, or hide them"


def test_stored_project_files_open_whole():
    projects = [rps.load(STORED / f"project.{ending}") for ending in ("yaml", "csv", "xlsx")]
    assert projects[0] == projects[1] == projects[2]
    assert rps.optimize(rps.with_slack(projects[0], 20)).cost == pytest.approx(
        pd.read_csv(STORED / "sweep/results.csv").optimum[0]
    )


def test_a_stored_sweep_opens_whole(tmp_path):
    shutil.copytree(STORED / "sweep", tmp_path / "s")
    run([*RPS, "table", "s"], tmp_path)
    for name in "results.csv", "table.csv":
        then = pd.read_csv(STORED / "sweep" / name)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "s" / name)[then.columns], then)
    run([*RPS, "sync", "s"], tmp_path)
    assert census(client_of(tmp_path))["seed FINISHED"] == 18


@pytest.mark.skipif(ALGORITHM_VERSION > 1, reason="the stored runs are of algorithm version 1")
def test_stored_runs_are_reused_because_they_would_come_out_the_same(tmp_path):
    shutil.copytree(STORED / "sweep", tmp_path / "old")
    before = stamps(tmp_path / "old")
    old, new = (
        rps.run_sweep(*STORED_COMMAND, f"hydra.sweep.dir={tmp_path / n}") for n in ("old", "new")
    )
    assert stamps(tmp_path / "old") == before
    frames = [pd.read_csv(io.StringIO(timeless(rows))) for rows in (old, new)]
    pd.testing.assert_frame_equal(*frames, obj="results changed: raise ALGORITHM_VERSION")
