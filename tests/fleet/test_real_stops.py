"""Crowds, other units and full fleets, which the field's benchmarks lack."""

import os
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from conftest import random_instance
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp
from benchmarks.fleet.families import by_address, crowded, even, full_fleet
from dvrp.problem.plan_arrays import Cargo
from dvrp_fleet.limits import StatedLimits
from dvrp_fleet.search.network import empty_network, with_costs
from dvrp_fleet.search.survey import Survey


def planned(instance, trials, costs=None, **limits):
    """A plan, checked against every limit."""
    costs = instance.distances if costs is None else costs
    plan = dvrp.Planner(instance, **limits).replan(costs, iterations=trials)
    assert instance.evaluate(plan.routes, costs) == plan
    given = (limits.get(name) for name in ("vehicles", "max_duration", "service"))
    StatedLimits.of(instance, *given).for_costs("").check(plan, costs)
    return plan


@pytest.mark.parametrize(
    ("sizes", "spread", "capacity"),
    [([25] * 12, 0, 100), ([25] * 40, 0.001, 100), ([100] * 10, 1, 300), ([16] * 60, 5, 100)],
)
def test_orders_at_one_address_cost_what_the_address_does(sizes, spread, capacity):
    day = crowded(7, sizes, spread, capacity)
    assert planned(day.instance, 200_000).cost < 1.02 * planned(by_address(day), 200_000).cost


def test_a_fixed_cost_for_each_order_hides_no_crowd():
    day = crowded(1, [20] * 30, 0)
    driving = planned(day.instance, 200_000, day.instance.distances + 300).cost
    merged = planned(by_address(day), 200_000, by_address(day).distances + 300).cost
    assert driving - 600 * 300 < 1.02 * (merged - 30 * 300)


@pytest.mark.parametrize("backwards", [400, np.inf])
def test_nor_does_a_one_way_street(backwards):
    day = crowded(2, [20] * 30, 0)
    address = np.append(-1, day.addresses)
    costs = np.where(np.tril(address[:, None] == address, -1), backwards, day.instance.distances)
    assert (
        planned(day.instance, 200_000, costs).cost < 1.02 * planned(by_address(day), 200_000).cost
    )


@pytest.mark.parametrize(("customers", "free"), [(30, 0), (191, 0), (300, 0), (300, 0.02)])
def test_the_lists_hold_the_nearest_customers(customers, free):
    instance = random_instance(0, customers, free)
    costs = instance.distances
    blank = empty_network(Cargo.of(instance), None)
    alone = Survey.of(costs)._replace(places=np.arange(customers))
    network = with_costs(blank, costs, alone, None, blank.service)
    others = costs + np.diag(np.full(len(costs), np.inf))
    for lists, rows in (network.nearest_out, others), (network.nearest_in, others.T):
        assert np.array_equal(np.take_along_axis(rows, lists, 1), np.sort(rows[:, 1:])[:, :20])


def test_a_grid_is_no_crowd():
    grid = np.indices((12, 12)).reshape(2, -1).T
    instance = dvrp.Instance(None, [0] + [1] * 143, 20, coordinates=grid)
    assert Survey.of(instance.distances).places.max() == 142


def test_a_full_fleet_of_equal_orders_has_a_plan_at_once():
    assert len(planned(crowded(0, [1000], 5, 5).instance, 1, vehicles=200).routes) == 200


def test_an_address_is_split_where_that_saves_a_van():
    places = [(0, 0), *[(100, k) for k in (0, 1, 2) for _ in range(20)]]
    instance = dvrp.Instance(None, [0] + [1] * 60, 30, coordinates=places)
    assert len(planned(instance, 100_000).routes) == 2


days = st.builds(
    crowded,
    st.integers(0, 999),
    st.lists(st.integers(1, 15), min_size=2, max_size=12),
    st.just(0),
    st.sampled_from([15, 40, 1000]),
)


def least_of_three(instance, costs=None, **limits):
    """One run can miss the way to split an address that saves a van."""
    return min(planned(instance, 30_000, costs, seed=seed, **limits).cost for seed in range(3))


def just_met(instance, with_shift):
    """Limits that some plan meets, with a vehicle or a tenth of the time to spare."""
    routes = planned(instance, 20_000).routes
    if not with_shift:
        return {"vehicles": len(routes) + 1}
    longest = max(instance.distances[[0, *r], [*r, 0]].sum() + 50 * len(r) for r in routes)
    return {"max_duration": 1.1 * longest, "service": 50}


