"""`Environment.improve`, and the baselines that search."""

from itertools import combinations, product

import numpy as np
import pytest
from conftest import Own, random_instance, returned, scattered_instance
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp


def improved(instance, routes):
    return returned(instance, lambda environment: environment.improve(routes))


def one_long_route(instance, seed):
    return [np.random.default_rng(seed).permutation(range(1, instance.nodes)).tolist()]


def neighbours(routes):
    """Every plan that is one relocation, reversal or exchange of tails away."""
    routes = [*routes, []]
    for k, route in enumerate(routes):
        others = routes[:k] + routes[k + 1 :]
        for first, last in combinations(range(len(route) + 1), 2):
            before, string, after = route[:first], route[first:last], route[last:]
            yield [*others, before + string[::-1] + after]
            rest = [*others, before + after]
            for j, target in enumerate(rest if len(string) <= 3 else []):
                for place in range(len(target) + 1):
                    yield [*rest[:j], *rest[j + 1 :], target[:place] + string + target[place:]]
    for one, other in combinations(routes, 2):
        rest = [route for route in routes if route is not one and route is not other]
        for i, j in product(range(len(one) + 1), range(len(other) + 1)):
            yield [*rest, one[:i] + other[j:], other[:j] + one[i:]]


def cheapest_neighbour(instance, plan):
    feasible = (
        [route for route in routes if route]
        for routes in neighbours(plan.routes)
        if all(instance.demands[route].sum() <= instance.capacity for route in routes)
    )
    return min(instance.evaluate(routes).cost for routes in feasible)


@settings(max_examples=60)
@given(
    st.sampled_from([random_instance, scattered_instance]),
    st.integers(0, 9999),
    st.integers(1, 9),
    st.sampled_from([0, 0.6]),
)
def test_no_simple_move_improves_the_result(make, seed, customers, free):
    instance = make(seed, customers, free)
    plan = improved(instance, one_long_route(instance, seed))
    assert plan == instance.evaluate(plan.routes)
    assert cheapest_neighbour(instance, plan) >= plan.cost * (1 - 1e-9)


def test_that_check_fails_for_an_ants_plan(vrp45):
    (plan,) = returned(vrp45, lambda e: e.construct(np.ones((45, 45)), 1))
    assert improved(vrp45, plan).cost <= cheapest_neighbour(vrp45, plan) < plan.cost


@given(st.integers(0, 9999), st.sampled_from([1e-9, 1, 1e9]), st.sampled_from([0, 0.9, 1]))
def test_crowds_in_any_unit_get_a_feasible_plan_that_stays(seed, unit, free):
    town = scattered_instance(seed, 70, free)
    instance = dvrp.Instance(town.distances * unit, town.demands * 0.1, town.capacity * 0.1)
    start = returned(instance, lambda e: e.evaluate(one_long_route(instance, seed), repair=True))
    plan = improved(instance, start)
    assert instance.evaluate(plan.routes).cost == pytest.approx(plan.cost, abs=0)
    assert plan.cost <= start.cost
    assert improved(instance, plan).cost == pytest.approx(plan.cost, abs=0)


def test_with_no_slack_it_swaps():
    places = np.array([0, -10, -11, 10, 11])
    instance = dvrp.Instance(abs(places[:, None] - places), [0, 1, 1, 1, 1], 2)
    assert improved(instance, [[1, 3], [4, 2]]).cost == 44


def test_it_follows_one_way_streets():
    costs = np.full((6, 6), 9.0)
    costs[range(6), [1, 2, 3, 4, 5, 0]] = 1
    instance = dvrp.Instance(costs, [0, 1, 1, 1, 1, 1], 5)
    assert improved(instance, [[5, 4, 3, 2, 1]]) == dvrp.Plan([[1, 2, 3, 4, 5]], 6)


def test_it_uses_the_current_traffic_and_no_evaluation(vrp45, traffic):
    result = dvrp.run(vrp45, traffic, Own(lambda e: e.improve(one_long_route(vrp45, 0))), 1, 4)
    for costs, plan in zip(traffic.costs, result.plans, strict=True):
        assert vrp45.evaluate(plan.routes, costs).cost == pytest.approx(plan.cost)
    assert result.effort.evaluations == 0


def test_a_plan_that_misses_a_customer_is_refused(vrp45):
    with pytest.raises(ValueError, match="customer 3 is not visited"):
        improved(vrp45, [[1, 2]])


@pytest.mark.parametrize("baseline", [dvrp.MemeticMIACO(), dvrp.Replanner()], ids=repr)
def test_the_baselines_repeat_and_beat_miaco_at_equal_steps(vrp45, traffic, baseline):
    first, again, miaco = (
        dvrp.run(vrp45, traffic, a, 10, 80) for a in (baseline, baseline, dvrp.MIACO())
    )
    assert first.best_costs.tolist() == again.best_costs.tolist()
    assert first.offline_performance < 0.95 * miaco.offline_performance
