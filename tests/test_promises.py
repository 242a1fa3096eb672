"""What users may rely on in every later release. Add to these pins, and never change one."""

import dataclasses
import inspect
import io
import json
import shutil
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import pandas as pd
import pytest
import yaml

import rps
from rps.cli import parser as cli
from rps.io.exports.result_json import result_json, tradeoff_json
from rps.io.projects.document import project_to_document
from rps.io.projects.formats import WRITTEN
from rps.model.declaration import declared_fields
from rps.sweep.store.jobs import ALGORITHM_VERSION, digest
from tests.commands import RPS, SWEEP, run
from tests.stored_projects import SITE, STORED_PROJECTS
from tests.sweep.helpers import IN_PROCESS, census, client_of, stamps, timeless

DATA = Path(__file__).parent / "data"
STORED = DATA / "format_1"
FORMAT_2 = DATA / "format_2"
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


def keys_of(value, prefix=""):
    """Every key of a JSON value, at any depth, as a dotted path."""
    if isinstance(value, list):
        return list(dict.fromkeys(key for item in value for key in keys_of(item, prefix)))
    if not isinstance(value, dict):
        return []
    return [k for key in value for k in (prefix + key, *keys_of(value[key], f"{prefix}{key}."))]


def results_surface():
    """The keys that only some results have, and the parts of a Risk, which have no public class."""
    risk = rps.risk(SITE, samples=2)
    planned = rps.schedule(SITE)
    result = dataclasses.replace(
        planned, risk=risk, forecast=planned.schedule, deterministic=planned
    )
    keys = keys_of(json.loads(result_json(result)))
    yield from (f"json {key}" for key in keys if not key.startswith("deterministic."))
    points = json.loads(tradeoff_json([rps.TradeoffPoint(planned.schedule, "feasible")]))
    yield from (f"json {key}" for key in keys_of(points) if key.removeprefix("points.") not in keys)
    parts = {"on_time": risk.on_time, "duration": risk.duration}
    parts |= {"milestones": risk.milestones[0], "tasks": risk.tasks[0]}
    for name, part in parts.items():
        own = set(dir(part)) - set(dir(float)) - set(dir(tuple))
        yield from (f"Risk.{name}.{member}" for member in sorted(own) if member[0] != "_")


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
    yield from results_surface()


@pytest.mark.slow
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


@pytest.mark.filterwarnings("error::rps.model.errors.RpsWarning")
@pytest.mark.parametrize("ending", sorted(set(WRITTEN) - {".yml"}))
@pytest.mark.parametrize("name", STORED_PROJECTS)
def test_stored_files_with_every_key_open_whole(name, ending):
    assert rps.load(FORMAT_2 / f"{name}{ending}") == STORED_PROJECTS[name]


def records_in(value):
    if dataclasses.is_dataclass(value):
        yield value
        value = [getattr(value, name) for name in declared_fields(type(value))]
    if isinstance(value, Mapping):
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            yield from records_in(item)


def test_every_declared_field_is_in_a_stored_file():
    stored = {}
    for record in records_in(list(STORED_PROJECTS.values())):
        for name, field in declared_fields(type(record)).items():
            key = f"{type(record).__name__}.{name}"
            stored[key] = stored.get(key) or not field.is_default(getattr(record, name))
    assert [key for key in stored if not stored[key]] == [], "store a new project that has these"


def test_a_stored_progress_sheet_opens_whole():
    project = rps.load(FORMAT_2 / "project.yaml", progress=FORMAT_2 / "progress.xlsx")
    assert project.status_date == date(2027, 4, 5)
    assert {task.id: dict(task.actual) for task in project.tasks if task.actual} == {
        "PILE": {1: rps.Actual(date(2027, 3, 1), date(2027, 3, 15), crew=2)},
        "COL": {1: rps.Actual(13, 18), 2: rps.Actual(date(2027, 4, 2), remaining=3)},
        "SLAB": {1: rps.Actual(19, date(2027, 3, 31))},
    }


def test_a_stored_result_keeps_its_keys_and_its_meaning():
    """It is the output of `rps optimize project.yaml --risk --json`."""
    then = json.loads((FORMAT_2 / "result.json").read_text())
    plan = rps.Plan(
        tuple(task["crew"] for task in then["tasks"]),
        tuple(tuple(task["route_delays"]) for task in then["tasks"]),
        sequence=tuple(tuple(link.values()) for link in then["sequence"]),
    )
    now = json.loads(result_json(rps.schedule(SITE, plan)))
    assert (now["duration"], now["cost"]) == pytest.approx((111.876771, 575_127.8333))
    for key in "due", "status_day", "duration", "cost", "idle_cost", "work_cost", "fixed_cost":
        assert now[key] == pytest.approx(then[key]), key
    for task, stored in zip(now["tasks"], then["tasks"], strict=True):
        for key in "start", "finish", "total_float", "unit_crews":
            assert task[key] == pytest.approx(stored[key], abs=1e-6), (task["id"], key)
    pinned = (DATA / "public_surface.txt").read_text().splitlines()
    keys = {f"json {key.removeprefix('deterministic.')}" for key in keys_of(then)}
    assert keys - set(pinned) == set()


def test_a_stored_sweep_with_uncertainty_opens_whole():
    folder = FORMAT_2 / "sweep_uncertainty"
    rows, then = rps.read_sweep(folder), pd.read_csv(folder / "results.csv")
    assert list(rows.expected_cost.round()) == [30_100, 31_004, 23_435, 23_435]
    assert list(rows.on_time) == [0, 0, 0.015, 0.015]
    filled = then.dropna(axis=1, how="all")
    pd.testing.assert_frame_equal(rows[filled.columns], filled, check_dtype=False)


@pytest.mark.parametrize(
    ("name", "pinned"),
    [
        ("awkward.yaml", "26892c15671ab2c29e0f036551717148"),
        ("unequal-sections.yaml", "66e8a7e4e8f67b046fc43121800d85aa"),
        ("format_1/project.yaml", "7d8d7b77ac448111e6c9547f7cd25ef2"),
        ("format_2/project.yaml", "9f604f16fb5cd5a29bb7e681009778f1"),
        ("format_2/free_order.yaml", "85652c12b92295a9f06ab35b206d106f"),
    ],
)
def test_a_project_keeps_the_digest_by_which_sweeps_resume(name, pinned):
    assert digest(project_to_document(rps.load(DATA / name))) == pinned


@pytest.mark.slow
def test_a_stored_sweep_opens_whole(tmp_path):
    shutil.copytree(STORED / "sweep", tmp_path / "s")
    run([*RPS, "table", "s"], tmp_path)
    for name in "results.csv", "table.csv":
        then = pd.read_csv(STORED / "sweep" / name)
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / "s" / name)[then.columns], then)
    run([*RPS, "sync", "s"], tmp_path)
    assert census(client_of(tmp_path))["seed FINISHED"] == 18


@pytest.mark.slow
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