@given(days, st.sampled_from([1e-9, 1e-6, 1e-3, 0.1]), st.booleans())
def test_moving_twins_a_hair_apart_changes_nothing(day, hair, with_shift):
    twins = day.instance
    shaken = twins.coordinates + np.random.default_rng(0).uniform(0, hair, (twins.nodes, 2))
    apart = dvrp.Instance(None, twins.demands, twins.capacity, coordinates=shaken)
    limits = just_met(twins, with_shift)
    costs = [least_of_three(instance, **limits) for instance in (twins, apart)]
    assert costs[1] == pytest.approx(costs[0], rel=0.02)


@given(days, st.sampled_from([1e-100, 1e-6, 1 / 60, 3600, 1e100]), st.booleans())
def test_nor_does_the_unit_of_cost(day, unit, with_shift):
    instance, limits = day.instance, just_met(day.instance, with_shift)
    scaled = {name: value * (1 if name == "vehicles" else unit) for name, value in limits.items()}
    other = least_of_three(instance, instance.distances * unit, **scaled)
    assert other / unit == pytest.approx(least_of_three(instance, **limits), rel=0.02)


@settings(max_examples=40)
@given(st.integers(0, 999), st.sampled_from([0, 0.3, 0.9]), st.sampled_from([-300, -20, 300]))
def test_a_unit_that_rounds_nothing_gives_the_very_same_routes(seed, free, exponent):
    instance = random_instance(seed, 25, free)
    other = planned(instance, 3000, np.ldexp(instance.distances, exponent))
    assert other.routes == planned(instance, 3000).routes


def test_a_shift_that_is_nearly_all_service():
    instance = even(0, 40, 1000).instance
    plan = planned(instance, 5000, instance.distances * 1e-9, max_duration=3601, service=360)
    assert len(plan.routes) == 4


@pytest.mark.parametrize("mark", [99_999_999, 1e30, np.inf])
def test_a_huge_cost_that_marks_closed_roads_sets_no_scale(mark):
    instance = even(0, 60, 100).instance
    costs = np.where(np.random.default_rng(0).random((61, 61)) < 0.6, mark, instance.distances)
    assert Survey.of(costs).mean_arc < 3 * Survey.of(instance.distances).mean_arc
    assert planned(instance, 100_000, costs).cost < 1.6 * planned(instance, 100_000).cost


def test_a_crowds_plan_is_remembered():
    instance = crowded(1, [12] * 50, 1).instance
    planner = dvrp.Planner(instance)
    first = planner.replan(instance.distances, iterations=200_000)
    assert planned(instance, 1).cost > first.cost
    assert planner.replan(instance.distances, iterations=300).cost <= first.cost


@pytest.mark.parametrize(("vehicles", "stops"), [(4, 5), (12, 8), (20, 5)])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_a_fleet_without_slack_gets_a_plan(vehicles, stops, unit):
    instance = full_fleet(0, vehicles, stops).instance
    instance = replace(instance, demands=instance.demands * unit, capacity=instance.capacity * unit)
    assert len(planned(instance, 300_000, vehicles=vehicles).routes) == vehicles


def test_published_full_fleets():
    if not (folder := os.environ.get("DVRP_FULL_FLEETS")):
        pytest.skip("DVRP_FULL_FLEETS is not set")

    def is_optimal(file):
        optimum = re.search(r"Optimal cost: (\d+)", file.read_text("utf-8"))[1]
        return planned(dvrp.load(file), 400_000, vehicles=4).cost == int(optimum)

    with ThreadPoolExecutor(2) as threads:
        assert sum(threads.map(is_optimal, Path(folder).glob("XSH-n20-k4-*.vrp"))) >= 50


def test_calls_from_several_threads_take_turns(vrp45, tmp_path):
    def call(planner, number):
        planner.save(tmp_path / f"{number}.npz")
        return planner.replan(vrp45.distances, iterations=3000).cost

    shared, alone = dvrp.Planner(vrp45), dvrp.Planner(vrp45)
    with ThreadPoolExecutor(4) as threads:
        costs = list(threads.map(call, [shared] * 24, range(24)))
    assert sorted(costs) == sorted(call(alone, number) for number in range(24))


def test_a_planner_can_still_be_copied(vrp45):
    planner = dvrp.Planner(vrp45)
    planner.replan(vrp45.distances, iterations=100)
    twins = planner, deepcopy(planner), pickle.loads(pickle.dumps(planner))
    plans = [twin.replan(vrp45.distances, iterations=500) for twin in twins]
    assert plans[0] == plans[1] == plans[2]
