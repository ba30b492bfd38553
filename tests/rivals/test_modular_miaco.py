"""MIACO in parts is MIACO, and each part can be replaced."""

from functools import partial

import numpy as np
import pytest
from conftest import random_instance
from hypothesis import given
from hypothesis import strategies as st

import dvrp
from dvrp import ModularMIACO, Traffic

READINGS = [
    {},
    {"mutation": "swap"},
    {"candidates": 3},
    {"deposit": "both"},
    {"initial_trail": "plan"},
    {"initial_trail": 0.03},
    {"initial_trail": "per_customer"},
    {"returns": "any_time"},
    {"memory_size": 0, "ants": 50},
    {"memory_size": 20, "ants": 60},
    {"replacement_rate": 1},
    {"replacement_rate": 0},
    {"ants": 1, "short_memory_size": 1},
    {"alpha": 10, "beta": 20},
]
KINDS = {
    "cyclic": Traffic.cyclic,
    "shuffled": Traffic.shuffled,
    "random": Traffic.random,
    "congested": Traffic.congested,
    "replaced": Traffic.replaced,
    "swapped": partial(Traffic.swapped, varying=True),
    "noisy": lambda *case: Traffic.cyclic(*case).with_noise(0.2),
}
RULES = pytest.mark.parametrize("scoring", ["paper", "evaluated"])


def assert_same(instance, traffic, settings, scoring, **options):
    ours, theirs = (
        dvrp.run(instance, traffic, kind(**settings), 7, 90, scoring=scoring, **options)
        for kind in (ModularMIACO, dvrp.MIACO)
    )
    assert ours.best_costs.tolist() == theirs.best_costs.tolist()
    assert ours.plans == theirs.plans
    assert ours.effort[:3] == theirs.effort[:3]
    assert np.array_equal(ours.diversity, theirs.diversity)


@RULES
@pytest.mark.parametrize("settings", READINGS, ids=str)
def test_it_gives_miacos_bits_with_any_settings(vrp45, traffic, settings, scoring):
    assert_same(vrp45, traffic, settings, scoring)


@RULES
@pytest.mark.parametrize("kind", KINDS)
def test_it_gives_miacos_bits_under_any_change(vrp45, kind, scoring):
    assert_same(vrp45, KINDS[kind], {}, scoring, seed=3, diversity=True)


@RULES
@given(st.integers(0, 999), st.integers(1, 12), st.sampled_from([0, 0.5, 1]))
def test_it_gives_miacos_bits_on_odd_instances(scoring, seed, customers, free):
    assert_same(random_instance(seed, customers, free), Traffic.cyclic, {}, scoring, seed=seed)


class Greedy(ModularMIACO):
    def build(self, environment):
        return environment.construct(self.pheromone, self.ants, beta=9, keep=self.short_memory_size)


class NeverElite(ModularMIACO):
    def remember(self, environment, ants):
        return ants[0].routes


class Forgetful(ModularMIACO):
    def remember(self, environment, ants):
        return None


class ReplaceFirst(ModularMIACO):
    def replace(self, environment, plan):
        return np.int64(0)


class RecallAny(ModularMIACO):
    def recall(self, environment):
        return self.memory[environment.rng.integers(len(self.memory))]


class AtChanges(ModularMIACO):
    def rate(self, environment):
        return 1 if self.changed else 0


class Shuffled(ModularMIACO):
    def breed(self, environment, parent):
        return [environment.rng.permutation(sum(parent.routes, []))]  # noqa: RUF017


class Evaporating(ModularMIACO):
    def update_trails(self, environment, plans):
        self.pheromone *= 0.7
        self.pheromone[plans[0].arcs] += 5


class Returning(ModularMIACO):
    def update_trails(self, environment, plans):
        trails = np.ones_like(self.pheromone)
        trails[plans[0].arcs] = 9
        return trails


VARIANTS = [Greedy, NeverElite, Forgetful, ReplaceFirst, RecallAny, AtChanges, Shuffled]


@pytest.mark.parametrize("kind", [*VARIANTS, Evaporating, Returning, dvrp.MemeticMIACO])
def test_each_part_takes_effect(vrp45, kind):
    traffic = Traffic.replaced(vrp45, 0.3)  # so kept plans get overloaded
    changed, stock = (dvrp.run(vrp45, traffic, a, 10, 120) for a in (kind(), ModularMIACO()))
    assert changed.best_costs.tolist() != stock.best_costs.tolist()
    for period, plan in zip(traffic.periods(10, 120), changed.plans, strict=True):
        now = dvrp.Instance(period.costs, period.demands, vrp45.capacity)
        assert now.evaluate(plan.routes).cost == pytest.approx(plan.cost)


