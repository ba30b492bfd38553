"""A comparison with no options can be trusted."""

import json
from collections import Counter

import numpy as np
import pytest

import dvrp

SMALL = {"frequencies": [10], "magnitudes": [0.5], "runs": 3, "iterations": 80}


@pytest.fixture(scope="module")
def hours(vrp45):
    return dvrp.Traffic([vrp45.distances * (1 + hour / 24) for hour in range(24)])


class Idle(dvrp.ModularMIACO):
    """Evaluates a remembered plan once more, which adds nothing."""

    def update_trails(self, environment, plans):
        environment.evaluate(self.recall(environment))
        return super().update_trails(environment, plans)


@pytest.mark.filterwarnings("ignore:The budgets are unequal")
def test_an_idea_that_adds_nothing_gains_nothing():
    def gain(**options):
        runs = dvrp.compare("vrp45", [dvrp.MIACO(ants=42), Idle(ants=42)], **SMALL, **options).runs
        return -runs.groupby("algorithm", sort=False).offline_performance.mean().diff().iloc[-1]

    assert gain() == 0 < gain(scoring="paper")


def test_each_run_has_its_own_draw_and_another_seed_shares_none():
    first, second = (dvrp.compare("vrp45", **SMALL, seed=seed).runs for seed in (0, 1))
    assert first.equals(dvrp.compare("vrp45", **SMALL | {"runs": 1}, draws=3).runs)
    assert set(second.draw) == {1000, 1001, 1002}
    assert set(dvrp.compare("vrp45", **SMALL, seed=1, draws=1).runs.draw) == {1}


@pytest.mark.filterwarnings("error")
def test_traffic_that_no_seed_changes_is_one_draw(hours):
    runs = dvrp.compare("vrp45", [dvrp.ACS()], traffic=lambda *_: hours, **SMALL).runs
    assert runs.draw.tolist() == [0, 0, 0] and runs.offline_performance.nunique() == 3


def test_a_run_meets_each_state_twice(vrp45, hours):
    quick = dvrp.ACS(ants=1)
    assert Counter(dvrp.run(vrp45, hours, quick).states) == dict.fromkeys(range(24), 2)
    assert len(hours.periods()) == 48
    assert dvrp.compare(vrp45, quick, traffic=hours, runs=1).design["iterations"] == 4800
    shuffled = dvrp.Traffic.shuffled(vrp45, levels=["normal"] * 12)
    visits = Counter(period.state for period in shuffled.periods())
    assert len(visits) == 12 and min(visits.values()) == 2


@pytest.mark.parametrize("kind", [dvrp.Traffic.cyclic, dvrp.Traffic.random])
def test_the_papers_traffic_keeps_the_papers_length(vrp45, kind):
    assert kind(vrp45).periods()[-1].stop == 1000


def test_a_length_past_the_limit_is_refused(hours):
    with pytest.raises(ValueError, match="meeting each state twice takes more than the limit"):
        hours.periods(10**6)


def test_the_commands_have_the_same_defaults(call):
    costs = "--costs night.csv --costs rush.csv " * 6
    out = json.loads(call(f"run stops.csv --capacity 40 {costs} --json")[1])
    stops = dvrp.load("stops.csv", capacity=40)
    states = [dvrp.load_costs(name, stops) for name in ("night.csv", "rush.csv")]
    result = dvrp.run(stops, dvrp.Traffic(states * 6), dvrp.MIACO())
    assert (len(out["plans"]), out["offline_performance"]) == (12, result.offline_performance)
    call("compare vrp45 --runs 3 --iterations 80 --frequencies 10 --magnitudes 0.5 --output out")
    expected = dvrp.compare("vrp45", **SMALL).best_costs
    assert np.array_equal(dvrp.Comparison.load("out").best_costs, expected)
