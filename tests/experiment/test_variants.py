"""Sweeping an algorithm's settings, and choosing among the variants."""

from dataclasses import dataclass

import numpy as np
import pytest

import dvrp
from dvrp import report
from dvrp.experiment.arguments import MAX_RUNS, MAX_SEED
from dvrp.experiment.record import Record

DESIGN = dict(frequencies=[5], magnitudes=[0.5], runs=3, iterations=20)


class InBody(dvrp.ModularMIACO):
    share = 0.1


@dataclass
class InField(dvrp.ModularMIACO):
    share: float = 0.1


class PassesOn(dvrp.ModularMIACO):
    def __init__(self, share=0.1, **settings):
        super().__init__(**settings)
        self.share = share


class Derives:
    floor = 1

    def __init__(self, evaporation=0.1):
        self.kept = self.floor - evaporation

    def start(self, environment): ...

    def step(self, environment): ...


class Hides(dvrp.ModularMIACO):
    def __init__(self):
        super().__init__()


@pytest.mark.parametrize("kind", [InBody, InField, PassesOn])
def test_a_class_or_an_object_is_swept_however_it_keeps_a_setting(kind):
    for start, alpha in (kind, 1), (kind(alpha=2), 2):
        variants = dvrp.sweep(start, share=np.array([0.2, 0.3]), beta=[2, 3]).values()
        expected = [(share, beta, alpha) for share in (0.2, 0.3) for beta in (2, 3)]
        assert [(one.share, one.beta, one.alpha) for one in variants] == expected
    assert kind().share == 0.1


def test_what_a_constructor_derives_follows_the_settings():
    variants = dvrp.sweep(Derives, evaporation=[0.25, 0.5], floor=2)
    assert [one.kept for one in variants.values()] == [1.75, 1.5]


def test_a_function_ties_settings_together():
    variants = dvrp.sweep(lambda size: dvrp.MIACO(memory_size=size, ants=50 - size), size=2)
    assert variants == {"MIACO, size = 2": dvrp.MIACO(memory_size=2, ants=48)}


@pytest.mark.parametrize(
    ("start", "settings", "cause"),
    [
        (dvrp.MIACO, {}, "needs settings"),
        (dvrp.MIACO, {"beta": []}, "a value or more"),
        (dvrp.MIACO, {"bta": [1]}, "unexpected keyword argument 'bta'"),
        (dvrp.MIACO(), {"evaporation": [0.1]}, "unexpected keyword argument 'evaporation'"),
        (PassesOn, {"shar": [1]}, "'shar'"),
        (InBody, {"rate": [0.1]}, "'rate'"),
        (dvrp.MIACO, {"beta": [5, 500]}, "beta must be"),
        (dvrp.MIACO, {"beta": [5, 5.0]}, "distinct"),
        (dvrp.MIACO, dict.fromkeys(["alpha", "beta", "ants"], range(999)), "size must be"),
        (lambda seed: dvrp.MIACO(), {"seed": [1]}, "already have a column seed"),
        (Derives(0.5), {"floor": [2]}, "pass its class"),
        (Hides, {"beta": [2]}, "beta"),
        ("MIACO", {"beta": [2]}, "cannot sweep"),
    ],
)
def test_a_sweep_that_cannot_work_is_refused(start, settings, cause):
    with pytest.raises(ValueError, match=cause):
        dvrp.sweep(start, **settings)


@pytest.fixture(scope="module")
def parts():
    swept = dvrp.sweep(dvrp.MIACO, beta=[1, 5], deposit=["directed", "both"])
    return swept, dvrp.sweep(dvrp.MMAS, score_all=[False]), {"ACS": dvrp.ACS()}


@pytest.fixture(scope="module")
def comparison(parts):
    return dvrp.compare("vrp45", parts[0] | parts[1] | parts[2], **DESIGN)


def test_the_settings_are_columns_of_their_own_runs(comparison):
    chosen = comparison.runs.query("beta == 1 and deposit == 'both'")
    alone = dvrp.compare("vrp45", [dvrp.MIACO(beta=1, deposit="both")], **DESIGN).runs
    assert chosen.offline_performance.tolist() == alone.offline_performance.tolist()
    assert comparison.runs.query("algorithm == 'ACS'").beta.isna().all()


def test_they_outlast_saving_and_extending(comparison, parts, tmp_path):
    dvrp.compare("vrp45", parts[0], **DESIGN).extend(parts[1] | parts[2]).save(tmp_path)
    assert dvrp.Comparison.load(tmp_path).runs.equals(comparison.runs)


def test_a_figure_has_a_line_for_each_value_of_the_other_settings(comparison):
    figure = report.sensitivity(comparison.runs, "beta")
    names = [text.get_text() for text in figure.legends[0].texts]
    assert names == ["MIACO, deposit = directed", "MIACO, deposit = both"]
    assert [list(line.get_xdata()) for line in figure.axes[0].lines] == [[1, 5], [1, 5]]


@pytest.mark.parametrize("betas", [[0, 1, 5], [5, 0, 1]])
def test_tuning_returns_the_best_variant_itself(betas):
    variants = dvrp.sweep(dvrp.MIACO, beta=betas)
    assert dvrp.tune("vrp45", variants, **DESIGN) is variants["MIACO, beta = 5"]


@pytest.mark.parametrize("design", [{}, {"draws": 2}, {"seed": 7}, {"seed": MAX_SEED, "draws": 1}])
def test_tuning_meets_no_draw_or_seed_that_a_comparison_can(design, monkeypatch):
    met, compute = [], Record.of
    monkeypatch.setattr(Record, "of", lambda run: met.append(run) or compute(run))
    dvrp.tune("vrp45", [dvrp.MIACO()], **DESIGN | design)
    last_draw = MAX_SEED + MAX_RUNS
    assert min(run.traffic.model.seed for run in met) > last_draw
    assert min(run.seed for run in met) > 10**6 * last_draw + MAX_RUNS
    with pytest.raises(ValueError, match="seed must be"):
        dvrp.compare("vrp45", seed=MAX_SEED + 1, draws=1)


def test_tuning_on_fixed_traffic_says_that_nothing_is_held_out(vrp45, traffic):
    with pytest.warns(UserWarning, match="has no other samples"):
        dvrp.tune(vrp45, [dvrp.MIACO()], traffic=traffic, runs=1, iterations=5)


def test_sweeps_of_two_objects_keep_apart():
    sweeps = [dvrp.sweep(one, beta=[2]) for one in (dvrp.MIACO(deposit="both"), dvrp.MIACO())]
    assert list(sweeps[0] | sweeps[1]) == ["MIACO, deposit = both, beta = 2", "MIACO, beta = 2"]
    runs = dvrp.compare("vrp45", [*sweeps, dvrp.ACS()], **DESIGN).runs
    assert runs.algorithm.nunique() == 3 and runs.beta.count() == 6


def test_none_is_a_value_like_any_other():
    runs = dvrp.compare("vrp45", dvrp.sweep(dvrp.MIACO, candidates=[None, 10]), **DESIGN).runs
    assert runs.groupby("candidates").size().to_dict() == {"None": 3, "10": 3}
    assert len(report.sensitivity(runs, "candidates").axes[0].lines[0].get_xdata()) == 2


def test_tuning_a_setting_that_is_never_read_says_so():
    with pytest.warns(UserWarning, match="ever read"):
        dvrp.tune("vrp45", dvrp.sweep(InBody, share=[0.1, 0.2]), **DESIGN)
