"""The tuning, the gaps and the memory's worth, on examples whose answer is known."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import dvrp
from study.beyond import local_search, memory_worth, strong_rivals
from study.common import best_known

SCORE = "offline_performance"


def made_up(costs):
    grid = product(["a"], [10, 100], [0.5], costs, range(3))
    runs = pd.DataFrame(grid, columns=["instance", "frequency", "magnitude", "algorithm", "draw"])
    return runs.assign(iterations=400, **{SCORE: runs.algorithm.map(costs) * (1 + runs.draw)})


def test_the_tunings_table_has_each_algorithms_own_choice():
    choices = {name: {"beta": [5, 7], "deposit": ["directed", "both"]} for name in ("PACO", "ACS")}
    tuned = {"PACO": dvrp.PACO(beta=7), "ACS": dvrp.ACS(deposit="both")}
    table = strong_rivals.tuning_table(choices, tuned, 2)
    assert table.frame.chosen.tolist() == ["7", "directed", "5", "both"]
    assert "| ACS | beta = 5, deposit = both |" in table.markdown()


def test_a_mean_over_all_cases_stands_beside_each_instances():
    instances = {"a": {"MIACO": 100, "MMAS": 125}, "b": {"MIACO": 100, "MMAS": 80}}
    runs = pd.concat(made_up(costs).assign(instance=name) for name, costs in instances.items())
    found = strong_rivals.rival_table(runs).frame.set_index("cases").effect
    expected = {"all cases": 0, "f = 10, 10 cycles": 0, "f = 100, 1 cycle": 0, "a": 25, "b": -20}
    assert found.to_dict() == pytest.approx(expected)


def test_a_gap_weighs_each_state_by_its_iterations():
    file = ROOT / "data" / "best_known.json"
    first, second = (best_known.read(file)["vrp45", 0.1, 0, state].plan.cost for state in (0, 1))
    run = dict(search="any", instance="vrp45", frequency=10, magnitude=0.1, algorithm="MIACO")
    run |= {"iterations": 15, SCORE: 1.2 * (2 * first + second) / 3}
    runs = pd.DataFrame([run | {"draw": 0}, run | {"draw": 1}])  # the second has no known plans
    assert local_search.gaps(runs, file).tolist() == pytest.approx([20])


def test_the_memory_is_set_against_the_best_rival_of_each_row():
    by_trail = {
        "default": {"MIACO": 98, "EIACO": 105, "Restart": 100},
        "fitted": {"MIACO": 101, "EIACO": 100, "Restart": 102},
    }
    runs = pd.concat(made_up(costs).assign(trail=k, cycles=2) for k, costs in by_trail.items())
    frame = memory_worth.cycles_table(runs).frame
    assert frame.rival.tolist() == ["Restart", "Restart", "EIACO", "EIACO"]
    assert frame.effect.tolist() == pytest.approx([-2, -2, 1, 1])


@pytest.mark.parametrize(("highs", "first"), [([-1, 1, -1, -1], 5), ([-1, -1, -1, 1], None)])
def test_a_gain_counts_from_where_it_lasts(highs, first):
    assert (
        memory_worth.first_paying(pd.DataFrame({"cycles": [1, 2, 5, 10], "high": highs})) == first
    )


def test_a_plans_cost_splits_by_the_kind_of_arc():
    costs = np.array([[0, 1, 2, 4], [10, 0, 100, 200], [20, 300, 0, 400], [40, 500, 600, 0]])
    parts = local_search.split(dvrp.Plan([[1, 2], [3]], 0), costs)
    assert dict(zip(local_search.PARTS, parts, strict=True)) == {
        "between customers": 100,
        "out of the depot": 5,
        "back to the depot": 60,
    }


def test_the_best_known_plans_have_no_gap_and_other_traffic_no_table():
    file = ROOT / "data" / "best_known.json"
    plans = [best_known.read(file)["vrp45", 0.1, 0, state].plan for state in range(4)]
    assert local_search.split_table({("best", "vrp45", 0.1, 0): plans}, file).frame.gap[0] == 0
    assert "No best known" in str(local_search.split_table({("any", "vrp45", 0.3, 0): plans}, file))


@pytest.mark.parametrize("name", ["ACS", "RIACO", "EIACO", "Restart", "PACO"])
def test_algorithms_that_keep_no_plan_score_the_same_by_both_rules(name, vrp45):
    def curve(scoring):
        algorithm = getattr(dvrp, name)()
        return dvrp.run(vrp45, dvrp.Traffic.congested, algorithm, 5, 60, scoring=scoring).best_costs

    assert np.array_equal(curve("paper"), curve("evaluated"))
