"""Verdicts follow the results, whichever way those fall."""

import math

import pandas as pd
import pytest

import rps
from experiments import complexity, cpm_idle, table_4_1, table_5_3, tuning
from experiments.common.claims import printed_value
from experiments.common.ranking import best_costs, ranking_claims
from experiments.table_5_3 import cells
from tests.experiments import evidence
from tests.experiments.evidence import CHOSEN, method_runs, network_cases, settings_runs


def verdicts(claims):
    return [claim.holds for claim in claims]


@pytest.mark.parametrize("agree", [True, False])
@pytest.mark.parametrize("study", evidence.STUDIES)
def test_every_verdict_comes_out_each_way(study, agree):
    claims = study(agree)
    assert claims
    assert [claim for claim in claims if claim.holds is not agree] == []


@pytest.mark.parametrize(
    ("deadline", "cost", "verdict", "against"),
    [
        ("tight", 2_088, "better", "printed"),
        ("tight", 2_390, "equal", "printed"),
        ("tight", 2_391, "worse", "printed"),
        ("medium", 0, "equal", "optimum"),
        ("medium", 62, "worse", "optimum"),
    ],
)
def test_a_cell_is_judged_by_its_best_run(deadline, cost, verdict, against):
    runs = pd.DataFrame({"cost": [cost + 1, cost, cost], "duration": [80, 85, 84]})
    runs = runs.assign(units=5, deadline=deadline, method="gara2", own_optimum=0)
    runs = runs.assign(due=85, tardiness_cost=0, idle_days=0, idle_cost=0)
    (cell,) = cells(runs).itertuples()
    assert (cell.cost, cell.duration, cell.verdict, cell.against) == (cost, 84, verdict, against)


def ranking(*cases, proved):
    return ranking_claims(best_costs(method_runs(*cases, proved=proved), []))


def test_a_ranking_needs_cases():
    found = ranking((5, "medium", 5, 1, 1, 0), proved=True)
    assert verdicts(found) == [True, None, True, None, None]


@pytest.mark.parametrize(
    ("gara2", "proved", "holds", "evidence"),
    [
        ([3, 9, 9], False, None, "true in 0 of 1 cases, false in 0 and open in 1"),
        ([3, 4, 9], False, False, "true in 0 of 1 cases"),
        ([3, 9, 9], True, False, "true in 0 of 1 cases"),
        ([5, 9, 9], False, True, "true in 1 of 1 cases"),
    ],
)
def test_one_lucky_run_decides_no_case_unless_it_is_proved(gara2, proved, holds, evidence):
    claim = ranking((10, "tight", [7] * 3, [8] * 3, [5] * 3, gara2), proved=proved)[-1]
    assert (claim.holds, claim.evidence) == (holds, evidence)


def test_a_search_that_falls_short_refutes_no_printed_cost():
    units, deadline, *printed = evidence.printed_case(10, "tight")
    runs = method_runs((units, deadline, *(cost + 1 for cost in printed)), proved=False)
    assert verdicts(table_5_3.claims(runs))[:5] == [None] * 5
    reachable = runs.assign(own_optimum=runs.cost - 1)
    assert verdicts(table_5_3.claims(reachable))[:5] == [True] * 5
    bettered = runs.assign(cost=runs.cost - 2)
    assert verdicts(table_5_3.claims(bettered))[:5] == [True] + [False] * 4


def test_what_is_not_proved_is_not_judged():
    assert printed_value("The optimum", 5, math.nan).holds is None
    assert set(cells(method_runs((5, "medium", 1, 1, 1, 1), proved=False)).verdict) >= {"not shown"}
    with pytest.raises(rps.RpsError, match="not proved"):
        table_4_1.claims(settings_runs(lambda *_: 100).assign(own_optimum=math.nan))
    short = pd.DataFrame({"units": [5], "idle_days": 50, "cost": 10, "own_optimum": 9})
    others = pd.DataFrame(columns=["iterated", "least", "least_with_more_units", "same_crews"])
    assert verdicts(cpm_idle.claims([11], pd.Series([11]), short, others))[4:] == [None] * 4


@pytest.mark.parametrize(
    "effort",
    [
        lambda settings, seed: 300 + seed - (settings == CHOSEN),
        lambda settings, seed: 300 + seed + (settings == CHOSEN),
        lambda settings, seed: 300 if settings == CHOSEN or seed else None,
        lambda settings, seed: None,
    ],
    ids=["leads by one evaluation", "trails by one", "leads on one seed", "none converges"],
)
def test_a_slight_lead_makes_no_settings_best(effort):
    assert verdicts(table_4_1.claims(settings_runs(effort)))[2] is None


def test_a_small_budget_does_not_make_a_failure_look_quick():
    runs = settings_runs(lambda settings, seed: 20_000 + seed if settings == CHOSEN else None)
    assert verdicts(table_4_1.claims(runs))[2] is True


def test_noise_shows_neither_an_effect_nor_its_absence():
    cases = network_cases(lambda tasks, rt, units: 2**tasks, noise=2)
    assert verdicts(complexity.claims(cases, 24))[1:] == [None] * 3


def test_a_sure_but_slight_effect_is_none():
    cases = network_cases(lambda tasks, rt, units: 300 + tasks + rt + (units == 40), noise=0)
    assert verdicts(complexity.claims(cases, 24))[1:] == [True, False, False]


def test_a_gain_that_only_some_networks_share_is_not_shown():
    steady, mixed = map(evidence.tuning_runs, ([0.1, 0.11] * 3, [0.19, -0.1] * 3))
    assert verdicts(tuning.claims(steady, mixed)) == [True, None]
    assert verdicts(tuning.claims(evidence.tuning_runs([0.1, 0.1]), steady)) == [None, True]
