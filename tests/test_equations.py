"""Worked examples of Eqs. (3) to (8), Algorithm 2 and the immigrants."""

import numpy as np
import pytest

import dvrp
from dvrp.colony import Colony, plan_in
from dvrp.kernels import immigrants, memory, numeric, pheromone, plans
from dvrp.kernels.plans import Fleet, Plans
from dvrp.kernels.roads import Roads, nearest_neighbour_cost
from dvrp.plan import to_path

LINE = np.abs(np.subtract.outer(range(5), range(5))).astype(float)  # stops at 0, 1, ..., 4
FLEET = Fleet(np.array([0.0, 1, 1, 1, 1]), 2.0)


def slots(*all_routes):
    held = Plans.empty(len(all_routes), 5)
    for slot, routes in enumerate(all_routes):
        path = to_path(routes)
        held.paths[slot, : len(path)], held.arcs[slot] = path, len(path) - 1
        held.costs[slot] = LINE[path[:-1], path[1:]].sum()
    return held


def colony_after(instance, traffic, algorithm, *periods):
    """`periods` are pairs of a state and a number of iterations."""
    roads = [Roads.of(costs, algorithm.beta) for costs in traffic.costs]
    colony, t = Colony(algorithm, instance, roads[0], 0, np.zeros(100), np.zeros(0)), 0
    for state, iterations in periods:
        colony.advance(roads[state], roads[state].costs, False, t, t + iterations)
        t += iterations
    return colony


def test_tau_0_comes_from_the_nearest_neighbour_plan():
    assert nearest_neighbour_cost(Roads.of(LINE, 5.0), FLEET, np.zeros(8, np.int8)) == 4 + 8


def test_equations_3_and_4():
    trails, roads = pheromone.Trails.even(5, 1.0, 0), Roads.of(LINE, 5.0)
    tau_0 = 1 / 24
    pheromone.global_update(trails, roads, slots([[1, 2], [3, 4]]), 0, 0.7, 1 / tau_0, False)
    reinforced = 0.3 * tau_0 + 0.7 / 12
    assert trails.tau[[0, 1, 2, 2], [1, 2, 0, 1]] * tau_0 == pytest.approx(
        [reinforced] * 3 + [tau_0]
    )
    pheromone.local_update(trails, roads, 1, 2, 0.7, False)
    assert trails.tau[1, 2] * tau_0 == pytest.approx(0.3 * reinforced + 0.7 * tau_0)


@pytest.mark.parametrize("both", [False, True])
def test_equations_5_and_6(both):
    trails, roads = pheromone.Trails.even(5, 1.0, 2), Roads.of(LINE, 5.0)
    ants = slots([[1, 2], [3, 4]], [[1, 2], [4, 3]])
    for ant in range(2):
        pheromone.deposit(trails, roads, ants, ant, 10.0, both)
    assert trails.tau[[1, 3, 2, 1], [2, 4, 1, 3]].tolist() == (
        [21, 21, 21, 1] if both else [21, 11, 1, 1]
    )
    pheromone.withdraw(trails, roads)
    assert (trails.tau == 1).all()


def test_an_arc_that_all_use_reaches_tau_max(vrp45, traffic):
    colony = colony_after(vrp45, traffic, dvrp.RIACO(replacement_rate=0), (0, 50))
    assert colony.state.trails.tau.max() / colony.greedy_cost == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ([[3, 4], [1, 2]], 0),
        ([[1, 2], [4, 3]], 1 - 3 / 6),
        ([[2, 1], [4, 3]], 1),
        ([[1, 2], [3], [4]], 1 - 5 / 6.5),
    ],
)
def test_equation_7(other, expected):
    pair, links = slots([[1, 2], [3, 4]], other), np.zeros((2, 2, 5), np.uint16)
    assert plans.diversity(pair, links) == pytest.approx(expected)


def test_equation_8():
    result = dvrp.Result(np.array([9.0, 6, 6, 12, 9, 3, 4]), [], [], frequency=3)
    assert result.offline_performance == 7
    assert result.best_before_change == pytest.approx((6 + 3 + 4) / 3)


def test_algorithm_2():
    near, far, links = [[1, 2], [3], [4]], [[4, 1], [3, 2]], np.zeros((2, 2, 5), np.uint16)

    def after(updates, candidate):
        stored = slots(far, near)
        memory.update_memory(stored, updates, slots(candidate), 0, links)
        return [plan_in(stored, slot).routes for slot in range(2)]

    good, bad = [[1, 2], [3, 4]], [[1], [2], [3], [4]]
    assert after(0, bad) == [bad, near]  # a random ant goes, however good
    assert after(2, good) == [far, good]
    assert after(2, bad) == [far, near]


def test_a_change_is_seen_only_on_remembered_arcs():
    stored, costs = slots([[1, 2], [3, 4]]), LINE.copy()
    costs[2, 1] = 9
    assert not memory.reevaluate(stored, costs)
    costs[1, 2] = 9
    assert memory.reevaluate(stored, costs)
    assert stored.costs[0] == 20


@pytest.mark.parametrize(
    ("algorithm", "periods", "depositors"),
    [
        (dvrp.MEACO(), [(0, 20)], 10),
        (dvrp.MEACO(), [(0, 20), (1, 1)], 14),
        (dvrp.MEACO(), [(0, 20), (1, 2)], 10),
        (dvrp.MEACO(memory_deposits="always"), [(0, 20)], 14),
        (dvrp.MIACO(), [(0, 20), (1, 1)], 10),
    ],
)
def test_who_deposits(vrp45, traffic, algorithm, periods, depositors):
    colony = colony_after(vrp45, traffic, algorithm, *periods)
    assert (colony.state.trails.tau[1] - 1).sum() / colony.rules.amount == pytest.approx(depositors)


@pytest.mark.parametrize(("rate", "number"), [(0, 0), (0.04, 0), (0.25, 3), (0.4, 4), (1, 10)])
def test_the_number_of_immigrants(vrp45, traffic, rate, number):
    colony = colony_after(vrp45, traffic, dvrp.MIACO(replacement_rate=rate), (0, 2))
    bred = colony.state.immigrants
    assert len(bred.costs) == number
    for slot in range(number):
        assert vrp45.evaluate(plan_in(bred, slot).routes).cost > 0


@pytest.mark.parametrize(
    ("here", "there", "expected"), [(0, 3, [1, 4, 3, 2, 5]), (3, 1, [1, 5, 3, 4, 2])]
)
def test_an_inversion_makes_one_customer_follow_another(here, there, expected):
    order = np.arange(1, 6)
    immigrants.invert(order, here, there)
    assert order.tolist() == expected


def test_the_generator_is_splitmix64():
    assert numeric.uniform(np.zeros(1, np.uint64)) == (0xE220A8397B1DCDAF >> 11) / 2**53


@pytest.mark.parametrize("exponent", [0.0, 0.3, 1.0, 2.5, 5.0, 19.99])
def test_power(exponent):
    assert numeric.power(0.37, exponent) == pytest.approx(0.37**exponent, rel=1e-13)
