"""The study of the memetic search."""

import itertools

import numpy as np
import pandas as pd
import pytest

import rps
from experiments import memetic
from experiments.common.study import Workspace

OTHERS = ["CPMA", "GSA", "GARA-I", "GARA-II", *(f"Memetic without {p}" for p in memetic._PARTS)]


@pytest.mark.parametrize(("others_cost", "holds"), [(150, True), (50, False)])
def test_every_verdict_comes_out_each_way(others_cost, holds):
    grid = itertools.product(memetic._FAMILIES, range(3), range(2), ["Memetic", *OTHERS])
    runs = pd.DataFrame(grid, columns=["family", "network", "seed", "search"])
    cost = np.where(runs.search == "Memetic", 100, others_cost)
    noise = np.random.default_rng(0).uniform(0, 5, len(runs))
    claims = memetic.findings(runs.assign(cost=cost + noise, seconds=1, evaluations=1)).claims
    assert [claim.holds for claim in claims] == [holds] * 8


@pytest.mark.slow
def test_the_study_runs_each_search_on_the_same_networks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(memetic, "_FAMILIES", {"site": memetic._FAMILIES["site"]})
    workspace = Workspace(tmp_path, True, ())
    runs = pd.concat(memetic._runs(workspace))
    assert set(runs.search) == {"Memetic", "Exact", *OTHERS}
    site = rps.generate(8, 4, restrictiveness=0.9, variation=0.5, site=True, seed=100)
    assert runs.cost.min() == pytest.approx(rps.optimize(rps.with_slack(site, 10)).cost)
