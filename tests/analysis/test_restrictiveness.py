import pytest
from pytest import approx

import rps
from tests.projects import seven_tasks


def network(**after):
    crews = (rps.Crew(1, 1),)
    tasks = (rps.Task(name, crews, after=tuple(map(rps.Link, ids))) for name, ids in after.items())
    return rps.Project(tuple(tasks), 1)


def test_appendix_b():
    rows = ["".join(map(str, row)) for row in rps.reachability(seven_tasks()).astype(int)]
    assert rows == ["1111111", "0111111", "0010001", "0001011", "0000111", "0000011", "0000001"]
    assert rps.restrictiveness(seven_tasks()) == approx(0.6)


def test_chains_and_parallel_tasks():
    assert rps.restrictiveness(network(A="", B="A", C="B", D="C")) == 1
    assert rps.restrictiveness(network(A="", B="A", C="A", D="BC")) == 0
    assert rps.restrictiveness(network(A="", B="", C="")) == 0
    assert rps.restrictiveness(network(A="", B="A", C="")) == approx(1 / 3)
    with pytest.raises(rps.RpsError, match="two tasks or more"):
        rps.restrictiveness(network(A="", B="A", C="B"))


@pytest.mark.parametrize("tasks", [7, 8, 60])
@pytest.mark.parametrize("target", [0, 0.4, 0.6, 0.8, 1])
def test_generated_networks_have_their_restrictiveness(tasks, target):
    for seed in range(3):
        project = rps.generate(tasks, 5, restrictiveness=target, seed=seed)
        ones = rps.reachability(project).sum()
        assert (2 * ones - 6 * (tasks - 1)) / ((tasks - 2) * (tasks - 3)) == approx(
            target, abs=0.01
        )


def test_a_seed_decides_the_project_whatever_its_units():
    assert rps.generate(9, 5, seed=4).tasks == rps.generate(9, 50, seed=4).tasks
    assert rps.generate(9, 5, seed=4).tasks != rps.generate(9, 5, seed=0).tasks
    varied = rps.generate(9, 30, crews=2, variation=0.5).tasks[0]
    assert len(varied.crews) == 2
    assert len(set(varied.crews[1].days)) > 1
