"""Whole runs: their agreement with the plain transcription, their options, and bad input."""

import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from conftest import OPTIONS, random_instance
from scipy.stats import ttest_ind

import dvrp
from benchmarks import baseline
from dvrp.colony.parameters import PAPER


@pytest.mark.parametrize("algorithm", PAPER, ids=lambda algorithm: algorithm.name)
def test_runs_are_like_those_of_the_plain_transcription(algorithm):
    instance = random_instance(3, 25)
    traffic, seeds = dvrp.Traffic.cyclic(instance, 0.5), range(100)
    case = instance, traffic, algorithm, 10, 80
    ours = [dvrp.run(*case, s, scoring="paper").offline_performance for s in seeds]
    plain = [baseline.run(instance, traffic, algorithm.name, 10, 80, s).mean() for s in seeds]
    assert ttest_ind(ours, plain).pvalue > 0.001
    assert np.mean(ours) == pytest.approx(np.mean(plain), rel=0.01)


@pytest.mark.parametrize("option", OPTIONS)
def test_each_option_takes_effect(vrp45, option):
    traffic = dvrp.Traffic.cyclic(vrp45, 0.05)  # so light that an old plan can still be the best
    pair = option, type(option)()
    runs = [dvrp.run(vrp45, traffic, algorithm, 5, 400, scoring="paper") for algorithm in pair]
    assert runs[0].offline_performance != runs[1].offline_performance


@pytest.mark.parametrize("unit", [1e-150, 1e-4, 1e3, 1e150])
@pytest.mark.parametrize(
    "algorithm", [*PAPER, dvrp.MIACO(initial_trail="plan")], ids=lambda algorithm: algorithm.name
)
def test_results_are_sound_in_any_unit(vrp45, traffic, algorithm, unit):
    def score(scale):
        scaled = dvrp.Traffic(traffic.costs * scale)
        runs = [dvrp.run(vrp45, scaled, algorithm, 20, 80, seed) for seed in range(8)]
        return np.mean([run.offline_performance for run in runs]) / scale

    assert score(unit) == pytest.approx(score(1), rel=0.02)


def test_without_a_memory_three_algorithms_are_one(vrp45, traffic):
    """The cache relies on it."""
    same = [dvrp.RIACO(replacement_rate=0)] + [
        k(ants=50, memory_size=0) for k in (dvrp.MEACO, dvrp.MIACO)
    ]
    assert len({dvrp.run(vrp45, traffic, a, 10, 50).best_costs.tobytes() for a in same}) == 1


def test_measuring_diversity_changes_nothing(vrp45, traffic):
    plain, measured = (
        dvrp.run(vrp45, traffic, dvrp.MIACO(), 10, 40, diversity=d) for d in (False, True)
    )
    assert plain.diversity is None
    assert plain.plans == measured.plans


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda i, t: dvrp.MIACO(replacement_rate=1.1), "replacement_rate"),
        (lambda i, t: dvrp.RIACO(short_memory_size=51), "short_memory_size.*50 ants"),
        (lambda i, t: dvrp.ACS(beta=float("nan")), "beta"),
        (lambda i, t: dvrp.ACS(ants=2.5), "ants"),
        (lambda i, t: dvrp.MIACO(mutation="other"), "mutation"),
        (lambda i, t: dvrp.Traffic(t.costs * np.nan), r"costs\[0, 0, 0\] is NaN"),
        (lambda i, t: dvrp.Traffic(-t.costs), "negative"),
        (lambda i, t: dvrp.Traffic(t.costs[0]), "shape"),
        (lambda i, t: dvrp.Traffic.cyclic(i, 1.5), "magnitude"),
        (lambda i, t: replace(i, capacity=10), "node 1: demand .* above the capacity"),
        (lambda i, t: dvrp.Instance(None, np.zeros(7000), 1), "limit of 6000"),
        (lambda i, t: dvrp.run(i, dvrp.Traffic(np.ones((1, 3, 3))), dvrp.ACS()), "45 nodes"),
        (lambda i, t: dvrp.run(i, t, dvrp.ACS), r"write ACS\(\)"),
        (lambda i, t: dvrp.run(i, t, dvrp.ACS(), frequency=0), "frequency"),
        (lambda i, t: dvrp.run(i, t, dvrp.ACS(), seed=-1), "seed"),
        (lambda i, t: dvrp.compare([i, i]), "distinct"),
        (lambda i, t: dvrp.compare(i, runs=10**7), "limit"),
    ],
)
def test_bad_input_is_named(vrp45, traffic, attempt, cause):
    with pytest.raises(ValueError, match=cause):
        attempt(vrp45, traffic)


def test_a_period_takes_under_a_kilobyte_of_memory():
    instance = dvrp.load("X-n101-k25")
    traffic, colony = dvrp.Traffic.cyclic(instance), dvrp.MIACO(ants=10)
    dvrp.run(instance, traffic, colony, 1, 10)  # loads the code, and surveys the states
    tracemalloc.start()
    result = dvrp.run(instance, traffic, colony, 1, 2000)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(result.plans) == 2000
    assert peak < 1000 * 2000


@pytest.mark.parametrize(("settings", "learns"), [({}, True), ({"initial_trail": "plan"}, False)])
def test_the_default_acs_gains_from_its_pheromone(settings, learns):
    pair = {"ACS": dvrp.ACS(**settings), "blind": dvrp.ACS(alpha=0)}
    runs = dvrp.compare(
        "vrp135", pair, frequencies=100, magnitudes=0.25, runs=6, iterations=200
    ).runs
    assert (dvrp.report.effects(runs, "algorithm", "ACS").effect.iloc[-1] > 2) == learns
