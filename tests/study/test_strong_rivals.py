"""The tuning and the split of a plan's cost, on examples whose answer is known."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import dvrp
from study.beyond import cost_split, field, strong_rivals

SCORE = "offline_performance"


def made_up(costs):
    grid = product(["a"], [10, 100], [0.5], costs, range(3))
    runs = pd.DataFrame(grid, columns=["instance", "frequency", "magnitude", "algorithm", "draw"])
    return runs.assign(**{SCORE: runs.algorithm.map(costs) * (1 + runs.draw)})


def test_each_algorithm_gets_its_own_cheapest_setting():
    choices = {"beta": [5, 7], "deposit": ["directed", "both"]}
    candidates = strong_rivals.settings("PACO", dvrp.PACO(population_size=9), choices)
    candidates |= strong_rivals.settings("ACS", dvrp.ACS(), choices)
    costs = dict(zip(candidates, [100, 99, 98, 101, 50, 60, 60, 55], strict=True))
    frame = strong_rivals.choose(made_up(costs)).frame
    winners = [candidates[label] for label in frame.label]
    assert winners == [dvrp.PACO(population_size=9, beta=7), dvrp.ACS()]
    assert frame.change.tolist() == pytest.approx([-2, 0])
    assert frame.both_ways.tolist() == pytest.approx([-1, 10])


def test_the_table_is_in_percent_above_miaco():
    frame = strong_rivals.rival_table(made_up({"ACS": 104, "MIACO": 100, "MMAS": 99})).frame
    assert frame.algorithm.tolist() == ["MMAS", "MIACO", "ACS"]
    for column in "change", "low", "high", "f = 10", "a":
        assert frame[column].tolist() == pytest.approx([-1, 0, 4])


def test_no_draw_serves_both_to_tune_and_to_judge():
    def draws(name):
        return set(pd.read_csv(ROOT / "data" / "results" / f"{name}.csv").draw)

    assert not draws("tuning") & (draws("strong_rivals") | draws("strong_rivals_tuned"))
    assert not draws("explanation_grid") & draws("explanation_fresh")


def test_a_plans_cost_splits_by_the_kind_of_arc():
    costs = np.array([[0, 1, 2, 4], [10, 0, 100, 200], [20, 300, 0, 400], [40, 500, 600, 0]])
    parts = cost_split.split(dvrp.Plan([[1, 2], [3]], 0), costs)
    assert dict(zip(cost_split.PARTS, parts, strict=True)) == {
        "between customers": 100,
        "out of the depot": 5,
        "back to the depot": 60,
    }


def test_without_best_known_plans_the_split_says_so():
    known = ROOT / "data" / "best_known.json"
    assert cost_split.known_cases(["vrp45"], [0.1, 0.3], [0, 1], known) == [("vrp45", 0.1, 0)]
    table = cost_split.split_table({}, 5, known)
    assert "No best known" in cost_split.describe_split(table)
    assert "No best known" in cost_split.split_bars(table).axes[0].get_title()


@pytest.mark.parametrize("name", field.KEEP_NOTHING)
def test_colonies_that_keep_no_plan_score_the_same_by_both_rules(name, vrp45):
    def curve(scoring):
        algorithm = getattr(dvrp, name)()
        return dvrp.run(vrp45, dvrp.Traffic.congested, algorithm, 5, 60, scoring=scoring).best_costs

    assert np.array_equal(curve("paper"), curve("evaluated"))
