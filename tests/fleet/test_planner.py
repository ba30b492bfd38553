"""The planner's search."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest
from conftest import random_instance
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp

FOUR = dvrp.Instance(None, [0, 1, 2, 1.5], 3, coordinates=[[0, 0], [1, 0], [2, 1], [0, 3]])


@settings(max_examples=100)
@given(
    st.integers(0, 999),
    st.integers(1, 30),
    st.sampled_from([0, 0.3, 1]),
    st.sampled_from([1e-150, 1, 1e150]),
    st.sampled_from([0, 0.1, 1]),
    st.integers(0, 3),
)
def test_plans_are_feasible_and_truly_costed(seed, customers, free, unit, demand_unit, memory):
    base = random_instance(seed, customers, free)
    instance = replace(
        base, demands=base.demands * demand_unit, capacity=base.capacity * (demand_unit or 1)
    )
    planner = dvrp.Planner(instance, seed, memory_size=memory)
    for costs, budget in zip(
        dvrp.Traffic.cyclic(instance, 0.5).costs * unit, (1, 50, 9000, 500), strict=True
    ):
        plan = planner.replan(costs, iterations=budget)
        assert instance.evaluate(plan.routes, costs) == plan


def optimum(instance, costs):
    """Every order of the customers, cut into routes in the best way."""
    least = np.inf
    for order in permutations(range(1, instance.nodes)):
        best = [0.0]
        for end in range(1, instance.nodes):
            routes = [(start, list(order[start:end])) for start in range(end)]
            best.append(
                min(
                    best[start] + costs[[0, *r], [*r, 0]].sum()
                    for start, r in routes
                    if instance.demands[r].sum() <= instance.capacity
                )
            )
        least = min(least, best[-1])
    return least


@pytest.mark.parametrize("closed", [0, 0.45])
@pytest.mark.parametrize("seed", range(12))
def test_small_instances_are_solved_or_found_impossible(seed, closed):
    instance = random_instance(seed, 5)
    costs = np.where(
        np.random.default_rng(seed + 99).random((6, 6)) < closed, np.inf, instance.distances
    )
    if (least := optimum(instance, costs)) == np.inf:
        with pytest.raises(ValueError, match="no plan was found that avoids the closed roads"):
            dvrp.Planner(instance).replan(costs, iterations=20_000)
    else:
        assert dvrp.Planner(instance).replan(costs, iterations=20_000).cost == pytest.approx(least)


def test_it_gets_round_the_closure_of_its_own_plan(vrp45):
    def against_a_long_search(seed):
        planner, costs = dvrp.Planner(vrp45, seed), vrp45.distances.copy()
        costs[planner.replan(costs, iterations=5000).arcs] = np.inf
        costs[np.random.default_rng(seed).random(costs.shape) < 0.5] = np.inf
        afresh = dvrp.Planner(vrp45).replan(costs, iterations=60_000)
        return planner.replan(costs, iterations=20_000).cost / afresh.cost

    assert np.mean([against_a_long_search(seed) for seed in range(8)]) < 1.05


@pytest.mark.parametrize(("name", "cost"), [("vrp45", 724), ("vrp72", 237)])
def test_it_finds_the_optimum(name, cost):
    instance = dvrp.load(name)
    assert dvrp.Planner(instance).replan(instance.distances, iterations=300_000).cost == cost


@pytest.mark.parametrize("seconds", [1e-9, 0.01])
def test_any_time_gives_a_plan(vrp45, seconds):
    plan = dvrp.Planner(vrp45).replan(vrp45.distances, seconds=seconds)
    assert vrp45.evaluate(plan.routes) == plan


@pytest.mark.parametrize(
    ("costs", "budget", "cause"),
    [
        (np.ones((3, 3)), {}, "shape"),
        (np.full((4, 4), np.nan), {}, "NaN"),
        (-np.ones((4, 4)), {}, "negative"),
        (np.ones((4, 4)), {"seconds": 0}, "seconds"),
        (np.ones((4, 4)), {"seconds": 1, "iterations": 1}, "not both"),
    ],
)
def test_bad_input_is_named(costs, budget, cause):
    with pytest.raises(ValueError, match=cause):
        dvrp.Planner(FOUR).replan(costs, **budget)
