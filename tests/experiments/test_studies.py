"""The quick form of every study, against values recomputed outside rps."""

import json
import runpy
import sys
from pathlib import Path

import pandas as pd
import pytest

import rps
from experiments import thesis, uncertainty
from experiments.common import study
from tests.browser import browser, open_page  # noqa: F401
from tests.commands import run
from tests.experiments import evidence
from tests.projects import seven_tasks, table_5_3
from tests.sweep.helpers import client_of, logged

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
OWN_FILE = "<b>my, own.sm"
# Two jobs in a row, of 5 and 2 days, between PSPLIB's two dummies.
PSPLIB = """\
jobs (incl. supersource/sink ):  4
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0        7       10        7
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        1          1           3
   3        1          1           4
   4        1          0
****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----
  1      1     0       0
  2      1     5       2
  3      1     2       3
  4      1     0       0
****
RESOURCEAVAILABILITIES:
  R 1
   12
****
"""


def command(name, folder, *arguments, code=0):
    words = [sys.executable, "-m", f"experiments.{name}", "--quick", *arguments]
    return run(words, folder, code, PYTHONPATH=str(ROOT))


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    launch = tmp_path_factory.mktemp("thesis")
    (launch / OWN_FILE).write_text(PSPLIB)
    command("thesis", launch, "--psplib", OWN_FILE)
    (folder,) = (launch / "outputs").glob("thesis_*")
    return folder


def claim(out, words):
    claims = pd.read_csv(out / "claims.csv", dtype=str)
    (found,) = claims[claims.statement.str.contains(words, regex=False)].itertuples()
    return found.verdict, found.evidence


@pytest.mark.parametrize(
    ("words", "verdict", "grounds"),
    [
        ("Fig. 3.1", "does not hold", "86"),
        ("Fig. 3.2", "holds", "12.5"),
        ("Fig. 3.3", "holds", "28"),
        ("Fig. 3.6", "holds", "112"),
        ("Fig. 3.7", "holds", "D1 F1"),
        ("longest slip", "holds", "26"),
        ("only late activities", "does not hold", "E4 E5"),
        ("Fig. 3.9", "holds", "122"),
        ("Eq. 3.6", "does not hold", "28 days; the least is 19, and the project then takes 113"),
        ("Table 3.3", "does not hold", "32 of 35 match; differing: D2 D3 D4"),
        ("printed GARA-I costs", "holds", "4 of 4"),
        ("printed GARA-II costs", "does not hold", "2 of 4"),
        ("plan of CPMA", "holds", "9,016 in 80 days"),
        ("plan of GSA", "holds", "10,000 in 89 days"),
        ("plan of GARA-I costs", "holds", "2,784 in 85 days"),
        ("plan of GARA-II costs", "does not hold", "in 100 days"),
        ("G's crew of 4", "holds", "2,390 in 85 days"),
        ("GARA-II's best cost", "does not hold", "2,088"),
        ("reachability matrix", "holds", "24"),
        ("slowest crews", "does not hold", "31"),
        ("ends at the minimum", "holds", "2,187 choices of crews is 11"),
        ("Table A1", "holds", "117"),
        ("GARA-II's plans", "does not hold", "153"),
    ],
)
def test_printed_values(out, words, verdict, grounds):
    found = claim(out, words)
    assert found[0] == verdict
    assert grounds in found[1]


def test_no_verdict_is_left_out_of_the_test_of_both_ways(out):
    tried = tuple(c.statement.rstrip(".") for study in evidence.STUDIES for c in study(True))
    statements = pd.read_csv(out / "claims.csv").statement
    # test_uncertainty.py turns each of that study's twelve.
    uncertain = statements.str.endswith(tuple(f"{when}." for when in uncertainty.SPREADS.values()))
    assert uncertain.sum() == 12
    statements = statements[~uncertain]
    assert statements[~statements.str.startswith(tried)].tolist() == []


def test_table_5_3_has_the_true_optima_and_fair_verdicts(out):
    known = {(int(r["units"]), r["deadline"], r["method"]): r for r in table_5_3()}
    table = pd.read_csv(out / "table_5_3.csv")
    assert len(table) == 2 * 3 * 4
    for cell in table.itertuples():
        row = known[cell.units, cell.deadline, cell.method]
        assert (cell.due, cell.optimum) == (int(row["due"]), int(row["optimum"]))
        assert cell.cost == cell.tardiness_cost + cell.idle_cost >= cell.optimum
        target = int(row["printed"] or row["optimum"])
        expected = "equal" if cell.cost == target else "better" if cell.cost < target else "worse"
        assert (cell.verdict, cell.against) == (
            expected,
            "printed" if row["printed"] else "optimum",
        )


def test_table_4_1_counts_the_runs_that_reach_the_optimum(out):
    runs = rps.read_sweep(out / "sweeps" / "table_4_1")
    table = pd.read_csv(out / "table_4_1.csv")
    assert table[table.method == "gara1"].printed.tolist() == [8, 6, 10, 9]
    for row in table.itertuples():
        own = runs.query(
            "method == @row.method and `ga.population` == @row.population "
            "and `ga.mutation` == @row.mutation"
        )
        hits = own[own.cost == {"gara1": 27_144, "gara2": 26_448}[row.method]]
        assert (row.converged, row.runs) == (len(hits), 2)
        mean = hits.evaluations_to_best.mean()
        assert row.evaluations == pytest.approx(mean, abs=0.5, nan_ok=True)
    assert table.converged.any()


