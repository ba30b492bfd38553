"""Worked examples of Eqs. (3) to (7), Algorithm 2 and the immigrants."""

import numpy as np
import pytest
from conftest import Compiled

import dvrp
from dvrp.colony import immigrants, memory, pheromone
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World, nearest_neighbour_cost
from dvrp.problem.plan import costed
from dvrp.problem.plan_arrays import Cargo, Plans
from dvrp.simulation.colony_loop import compiled
from dvrp.simulation.score import Conditions, Score, diversity, record_best

immigrants, pheromone = Compiled(immigrants), Compiled(pheromone)

LINE = np.abs(np.subtract.outer(range(5), range(5))).astype(float)  # stops at 0, 1, ..., 4


@pytest.fixture
def line():
    return World.of(LINE, Cargo(np.array([0.0, 1, 1, 1, 1]), 2.0), HeuristicSettings(5.0))


def slots(*all_routes):
    held = Plans.empty(len(all_routes), 5)
    for slot, routes in enumerate(all_routes):
        held.put(slot, costed(routes, LINE))
    return held


def colony_after(instance, traffic, algorithm, *periods):
    """`periods` are pairs of a state and a number of iterations."""
    worlds = [
        World.of(costs, Cargo.of(instance), HeuristicSettings(algorithm.beta))
        for costs in traffic.costs
    ]
    colony, score, t = Colony.new(algorithm, worlds[0], 0), Score.new(100, instance.nodes), 0
    for state, iterations in periods:
        compiled()(
            colony, score, Conditions.of(worlds[state], t, t + iterations), t, t + iterations
        )
        t += iterations
    return colony


def test_tau_0_comes_from_the_nearest_neighbour_plan(line):
    assert nearest_neighbour_cost(line, np.zeros(8, np.int8)) == 4 + 8


def test_equations_3_and_4(line):
    tau_0 = 1 / (4 * 24)  # four customers, and a nearest-neighbour plan of cost 24
    trails = pheromone.Trails.initial(dvrp.ACS(), 5, 24.0)
    pheromone.global_update(trails, line, slots([[1, 2], [3, 4]]), 0)
    reinforced = 0.3 * tau_0 + 0.7 / 12
    assert trails.tau[[0, 1, 2, 2], [1, 2, 0, 1]] * tau_0 == pytest.approx(
        [reinforced] * 3 + [tau_0]
    )
    pheromone.local_update(trails, line, 1, 2)
    assert trails.tau[1, 2] * tau_0 == pytest.approx(0.3 * reinforced + 0.7 * tau_0)


@pytest.mark.parametrize("both", [False, True])
def test_equations_5_and_6(line, both):
    """With tau_max = 101 tau_0, each of the K_s = 10 ants deposits 10 tau_0."""
    algorithm = dvrp.RIACO(deposit="both" if both else "directed", initial_trail="plan")
    trails = pheromone.Trails.initial(algorithm, 5, 101.0)
    ants = slots([[1, 2], [3, 4]], [[1, 2], [4, 3]])
    for ant in range(2):
        pheromone.deposit(trails, ants, ant)
    assert trails.tau[[1, 3, 2, 1], [2, 4, 1, 3]].tolist() == (
        [21, 21, 21, 1] if both else [21, 11, 1, 1]
    )
    pheromone.weigh_deposits(trails, line)
    assert trails.weights[1, 2] == 21 * line.visibility[1, 2]
    pheromone.withdraw(trails, line)
    assert (trails.tau == 1).all() and trails.weights[1, 2] == line.visibility[1, 2]


def test_an_arc_that_all_use_reaches_tau_max(vrp45, traffic):
    colony = colony_after(vrp45, traffic, dvrp.RIACO(replacement_rate=0), (0, 50))
    assert colony.trails.tau.max() / colony.trails.inverse_tau_0 == pytest.approx(1.0)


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
    assert diversity(pair, links) == pytest.approx(expected)


def test_algorithm_2():
    near, far, links = [[1, 2], [3], [4]], [[4, 1], [3, 2]], np.zeros((2, 2, 5), np.uint16)

    def place(updates, candidate):
        return memory.slot_for(slots(far, near), updates, slots(candidate), 0, links)

    good, bad = [[1, 2], [3, 4]], [[1], [2], [3], [4]]
    assert place(0, bad) == 0  # a random ant goes, however good
    assert place(2, good) == 1  # the closest
    assert place(2, bad) == -1


def test_a_change_is_seen_only_on_remembered_arcs(line):
    stored, costs = slots([[1, 2], [3, 4]]), LINE.copy()
    costs[2, 1] = 9
    assert not memory.reevaluate(stored, costs, line.cargo)
    costs[1, 2] = 9
    assert memory.reevaluate(stored, costs, line.cargo)
    assert stored.costs[0] == 20


def test_an_overloaded_memory_is_costed_and_scored_as_repaired_but_kept(line):
    stored, heavier = slots([[1, 2], [3, 4]]), Cargo(np.array([0.0, 1, 1, 1, 2]), 2.0)
    assert memory.reevaluate(stored, LINE, heavier)
    assert stored.plan(0) == dvrp.Plan([[1, 2], [3, 4]], 4 + 6 + 8)
    conditions = Conditions.of(line._replace(cargo=heavier), 0, 1)
    record_best(score := Score.new(1, 5), 0, stored, conditions, False, True)
    assert score.end_period() == dvrp.Plan([[1, 2], [3], [4]], 4 + 6 + 8)
    assert memory.reevaluate(stored, LINE, line.cargo)
    assert stored.costs[0] == 4 + 8


def test_a_first_trail_of_1_over_n(vrp45, traffic):
    algorithm = dvrp.RIACO(replacement_rate=0)
    assert colony_after(vrp45, traffic, algorithm, (0, 50)).trails.tau.max() == pytest.approx(44)


@pytest.mark.parametrize(("reinforce", "kept"), [("since_change", False), ("ever", True)])
def test_whether_acs_keeps_its_best_ant_across_a_change(vrp45, reinforce, kept):
    doubled = dvrp.Traffic([vrp45.distances, 2 * vrp45.distances])
    algorithm = dvrp.ACS(ants=1, reinforce=reinforce, initial_trail="plan")  # it keeps varying
    before, after = (
        colony_after(vrp45, doubled, algorithm, (0, 90), *more).elite.plan(0)
        for more in ([], [(1, 1)])
    )
    assert (after == dvrp.Plan(before.routes, 2 * before.cost)) == kept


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
    assert (colony.trails.tau[1] - 1).sum() / colony.trails.amount == pytest.approx(depositors)


@pytest.mark.parametrize(("rate", "number"), [(0, 0), (0.04, 0), (0.25, 3), (0.4, 4), (1, 10)])
def test_the_number_of_immigrants(vrp45, traffic, rate, number):
    colony = colony_after(vrp45, traffic, dvrp.MIACO(replacement_rate=rate), (0, 2))
    bred = colony.immigrants.plans
    assert len(bred.costs) == number
    for slot in range(number):
        assert vrp45.evaluate(bred.plan(slot).routes).cost > 0


@pytest.mark.parametrize(
    ("here", "there", "expected"), [(0, 3, [1, 4, 3, 2, 5]), (3, 1, [1, 5, 3, 4, 2])]
)
def test_an_inversion_makes_one_customer_follow_another(here, there, expected):
    order = np.arange(1, 6)
    immigrants.invert(order, here, there)
    assert order.tolist() == expected
