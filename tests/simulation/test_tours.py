"""`evaluate_tours` cuts orders of the customers into routes, against a search of all cuts."""

from itertools import pairwise, product

import numpy as np
import pytest
from conftest import Own, random_instance, returned
from hypothesis import given
from hypothesis import strategies as st

import dvrp


def cost_by_trying_all_cuts(instance, tour):
    costs = []
    for cuts in product([False, True], repeat=len(tour) - 1):
        ends = [0, *(1 + np.flatnonzero(cuts)), len(tour)]
        routes = [tour[start:stop] for start, stop in pairwise(ends)]
        if max(instance.demands[route].sum() for route in routes) <= instance.capacity:
            costs.append(instance.evaluate(routes).cost)
    return min(costs)


def test_a_worked_example():
    """Customer 1 is near the depot, and 2 and 3 are far. A vehicle serves two."""
    line = dvrp.Instance(None, [0, 1, 1, 1], 2, coordinates=[(0, 0), (1, 0), (10, 0), (11, 0)])
    for split, cost in ("greedy", 20 + 22), ("optimal", 2 + 22):
        assert returned(line, lambda e, way=split: e.evaluate_tours([[1, 2, 3]], way)) == [cost]


@given(st.integers(0, 10**6), st.integers(1, 8), st.sampled_from([0, 0.3]), st.booleans())
def test_no_cuts_are_cheaper_and_the_greedy_ones_are_a_repair(seed, customers, free, is_vast):
    rng, instance = np.random.default_rng(seed), random_instance(seed, customers, free)
    if is_vast:  # some roads between customers are as good as closed
        costs = instance.distances.copy()
        costs[1:, 1:][rng.random((customers, customers)) < 0.3] = 1e190
        instance = dvrp.Instance(costs, instance.demands, instance.capacity)
    tours = 1 + rng.random((5, customers)).argsort()

    def step(environment):
        repaired = [environment.evaluate([tour], repair=True).cost for tour in tours]
        assert environment.evaluate_tours(tours, "greedy").tolist() == repaired
        return environment.evaluate_tours(tours)

    best = [cost_by_trying_all_cuts(instance, tour) for tour in tours]
    assert returned(instance, step) == pytest.approx(best, rel=1e-12)


@pytest.mark.parametrize("kind", [dvrp.Traffic.cyclic, dvrp.Traffic.swapped])
def test_each_is_an_evaluation_that_counts_under_the_current_traffic(vrp45, kind):
    least = []

    def step(environment):
        tours = 1 + environment.rng.random((7, 44)).argsort()
        least.append(environment.evaluate_tours(np.asfortranarray(tours, np.uint8)).min())

    traffic = kind(vrp45, 0.5)
    result = dvrp.run(vrp45, traffic, Own(step), 1, 4)
    assert result.best_costs.tolist() == least and result.effort.evaluations == 28
    for plan, period in zip(result.plans, traffic.periods(1, 4), strict=True):
        state = dvrp.Instance(period.costs, period.demands, vrp45.capacity)
        assert state.evaluate(plan.routes).cost == plan.cost


TOUR = list(range(1, 45))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([TOUR, [1, *TOUR[:-1]]],), "row 1 of tours must have each of 1 to 44 just once"),
        (([range(44)],), "row 0"),
        (([[-1, *TOUR[1:]]],), "row 0"),
        (([[2**40 + 1, *TOUR[1:]]],), "row 0"),
        ((TOUR,), r"shape \(any, 44\)"),
        (([[0, *TOUR]],), r"shape \(any, 44\)"),
        ((np.array([TOUR], float),), "whole numbers"),
        (([TOUR] * 51,), "over the budget"),
        (([TOUR], "best"), "split must be one of"),
    ],
)
def test_bad_tours_are_refused(vrp45, arguments, cause):
    with pytest.raises(ValueError, match=cause):
        returned(vrp45, lambda environment: environment.evaluate_tours(*arguments))
