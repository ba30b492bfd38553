"""The update rules of the rivals on the protocol, on examples worked by hand."""

import numpy as np
import pytest

import dvrp

A, B, C = [[1, 2, 3]], [[3, 2, 1]], [[1, 2], [3]]


class Scripted:
    """An environment of three customers, whose best ants are given in advance."""

    def __init__(self, *winners):
        self.costs, self.iteration = np.ones((4, 4)), 0
        self.winners, self.asked, self.recosted = iter(winners), [], None

    def construct(self, pheromone, ants, **_):
        self.asked.append(ants)
        return [dvrp.Plan(*next(self.winners))]

    def evaluate(self, plan, repair, score):
        assert repair
        return dvrp.Plan(plan.routes, self.recosted or plan.cost)

    def advance(self, algorithm, iterations=1):
        for _ in range(iterations):
            if self.iteration == 0:
                algorithm.start(self)
            algorithm.step(self)
            self.iteration += 1


def trails(rest, *layers):
    """`rest` everywhere, and then each value on the arcs of its routes."""
    tau = np.full((4, 4), float(rest))
    for routes, value in layers:
        tau[dvrp.Plan(routes, 0).arcs] = value
    return pytest.approx(tau)


def test_mmas_evaporates_deposits_and_keeps_to_its_limits():
    mmas, world = dvrp.MMAS(evaporation=0.5), Scripted((A, 10), *[(B, 20)] * 4, (A, 4))
    world.advance(mmas)
    assert mmas.pheromone == trails(0.2)  # tau_max = 1 / (0.5 * 10)
    world.advance(mmas)
    assert mmas.pheromone == trails(0.1, (B, 0.1 + 1 / 20))
    world.advance(mmas, 3)  # 0.0125 is below tau_min = 0.2 / 8
    assert mmas.pheromone == trails(0.025, (B, 0.10625))
    world.advance(mmas)  # a new best plan raises the limits to 0.0625 and 0.5
    assert mmas.pheromone == trails(0.0625, (A, 0.0125 + 1 / 4))


def test_mmas_lets_its_best_plan_deposit_at_its_cost_of_now():
    mmas, world = dvrp.MMAS(evaporation=0.5, best_every=2), Scripted((A, 10), (B, 50), (B, 30))
    world.advance(mmas)
    world.recosted = 16  # tau_max falls to 0.125
    world.advance(mmas)
    assert mmas.pheromone == trails(0.1, (A, 0.125))
    world.recosted = 40
    world.advance(mmas)
    assert mmas.best == dvrp.Plan(B, 30)


def test_paco_holds_the_deposits_of_its_last_plans():
    paco, world = dvrp.PACO(population_size=2), Scripted((A, 1), (C, 9), (B, 5))
    world.advance(paco)
    assert paco.pheromone == trails(1 / 3, (A, 2 / 3))
    world.advance(paco)
    assert paco.pheromone[[0, 1, 3, 2, 2, 0, 1], [1, 2, 0, 3, 0, 3, 0]] == pytest.approx(
        [1, 1, 1, 2 / 3, 2 / 3, 2 / 3, 1 / 3]
    )
    world.advance(paco)  # the oldest leaves, though it is the best
    assert paco.pheromone[[0, 2, 0, 3], [1, 3, 3, 2]] == pytest.approx([2 / 3, 1 / 3, 1, 2 / 3])


def test_deposits_can_go_both_ways():
    mmas, world = dvrp.MMAS(evaporation=0.5, deposit="both"), Scripted((A, 10), (B, 20))
    world.advance(mmas, 2)
    assert mmas.pheromone == trails(0.1, (B, 0.15), (A, 0.15))  # A is B backwards
    paco, world = dvrp.PACO(population_size=1, deposit="both"), Scripted((C, 1), (A, 1))
    world.advance(paco)
    assert paco.pheromone == trails(1 / 3, (C, 1), ([[2, 1]], 1))
    world.advance(paco)
    assert paco.pheromone == trails(1 / 3, (A, 1), (B, 1))


@pytest.mark.parametrize("kind", [dvrp.MMAS, dvrp.MultiMMAS])
def test_mmas_follows_the_papers_scoring(kind, vrp45):
    def run(algorithm, scoring="paper"):
        return dvrp.run(vrp45, dvrp.Traffic.congested, algorithm, 5, 60, scoring=scoring)

    counted, as_paper = run(kind(score_all=True)), run(kind())
    assert as_paper.offline_performance > counted.offline_performance
    assert run(kind(), "evaluated").plans == counted.plans


def test_only_a_new_best_plan_migrates():
    multi = dvrp.MultiMMAS(evaporation=0.5)
    world = Scripted((A, 10), (B, 20), (A, 12), (B, 20), (A, 5), (B, 20))
    world.advance(multi, 2)
    assert multi.tables == [trails(0.1, (A, 0.1 + 1 / 12)), trails(0.1, (B, 0.15))]
    world.advance(multi)
    first, second = trails(0.05, (A, 0.05 + 1 / 24 + 0.2)), trails(0.05, (B, 0.125), (A, 0.25))
    assert multi.tables == [first, second]
    assert world.asked == [24, 25] * 3


def test_one_colony_is_mmas(vrp45, traffic):
    runs = [dvrp.run(vrp45, traffic, a, 10, 60) for a in (dvrp.MMAS(), dvrp.MultiMMAS(colonies=1))]
    assert runs[0].plans == runs[1].plans
