"""Our tables against the published ones, on made-up runs whose answer is known."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from study.readings import combined, single
from study.replication import java_port, sign_agreement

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


def test_ratios_ignore_the_level_of_a_draw_and_levels_find_it():
    runs = pd.concat(like_the_paper("x", k, lead=1 + k * 1e-9, level=5 * k) for k in (1, 2))
    found = combined.ratios(runs, TABLE1, "frequency").set_index(["algorithm", "frequency"])
    assert found.published["RIACO"].tolist() == pytest.approx([0.44, 1.17], abs=0.01)
    assert found.miss.tolist() == pytest.approx((1 + found.published / 100).tolist())
    levels = combined.levels(runs, TABLE1, "algorithm").set_index("algorithm")
    assert levels.effect["ACS"] == pytest.approx(100 * (np.sqrt(1.05 * 1.1) - 1))


def test_a_worked_prediction_interval():
    # The mean is 0.02 and s is 0.01, so the half width is 4.3027 * 0.01 * sqrt(4 / 3).
    low, high = combined.prediction_interval(pd.Series([0.01, 0.02, 0.03]))
    assert np.log1p([low / 100, high / 100]) == pytest.approx([-0.029683, 0.069683], abs=1e-6)


@pytest.mark.parametrize(("lead", "inside"), [(0.2, True), (0.5, False)])
def test_a_published_ratio_can_lie_outside(lead, inside):
    runs = pd.concat(like_the_paper("x", k, lead + 0.1 * (-1) ** k) for k in range(12))
    assert set(combined.is_predicted(combined.ratios(runs, TABLE1, "frequency"))) == {inside}
    assert ("ACS's cost at f = 10" in combined.describe_unexplained(runs, TABLE1)) != inside


def test_agreement_counts_the_same_signs():
    """Runs without overlap give Table I's order, and reversed costs the opposite one."""
    forward, backward = (
        pd.concat(
            like_the_paper("x", 0).assign(**{SCORE: sign * TABLE1[SCORE] + run / 1000})
            for run in range(6)
        )
        for sign in (1, -1)
    )
    level = (TABLE2.verdict == "~").sum()  # and two of its signs go against Table I
    text = sign_agreement.describe_agreement(forward, backward, TABLE2)
    assert "0 of 144 signs agree" in text
    assert f"with {144 - level - 2} of the paper's 144, the second with 2." in text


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
