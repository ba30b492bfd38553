"""MMAS, PACO and MultiMMAS in whole runs."""

import pytest

import dvrp
from dvrp.report.statistics import rank_sum

KINDS = [dvrp.MMAS, dvrp.PACO, dvrp.MultiMMAS]


@pytest.mark.parametrize("kind", KINDS)
def test_pheromone_pays(vrp45, traffic, kind):
    own, blind = (
        [dvrp.run(vrp45, traffic, a, 100, 200, seed).offline_performance for seed in range(8)]
        for a in (kind(), kind(alpha=0))
    )
    assert rank_sum(own, blind)[0] == "+"
    assert sum(own) < 0.97 * sum(blind)


@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_budget_is_used(vrp45, traffic, kind):
    class Greedy(kind):
        def step(self, environment):
            super().step(environment)
            if environment.iteration:
                environment.construct(environment.costs, 1)

    with pytest.raises(ValueError, match="iteration 1: 51 evaluations"):
        dvrp.run(vrp45, traffic, Greedy())


@pytest.mark.parametrize("kind", KINDS)
def test_runs_are_cached_by_their_parameters(vrp45, tmp_path, kind):
    options = {"frequencies": [5], "magnitudes": [0.5], "runs": 1, "iterations": 10}
    for algorithm in (kind(), kind(beta=5), kind(beta=2)):
        dvrp.compare(vrp45, [algorithm], cache=tmp_path, **options)
    assert len(list(tmp_path.glob("*/*"))) == 2


@pytest.mark.parametrize("unit", [2.0**-500, 2.0**500])
@pytest.mark.parametrize("kind", KINDS)
def test_the_unit_of_cost_does_not_matter(vrp45, traffic, kind, unit):
    plain, scaled = (
        dvrp.run(vrp45, dvrp.Traffic(traffic.costs * u), kind(), 10, 40) for u in (1, unit)
    )
    assert (plain.best_costs * unit == scaled.best_costs).all()


@pytest.mark.parametrize(
    ("kind", "name", "value"),
    [
        (dvrp.MMAS, "ants", 50),
        (dvrp.MMAS, "evaporation", 0),
        (dvrp.MMAS, "evaporation", float("nan")),
        (dvrp.MMAS, "best_every", 0),
        (dvrp.MMAS, "alpha", -1),
        (dvrp.PACO, "ants", 51),
        (dvrp.PACO, "beta", "5"),
        (dvrp.PACO, "population_size", 1.5),
        (dvrp.PACO, "max_trail", 0),
        (dvrp.MultiMMAS, "colonies", 0),
        (dvrp.MultiMMAS, "colonies", 50),
        (dvrp.MultiMMAS, "evaporation", 2),
    ],
)
def test_bad_parameters_are_named(kind, name, value):
    with pytest.raises(ValueError, match=name):
        kind(**{name: value})
