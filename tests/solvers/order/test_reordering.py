"""A network laid out in place is the one that the expansion gives."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import rps
from rps.engine.expansion import full_network
from rps.engine.scheduling import forward_pass
from rps.solvers.memetic.terrain import paces_of
from rps.solvers.order.annealing import _relay
from rps.solvers.order.reordering import reorder, reorderable, unit_kinds
from rps.solvers.order.sieve import all_orders, count_orders
from tests.orders import free_site

pytestmark = pytest.mark.slow


def test_any_order_is_scheduled_as_after_the_expansion():
    cycles = 0
    for seed in range(80):
        project, rng = free_site(seed, 5, 5, 3), np.random.default_rng(seed)
        net, pattern = reorderable(project)
        paces = paces_of(net)
        for _ in range(4):
            order = rng.permutation(project.units)
            try:
                expanded = full_network(replace(project, unit_order=order + 1))
            except rps.RpsError:
                assert not reorder(net, pattern, order)
                cycles += 1
                continue
            assert reorder(net, pattern, order)
            choice = rng.integers(np.diff(net.first_option))
            idle = rng.choice([0, 3, np.inf], net.crew_count)
            ours, theirs = (forward_pass(n, choice, idle) for n in (net, expanded))
            assert ours.start == pytest.approx(theirs.start), seed
            assert ours.cost == pytest.approx(theirs.cost), seed
            _relay(net, pattern, order, paces.first_entry, paces.busy)
            assert paces.busy == pytest.approx(paces_of(expanded).busy), seed
    assert cycles


@pytest.mark.parametrize(
    ("fields", "kinds"),
    [
        ({}, [0, 0, 0, 0]),
        ({"learning": 0.9, "units": "reverse"}, [0, 0, 0, 0]),
        ({"after": [rps.Link("A", units_ahead=-1)]}, [0, 0, 0, 0]),
        ({"crews": [rps.Crew(1, 2), rps.Crew(2, (1, 3, 1, 3))]}, [0, 1, 0, 1]),
        ({"breaks": {2: 1, 3: 1}}, [0, 1, 1, 0]),
        ({"not_before": {4: 1}}, [0, 0, 0, 3]),
        ({"due": {2: 5}}, [0, 1, 0, 0]),
        ({"units": [3, 2]}, [0, 1, 2, 0]),
        ({"after": [rps.Link("A", from_unit=3)]}, [0, 0, 2, 0]),
        ({"after": [rps.Link("A", from_unit=3, to_unit=3)]}, [0, 0, 2, 0]),
        ({"after": [rps.Link("A", units_ahead=-1, to_unit=1)]}, [0, 1, 1, 1]),
    ],
)
def test_units_are_of_one_kind_unless_something_tells_them_apart(fields, kinds):
    first = rps.Task("A", [rps.Crew(1, 2)])
    project = rps.Project([first, replace(first, id="B", **fields)], 4)
    assert unit_kinds(*reorderable(project)).tolist() == kinds


def test_each_order_of_kinds_is_enumerated_once():
    kinds = np.array([0, 1, 0, 3, 1, 0])
    orders = list(all_orders(kinds))
    assert [tuple(kinds[order]) for order in orders] == sorted(set(itertools.permutations(kinds)))
    assert all(sorted(order) == list(range(6)) for order in orders)
    assert count_orders(kinds) == 60
