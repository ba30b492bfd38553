"""Every plan of every algorithm is feasible and truly costed, under every kind of change."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from conftest import OPTIONS, random_instance, scattered_instance
from hypothesis import given, settings
from hypothesis import strategies as st

import dvrp
from dvrp import Traffic
from dvrp.cli.arguments import NAMES
from dvrp.problem.traffic.model import ORDERS

RIVALS = [
    dvrp.MMAS(evaporation=1, best_every=1, ants=1, beta=0),
    dvrp.MMAS(evaporation=1e-6, alpha=10, beta=20),
    dvrp.PACO(population_size=1, max_trail=1e6, alpha=10),
    dvrp.MultiMMAS(colonies=5, ants=7),
]


def own_demands(instance, magnitude, seed):
    """From empty to a vehicle each, so that remembered plans are badly overloaded."""
    shares = np.random.default_rng(seed).random((3, instance.nodes)) * [[0], [1], [0.4]]
    shares[:, 0] = 0
    return Traffic([instance.distances] * 3, shares * instance.capacity)


KINDS = {
    "own demands": own_demands,
    "cyclic": Traffic.cyclic,
    "shuffled": Traffic.shuffled,
    "random": Traffic.random,
    "noisy": lambda *case: Traffic.cyclic(*case).with_noise(0.3),
    "swapped, noisy": lambda *case: Traffic.swapped(*case).with_noise(0.3),
}
for order in ORDERS:
    KINDS[f"swapped, varying, {order}"] = partial(Traffic.swapped, order=order, varying=True)
    for kind in (Traffic.swapped, Traffic.replaced, Traffic.congested):
        KINDS[f"{kind.__name__}, {order}"] = partial(kind, order=order)


def watched(algorithm):
    """On the protocol, it also checks each plan that it is handed, and not only the best."""
    if not isinstance(algorithm, dvrp.Algorithm):
        return algorithm

    class Watcher:
        def __init__(self, environment):
            self.environment = environment

        def __getattr__(self, name):
            return getattr(self.environment, name)

        def check(self, plan):
            now = replace(self.instance, demands=self.demands)
            assert now.evaluate(plan.routes, self.costs) == plan
            return plan

        def construct(self, pheromone, ants=50, keep=None, **options):
            plans = self.environment.construct(pheromone, ants, keep=ants, **options)
            return [self.check(plan) for plan in plans[:: max(1, ants // 3)]][:keep]

        def evaluate(self, *arguments, **options):
            return self.check(self.environment.evaluate(*arguments, **options))

    class Watched(type(algorithm)):
        def step(self, environment):
            super().step(Watcher(environment))

    return Watched(**vars(algorithm))


@pytest.mark.parametrize("algorithm", [getattr(dvrp, name)() for name in NAMES] + OPTIONS + RIVALS)
@settings(max_examples=6)
@given(st.integers(0, 999), st.integers(1, 18), st.sampled_from([0, 0.3, 1]))
def test_plans_are_feasible_and_truly_costed(algorithm, seed, customers, free):
    for name, kind in KINDS.items():
        make = scattered_instance if "replaced" in name else random_instance
        instance = make(seed, customers, free)
        traffic = kind(instance, 0.5, seed)
        closely = name in ("own demands", "replaced, never")
        result = dvrp.run(
            instance, traffic, watched(algorithm) if closely else algorithm, 4, 22, seed
        )
        states, periods = traffic.model.states, pairwise([0, *result.changes, 22])
        for plan, state, (start, stop) in zip(result.plans, result.states, periods, strict=True):
            own, curve = states.own_demands(state), result.best_costs[start:stop]
            now = instance if own is None else replace(instance, demands=own)
            assert now.evaluate(plan.routes, states.matrix(state)) == plan, name
            assert curve[-1] == plan.cost and (np.diff(curve) <= 0).all(), name
