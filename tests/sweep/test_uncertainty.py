"""An uncertainty adds each plan's expected cost and chance of being on time, and nothing else."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import rps
from tests.projects import seven_tasks
from tests.sweep.helpers import IN_PROCESS, client_of, logged, stamps

pytestmark = pytest.mark.slow

COLUMNS = {"expected_cost", "expected_cost_error", "on_time", "on_time_error"}
SMALL = [*IN_PROCESS, "method=gsa", "seeds=1", "prove=false", "hydra.sweep.dir=out"]
RANGE = ["uncertainty.low=0.85", "uncertainty.high=1.4", "uncertainty.samples=300"]


def test_the_figures_are_those_of_the_plan_everywhere(tmp_path):
    (run,) = rps.run_sweep(*SMALL, *RANGE, "tracking.enabled=true", "report=true").itertuples()
    project = replace(seven_tasks(), due=run.due, uncertainty=(0.85, 1.4))
    risk = rps.risk(rps.optimize(project, "gsa", ga=rps.GASettings(generations=30)), samples=300)
    assert (run.expected_cost, run.on_time) == pytest.approx((risk.cost.mean, risk.on_time))
    assert run.expected_cost_error == pytest.approx(risk.cost.mean.error)
    assert run.uncertainty == "0.85 to 1.4"
    assert pd.read_csv("out/table.csv").expected_cost[0] == pytest.approx(run.expected_cost)
    for name in "table.md", "table.tex", "report.html":
        assert f"{run.expected_cost:,.0f}" in Path("out", name).read_text(encoding="utf-8")
    metrics = [found.data.metrics for found in logged(client_of(tmp_path), "metrics.cost > 0")]
    assert [(m["expected_cost"], m["on_time"]) for m in metrics] == [
        (run.expected_cost, run.on_time)
    ] * 2


def test_a_sweep_without_one_keeps_its_runs_and_columns():
    plain = rps.run_sweep(*SMALL)
    before = stamps(Path("out"))
    assert not {"uncertainty", *COLUMNS} & set(plain.columns)
    assert (
        "uncertainty"
        not in Path("out/sweep.json").read_text().replace(str(Path.cwd()), "").split('"jobs"')[1]
    )
    mixed = rps.run_sweep("-m", *SMALL, "uncertainty=none,symmetric").set_index("uncertainty")
    assert before.items() < stamps(Path("out")).items()
    assert mixed.expected_cost.isna().to_dict() == {"none": True, "0.72 to 1.28": False}
    assert set(mixed.cost) == set(plain.cost)


def test_a_network_s_own_is_simulated_and_other_samples_are_other_runs():
    rps.save(replace(seven_tasks(), uncertainty=(1, 1)), "own.yaml")
    for samples, files in (5, 1), (6, 2):
        runs = rps.run_sweep(*SMALL, "network.file=own.yaml", f"uncertainty.samples={samples}")
        assert runs.expected_cost[0] == pytest.approx(runs.cost[0])
        assert len(stamps(Path("out"))) == files
    assert "on_time" not in rps.run_sweep(*SMALL, "network.file=own.yaml", "uncertainty=none")


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ("uncertainty.low=0.9", "set both"),
        ("uncertainty=overrun uncertainty.high=0.9", "uncertainty.high: must be from 1"),
        ("uncertainty=overrun uncertainty.samples=1", "uncertainty.samples: must be"),
        ("uncertainty=none uncertainty.low=0.9", "no effect"),
        ("uncertainty=[0.85,1.4]", "use uncertainty.low="),
    ],
)
def test_bad_settings(overrides, cause):
    with pytest.raises(rps.RpsError, match=cause):
        rps.run_sweep(*SMALL, *overrides.split())