@pytest.mark.parametrize(
    ("method", "returned", "cause"),
    [
        ("build", None, "list of plans"),
        ("improve", [], "list of plans"),
        ("remember", [[1, 2]], "customer 3 is not visited"),
        ("remember", [[70000]], "visits 70000"),
        ("replace", 4, "a place in the memory"),
        ("replace", 0.5, "a place in the memory"),
        ("recall", 0, "recall must return a plan"),
        ("recall", dvrp.Plan([[1, 1]], 0.0), "visited twice"),
        ("rate", 1.5, "rate must be"),
        ("rate", float("nan"), "rate must be"),
        ("breed", [[1]], "not visited"),
        ("breed", dvrp.Plan([[99]], 0.0), "visits 99"),
        ("breed", None, "routes must be"),
    ],
)
def test_a_part_that_returns_nonsense_is_named(vrp45, traffic, method, returned, cause):
    broken = type("Broken", (ModularMIACO,), {method: lambda *_: returned})
    with pytest.raises(ValueError, match=f"Broken, iteration .*{cause}"):
        dvrp.run(vrp45, traffic, broken(), 10, 30)


def curve(instance, traffic, algorithm):
    return dvrp.run(instance, traffic, algorithm, 10, 40).best_costs.tolist()


def test_returned_trails_are_used_and_ants_are_ranked(vrp45, traffic):
    class Assigning(Returning):
        def build(self, environment):
            return super().build(environment)[::-1]

        def update_trails(self, environment, plans):
            self.pheromone = super().update_trails(environment, plans)

    assert curve(vrp45, traffic, Assigning()) == curve(vrp45, traffic, Returning())


def changing(**settings):
    class Changing(ModularMIACO):
        def start(self, environment):
            super().start(environment)
            vars(self).update(settings)

    return Changing()


def test_a_setting_that_changes_in_a_run_takes_effect_or_is_refused(vrp45, traffic):
    live = {"alpha": 2, "beta": 1.5, "replacement_rate": 0.8}
    assert curve(vrp45, traffic, changing(**live)) == curve(vrp45, traffic, dvrp.MIACO(**live))
    with pytest.raises(ValueError, match="max_trail cannot change"):
        curve(vrp45, traffic, changing(max_trail=2))
    with pytest.raises(ValueError, match="beta must be"):
        curve(vrp45, traffic, changing(beta=-1))


def best_of_two(self, environment, parent):
    return min((ModularMIACO.breed(self, environment, parent) for _ in "ab"), key=lambda p: p.cost)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"replacement_rate": 0.8}, r"no effect: write Mine\(replacement_rate=0.8\)"),
        ({"rate": 0.8}, "rate hides the method"),
        ({"start": lambda *_: None}, "must call super"),
        ({"breed": best_of_two}, "an immigrant has no cost"),
    ],
)
def test_an_easy_mistake_is_named(vrp45, traffic, body, cause):
    with pytest.raises(ValueError, match=cause):
        curve(vrp45, traffic, type("Mine", (ModularMIACO,), body)())


@pytest.mark.parametrize("method", ["rate", "immigrant_rate", "rtae"])
def test_a_misspelt_step_shows_as_the_same_runs(method, recwarn):
    mine = type("Mine", (ModularMIACO,), {method: lambda self, environment: 1.0})
    design = dict(frequencies=5, magnitudes=0.5, runs=2, iterations=30)
    comparison = dvrp.compare("vrp45", [dvrp.ACS(), dvrp.MIACO()], **design).extend([mine()])
    sentence = "MIACO and Mine gave exactly the same runs."
    warned = [str(warning.message) for warning in recwarn]
    tables = dvrp.report.summary(comparison), dvrp.report.table1(comparison)
    for text in " ".join(warned), *(table.markdown() for table in tables), tables[0].latex():
        assert (sentence in text) == (method != "rate")


def test_an_object_can_be_given_a_name():
    mine = ModularMIACO()
    mine.name = "mine"
    assert set(dvrp.compare("vrp45", mine, runs=1, iterations=1).runs.algorithm) == {"mine"}


def test_the_memory_holds_current_costs_and_sees_each_change(vrp45, traffic):
    class Watching(ModularMIACO):
        def rate(self, environment):
            costs = [environment.costs[plan.arcs].sum() for plan in self.memory]
            assert [plan.cost for plan in self.memory] == pytest.approx(costs)
            environment.log(changed=self.changed)
            return 0.4

    changed = dvrp.run(vrp45, traffic, Watching(), 10, 45).logs["changed"]
    assert np.flatnonzero(changed == 1).tolist() == [10, 20, 30, 40]
