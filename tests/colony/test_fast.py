"""The parts of the tuned sampler, each against the plain way to find the same."""

import numpy as np
import pytest
from conftest import random_instance
from numba import njit

import dvrp
from dvrp._base.numeric import aligned_table
from dvrp.colony.fast.best_arc import best_arc, find_bounds
from dvrp.colony.fast.favourites import FAVOURITES, new_favourites, put_back, take_out
from dvrp.colony.fast.landmarks import LANDMARKS, draw_by_landmarks, find_landmarks
from dvrp.colony.fast.rows import WAITING
from dvrp.colony.fast.swarm import Swarm, walk_all
from dvrp.colony.fast.wheel import Wheel, customer_at, draw, lay_out
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan import costed
from dvrp.problem.plan_arrays import Cargo, Plans, cost_all


@njit
def without_favourites(favourites, weights):
    take_out(favourites, weights)
    rest = weights.copy()
    put_back(favourites, weights)
    return rest


@njit
def customers_at(wheel, weights, waiting):
    """Where each whole unit of the wheel leads, from its very start."""
    starts, total = lay_out(wheel, weights, waiting, 0.0)
    return [customer_at(wheel, starts, float(point)) for point in range(int(total))]


@njit
def cost(plans, costs):
    cost_all(plans, costs)


@pytest.mark.parametrize("nodes", [2, 4, 6, 9, 70])
def test_the_favourites_are_the_heaviest_whichever_they_were_before(nodes):
    rng = np.random.default_rng(nodes)
    favourites, weights = new_favourites(nodes), aligned_table(nodes, nodes)
    for _ in range(20):
        weights[:, 1:nodes] = rng.integers(1, 6, (nodes, nodes - 1))  # so that many tie
        np.fill_diagonal(weights, 0)
        before = weights.copy()
        rest = without_favourites(favourites, weights)
        order = np.argsort(-before, kind="stable")[:, :FAVOURITES]
        shares = np.take_along_axis(before, order, axis=1)
        assert (favourites["nodes"][:, :FAVOURITES] == order * (shares > 0)).all()
        assert (favourites["shares"] == np.column_stack([shares, rest.sum(axis=1)])).all()
        assert (favourites["shares"].sum(axis=1) == before.sum(axis=1)).all()
        assert (weights == before).all()


@pytest.mark.parametrize("nodes", [3, 45, 256, 257, 1000])
def test_a_waiting_customer_has_as_much_of_the_wheel_as_it_weighs(nodes):
    rng = np.random.default_rng(nodes)
    weights, waiting = aligned_table(1, nodes)[0], aligned_table(1, nodes, np.int8)[0]
    weights[1:nodes] = rng.integers(0, 5, nodes - 1)
    waiting[:] = rng.choice([0, WAITING], len(waiting))
    weights[nodes - 1], waiting[nodes - 1] = 2, WAITING
    found = np.array(customers_at(Wheel.new(nodes), weights, waiting), int)
    assert (np.bincount(found, minlength=len(weights)) == np.where(waiting, weights, 0)).all()


@pytest.mark.parametrize("slots", [1, 2, 7])
def test_plans_of_any_length_are_costed_in_driving_order(slots):
    rng = np.random.default_rng(slots)
    costs, plans, expected = rng.random((30, 30)), Plans.empty(slots, 30), []
    for slot in range(slots):
        routes = np.array_split(rng.permutation(29) + 1, rng.integers(1, 30))
        expected.append(costed([route.tolist() for route in routes], costs))
        plans.put(slot, dvrp.Plan(expected[-1].routes, np.inf))
    cost(plans, costs)
    assert [plans.plan(slot) for slot in range(slots)] == expected


@pytest.mark.parametrize(("ants", "room"), [(1, 1), (64, 64), (65, 65), (130, 130), (70, 200)])
def test_every_ant_of_every_group_builds_a_plan_of_its_own(ants, room):
    instance = random_instance(0, 30)
    world = World.of(instance.distances, Cargo.of(instance), HeuristicSettings(1.0))
    plans, swarm = Plans.empty(ants, instance.nodes), Swarm.new(room, instance.nodes)
    walk_all(plans, world, world.visibility.copy(), swarm, np.ones(1, np.uint64))
    built = [plans.plan(ant) for ant in range(ants)]
    assert [instance.evaluate(plan.routes) for plan in built] == built
    assert len(set(plans.costs)) == ants


@njit
def both_draws(landmarks, weights, wheel, waiting, here, seed):
    find_landmarks(landmarks, weights, wheel, waiting.copy())
    one, other = np.full(1, seed, np.uint64), np.full(1, seed, np.uint64)
    quick = [
        draw_by_landmarks(landmarks, here, wheel, weights[here], waiting, one) for _ in range(200)
    ]
    return quick, [draw(wheel, weights[here], waiting, other) for _ in range(200)]


@pytest.mark.parametrize("nodes", [2, 9, 45, 300])
def test_landmarks_give_the_wheels_own_draws(nodes):
    rng = np.random.default_rng(nodes)
    weights, waiting = aligned_table(nodes, nodes), aligned_table(1, nodes, np.int8)[0]
    landmarks = np.zeros(nodes, LANDMARKS)
    for seed in range(30):
        weights[:, :nodes] = rng.lognormal(0, rng.choice([0, 2, 6, 30]), (nodes, nodes))
        waiting[:] = WAITING * (rng.random(len(waiting)) < rng.random())
        waiting[0] = WAITING
        quick, plain = both_draws(landmarks, weights, Wheel.new(nodes), waiting, seed % nodes, seed)
        assert quick == plain


def test_a_landmarks_range_is_all_that_no_other_arc_can_take():
    weights, waiting = aligned_table(1, 4), aligned_table(1, 4, np.int8)[0]
    weights[0, :4], waiting[:] = [1, 1, 8, 4], WAITING
    both_draws(landmarks := np.zeros(1, LANDMARKS), weights, Wheel.new(4), waiting, 0, 0)
    assert landmarks.item() == pytest.approx((2, 2 / 10, 8 / 12), abs=1e-6)


@njit
def best_arcs(search, world, trails, later, waiting):
    """Each row's choice, once the weights have moved to `later`."""
    find_bounds(search, world, trails, waiting.copy())
    trails.weights[:] = later
    return [best_arc(search, here, world, trails, waiting) for here in range(len(later))]


@pytest.mark.parametrize("nodes", [3, 16, 17, 60])
def test_the_best_arc_is_the_heaviest_while_the_trails_wear_off(nodes):
    rng = np.random.default_rng(nodes)
    for _ in range(20):
        costs = rng.integers(1, 8, (nodes, nodes)).astype(float)  # so that many tie
        world = World.of(costs, Cargo(np.zeros(nodes), 1.0), HeuristicSettings(5.0))
        colony = Colony.new(dvrp.ACS(), world, 0)
        shape = world.visibility.shape
        tau = np.where(rng.random(shape) < 0.1, rng.uniform(0.2, 90, shape), 1.0)
        colony.trails.weights[:], colony.trails.ceiling[0] = tau * world.visibility, 90
        later = (1 + (tau - 1) * rng.choice([0, 0.3, 1], shape)) * world.visibility
        waiting = np.where(rng.random(shape[1]) < rng.random(), WAITING, 0).astype(np.int8)
        waiting[:3] = WAITING
        found = best_arcs(colony.best_arc_search, world, colony.trails, later, waiting)
        assert found == np.where(waiting, later, 0).argmax(axis=1).tolist()
