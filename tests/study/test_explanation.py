"""Our tables against the published ones, on made-up runs whose answer is known."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from study.readings import fit, predictions, published, single
from study.replication import java_port

TABLE1, TABLE2, PORT = (
    pd.read_csv(ROOT / "data" / "published" / f"{name}.csv")
    for name in ("table1", "table2", "java_port")
)
SCORE = "offline_performance"


def like_the_paper(reading, draw, lead=0.0, level=0.0):
    """Table I, with MIACO `lead` percent cheaper and then all `level` percent dearer."""
    factors = (1 + level / 100) / np.where(TABLE1.algorithm == "MIACO", 1 + lead / 100, 1)
    return TABLE1.assign(**{SCORE: TABLE1[SCORE] * factors}, reading=reading, draw=draw, run=0)


def test_no_two_readings_are_the_same_experiment():
    scores = pd.read_csv(ROOT / "data/results/readings.csv").groupby("reading")[SCORE].sum()
    assert scores.nunique() == len(scores) > 10


def test_the_reading_that_made_the_table_misses_it_least():
    runs = pd.concat(like_the_paper(f"lead {k}", draw, k) for k in (-2, 0, 1) for draw in (1, 2))
    misses = single.largest_misses(runs, TABLE1)
    assert misses.index.tolist() == ["lead 0", "lead 1", "lead -2"]
    assert misses.tolist() == pytest.approx([0, 1, 2], abs=0.2)


def test_margins_ignore_the_level_of_a_draw_and_costs_find_it():
    runs = pd.concat(like_the_paper("x", k, lead=1, level=5 * k) for k in (1, 2))
    found = published.margins(runs, TABLE1, "frequency")
    assert found.published["RIACO", :, 1].tolist() == pytest.approx([0.44, 1.17], abs=0.01)
    assert found.ours.tolist() == pytest.approx((1 + 1.01 * found.published).tolist())
    costs = published.costs(runs, TABLE1, "instance")
    assert costs.ours["ACS", "vrp72"].tolist() == pytest.approx([5, 10])
    assert set(costs.published) == {0}


def values(ours, theirs):
    """One value, with a number of ours for each sample."""
    index = pd.MultiIndex.from_product([["ACS"], range(len(ours))], names=["algorithm", "draw"])
    return pd.DataFrame({"ours": ours, "published": theirs}, index)


@pytest.mark.parametrize(("theirs", "outside"), [(6.9, False), (7, True), (-3, True)])
def test_a_worked_prediction_interval(theirs, outside):
    # The mean is 2 and s is 1, so the half width is 4.3027 * sqrt(4 / 3).
    (found,) = published.predicted(values([1.0, 2.0, 3.0], theirs)).itertuples()
    assert (found.low, found.high) == pytest.approx((-2.9683, 6.9683), abs=1e-4)
    assert found.outside == outside


def test_the_fit_finds_the_trail_that_made_the_table():
    """Each sample has the paper's margins at another trail, and none of those is in the sweep."""
    true_trails = 0.01, 0.02, 0.04
    runs = pd.concat(
        like_the_paper("x", draw, lead=0.1 * np.log(trail / true)).assign(initial_trail=trail)
        for draw, true in enumerate(true_trails)
        for trail in (0.001, 0.015, 0.3)
    )
    best, low, high = fit.best_trail(published.margins(runs, TABLE1, "initial_trail", "frequency"))
    assert best == pytest.approx(0.02, rel=0.01)
    assert high / best == pytest.approx(best / low) == pytest.approx(2 ** (4.3027 / 3**0.5), 0.02)
    table = fit.margin_table(runs, TABLE1).frame
    assert " ".join(table) == "initial_trail algorithm frequency margin low high published"
    riaco = table.query("algorithm == 'RIACO' and frequency == 10")
    assert riaco.published.tolist() == pytest.approx([0.44] * 3, abs=0.01)
    assert (riaco.margin - 0.44).tolist() == pytest.approx([-0.30, -0.03, 0.27], abs=0.01)


@pytest.mark.parametrize(
    ("default", "passes"), [([5.0, 5.1, 5.2], True), ([1.0, 5.0, 9.0], False), ([5.0], True)]
)
def test_a_fit_passes_only_clear_of_its_control(default, passes):
    tests = {"any": {"default": values(default, 0), "fitted": values([1.0, -1.2, 1.1], 0)}}
    (row,) = predictions.miss_table(tests).frame.to_dict("records")
    assert (row["fitted_effect"], row["own samples"]) == pytest.approx((1.1, 2.25))
    assert row["passes"] == passes


def test_a_miss_of_signs_is_the_percent_that_differ():
    """Runs without overlap give Table I's order, and reversed costs the opposite one."""
    forward, backward = (
        pd.concat(
            like_the_paper("x", 0).assign(**{SCORE: sign * TABLE1[SCORE] + run / 1000})
            for run in range(6)
        )
        for sign in (1, -1)
    )
    by_trail = {"default": backward, "fitted": forward}
    tests = {"signs": {k: published.table2_signs(runs, TABLE2) for k, runs in by_trail.items()}}
    (row,) = predictions.miss_table(tests).frame.itertuples()
    level = (TABLE2.verdict == "~").sum()  # and two of its signs go against Table I
    assert row.values == 144 and not row.passes  # one sample has no interval
    assert 1.44 * np.array([row.fitted_effect, row.default_effect]) == pytest.approx(
        [level + 2, 142]
    )


def test_no_sample_serves_both_the_fit_and_a_test_of_it():
    def draws(name):
        return set(pd.read_csv(ROOT / "data" / "results" / f"{name}.csv").draw)

    tested = draws("draws") | draws("fitted_comparisons") | draws("memory_by_cycles")
    assert draws("trail_sweep") and not draws("trail_sweep") & tested


@pytest.mark.parametrize(("factor", "words"), [(1.01, "within 1.00%"), (1.02, "does not match")])
def test_the_check_against_the_port_can_fail(factor, words):
    runs = pd.concat([PORT.assign(**{SCORE: PORT[SCORE] * factor}, iterations=1000)] * 30)
    controls = pd.concat(
        PORT.assign(**{SCORE: PORT[SCORE] * (1 + k / 100)}, algorithm=name)
        for k, name in enumerate(["other sizes", "no memory", "no pheromone"])
    )
    text = java_port.describe_port(java_port.port_table(runs, controls, PORT), runs)
    assert words in text
    if factor == 1.01:
        assert "*no memory* passes too" in text and "*no pheromone* fails" in text
