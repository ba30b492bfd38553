"""One scoring rule for all, and a word wherever budgets are unequal."""

import re
from dataclasses import replace

import numpy as np
import pytest
from conftest import Own

import dvrp
from dvrp import report

SMALL = {"frequencies": [5], "magnitudes": [0.1], "runs": 2, "iterations": 40}
ALONE = [[customer] for customer in range(1, 45)]


class Keeper:
    """Its ants walk blindly, and it costs one good plan anew in each step."""

    def __init__(self, score):
        self.score = score

    def start(self, environment):
        self.kept = dvrp.Planner(environment.instance).replan(environment.costs, iterations=2000)

    def step(self, environment):
        environment.construct(np.ones((45, 45)), 49, beta=0)
        environment.evaluate(self.kept, score=self.score)


class Rescoring(dvrp.ModularMIACO):
    def recall(self, environment):
        best = super().recall(environment)
        return environment.evaluate(best)


class ScoringNewPlans(dvrp.ModularMIACO):
    def breed(self, environment, parent):
        return environment.evaluate([environment.rng.permutation(range(1, 45))], repair=True)


def test_an_unscored_plan_counts_only_when_every_plan_does(vrp45, traffic):
    def curve(score, scoring):
        return dvrp.run(vrp45, traffic, Keeper(score), 5, 20, scoring=scoring).best_costs

    counted = curve(True, "paper")
    assert (curve(False, "paper") > 1.5 * counted).all()
    assert curve(False, "evaluated").tolist() == counted.tolist()


def test_an_unscored_plan_still_uses_the_budget(vrp45, traffic):
    greedy = Own(lambda e: (e.evaluate(ALONE, score=False), e.construct(e.costs, 50)))
    with pytest.raises(ValueError, match="51 evaluations are over the budget"):
        dvrp.run(vrp45, traffic, greedy)
    with pytest.raises(ValueError, match="all had score=False"):
        dvrp.run(vrp45, traffic, Own(lambda e: e.evaluate(ALONE, score=False)), scoring="paper")


@pytest.mark.parametrize(
    ("algorithm", "gains"),
    [
        (dvrp.MIACO(), True),
        (dvrp.MEACO(), True),
        (dvrp.ACS(reinforce="ever"), True),
        (dvrp.EIACO(), False),
        (dvrp.RIACO(), False),
        (dvrp.MMAS(), True),
        (dvrp.MMAS(score_all=True), False),
    ],
)
def test_counting_every_plan_helps_just_those_that_keep_unscored_ones(vrp45, algorithm, gains):
    paper, evaluated = (
        dvrp.run(vrp45, dvrp.Traffic.congested, algorithm, 10, 200, scoring=rule).best_costs
        for rule in ("paper", "evaluated")
    )
    assert (evaluated <= paper).all()
    assert (evaluated < paper).any() == gains


@pytest.mark.parametrize(
    ("other", "sentence"),
    [
        (dvrp.MemeticMIACO(ants=500), "50 for MIACO; 504 for other"),
        (dvrp.MIACO(ants=500), "budgets are unequal.* 50 for MIACO; 504 for other"),
        (dvrp.MemeticMIACO(), "budgets are unequal.* the search of other"),
        (dvrp.Replanner(), "budgets are unequal.* the search of other"),
    ],
)
def test_an_unfair_comparison_says_so_in_a_warning_and_every_table(other, sentence):
    with pytest.warns(UserWarning) as caught:
        comparison = dvrp.compare("vrp45", {"MIACO": dvrp.MIACO(), "other": other}, **SMALL)
    assert {warning.filename for warning in caught} == {__file__}
    assert any(re.search(sentence, str(warning.message)) for warning in caught)
    for make in (report.table1, report.table2, report.ranking, report.effort):
        table = make(comparison)
        for text in (table.markdown(), table.latex(caption="Mine"), table._repr_html_()):
            assert re.search(sentence, text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("algorithms", "scoring"),
    [
        ([dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.ModularMIACO()], "paper"),
        ([dvrp.MIACO(), Keeper(False), dvrp.EIACO(), ScoringNewPlans(ants=42)], "paper"),
        ([dvrp.MIACO(), Keeper(True), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS()], "evaluated"),
    ],
)
def test_a_fair_one_does_not(algorithms, scoring):
    caption = report.table1(dvrp.compare("vrp45", algorithms, scoring=scoring, **SMALL)).markdown()
    assert "unequal" not in caption
    assert ("Every solution" in caption) == (scoring == "evaluated")


def test_at_equal_time_a_variant_needs_its_own_baseline():
    with pytest.warns(UserWarning) as caught:
        dvrp.compare("vrp45", [dvrp.MIACO(), Rescoring(ants=45)], seconds=0.001, **SMALL)
    assert any("Add ModularMIACO()" in str(warning.message) for warning in caught)


def test_draws_that_are_all_the_same_are_named(traffic):
    with pytest.warns(UserWarning, match="identical traffic"):
        dvrp.compare("vrp45", draws=2, traffic=lambda *case: traffic, **SMALL)


def test_drawn_traffic_is_not_reported_under_another_magnitude(traffic):
    with pytest.raises(ValueError, match=r"one magnitude, here 0\.25"):
        dvrp.compare("vrp45", traffic=traffic, **SMALL)


def test_relabelled_runs_are_not_vouched_for():
    comparison = dvrp.compare("vrp45", **SMALL)
    renamed = replace(comparison, runs=comparison.runs.replace({"algorithm": {"ACS": "old"}}))
    assert "unknown whether the budgets" in report.table1(renamed).markdown()


def test_effort_is_counted_and_kept_apart_from_the_runs():
    comparison = dvrp.compare("vrp45", [dvrp.MIACO(), Keeper(False)], **SMALL)
    frame = report.effort(comparison).frame
    assert frame.evaluations.tolist() == [2000, 2000] and frame.steps.tolist() == [40, 40]
    assert (frame.processor_seconds >= 0).all()
    assert "processor_seconds" not in comparison.runs


def test_a_logged_series_reaches_the_figure():
    def step(environment):
        environment.evaluate(ALONE)
        if environment.iteration % 2:
            environment.log(rate=environment.iteration / 2)

    comparison = dvrp.compare("vrp45", [Own(step)], **SMALL)
    assert np.array_equal(comparison.logs["rate"][1, :4], [np.nan, 0.5, np.nan, 1.5], True)
    (line,) = report.dynamics(comparison, 5, log="rate").axes[0].lines
    assert line.get_xydata()[:2].tolist() == [[1, 0.5], [3, 1.5]]
    with pytest.raises(ValueError, match="no algorithm logged 'speed'"):
        report.dynamics(comparison, 5, log="speed")
    with pytest.raises(ValueError, match="log takes numbers"):
        dvrp.compare("vrp45", [Own(lambda e: e.log(rate="high"))], **SMALL)
