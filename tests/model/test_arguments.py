import inspect
import pickle
import re

import numpy as np
import pytest

import rps

PROJECT = rps.Project([rps.Task("A", [rps.Crew(2, 3)])], units=2)
FUNCTIONS = [name for name in rps.__all__ if name.islower()]


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_public_function_names_a_first_argument_of_the_wrong_kind(name):
    function = getattr(rps, name)
    parameters = inspect.signature(function).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind is not p.VAR_KEYWORD]
    with pytest.raises(rps.RpsError, match=f"^{needed[0]}: must be"):
        function(*[object()] * len(needed))
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: rps.optimize("tower.xlsx"),
            "project: must be a Project, not text; rps.load reads a file",
        ),
        (
            lambda: rps.schedule(PROJECT, rps.schedule(PROJECT)),
            "plan: must be a Plan, not a Result; give its .schedule.plan",
        ),
        (
            lambda: rps.effective_durations(rps.schedule(PROJECT)),
            "schedule: must be a Schedule, not a Result; give its .schedule",
        ),
        (
            lambda: rps.optimize(PROJECT, "gara2", ga={"population": 20}),
            "ga: must be a GASettings, not a dict",
        ),
        (lambda: rps.save(PROJECT, None), "path: must be text or a path, not None"),
    ],
)
def test_the_error_says_what_to_give(call, message):
    with pytest.raises(rps.RpsError, match=f"^{re.escape(message)}$"):
        call()


def test_any_path_and_any_list_will_do(tmp_path):
    class Place:
        def __fspath__(self):
            return str(tmp_path / "a.yaml")

    rps.save(PROJECT, Place())
    assert rps.load(Place()).tasks == PROJECT.tasks
    assert rps.cpm_idle(PROJECT, np.array([1])) == 0
