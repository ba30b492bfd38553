"""Table II on several draws, corrections, ties and edge cases, on made-up runs."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import dvrp
from dvrp import report
from dvrp.report.ranks import cliques
from dvrp.report.statistics import are_apart, nemenyi, paired_effect, rank_sum, signed_rank


def made_up(costs, unit="draw", magnitudes=(0.5,)):
    """`costs` has each algorithm's cost in each draw, or in each run of one draw."""
    rows = [
        {"instance": "town", "frequency": 10, "magnitude": m, "algorithm": name, "draw": 0}
        | {unit: k, "offline_performance": float(cost)}
        | dict.fromkeys(["robustness", "time_to_recover", "offline_error"], np.nan)
        for m in magnitudes
        for name, values in costs.items()
        for k, cost in enumerate(values)
    ]
    return dvrp.Comparison(runs=pd.DataFrame(rows), best_costs=np.empty((len(rows), 0)))


def test_18_wins_in_20_draws_are_significant():
    theirs = 1000 + 50 * np.arange(20)  # the draws differ far more than the algorithms
    costs = {"MIACO": theirs, "own": theirs + np.array([-3] * 18 + [3] * 2)}
    table = report.table2(made_up(costs))
    assert table.frame[["first", "verdict"]].to_numpy().tolist() == [["own", "+"]]
    assert "paired on 20 samples" in table.markdown()
    assert report.table2(made_up(costs, "run")).frame.verdict.tolist() == ["~"]


def test_signed_ranks_by_hand():
    assert signed_rank([1, 2, 3, 4, 5, 6], [2, 4, 6, 8, 10, 12]) == ("+", 2 / 64)
    assert signed_rank([2, 4, 6, 8, 10, 7], [1, 2, 3, 4, 5, 7]) == ("~", 2 / 32)
    assert signed_rank([1, 2], [1, 2]) == ("~", 1)


def test_too_few_draws_are_said_to_be():
    table = report.table2(made_up({"a": [1] * 5, "b": [2] * 5}))
    assert "too few samples to tell: with 5, p cannot be below 0.06" in table.markdown()


def test_holms_correction_is_over_the_whole_table():
    comparison = made_up({"a": range(6), "b": range(1, 12, 2)}, magnitudes=(0.1, 0.5))
    assert report.table2(comparison).frame.verdict.tolist() == ["-", "-"]
    corrected = report.table2(comparison, correction="holm")
    assert corrected.frame.p_holm.tolist() == [4 / 64, 4 / 64]
    assert corrected.frame.verdict.tolist() == ["~", "~"]
    assert "Holm's correction for all 2" in corrected.markdown()
    with pytest.raises(ValueError, match="correction must be one of 'holm'"):
        report.table2(comparison, correction="bonferroni")


@pytest.mark.parametrize("size", [4, 7])
def test_tied_runs_get_the_exact_p(size):
    first, second = np.random.default_rng(size).integers(0, 3, (2, size)) + np.array([[0], [1]])
    every_split = stats.PermutationMethod(np.inf)
    assert rank_sum(first, second)[1] == pytest.approx(
        stats.mannwhitneyu(first, second, method=every_split).pvalue
    )


def test_many_tied_runs_are_corrected_for():
    first, second = [0] * 30, [0] * 24 + [1] * 6
    assert stats.ranksums(first, second).pvalue > 0.05  # which ignores the ties
    assert rank_sum(first, second)[0] == "+"


def test_friedmans_p_by_hand():
    always = made_up({"a": [1] * 4, "b": [2] * 4, "c": [3] * 4})
    assert report.ranking(always).frame.friedman_p[0] == pytest.approx(np.exp(-8 / 2))
    tied = made_up({"a": [1] * 4, "b": [2] * 4, "c": [2] * 4})  # 6, over the correction of 3/4
    assert report.ranking(tied).frame.friedman_p[0] == pytest.approx(np.exp(-8 / 2))
    equal = made_up({"a": [1] * 4, "b": [1] * 4, "c": [1] * 4})
    assert report.ranking(equal).frame.friedman_p[0] == 1
    assert "0.018" in report.ranking(always).markdown()


def test_a_constant_ratio_is_significant_unless_it_is_one():
    costs = np.array([100.0, 230, 370, 410])
    assert paired_effect(0.9 * costs, costs)["p_value"] == 0
    assert paired_effect(costs, costs)["p_value"] == 1
    assert paired_effect([90], [100])["p_value"] == 1


def test_a_difference_exactly_on_the_critical_one_is_none():
    assert 1.3 - 1.0 > 0.3 and not are_apart(1.0, 1.3, 0.3)
    assert cliques([1.0, 1.3], 0.3) == [(1.0, 1.3)]


@pytest.mark.parametrize("draws", range(1, 26))
@pytest.mark.parametrize("ties", [0, 3])
def test_two_ranks_are_apart_just_when_the_sign_test_says_so(draws, ties):
    for wins in range(draws + 1):
        gap = abs(2 * wins - draws) / (draws + ties)
        significant = stats.binomtest(wins, draws).pvalue < 0.05
        assert are_apart(0, gap, nemenyi(2, draws + ties, ties)) == significant
