"""States that carry their own demands, and customers who change places."""

from dataclasses import replace

import numpy as np
import pytest
from conftest import random_instance
from hypothesis import given
from hypothesis import strategies as st

import dvrp
from dvrp.problem.traffic.swaps import Swaps


@given(st.integers(0, 999), st.integers(1, 40), st.sampled_from([0, 0.1, 0.5, 1]))
def test_a_swapped_state_is_the_instance_renumbered(seed, customers, magnitude):
    instance = random_instance(seed, customers)
    traffic = dvrp.Traffic.swapped(instance, magnitude, seed)
    assert traffic.demands.shape == (4, customers + 1)
    for costs, demands in zip(traffic.costs, traffic.demands, strict=True):
        places = [instance.distances[0].tolist().index(cost) for cost in costs[0]]
        assert places[0] == 0 and sorted(places) == list(range(customers + 1))
        assert (places != np.arange(customers + 1)).sum() <= int(magnitude * customers)
        assert (costs == instance.distances[np.ix_(places, places)]).all()
        assert (demands == instance.demands[places]).all()


def test_the_number_swapped_is_m_n_rounded_down():
    moved = [(Swaps(0.29, seed).places(101, 0) != np.arange(101)).sum() for seed in range(200)]
    assert max(moved) == 29  # though 0.29 * 100 is just below 29


def test_a_seed_names_a_draw_of_four_different_states(vrp45):
    first, again, other = (dvrp.Traffic.swapped(vrp45, 0.5, seed).costs for seed in (1, 1, 2))
    assert (first == again).all()
    assert len({state.tobytes() for state in (*first, *other)}) == 8


def test_other_traffic_keeps_the_instances_demands(vrp45, traffic):
    assert (traffic.demands == [vrp45.demands] * 4).all()
    assert dvrp.Traffic(traffic.costs).demands is None
    doubled = replace(vrp45, demands=vrp45.demands * 2, capacity=vrp45.capacity * 2)
    runs = [dvrp.run(i, traffic, dvrp.MIACO(), 5, 10).plans for i in (vrp45, doubled)]
    assert runs[0] == runs[1]


def test_demands_are_part_of_the_cache_key(vrp45, traffic, tmp_path):
    def score(share):
        own = dvrp.Traffic(traffic.costs, traffic.demands * share)
        options = {"frequencies": [5], "magnitudes": [0], "runs": 1, "iterations": 5}
        comparison = dvrp.compare(vrp45, traffic=lambda *_: own, cache=tmp_path, **options)
        return comparison.best_costs.mean()

    assert score(1) > score(0)


@pytest.mark.parametrize(
    ("demands", "cause"),
    [
        ([0, 1, 1], r"shape \(2, 3\)"),
        ([[0, 1, 1], [1, 1, 1]], "state 1, node 0: the depot's demand"),
        ([[0, 1, 1], [0, 2, -1]], "state 1, node 2: .*negative"),
        ([[0, np.nan, 1], [0, 1, 1]], "state 0, node 1: .*NaN"),
        ([[0, 1, 1], [0, 1, 6]], "state 1, node 2: demand 6 is above the capacity 5"),
    ],
)
def test_bad_demands_are_named(demands, cause):
    instance = dvrp.Instance(np.ones((3, 3)), [0, 1, 1], 5)
    with pytest.raises(ValueError, match=cause):
        dvrp.run(instance, dvrp.Traffic(np.ones((2, 3, 3)), demands), dvrp.MIACO())


def test_swapped_customers_must_fit_the_runs_vehicles(vrp45):
    light = replace(vrp45, demands=vrp45.demands * 0, capacity=1)
    with pytest.raises(ValueError, match="above the capacity 1"):
        dvrp.run(light, dvrp.Traffic.swapped(vrp45), dvrp.MIACO())
