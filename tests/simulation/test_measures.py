"""Eq. (8), the further measures, and the statistics."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import dvrp
from dvrp.report.statistics import holm, margin, nemenyi, paired_effect, rank_sum, too_few


def test_equation_8():
    result = dvrp.Result(np.array([9.0, 6, 6, 12, 9, 3, 4]), [], [], 3, changes=[3, 6])
    assert result.offline_performance == 7
    assert result.best_before_change == pytest.approx((6 + 3 + 4) / 3)


def test_the_further_measures():
    costs = np.array([9.0, 6, 6, 12, 10.05, 10, 8, 7, 4, 0, 0])
    result = dvrp.Result(costs, [], [], 3, changes=[3, 6, 9], optimum=5)
    assert result.robustness == pytest.approx((6 / 12 + 1 + 1) / 3)
    assert result.time_to_recover == pytest.approx((1 + 2 + 0) / 3)
    assert result.offline_error == pytest.approx(100 * (72.05 / 11 / 5 - 1))
    uneven = dvrp.Result(costs[:6], [], [], frequency=5, changes=[1, 3])
    assert (uneven.robustness, uneven.time_to_recover) == (0.75, 0.5)


def test_what_cannot_be_measured_is_nan():
    result = dvrp.Result(np.zeros(3), [], [], 3, changes=[])
    assert np.isnan([result.robustness, result.time_to_recover, result.offline_error]).all()
    assert dvrp.Result(np.zeros(3), [], [], 1, changes=[1, 2]).robustness == 1


def test_the_optimum_is_only_known_while_it_holds(vrp45):
    def optimum(instance, traffic):
        return dvrp.run(instance, traffic, dvrp.ACS(), iterations=1).optimum

    assert optimum(vrp45, dvrp.Traffic.swapped(vrp45).with_noise(0.1)) == 724
    assert optimum(replace(vrp45, capacity=9999), dvrp.Traffic.swapped(vrp45)) is None
    for kind in (dvrp.Traffic.cyclic, dvrp.Traffic.replaced, dvrp.Traffic.congested):
        assert optimum(vrp45, kind(vrp45)) is None
    for options in ({"rounding": "none"}, {"capacity": 9999}):
        assert dvrp.load("vrp45", **options).optimum is None
    assert [dvrp.load(name).optimum for name in ("vrp135", "M-n151-k12")] == [1162, None]


def test_a_comparison_measures_as_a_run_does(vrp45):
    def kind(*case):
        return dvrp.Traffic.swapped(*case, varying=True)

    options = {"frequencies": [9], "magnitudes": [0.5], "runs": 1, "iterations": 50}
    row = dvrp.compare(vrp45, [dvrp.PACO()], traffic=kind, **options).runs.iloc[0]
    result = dvrp.run(vrp45, kind(vrp45, 0.5, 0), dvrp.PACO(), 9, 50)
    for name in ("best_before_change", "robustness", "time_to_recover", "offline_error"):
        assert row[name] == getattr(result, name) > 0


def test_the_critical_difference_of_demsars_example():
    assert nemenyi(4, 14) == pytest.approx(2.569 * (4 * 5 / (6 * 14)) ** 0.5, abs=1e-3)


def test_rank_sum_signs():
    low, high = [1, 2, 3, 4, 5], [6, 7, 8, 9, 10]
    assert rank_sum(low, high) == ("+", pytest.approx(2 / 252))  # of all ways to pick 5 of 10
    assert (rank_sum(high, low)[0], rank_sum(low, low)[0]) == ("-", "~")


def test_small_samples_get_the_exact_test():
    assert rank_sum([1, 2, 3], [4, 5, 6]) == ("~", pytest.approx(0.1))
    assert rank_sum([1] * 4, [2] * 4) == ("+", pytest.approx(2 / 70))
    assert rank_sum([1] * 4, [1] * 4) == ("~", 1)
    for size in range(1, 7):  # if nothing differs, at most 5% of all splits are significant
        everything = set(range(2 * size))
        splits = list(combinations(everything, size))
        found = [rank_sum(one, list(everything - set(one)))[0] != "~" for one in splits]
        assert sum(found) <= 0.05 * len(splits)
        assert any(found) != bool(too_few(size))


def test_large_samples_get_the_normal_approximation():
    z = (465 - 30 * 61 / 2) / (30 * 30 * 61 / 12) ** 0.5
    assert rank_sum(range(30), range(30, 60))[1] / math.erfc(-z / 2**0.5) == pytest.approx(1)


def test_two_algorithms_differ_by_the_sign_test():
    assert nemenyi(2, 5) > 1 > nemenyi(2, 6) > (5 - 1) / 6  # 2 / 32, 2 / 64 and 14 / 64
    assert (9 - 1) / 10 > nemenyi(2, 10) > (8 - 2) / 10


def test_holm():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_intervals():
    assert margin([1, 2, 3]) == pytest.approx(4.302653 / 3**0.5)
    effect = paired_effect([110, 242, 399.3], [100, 200, 300])
    assert effect["effect"] == pytest.approx(21)
    assert effect["low"] == pytest.approx(100 * (1.1 ** (2 - 4.302653 / 3**0.5) - 1), abs=1e-4)
