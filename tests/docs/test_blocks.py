"""The manual's blocks run as shown: those of a page in order, in a folder that has the examples.

Shell commands and Python run in this process, cut down to take little time. A block that begins
with a file's name in a comment is written to that file. Any other YAML or CSV is a project, and is
scheduled. A `text` block is the output of the command before it.
"""

import re
import runpy
import shlex
import shutil
import signal
import sys
from functools import partial
from pathlib import Path

import pytest

import rps
import rps.api.import_summary  # so that it has the real `optimize`, whatever is patched below
from experiments.common import study
from rps.api import planning
from rps.cli import console
from tests.docs.pages import PAGES, ROOT, Block, blocks_of

# By page, the beginnings of the blocks and commands that are not run, with the reason for each.
NOT_RUN = {
    "README.md": {
        "make ": "installs packages",
        "rps ui": "serves until Ctrl-C; tests/sweep/tracking/test_ui.py runs it",
    },
    "docs/extending.md": {
        "FunctionEntry(": "a line of rps's own source",
        "materials: float": "a field of rps's own source",
        "def read_toml": "a function of rps's own source",
    },
    "docs/long-sweeps.md": {
        "pip install": "installs packages",
        "python -m rps.run -m units=5,10,20,40,60 seeds=1000": "needs Slurm; see tests/slurm",
    },
    "docs/mlflow.md": {
        "rps ui": "serves until Ctrl-C; tests/sweep/tracking/test_ui.py runs it",
        "rps sync ../other": "needs the user's own sweep",
    },
    "docs/thesis.md": {"python -m experiments.networks --psplib": "needs the user's own files"},
    "docs/resources.md": {
        "rps optimize j301_1.sm": "needs the user's own file",
        "python -m rps.run network.file=j301_1.sm": "needs the user's own file",
    },
}
ENTRY_POINTS = {"rps": "rps.cli", "rps-sweep": "rps.run"}
SHORT_SWEEP = ["seeds=1", "ga.generations=2", "prove=false", "exact.time_limit=0.3"]
SHORT_SWEEP += ["hydra.launcher.n_jobs=1"]
PROVED = ["prove=true", "exact.time_limit=60"]
SHORT_WITH = {
    "memetic": ["method.generations=1"],
    "evolution": ["method.generations=2"],
    # An objective may need its proofs, however slow the machine.
    "optuna": ["hydra.sweeper.n_trials=1", "hydra.sweeper.test_seeds=1", *PROVED],
}
TRACKED, REPORTED = "docs/mlflow.md", "README.md"


def cut_down(words, page, whole):
    """A sweep's arguments for a trial of it. One whose output is shown keeps its `whole` size."""
    extra = [f"tracking.enabled={page == TRACKED}", f"report={page == REPORTED}"]
    if whole:
        return [*words, *extra, "hydra.launcher.n_jobs=1"]
    extra += SHORT_SWEEP
    extra += [key for word, keys in SHORT_WITH.items() if word in " ".join(words) for key in keys]
    replaced = {word.split("=")[0]: word for word in extra}
    words = [re.sub(r"^((?:units|deadline)=\w+),.*", r"\1", word) for word in words]
    words = [re.sub(r"=range\(\d+\)", "=range(2)", word) for word in words]
    return [*(word for word in words if word.split("=")[0] not in replaced), *replaced.values()]


def run_command(line, page, whole, monkeypatch):
    match shlex.split(line, comments=True):
        case ["python", "-m", module, *words]:
            pass
        case [program, *words] if program in ENTRY_POINTS:
            module = ENTRY_POINTS[program]
        case _:
            pytest.fail(f"cannot run this; list it in NOT_RUN, or give its language: {line}")
    if module == "rps.run" and "--cfg" not in words:
        words = cut_down(words, page, whole)
    monkeypatch.setattr(sys, "argv", [module, *words])
    if module != "rps.cli":  # runpy warns of a module that another test has imported
        monkeypatch.delitem(sys.modules, module, raising=False)
    with pytest.raises(SystemExit) as exit_:
        runpy.run_module(module, run_name="__main__")
    return exit_.value.code


def write_or_read(block, names):
    if named := re.match(r"(?:# @package.*\n)?# ([\w/]+\.\w+)", block.text):
        Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
        Path(named[1]).write_text(block.text, encoding="utf-8")
    elif block.language == "python":
        exec(block.text, names)
    else:
        (path := Path(f"shown.{block.language}")).write_text(block.text, encoding="utf-8")
        assert rps.schedule(rps.load(path)).duration > 0


def briefly(search, *args, time_limit=None, **keywords):
    return search(*args, time_limit=min(time_limit or 0.3, 0.3), **keywords)


@pytest.fixture
def scratch_copy(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(signal, "signal", lambda *_: signal.SIG_DFL)
    monkeypatch.setattr(console, "any_still_running", lambda: False)  # or it would end pytest
    monkeypatch.setattr(planning, "optimize", partial(briefly, planning.optimize))
    monkeypatch.setattr(planning, "tradeoff", partial(briefly, planning.tradeoff))
    # A study's command line is only parsed here. tests/experiments runs every study.
    monkeypatch.setattr(study, "_run", lambda *_: 0)
    yield
    # Pages have modules of the same name.
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if any(blocks_of(page))])
def test_the_blocks_run_in(page, scratch_copy, monkeypatch, capsys):
    blocks, names, printed = list(blocks_of(page)), {}, ""
    for block, following in zip(blocks, [*blocks[1:], Block("", "")], strict=True):
        if block.text.startswith(tuple(NOT_RUN.get(page, ()))):
            continue
        if block.language == "sh":
            capsys.readouterr()
            code = run_command(block.text, page, following.language == "text", monkeypatch)
            printed, errors = capsys.readouterr()
            assert code == 0, f"{block.text}\n{errors}"
        elif block.language == "text":
            assert " ".join(block.text.split()) in " ".join(printed.split())
        else:
            write_or_read(block, names)


def test_what_is_listed_as_not_run_is_still_in_the_manual():
    stale = [
        (page, beginning)
        for page, listed in NOT_RUN.items()
        for beginning in listed
        if not any(block.text.startswith(beginning) for block in blocks_of(page))
    ]
    assert stale == []
