"""The initial pheromone: its values, and that the defaults are free of the unit of cost."""

import numpy as np
import pytest
from conftest import random_instance

import dvrp
from dvrp.cli.arguments import NAMES
from dvrp.colony.pheromone import Trails

COLONIES = [name for name in NAMES if name != "Replanner"]
# Costs may be up to 1e200, and the lowest of these is near the end of a float's range.
POWERS = [-960, -700, -333, -40, -3, -1, 1, 2, 3, 7, 40, 333, 640]


def runs_in_other_units(instance, traffic, algorithm, powers):
    """For each power of two: whether costs times that give the same plans and scaled costs."""

    def outcome(power):
        scaled = dvrp.Traffic(np.ldexp(traffic.costs, power))
        result = dvrp.run(instance, scaled, algorithm, 10, 60)
        return np.ldexp(result.best_costs, -power).tolist(), [p.routes for p in result.plans]

    expected = outcome(0)
    return {power: outcome(power) == expected for power in powers}


@pytest.mark.parametrize("name", COLONIES)
def test_the_defaults_give_the_same_run_in_any_unit(name, vrp45):
    with_free_arcs = random_instance(1, 20, free=0.05)
    for instance in vrp45, with_free_arcs:
        traffic = dvrp.Traffic.cyclic(instance)
        same = runs_in_other_units(instance, traffic, getattr(dvrp, name)(), POWERS)
        assert same == dict.fromkeys(POWERS, True)


@pytest.mark.parametrize(
    "algorithm", [dvrp.MIACO(initial_trail="plan"), dvrp.ACS(initial_trail=0.001)]
)
def test_other_settings_do_not(algorithm, vrp45, traffic):
    assert runs_in_other_units(vrp45, traffic, algorithm, [3]) == {3: False}


@pytest.mark.parametrize(
    ("trail", "tau_0"), [("1/n", 1 / 4), ("plan", 1 / 200), ("per_customer", 1 / 800), (0.03, 0.03)]
)
def test_each_value_on_four_customers_and_a_greedy_plan_of_200(trail, tau_0):
    trails = Trails.initial(dvrp.MIACO(initial_trail=trail), 5, 200.0)
    assert 1 / trails.inverse_tau_0 == pytest.approx(tau_0)
    assert trails.amount * tau_0 == pytest.approx((1 - tau_0) / 10)  # Eq. (5)


def test_a_number_is_taken_as_it_is_in_any_unit():
    assert Trails.initial(dvrp.MIACO(initial_trail=0.25), 5, 1e9).amount == 0.3


@pytest.mark.parametrize("name", ["ACS", "RIACO", "MEACO", "MIACO", "Restart", "ModularMIACO"])
def test_a_number_gives_the_run_of_the_rule_that_it_equals(name):
    instance = random_instance(2, 32)
    by_rule, by_number = (
        dvrp.run(instance, dvrp.Traffic.cyclic, getattr(dvrp, name)(initial_trail=trail), 10, 40)
        for trail in ("1/n", 1 / 32)
    )
    assert by_rule.plans == by_number.plans


@pytest.mark.parametrize("trail", [0, -0.1, np.nan, np.inf, True, None, "0.03", "1/N"])
def test_other_values_are_refused(trail):
    with pytest.raises(ValueError, match=r"initial_trail \(tau_0\) must be a number"):
        dvrp.MIACO(initial_trail=trail)


@pytest.mark.parametrize("settings", [{"initial_trail": 2}, {"max_trail": 0.02}])
def test_a_start_above_the_maximum_is_refused(settings, vrp45, traffic):
    with pytest.raises(ValueError, match="below the initial pheromone"):
        dvrp.run(vrp45, traffic, dvrp.MIACO(**settings), 10, 10)
