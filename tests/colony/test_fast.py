"""The parts of the tuned sampler, each against the plain way to find the same."""

import numpy as np
import pytest
from conftest import random_instance
from numba import njit

import dvrp
from dvrp._base.numeric import aligned_table
from dvrp.colony.fast.favourites import FAVOURITES, new_favourites, put_back, take_out
from dvrp.colony.fast.rows import WAITING
from dvrp.colony.fast.swarm import Swarm, cost_all, walk_all
from dvrp.colony.fast.wheel import Wheel, customer_at, lay_out
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan import costed
from dvrp.problem.plan_arrays import Fleet, Plans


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
    world = World.of(instance.distances, Fleet.of(instance), HeuristicSettings(1.0))
    plans, swarm = Plans.empty(ants, instance.nodes), Swarm.new(room, instance.nodes)
    walk_all(plans, world, world.visibility.copy(), swarm, np.ones(1, np.uint64))
    built = [plans.plan(ant) for ant in range(ants)]
    assert [instance.evaluate(plan.routes) for plan in built] == built
    assert len(set(plans.costs)) == ants
