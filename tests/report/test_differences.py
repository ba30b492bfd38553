"""The public helpers for effects across draws, on made-up runs."""

from itertools import product

import pandas as pd
import pytest

import dvrp
from dvrp import report

COLUMNS = ["instance", "frequency", "magnitude", "algorithm", "draw"]
RUNS = pd.DataFrame(product(["a"], [10, 100], [0.1], ["old", "new"], [0, 1, 2]), columns=COLUMNS)
RUNS["offline_performance"] = (100 + 50 * RUNS.draw) * (
    1 + 0.21 * ((RUNS.algorithm == "new") & (RUNS.frequency == 10))
)


def test_effects_are_paired_by_draw_and_geometric_over_cases():
    assert report.effects(RUNS, "algorithm", "old").high.tolist() == pytest.approx([0, 10])
    by_speed = report.effects(RUNS, "algorithm", "old", "frequency")
    assert by_speed.effect.tolist() == pytest.approx([0, 21, 0, 0])
    table = report.effects_table(by_speed, "frequency", "algorithm", "By speed.")
    assert "| 10 | +0.0% (+0.0 to +0.0) | +21.0% (+21.0 to +21.0) |" in table.markdown()
    assert report.forest({"$ saved": by_speed}, "frequency")._repr_png_().startswith(b"\x89PNG")


def test_one_draw_has_no_test():
    assert report.effects(RUNS[RUNS.draw == 0], "algorithm", "old").p_value.isna().all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: report.effects(RUNS, "algorithm", "MIACO"), "no run has algorithm 'MIACO'"),
        (lambda: report.effects(RUNS, "reading", "old"), "no column 'reading'"),
        (lambda: report.effects(RUNS[1:], "algorithm", "old"), "'old' was run on only 5 of the 6"),
        (lambda: report.effects(RUNS[:0], "algorithm", "old"), "no rows"),
        (lambda: report.effects([], "algorithm", "old"), "DataFrame"),
        (lambda: report.effects(RUNS, "frequency", 10), "try it as `by`"),
        (lambda: report.interval(RUNS), "one row"),
        (lambda: report.sensitivity(RUNS, "magnitude"), "no parameter"),
        (lambda: report.forest({"x": RUNS.assign(effect=0, low=0, high=0)}, "draw"), "several"),
        (lambda: report.forest(RUNS, "frequency"), "a dict"),
        (lambda: report.forest({"x": RUNS}, "frequency"), "no column 'effect'"),
        (lambda: report.sensitivity(RUNS, "draw"), "several frequencies"),
        (
            lambda: report.effects_table(
                report.effects(RUNS, "algorithm", "old", "frequency"), [], "algorithm", ""
            ),
            "several effects",
        ),
    ],
)
def test_what_cannot_be_compared_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("trails", "scale"), [([1e-5, 1e-3, 0.1], "log"), ([0.01, 0.1], "linear"), (["1/n"], "linear")]
)
def test_a_sweep_over_orders_of_magnitude_gets_a_logarithmic_axis(trails, scale):
    variants = dvrp.sweep(dvrp.MIACO, initial_trail=trails)
    runs = dvrp.compare("vrp45", variants, frequencies=2, magnitudes=0.5, runs=2, iterations=2).runs
    (ax,) = report.sensitivity(runs, "initial_trail").axes
    assert ax.get_xscale() == scale and len(ax.get_xticks()) == len(trails)
