"""The search for an explanation, on made-up runs whose answer is known."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

from study.readings import combined, sign_agreement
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


@pytest.mark.parametrize("name", ["readings", "explanation_grid"])
def test_no_two_readings_are_the_same_experiment(name):
    scores = pd.read_csv(ROOT / "data" / "results" / f"{name}.csv").groupby("reading")[SCORE].sum()
    assert scores.nunique() == len(scores) > 10


@pytest.mark.parametrize("true", [0, 7, 10])
def test_the_search_finds_the_cell_that_made_the_table(true):
    names = [f"cell {k}" for k in range(16)]
    runs = pd.concat(
        like_the_paper(name, draw, lead=k - true) for k, name in enumerate(names) for draw in (1, 2)
    )
    assert combined.choose(combined.grid_table(runs, TABLE1)) == names[true]


def test_ratios_ignore_the_level_of_a_draw():
    runs = pd.concat(like_the_paper("x", k, lead=1 + k * 1e-9, level=5 * k) for k in (1, 2))
    found = combined.ratios(runs, TABLE1).set_index(["algorithm", "frequency"])
    assert found.published["RIACO"].tolist() == pytest.approx([0.44, 1.17], abs=0.01)
    assert found.miss.tolist() == pytest.approx((1 + found.published / 100).tolist())


def test_scatter_is_measured_from_the_other_draws():
    runs = pd.concat(like_the_paper("x", draw, level=level) for draw, level in enumerate([2, 3, 4]))
    (row,) = combined.scatter_table(runs, TABLE1).frame.to_numpy()
    assert row[1:].tolist() == pytest.approx([3, 0, 1.5], abs=0.05)


def test_agreement_counts_same_and_opposite_signs():
    """Runs without overlap give Table I's order, and reversed costs the opposite one."""
    runs = pd.concat(
        like_the_paper("x", draw).assign(**{SCORE: sign * TABLE1[SCORE] + run / 1000})
        for draw, sign in enumerate([1, -1])
        for run in range(6)
    )
    frame = sign_agreement.agreement_table(runs, TABLE2).frame
    level = (TABLE2.verdict == "~").sum()  # and two of its signs go against Table I
    assert frame.agree.tolist() == [144 - level - 2, 2, 0]
    assert frame.opposite.tolist() == [2, 144 - level - 2, 144]
    disputed = sign_agreement.describe_disputed(runs[runs.draw == 0], TABLE2)
    assert disputed.startswith(f"- 7 of the {level + 2} signs")
    assert "of RIACO against MEACO" in disputed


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
