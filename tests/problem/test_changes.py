"""Customers who are replaced, jammed districts, the order of states, and varying f and m."""

from dataclasses import replace
from itertools import combinations, islice, pairwise

import numpy as np
import pandas as pd
import pytest
from conftest import random_instance
from hypothesis import given
from hypothesis import strategies as st

import dvrp
from dvrp import Traffic
from dvrp.problem import distances
from dvrp.problem.traffic.districts import exposure
from study.beyond.city_calibration import LYON, city_table

KINDS = [Traffic.swapped, Traffic.replaced, Traffic.congested]


def customers(traffic, state):
    states = traffic.model.states
    return states.recipe.customers(states.instance, state)


@pytest.mark.parametrize(("magnitude", "leaving"), [(0, 0), (0.1, 4), (0.5, 22), (1, 44)])
def test_a_share_m_is_replaced_at_every_change(vrp45, magnitude, leaving):
    traffic = Traffic.replaced(vrp45, magnitude, 3)
    states = [customers(traffic, state) for state in range(4)]
    for one, other in combinations([vrp45, *states], 2):
        stay = (one.coordinates == other.coordinates).all(axis=1)
        assert stay[0] and (~stay).sum() == leaving
        assert (one.demands == other.demands)[stay].all()
        assert (one.distances == other.distances)[np.ix_(stay, stay)].all()
        assert (one.demands != other.demands).sum() >= leaving / 2
    for state, costs, demands in zip(states, traffic.costs, traffic.demands, strict=True):
        assert (costs == np.floor(distances.euclidean(state.coordinates) + 0.5)).all()
        assert (demands == state.demands).all() and set(demands) <= set(vrp45.demands)
        assert (np.abs(state.coordinates) <= np.abs(vrp45.coordinates).max(0) + 1e-9).all()


@pytest.mark.parametrize("kind", ["EUC_2D", "EXACT_2D", "CEIL_2D", "ATT", "GEO"])
def test_newcomers_distances_follow_the_files_rule(tmp_path, kind):
    def load(points):
        places = "".join(f"{k} {x!r} {y!r}\n" for k, (x, y) in enumerate(points.tolist(), 1))
        loads = "".join(f"{k} {int(k > 1)}\n" for k in range(1, 13))
        (tmp_path / "town.vrp").write_text(
            f"DIMENSION: 12\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: {kind}\n"
            f"NODE_COORD_SECTION\n{places}DEMAND_SECTION\n{loads}"
        )
        return dvrp.load(tmp_path / "town.vrp")

    traffic = Traffic.replaced(load(np.random.default_rng(0).uniform(10, 50, (12, 2))), 0.5)
    points = customers(traffic, 1).coordinates
    assert (traffic.costs[1] == load(points[:, ::-1] if kind == "GEO" else points).distances).all()


def test_newcomers_on_the_globe_have_names():
    places = {"name": list("dabc"), "lat": [45, 45.1, 45.3, 45], "lon": [4, 4.2, 4, 4.3]}
    instance = dvrp.load(pd.DataFrame(places | {"demand": [0, 1, 1, 1]}), capacity=2)
    state = customers(Traffic.replaced(instance, 1), 0)
    assert (state.distances == distances.great_circle(state.coordinates)).all()
    assert state.names[:2] == ("d", "new, in place of a")


def test_the_places_are_part_of_the_cache_key(vrp45):
    moved = replace(vrp45, coordinates=-vrp45.coordinates)
    assert len({Traffic.replaced(i).model.fingerprint for i in (vrp45, moved)}) == 2


def test_exposure_is_the_mean_along_the_road():
    ends = np.random.default_rng(0).uniform(-2, 2, (2, 200, 2))
    along = ends[0] + np.linspace(0, 1, 20001)[:, None, None] * (ends[1] - ends[0])
    sampled = np.maximum(0, 1 - (along**2).sum(axis=2)).mean(axis=0)
    lengths = np.linalg.norm([ends[1] - ends[0], *ends], axis=2)
    assert exposure(*lengths) == pytest.approx(sampled, abs=1e-4)
    assert exposure(*np.array([[0, 0], [0.5, 2], [0.5, 2]])) == pytest.approx([0.75, 0], abs=1e-5)


def test_congestion_is_like_lyons():
    """On the paper's instances, which the constants were not fitted on."""
    lyon, ours, papers = (
        city_table(["vrp45", "vrp72", "vrp135"], range(12)).frame[list(LYON)].values
    )
    assert ours == pytest.approx(lyon, rel=0.15)
    assert papers[-1] > 2 * lyon[-1]


