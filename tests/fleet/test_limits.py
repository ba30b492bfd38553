"""So many vehicles, and so long a shift."""

from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from conftest import random_instance, scattered_instance
from hypothesis import example, given, settings
from hypothesis import strategies as st

import dvrp
from benchmarks.fleet.orders import days_of_orders
from dvrp_fleet.limits import fewest_vehicles


def duration(route, costs, service):
    return costs[[0, *route], [*route, 0]].sum() + service * len(route)


@settings(max_examples=60)
@example(25, 23, False, True, 1)  # the repair takes stops out, and others are new
@given(
    st.integers(0, 999),
    st.integers(8, 60),
    st.booleans(),
    st.booleans(),
    st.sampled_from([1, 3000]),
)
def test_every_plan_is_within_all_limits_as_orders_change(
    tmp_path_factory, seed, size, fleet, shift, budget
):
    file, rng = tmp_path_factory.mktemp("days") / "fleet.npz", np.random.default_rng(seed)
    for day in days_of_orders(scattered_instance(seed, size), 4, seed):
        day = replace(day, demands=day.demands * rng.uniform(0.6, 1, day.nodes))
        costs = dvrp.Traffic.cyclic(day, 0.25, seed).costs[rng.integers(4)]
        # Limits that some plan just meets.
        witness = dvrp.Planner(day, seed).replan(costs, iterations=300).routes
        limits = {"vehicles": len(witness) + 1} if fleet else {}
        limits |= {"max_duration": max(duration(r, costs, 3) for r in witness)} if shift else {}
        planner = dvrp.Planner(day, seed, service=3, **limits)
        if file.exists():
            planner.load(file)
        try:
            plan = planner.replan(costs, iterations=budget)
        except ValueError as error:
            # A vehicle for each stop is a way out, unless the fleet is fixed or a trip too long.
            longest = max(duration([stop], costs, 3) for stop in range(1, day.nodes))
            assert fleet or longest > limits["max_duration"]
            assert "more time may help" in str(error)
            plan = planner.replan(costs, iterations=100_000)
        planner.save(file)
        assert day.evaluate(plan.routes, costs) == plan
        assert len(plan.routes) <= limits.get("vehicles", np.inf)
        assert (
            max(duration(r, costs, 3) for r in plan.routes)
            <= limits.get("max_duration", np.inf) + 1e-6
        )


def optimum(instance, vehicles, limit):
    least, costs = np.inf, instance.distances
    for order, cuts in product(permutations(range(1, 6)), product([0, 1], repeat=4)):
        routes = np.split(order, 1 + np.flatnonzero(cuts))
        if len(routes) <= vehicles and all(
            instance.demands[r].sum() <= instance.capacity and duration(r, costs, 10) <= limit
            for r in routes
        ):
            least = min(least, sum(duration(r, costs, 0) for r in routes))
    return least


@pytest.mark.parametrize(("seed", "vehicles", "limit"), list(product(range(6), [2, 3], [150, 200])))
def test_small_instances_are_solved_or_found_impossible(seed, vehicles, limit):
    instance, limits = random_instance(seed, 5), {"vehicles": vehicles, "max_duration": limit}

    def cost():
        planner = dvrp.Planner(instance, service=10, **limits)
        return planner.replan(instance.distances, iterations=20_000).cost

    if (least := optimum(instance, vehicles, limit)) == np.inf:
        with pytest.raises(ValueError, match=r"cannot fit|no route can serve|more time may help"):
            cost()
    else:
        assert cost() == pytest.approx(least)


@pytest.mark.parametrize(
    ("name", "vehicles", "cost"), [("E-n30-k3", 3, 534), ("B-n51-k7", 7, 1032)]
)
def test_a_fleet_is_only_fixed_when_asked(name, vehicles, cost):
    instance = dvrp.load(name)
    free, fixed = (
        dvrp.Planner(instance, vehicles=limit).replan(instance.distances, iterations=400_000)
        for limit in (None, vehicles)
    )
    assert len(free.routes) > vehicles and free.cost < cost <= fixed.cost <= 1.01 * cost


def test_the_bound_on_vehicles():
    assert fewest_vehicles(np.array([0, 6, 6, 6.0]), 10) == 3
    assert fewest_vehicles(np.array([4.0] * 5), 10) == 3
    assert fewest_vehicles(np.array([0.1, 0.2]), 0.3) == 1


LINE = dvrp.Instance(
    None, [0, 6, 6, 6], 10, coordinates=[[k, 0] for k in (0, 1, 2, 9)], names="DABC"
)


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"vehicles": 2}, "demand of 18 cannot fit into 2 .* at least 3"),
        ({"max_duration": 19, "service": 2}, "no route can serve 'C': there and back takes 20"),
        ({"vehicles": 0}, "vehicles must be"),
        ({"max_duration": -1}, "max_duration must be"),
        ({"service": [1, 2]}, "one for each of the 4 nodes"),
        ({"service": [0, 1, -2, 1]}, "negative"),
    ],
)
def test_the_cause_is_named(limits, cause):
    with pytest.raises(ValueError, match=cause):
        dvrp.Planner(LINE, **limits).replan(LINE.distances, iterations=100)


def test_a_stop_may_be_in_reach_only_by_way_of_another():
    costs = LINE.distances.copy()
    costs[0, 3] = 50
    plan = dvrp.Planner(replace(LINE, capacity=12), max_duration=18).replan(costs, iterations=2000)
    assert plan.cost == 20


def test_the_colonies_refuse_what_the_planner_keeps(corpus):
    instance = dvrp.load(corpus / "CMT6.vrp", limits=True)
    assert dvrp.Planner(instance).replan(
        instance.distances, iterations=500_000
    ).cost == pytest.approx(555.43, abs=2)
    with pytest.raises(ValueError, match="route length limit"):
        dvrp.run(instance, dvrp.Traffic.cyclic(instance), dvrp.MIACO())
