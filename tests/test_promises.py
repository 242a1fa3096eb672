"""What users may rely on in every later release. Add to these pins, and never change one."""

import inspect
import io
import json
import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import yaml

import rps
from rps.cli import parser as cli
from rps.io.projects.document import project_to_document
from rps.sweep.store.jobs import ALGORITHM_VERSION, digest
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
        place = "keyword" if parameter.kind >= parameter.KEYWORD_ONLY else position
        default = parameter.default
        shown = repr(default) if isinstance(default, str | int | float | None) else "..."
        value = "" if default is parameter.empty else f"={shown}"
        yield f"{name}({place}: {parameter.name}{value})"
    if inspect.isclass(thing):
        yield from (
            f"{name}.{member}"
            for member in vars(thing)
            if member[0] != "_" and member not in getattr(thing, "__dataclass_fields__", ())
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


@pytest.mark.parametrize("ending", ["yaml", "json", "csv", "xlsx"])
def test_stored_files_with_routes_and_loops_open_whole(ending):
    project = rps.load(DATA / "site" / f"project.{ending}")
    pile, column, _, wall, fit, paint = project.tasks
    assert (pile.units, pile.due, pile.crews[1].fixed_cost) == ((1,), {1: 16}, 9000)
    assert column.after == (rps.Link("PILE", to_unit=1), rps.Link("SLAB", "FS", 1, -1))
    assert ([crew.count for crew in wall.crews], wall.crew) == ([1, 2, 3], 2)
    assert (wall.units, wall.transfer, wall.continuity) == ((1, 2, 3, 4), 0.5, ("full", 2))
    assert (fit.units, fit.tardiness_per_day) == (((1, 3), (2, 4)), 900)
    assert fit.due == {1: 62, 4: date(2027, 7, 30)}
    assert paint.units == "reverse"
    assert paint.after[1:] == (
        rps.Link("SLAB", from_unit=5),
        rps.Link("WALL", "SS", from_unit=4, to_unit=5),
    )
    assert digest(project_to_document(project)) == "e3ab4c02118f040a4d126e06fb27903c"


@pytest.mark.parametrize(
    ("name", "pinned"),
    [
        ("awkward.yaml", "26892c15671ab2c29e0f036551717148"),
        ("unequal-sections.yaml", "66e8a7e4e8f67b046fc43121800d85aa"),
        ("format_1/project.yaml", "7d8d7b77ac448111e6c9547f7cd25ef2"),
    ],
)
def test_a_project_keeps_the_digest_by_which_sweeps_resume(name, pinned):
    assert digest(project_to_document(rps.load(DATA / name))) == pinned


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