def test_a_jam_hits_neighbouring_roads_together():
    instance = dvrp.load("A-n60-k9")
    lengths = instance.distances + np.diag([np.inf] * instance.nodes)

    def likeness(kind):
        """Of the roads from a stop, and those from its nearest neighbour."""
        factors = kind(instance).costs[2] / lengths
        ours, theirs = factors, factors[lengths.argmin(axis=1)]
        real = (ours > 0) & (theirs > 0)
        return np.corrcoef(ours[real], theirs[real])[0, 1]

    assert likeness(Traffic.congested) > 0.7 > 0.1 > likeness(Traffic.cyclic)


@given(
    st.integers(0, 999), st.integers(1, 12), st.sampled_from([0, 0.5, 1]), st.integers(-600, 600)
)
def test_congestion_only_delays_and_has_no_unit(seed, size, free, exponent):
    instance = random_instance(seed, size, free)
    costs = Traffic.congested(instance, 1, seed).costs
    assert (instance.distances <= costs).all() and (costs <= 24 * instance.distances).all()
    scaled = replace(instance, distances=instance.distances * 2.0**exponent)
    assert (Traffic.congested(scaled, 1, seed).costs == costs * 2.0**exponent).all()
    assert (Traffic.congested(instance, 0, seed).costs == instance.distances).all()


@pytest.mark.parametrize("kind", KINDS)
def test_the_three_orders_share_their_states(vrp45, kind):
    ring, shuffled, never = (kind(vrp45, 0.5, 1, order=o) for o in ("ring", "shuffled", "never"))
    first, second, third = (list(islice(t.model.schedule(), 40)) for t in (ring, shuffled, never))
    assert first == [0, 1, 2, 3] * 10 != second
    assert set(second) == {0, 1, 2, 3} and all(a != b for a, b in pairwise(second))
    assert len({never.model.states.matrix(state).tobytes() for state in third}) == 40
    assert (ring.costs == shuffled.costs).all() and (ring.costs == never.costs).all()
    assert (ring.costs != kind(vrp45, 0.5, 2).costs).any()
    assert len({traffic.model.fingerprint for traffic in (ring, shuffled, never)}) == 3


def test_f_and_m_vary_up_to_their_limits(vrp45):
    traffic = Traffic.swapped(vrp45, 0.5, order="never", varying=True)
    result = dvrp.run(vrp45, traffic, dvrp.RIACO(ants=10), 4, 500)
    assert set(np.diff([0, *result.changes])) == {1, 2, 3, 4}
    assert len(result.plans) == len(result.changes) + 1
    assert result.best_before_change == pytest.approx(np.mean([p.cost for p in result.plans]))
    moved = [(traffic.model.states.recipe.places(45, s) != range(45)).sum() for s in range(200)]
    assert min(moved) == 0 and 18 <= max(moved) <= 22


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        *((lambda i, kind=kind: kind(i, 1.5), "magnitude") for kind in KINDS),
        *((lambda i, kind=kind: kind(i, seed=-1), "seed") for kind in KINDS),
        *((lambda i, kind=kind: kind(i, order="back"), "order must be one of") for kind in KINDS),
        *((lambda i, kind=kind: kind("vrp45"), "instance must be") for kind in KINDS),
        (lambda i: Traffic.swapped(i, varying="yes"), "varying"),
        (lambda i: Traffic.replaced(replace(i, coordinates=None)), "follow from coordinates"),
        (lambda i: Traffic.replaced(replace(i, distances=i.distances * 2)), "follow from coord"),
        (lambda i: replace(i, optimum=0), "optimum"),
    ],
)
def test_bad_parameters_are_named(vrp45, attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt(vrp45)


@pytest.mark.parametrize(("kind", "most"), [(Traffic.swapped, 2), (Traffic.replaced, 0)])
def test_a_magnitude_that_changes_nothing_gets_a_warning(vrp45, kind, most, recwarn):
    def changes(picked):
        samples = [kind(vrp45, (picked + 0.5) / 44, seed).costs for seed in range(9)]
        return any((costs != costs[0]).any() for costs in samples)

    assert changes(most + 1) and not recwarn
    with pytest.warns(UserWarning, match="44 customers, nothing ever changes"):
        assert not changes(most)
