"""Picking algorithms, folded curves, maps of routes, other measures, and captions in LaTeX."""

import enum
import pickle
from dataclasses import replace

import numpy as np
import pytest
from conftest import Own

import dvrp
from dvrp import report
from dvrp.report.curves import fold
from dvrp.report.statistics import in_percent

DESIGN = dict(frequencies=[2, 3], magnitudes=[0.1, 0.5], runs=8, iterations=24)


class Mine(dvrp.ModularMIACO):
    def rate(self, environment):
        environment.log(t=environment.iteration)
        self.last = environment.iteration
        return 1.0


@pytest.fixture(scope="module")
def comparison():
    return dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO(), Mine()], **DESIGN)


def test_a_selection_is_the_comparison_of_those_in_that_order(comparison):
    chosen = comparison.select(["Mine", "ACS"])
    direct = dvrp.compare("vrp45", [Mine(), dvrp.ACS()], **DESIGN)
    assert chosen.runs.equals(direct.runs) and chosen.design == direct.design
    assert list(chosen.design["algorithms"]) == ["Mine", "ACS"]
    assert np.array_equal(chosen.best_costs, direct.best_costs)
    assert np.array_equal(chosen.logs["t"], direct.logs["t"], equal_nan=True)
    assert chosen.effort.evaluations.equals(direct.effort.evaluations)
    assert len(pickle.loads(pickle.dumps(chosen)).extend(dvrp.MIACO()).runs) == len(comparison.runs)


@pytest.mark.parametrize("labels", [[], ["ACS", "ACS"], ["acs"], [dvrp.ACS()]])
def test_a_bad_selection_is_refused(comparison, labels):
    with pytest.raises(ValueError, match="label"):
        comparison.select(labels)


def test_folding_averages_the_cycles_after_the_first(comparison):
    assert fold(np.array([[9, 9, 1, 2, 3, 6, 5.0]]), 2).tolist() == [[3, 4]]
    assert fold(np.array([[1, 2, 3.0]]), 4).tolist() == [[1, 2, 3]]
    figure = report.dynamics(comparison.select("Mine"), 2, folded=True, log="t")
    periods = [line.get_ydata().tolist() for line in figure.axes[0].lines]
    assert periods == [[12, 13], [14, 15], [16, 17], [18, 19]]  # of 8..15 and 16..23


def test_only_a_cycle_can_be_folded():
    shuffled = dvrp.compare("vrp45", dvrp.ACS(), traffic=dvrp.Traffic.shuffled, **DESIGN)
    with pytest.raises(ValueError, match="one cycle"):
        report.dynamics(shuffled, 2, folded=True)


def test_the_users_algorithm_has_the_strongest_line(comparison):
    *ours, theirs = report.dynamics(comparison, 2).axes[0].lines
    assert (theirs.get_color(), theirs.get_linestyle()) == ("#000000", "-")
    assert all(line.get_linewidth() < theirs.get_linewidth() for line in ours)


@pytest.mark.parametrize("kind", [dvrp.Traffic.cyclic, dvrp.Traffic.replaced])
def test_routes_shows_each_states_best_plan_among_its_own_customers(vrp45, kind):
    traffic = kind(vrp45, 0.5)
    result = dvrp.run(vrp45, traffic, Mine(), 2, 16)
    for state, ax in enumerate(report.routes("vrp45", result).axes):
        best = min(result.plans[state::4], key=lambda plan: plan.cost)
        points = traffic.model.states.customers(vrp45, state).coordinates
        assert ax.get_title() == f"state {state}, cost: {best.cost:.5g}"
        assert np.array_equal(ax.lines[0].get_xydata(), points[[0, *best.routes[0], 0]])
    assert state == 3
    with pytest.raises(ValueError, match="has 72 nodes"):
        report.routes("vrp72", result)


