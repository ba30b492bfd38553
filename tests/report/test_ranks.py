"""Mean ranks, their diagram and effect sizes, on made-up runs."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import dvrp
from dvrp import report
from dvrp.report.ranks import cliques
from dvrp.report.style import render

COSTS = {"own": [90, 180, 330], "MIACO": [100, 200, 300], "ACS": [100, 220, 360]}  # by draw


def made_up(costs=COSTS, runs=1, draws=3, frequency=10):
    rows = [
        ("town", frequency, 0.5, name, draw, costs[name][draw], 0.9, 2.0, np.nan)
        for name, draw, _ in product(costs, range(draws), range(runs))
    ]
    columns = "instance frequency magnitude algorithm draw offline_performance robustness"
    frame = pd.DataFrame(rows, columns=[*columns.split(), "time_to_recover", "offline_error"])
    return dvrp.Comparison(runs=frame, best_costs=np.empty((len(frame), 0)))


def test_ranks_and_effects():
    frame = report.ranking(made_up()).frame.set_index("algorithm")
    assert frame.mean_rank.to_dict() == pytest.approx(
        {"own": 4 / 3, "MIACO": 11 / 6, "ACS": 17 / 6}
    )
    assert list(frame.index) == ["own", "MIACO", "ACS"]
    assert frame.effect["own"] == pytest.approx(100 * ((0.9 * 0.9 * 1.1) ** (1 / 3) - 1))
    assert frame.low["own"] < 0 < frame.high["own"]
    assert report.ranking(made_up(), "own").frame.effect[0] == 0


def test_more_runs_of_a_draw_add_no_evidence():
    assert report.ranking(made_up(runs=9)).frame.equals(report.ranking(made_up()).frame)


def test_bars_join_the_longest_stretches():
    assert cliques([1, 1.5, 2, 3, 3.2, 6], 1) == [(1, 2), (2, 3), (3, 3.2)]
    assert cliques([2, 2, 5], 1) == [(2, 2)]
    assert cliques([1, 2], 0.5) == []


def test_a_diagram_for_each_label_and_frequency():
    several = {r"$\x$": made_up(), "slow": made_up(frequency=100)}
    figure = report.critical_difference(several)
    shown = [ax for ax in figure.axes if ax.get_visible()]
    assert [text.get_text() for text in shown[0].texts] == ["own 1.3", "MIACO 1.8", "ACS 2.8"]
    assert shown[1].get_title() == "slow, f = 100 (CD = 1.9, p = 0.148)" and len(shown) == 2
    assert render(figure, "png")
    assert list(report.ranking(several).frame.change.unique()) == list(several)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("costs", [{"only": [5]}, {"a": [0], "b": [0]}, {"a": [1], "b": [2]}])
def test_the_smallest_comparisons_have_a_ranking(costs):
    comparison = made_up(costs, draws=1)
    assert "nan" not in report.ranking(comparison).markdown()
    assert render(report.critical_difference(comparison), "png")


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="reference must be one of 'own'"):
        report.ranking(made_up(), "other")
    with pytest.raises(ValueError, match="comparisons must be"):
        report.critical_difference(made_up().runs)
