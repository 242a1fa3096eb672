import sys
from dataclasses import replace
from pathlib import Path

import pytest
import yaml

import rps
from rps.model.method import Method
from rps.solvers.features import FEATURES
from rps.solvers.function_entry import FunctionEntry
from rps.solvers.registry import REGISTRY
from tests.commands import run
from tests.sweep.helpers import IN_PROCESS

CREW = (rps.Crew(2, 3),)
A, B = rps.Task("A", CREW), rps.Task("B", CREW, after=(rps.Link("A"),))
PLAIN = rps.Project((A, B), 4)
WITH = {
    "loops": {"tasks": (replace(A, after=(rps.Link("B", units_ahead=-1),)), B)},
    "routes": {"tasks": (replace(A, units="reverse"), B)},
    "several_crews": {"tasks": (replace(A, crews=(rps.Crew(2, 3, count=2),)), B)},
    "milestones": {"tasks": (replace(A, due={2: 10}), B)},
    "resources": {"resources": {"workers": 4}},
    "progress": {"status_date": 2},
    "free_order": {"unit_order": "free"},
}


def first_crews(problem):
    return rps.Plan((1,) * len(problem.project.tasks), ("none",) * len(problem.project.tasks))


@pytest.fixture
def plain_only(monkeypatch):
    """A further built-in method, which is one entry."""
    entry = FunctionEntry(Method("first", "First crews", seeded=False, look=4), (), first_crews)
    monkeypatch.setitem(REGISTRY, "first", entry)


@pytest.mark.parametrize("feature", FEATURES)
def test_a_method_refuses_what_it_does_not_support(feature, plain_only):
    project = replace(PLAIN, **WITH[feature])
    assert [name for name, found in FEATURES.items() if found.is_in(project)] == [feature]
    with pytest.raises(rps.RpsError, match=f"first does not support {FEATURES[feature].words}"):
        rps.optimize(project, "first")
    assert rps.optimize(PLAIN, "first").duration == 15


@pytest.mark.slow
def test_one_entry_is_enough_for_a_sweep_and_its_folder_outlives_it(
    plain_only, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    rows = rps.run_sweep(*IN_PROCESS, "method.names=[first]", "prove=false", "hydra.run.dir=s")
    assert rows[["method", "seed"]].to_numpy().tolist() == [["first", 0]]
    assert "First crews" in Path("s/table.md").read_text()
    monkeypatch.delitem(REGISTRY, "first")
    assert rps.read_sweep("s").cost.tolist() == rows.cost.tolist()


@pytest.mark.parametrize("name", REGISTRY)
def test_every_entry_has_its_config_and_known_features(name):
    config = Path(__file__).parents[2] / "conf" / "method" / f"{name}.yaml"
    assert yaml.safe_load(config.read_text())["names"] == [name]
    assert set(REGISTRY[name].supports) <= set(FEATURES)


@pytest.mark.slow
def test_help_names_the_methods_without_numpy(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "rps.cli", "optimize", "--help"]
    out, imports = run(command, tmp_path)
    assert ",".join(REGISTRY) in out
    assert "rps.solvers.registry" in imports
    assert "numpy" not in imports
