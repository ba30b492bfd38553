"""Eqs. (1), (2) and (4): the fast construction against the formulas themselves."""

from collections import Counter

import numpy as np
import pytest
from conftest import random_instance
from scipy.stats import chi2

import dvrp
from benchmarks import baseline
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.problem.plan_arrays import Cargo
from dvrp.simulation.colony_loop import compiled
from dvrp.simulation.score import Conditions, Score


def walks(instance, algorithm, tau, iterations=1, seed=0):
    """The paths of the algorithm's ants, each iteration starting from the pheromone `tau`."""
    world = World.of(instance.distances, Cargo.of(instance), HeuristicSettings.of(algorithm))
    paths = []
    for iteration in range(iterations):
        colony = Colony.new(algorithm, world, seed + iteration)
        colony.trails.tau[:] = tau
        colony.trails.ceiling[0] = np.max(tau, initial=1) ** algorithm.alpha
        compiled()(colony, Score.new(1, instance.nodes), Conditions.of(world, 0, 1), 0, 1)
        paths += [colony.ants.path(ant).tolist() for ant in range(algorithm.ants)]
    return paths, colony


def probabilities(instance, weights, exploitation=0.0, depot=False):
    """Of every possible path, by enumerating Eqs. (1) and (2) and the capacity rule."""
    found = Counter()

    def extend(path, load, chance):
        waiting = [node for node in range(1, instance.nodes) if node not in path]
        if not waiting:
            found[(*path, 0)] += chance
            return
        waiting += [0] * (depot and path[-1] != 0)
        row = weights[path[-1], waiting]
        shares = (1 - exploitation) * row / row.sum()
        shares[row.argmax()] += exploitation
        fits = load + instance.demands[waiting] <= instance.capacity
        for node, share in zip(np.array(waiting)[fits].tolist(), shares[fits], strict=True):
            extend((*path, node), node and load + instance.demands[node], chance * share)
        if not fits.all():
            extend((*path, 0), 0, chance * shares[~fits].sum())

    extend((0,), 0, 1.0)
    return found


def p_value(observed, expected):
    """Pearson's test, with the rare outcomes pooled."""
    rare = expected < 10
    observed = np.append(observed[~rare], observed[rare].sum())
    expected = np.append(expected[~rare], expected[rare].sum() + 1e-9)
    return chi2.sf(((observed - expected) ** 2 / expected).sum(), len(expected) - 1)


@pytest.mark.parametrize(
    "algorithm",
    [
        dvrp.RIACO(ants=10_000, beta=1),
        dvrp.RIACO(ants=10_000, alpha=0.5, beta=2.5),
        dvrp.RIACO(ants=10_000, beta=1, candidates=10),
        dvrp.ACS(ants=10_000, beta=1, exploitation=0.6, evaporation=1e-300),
        dvrp.RIACO(ants=10_000, beta=3, returns="any_time"),
        dvrp.RIACO(ants=10_000, beta=3, returns="any_time", candidates=10),
    ],
    ids=["in step", "fractional powers", "all are candidates", "ACS", "depot", "depot too"],
)
def test_whole_plans_follow_equations_1_and_2(algorithm):
    rng, n = np.random.default_rng(1), 6 if algorithm.returns == "any_time" else 8
    instance = dvrp.Instance(rng.uniform(1, 4, (n, n)), [0, 3, 1, 4, 1, 5, 2, 2][:n], 11)
    tau = rng.choice([1.0, 1.0, 6.0], (n, n))
    counts = Counter(map(tuple, walks(instance, algorithm, tau, iterations=15)[0]))

    def fit(beta):
        weights = tau**algorithm.alpha * instance.distances**-beta
        depot = algorithm.returns == "any_time"
        exact = probabilities(instance, weights, getattr(algorithm, "exploitation", 0), depot)
        assert counts.keys() <= exact.keys()
        observed = np.array([counts[path] for path in exact])
        return p_value(observed, counts.total() * np.array(list(exact.values())))

    assert fit(algorithm.beta) > 0.001
    assert fit(algorithm.beta * 1.2) < 1e-6  # so the test can tell


@pytest.mark.parametrize("beta", [0, 2, 5])
def test_every_step_on_a_wide_row_follows_equation_1(beta):
    """Each choice, placed within its own distribution, must be uniform on (0, 1)."""
    rng = np.random.default_rng(2)
    instance = dvrp.Instance(None, np.zeros(41), 1, coordinates=rng.random((41, 2)))
    tau = rng.choice([1.0, 100.0], (41, 41), p=[0.9, 0.1])
    weights = tau * (instance.distances + np.eye(41)) ** -beta
    paths = np.array(walks(instance, dvrp.RIACO(ants=5000, beta=beta), tau)[0])
    ants, waiting, places = np.arange(5000), np.ones((5000, 41)), []
    for here, there in zip(paths.T[:-2], paths.T[1:-1], strict=True):
        waiting[ants, here] = 0
        rows = weights[here] * waiting
        chosen = rows[ants, there][:, None]
        lighter, equal = ((rows * mask).sum(1) for mask in (rows < chosen, rows == chosen))
        places.append((lighter + rng.random(5000) * equal) / rows.sum(1))
    edges = np.array([0, 0.001, 0.003, 0.01, 0.03, *np.linspace(0.1, 1, 10)])
    assert p_value(np.histogram(places, edges)[0], np.diff(edges) * np.size(places)) > 0.001


@pytest.mark.parametrize("levels", [(0.5, 1.0, 40.0), (0.3, 1.0, 1.0), (1.0, 1.0, 3.0), (0.3, 0.5)])
@pytest.mark.parametrize("seed", range(8))
def test_greedy_ants_match_the_plain_transcription_step_by_step(seed, levels):
    """Eq. (2), with the trail of Eq. (4) that each ant leaves for the next."""
    instance = random_instance(seed, 60)
    tau = np.random.default_rng(seed).choice(levels, (61, 61))
    paths, _ = walks(instance, dvrp.ACS(ants=5, exploitation=1), tau)
    eta = baseline.visibility(instance.distances, 5.0)
    for path in paths:
        plain = baseline.construct(tau, eta, instance.demands, instance.capacity, 1.0, 0.7, 1.0)
        assert path == plain.tolist()


def test_a_free_arc_outweighs_any_pheromone():
    distances = np.ones((4, 4))
    distances[0, 3] = 0
    tau = np.full((4, 4), 1e6)
    tau[0, 3] = 1
    paths, _ = walks(dvrp.Instance(distances, [0, 1, 1, 1], 3), dvrp.RIACO(), tau)
    assert {path[1] for path in paths} == {3}


def test_candidates_limit_the_choice():
    instance = random_instance(0, 30)
    paths, colony = walks(instance, dvrp.RIACO(ants=500, beta=0, candidates=3), 1.0)
    assert {path[1] for path in paths} == set(np.argsort(instance.distances[0, 1:])[:3] + 1)
    plan = colony.ants.plan(0)
    assert instance.evaluate(plan.routes) == plan