def test_a_result_has_the_runs_own_copy_of_the_algorithm(vrp45, traffic):
    given = Mine()
    result = dvrp.run(vrp45, traffic, given, 2, 5)
    assert result.algorithm.last == 4 and len(result.algorithm.memory) == 4
    assert not hasattr(given, "last") and pickle.loads(pickle.dumps(result)).algorithm.last == 4
    local = dvrp.run(vrp45, traffic, Own(lambda e: e.construct(e.costs)), 2, 5)
    assert pickle.loads(pickle.dumps(local)).offline_performance == local.offline_performance


@pytest.mark.parametrize(("measure", "verdict"), [("time_to_recover", "-"), ("robustness", "+")])
def test_a_summary_knows_which_way_a_measure_is_better(comparison, measure, verdict):
    runs = comparison.runs.query("frequency == 2 and magnitude == 0.5")
    higher = (1 + runs.draw / 100) * np.where(runs.algorithm == "ACS", 0.9, 0.5)
    table = report.summary(
        replace(comparison, runs=runs.assign(**{measure: higher})), "MIACO", measure
    )
    rows = table.frame.set_index("algorithm")
    assert rows.verdict.to_dict() == {"ACS": verdict, "MIACO": "~", "Mine": "~"}
    assert rows.best["ACS"] == (verdict == "+") and rows[measure]["ACS"] == pytest.approx(0.9315)
    assert ("Higher is better" in str(table)) == (verdict == "+") and "0.9315 ±" in str(table)


@pytest.mark.parametrize(("measure", "cause"), [("cost", "one of"), ("offline_error", "have no")])
def test_a_measure_that_the_runs_lack_is_refused(comparison, measure, cause):
    with pytest.raises(ValueError, match=cause):
        report.summary(comparison, measure=measure)


def test_notes_add_up_in_a_copy_and_stay_under_another_caption(comparison):
    table = report.summary(comparison)
    noted = table.with_notes("First.").with_notes("Second.")
    assert "First. Second." in noted.markdown()
    assert "First. Second." in noted.latex(caption="Mine")
    assert "First." not in table.markdown()


def test_a_caption_is_latex_only_if_asked(comparison, tmp_path):
    table = report.summary(comparison)
    table.save(tmp_path / "table", caption=r"At $\beta = 5$", escape=False)
    assert r"\caption{At $\beta = 5$}" in (tmp_path / "table.tex").read_text("utf-8")
    assert r"\caption{At \$" in table.latex(caption=r"At $\beta = 5$")


@pytest.mark.parametrize("base", [enum.Enum, enum.IntEnum, enum.Flag])
def test_a_sweep_takes_an_enum(base):
    rule = base("Rule", ["FEW", "MANY"])
    kind = type("Ruled", (dvrp.ModularMIACO,), {"rule": rule.FEW})
    variants = dvrp.sweep(kind, rule=rule)
    assert {label: one.rule for label, one in variants.items()} == {
        "Ruled, rule = FEW": rule.FEW,
        "Ruled, rule = MANY": rule.MANY,
    }
    assert list(dvrp.sweep(kind, rule=rule.MANY)) == ["Ruled, rule = MANY"]
    with pytest.warns(UserWarning, match="never read"):
        runs = dvrp.compare("vrp45", variants, runs=1, iterations=2).runs
    assert set(runs.rule) == {"FEW", "MANY"}


def test_what_is_plotted_does_not_depend_on_a_logarithms_last_bit():
    logs = np.random.default_rng(0).normal(0, 0.05, 200)
    nudged = np.nextafter(logs, 1)
    assert not np.array_equal(np.expm1(logs), np.expm1(nudged))
    assert np.array_equal(in_percent(logs), in_percent(nudged))


def test_a_band_follows_its_line_in_whatever_order_the_values_were_swept():
    def band(values):
        runs = dvrp.compare(
            "vrp45", dvrp.sweep(dvrp.MIACO, beta=values), **DESIGN | {"frequencies": 2}
        ).runs
        return report.sensitivity(runs, "beta").axes[0].collections[0].get_paths()[0].vertices

    assert np.array_equal(band([5, 1, 3]), band([1, 3, 5]))