def test_the_five_unit_schedules_are_the_sweeps_best(out):
    best = rps.read_sweep(out / "sweeps" / "table_5_4").groupby("method").cost.min()
    for method, tasks in pd.read_csv(out / "table_5_4.csv").groupby("method"):
        plan = rps.Plan(tuple(tasks.crew), tuple(tasks.delay))
        assert rps.schedule(seven_tasks(), plan).cost == best[method]


def test_the_networks_have_the_restrictiveness_asked_for(out):
    cases = pd.read_csv(out / "complexity.csv")
    assert set(cases.tasks) == {7, 8}
    assert cases.rt.tolist() == pytest.approx(cases.target.tolist(), abs=0.04)
    runs = rps.read_sweep(out / "sweeps" / "complexity")
    assert cases.converged.sum() == (runs.cost == runs.own_optimum).sum() > 0


def test_appendix_c(out):
    assert pd.read_csv(out / "appendix_c.csv").idle.tolist() == [31, 16, 11]


def test_a_cheap_late_day_turns_the_ranking_of_gsa_and_cpma(out):
    costs = pd.read_csv(out / "penalty.csv").set_index("tardiness")
    assert costs.exact[2500] == 5_568
    assert costs.gsa[50] < costs.cpma[50]
    assert claim(out, "tight due date, at any penalty") == ("does not hold", "true in 1 of 2 cases")


def test_other_networks_and_the_users_own_file(out):
    costs = pd.read_csv(out / "networks.csv")
    assert costs.family.nunique() == 4
    assert (costs.exact <= costs[["cpma", "gsa", "gara1", "gara2"]].min(axis=1)).all()
    # The second job's 3 workers wait 3 days before each of 2 later units, unless they start late.
    own = costs[costs.network == OWN_FILE]
    assert (own.cpma.tolist(), own.gsa.tolist()) == ([18], [0])


def test_tuned_settings_are_judged_on_other_networks_and_seeds(out):
    search, judged = (rps.read_sweep(out / "sweeps" / name) for name in ("tuning", "unseen_tuned"))
    for column in "seed", "network.generate.seed":
        assert not set(search[column]) & set(judged[column])
    tuned = pd.read_csv(out / "tuning_settings.csv").set_index("setting").tuned
    assert set(judged["ga.mutation"]) == {float(tuned["ga.mutation"])}
    gaps = 100 * judged.groupby("network.generate.seed").gap.mean()
    assert pd.read_csv(out / "tuning.csv").tuned.tolist() == pytest.approx(list(gaps), abs=0.005)


def test_every_preset_is_run(out):
    commands = [json.loads(p.read_text())["content"]["command"] for p in out.glob("*/*/sweep.json")]
    used = {word for line in commands for word in line.split() if word.startswith("experiment=")}
    used.add("experiment=memetic")  # Its study is timed, and so apart. test_memetic.py runs it.
    assert used == {f"experiment={path.stem}" for path in ROOT.glob("conf/experiment/*.yaml")}


def test_the_page(out, open_page):  # noqa: F811
    page = open_page((out / "report.html").read_bytes())
    assert page.locator("h2").count() == 1 + len(thesis.STUDIES)
    captions = " ".join(page.locator("figcaption, .caption").all_inner_texts())
    figures = "3.1 3.2 3.3 3.4 3.6 3.7 3.8 3.9 5.2 5.3 5.4 5.5 5.6 5.7 5.8 5.9 5.10 A1 C1"
    assert [number for number in figures.split() if f" {number}" not in captions] == []
    text = page.inner_text("body")
    assert OWN_FILE in text
    assert "nan" not in text.lower().split()


def test_runs_reach_mlflow_once_even_when_resumed(out):
    launch = out.parents[1]
    again = launch / "again"
    again.mkdir()
    (again / "sweeps").symlink_to(out / "sweeps")
    _, progress = command("table_5_3", launch, "--out", again)
    assert "72 runs and proofs, 72 already done" in progress
    assert (again / "table_5_3.csv").read_text() == (out / "table_5_3.csv").read_text()
    seeds = logged(client_of(launch), "tags.level = 'seed'")
    for sweep in (out / "sweeps").iterdir():
        count = sum(run.data.tags["sweep"] == sweep.name for run in seeds)
        assert count == len(rps.read_sweep(sweep))


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
@pytest.mark.parametrize("module", [run.__module__ for run in thesis.STUDIES])
def test_each_study_runs_by_itself(module, monkeypatch):
    started = []
    monkeypatch.setattr(study, "main", lambda *given, **_: started.append(given))
    script = runpy.run_module(module, run_name="__main__")
    assert started == [(module.removeprefix("experiments."), script["run"])]


def test_a_missing_file_is_refused_before_any_work(tmp_path):
    _, error = command("networks", tmp_path, "--psplib", "absent.mm", code=1)
    assert error.startswith("error: absent.mm")
    assert not (tmp_path / "outputs").exists()


def test_the_studies_use_the_network_of_table_5_1():
    assert study.seven_tasks(20) == seven_tasks(20, due=None)
