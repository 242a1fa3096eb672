import json

import rps
from rps.io.exports.result_json import result_json
from tests.small_site import small_site


def test_a_site_has_routes_fixed_costs_and_milestones():
    plan = rps.Plan((1,) * 5, ("none", "none", (0.5, 2), "none", "none"))
    result = json.loads(result_json(rps.schedule(small_site(), plan)))
    routes = [task["routes"] for task in result["tasks"]]
    assert routes == [[[1]], [[1, 2, 3]], [[1, 3], [2]], [[3, 2, 1]], []]
    wall = result["tasks"][2]
    assert (wall["delay"], wall["route_delays"], wall["route_idle_days"]) == (
        0.5,
        [0.5, 2],
        [1.5, 0],
    )
    assert (result["fixed_cost"], result["cost"]) == (1000, 1000 + 70 + 1.5 * 40)
    assert [list(milestone.values()) for milestone in result["milestones"]] == [
        ["WALL", 1, 9.5, 10, 0, 0],
        ["WALL", 3, 15, 14, 1, 70],
        ["OPEN", 1, 21, None, 0, 0],
    ]
