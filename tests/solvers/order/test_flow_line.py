"""The searches on a flow line, against the engine in every order."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps.engine.scheduling import forward_pass
from rps.solvers.order.beam import BeamSearch
from rps.solvers.order.bound import bound_for_all_orders
from rps.solvers.order.flow_line import flow_line
from rps.solvers.order.greedy import IteratedGreedy
from rps.solvers.order.reordering import reorder, reorderable, unit_kinds
from tests.orders import random_line

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(30))
def test_beams_and_iterated_greedy_agree_with_enumeration(seed):
    net, pattern = reorderable(random_line(seed))
    choice, kinds = np.zeros(4, np.int64), unit_kinds(net, pattern)
    line, durations = flow_line(net, pattern, choice), {}
    for order in itertools.permutations(range(6)):
        reorder(net, pattern, np.array(order))
        durations[order] = forward_pass(net, choice, np.inf).duration
    shortest = min(durations.values())
    assert bound_for_all_orders(net, pattern) <= shortest

    narrow, whole = (BeamSearch(line, kinds, width, 1e6) for width in (1, 720))
    list(itertools.chain(narrow.steps(), whole.steps()))
    assert narrow.bound <= shortest <= durations[tuple(narrow.order)]
    assert whole.bound == shortest == durations[tuple(whole.order)]

    greedy = IteratedGreedy(line, np.arange(6), np.random.default_rng(seed))
    assert greedy.duration == durations[tuple(range(6))]
    list(itertools.islice(greedy.steps(), 200))
    assert greedy.duration == shortest == durations[tuple(greedy.best)]


@pytest.mark.parametrize(
    ("fields", "is_line"),
    [
        ({}, True),
        ({"units": [2]}, True),
        ({"units": [2, 1]}, False),
        ({"units": "reverse"}, False),
        ({"learning": 0.9}, False),
        ({"must_be_continuous": True}, False),
        ({"crews": [rps.Crew(1, 2, count=2)]}, False),
        ({"after": [rps.Link("A", units_ahead=1)]}, False),
        ({"after": [rps.Link("A", from_unit=1)]}, False),
        ({"after": [rps.Link("A", to_unit=1)]}, False),
    ],
)
def test_a_line_is_known_by_its_network(fields, is_line):
    first = rps.Task("A", [rps.Crew(1, (1, 2, 3))])
    project = rps.Project([first, replace(first, **{"id": "B", "after": ["A"]} | fields)], 3)
    assert (flow_line(*reorderable(project), np.zeros(2, np.int64)) is not None) == is_line
