"""Verdicts follow the results, whichever way those fall."""

import pandas as pd
import pytest

from experiments.common import findings
from experiments.common.ranking import ranking_claims
from experiments.table_5_3 import cells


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


def test_the_ranking():
    def verdicts(*rows):
        costs = pd.DataFrame(rows, columns=["units", "deadline", "cpma", "gsa", "gara1", "gara2"])
        return [claim.holds for claim in ranking_claims(costs)]

    assert verdicts((10, "tight", 5, 9, 2, 3), (10, "relaxed", 5, 0, 0, 0)) == [True] * 5
    assert verdicts((10, "tight", 9, 5, 6, 3), (10, "relaxed", 1, 2, 0, 0)) == [False] * 5
    assert verdicts((5, "medium", 5, 1, 1, 0)) == [True, None, True, None, None]


@pytest.mark.parametrize(
    ("agrees", "p", "verdict"),
    [(True, 0.01, "holds"), (False, 0.01, "does not hold"), (True, 0.2, "not shown")],
)
def test_only_a_significant_difference_settles_a_claim(agrees, p, verdict):
    assert findings.tested("It differs.", agrees, p, "").verdict == verdict
