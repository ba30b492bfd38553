import numpy as np
import pytest

import dvrp
from dvrp.local_search.linked_routes import LinkedRoutes, read, write
from dvrp.problem.plan_arrays import Cargo, Plans
from dvrp_fleet.search.network import empty_network, with_costs
from dvrp_fleet.search.rewiring import cross_back
from dvrp_fleet.search.survey import Survey, shortest_times

# Two lanes side by side. The routes came of exchanging the tails behind 1 and 6.
LANES = [(0, 0), (1, 1), (2, 1), (3, 1), (4, 1), (1, -1), (2, -1), (3, -1), (4, -1)]
CROSSED = [[1, 7, 8], [5, 6, 2, 3, 4]]


def crossed_back(capacity, penalty):
    instance = dvrp.Instance(None, [0] + [1] * 8, capacity, coordinates=LANES)
    costs, nodes = instance.distances, instance.nodes
    network = empty_network(Cargo.of(instance), None)
    network = with_costs(network, costs, Survey.of(costs), None, np.zeros(nodes))
    plans, rings = Plans.empty(1, nodes), LinkedRoutes.new(nodes)
    plans.put(0, dvrp.Plan(CROSSED, np.inf))
    before = read(rings, network, plans, 0)
    change = cross_back(rings, network, (1, 6), penalty, np.zeros(2 * nodes))
    write(rings, network, plans, 0)
    assert plans.costs[0] == pytest.approx(before + change)
    return plans.plan(0).routes


def test_overloaded_routes_cross_back_at_another_place():
    routes = crossed_back(capacity=4, penalty=100.0)
    assert [len(route) for route in routes] == [4, 4]
    assert [route[:2] for route in routes] == [[1, 7], [5, 6]]
    assert routes[1][2] == 2


def test_routes_that_fit_stay_as_they_are():
    assert crossed_back(capacity=5, penalty=100.0) == CROSSED


@pytest.mark.parametrize("seed", range(5))
def test_shortest_times_are_those_of_floyd_and_warshall(seed):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((12, 12)) < 0.7, np.inf, rng.random((12, 12)))
    np.fill_diagonal(costs, 0)
    service = np.append(0, rng.random(11))
    ways = costs.copy()
    for via in range(12):
        ways = np.minimum(ways, ways[:, [via]] + service[via] + ways[[via]])
    assert shortest_times(costs, service) == pytest.approx(ways[0])
