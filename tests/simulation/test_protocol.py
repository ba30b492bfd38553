"""A researcher's own algorithm."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from conftest import Own, returned

import dvrp


def alone(environment):
    return [[node] for node in range(1, environment.instance.nodes)]


def test_plans_are_costed_by_us_on_the_true_costs(vrp45, traffic):
    boastful = Own(lambda e: e.evaluate(dvrp.Plan(alone(e), 0.0)))
    result = dvrp.run(vrp45, traffic.with_noise(0.5), boastful, 1, 4)
    assert result.best_costs == pytest.approx(
        traffic.costs[:, 0].sum(1) + traffic.costs[:, :, 0].sum(1)
    )


def test_it_gets_the_same_construction(vrp45, traffic):
    even = Own(lambda e: e.construct(np.full((45, 45), 3.0)))
    ours, theirs = (
        dvrp.run(vrp45, traffic, even, 1, 1, seed).offline_performance for seed in (0, 1)
    )
    assert ours != theirs
    scores = [
        np.mean(
            [dvrp.run(vrp45, traffic, a, 1, 1, seed).offline_performance for seed in range(200)]
        )
        for a in (even, dvrp.RIACO())
    ]
    assert scores[0] == pytest.approx(scores[1], rel=0.01)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda e: e.evaluate([range(1, 45)]), "above the capacity"),
        (lambda e: e.evaluate(alone(e)[1:]), "customer 1 is not visited"),
        (lambda e: e.evaluate([*alone(e), [3]]), "visited twice"),
        (lambda e: e.evaluate([[99]]), "customers are 1 to 44"),
        (lambda e: (e.construct(np.ones((45, 45))), e.evaluate(alone(e))), "over the budget of 50"),
        (lambda e: e.construct(np.ones((3, 3))), "shape"),
        (lambda e: e.construct(np.full((45, 45), np.nan)), "finite"),
        (lambda e: e.construct(e.costs - 1), "not negative"),
        (lambda e: e.construct(np.diag([np.inf] * 45)), "finite"),
        (lambda e: e.construct(e.costs, [5]), "ants"),
        (lambda e: (e.construct(e.costs, 1), e.construct(e.costs, True)), "ants"),
        (lambda e: e.construct(e.costs, 5, keep=6), "keep"),
        (lambda e: e.evaluate([[True], *alone(e)[1:]]), "visits True"),
        (lambda e: e.evaluate([[1, 0, 2], *alone(e)[2:]]), "visits 0"),
        (lambda e: e.evaluate([[-1], *alone(e)]), "visits -1"),
        (lambda e: e.evaluate([[2**16 + 1], *alone(e)[1:]]), "visits 65537"),
        (lambda e: e.evaluate([[1.0], *alone(e)[1:]]), "visits 1.0"),
        (lambda e: e.evaluate([]), "not visited"),
        (lambda e: e.evaluate(alone(e) * 9, repair=True), "visited twice"),
        (lambda e: e.costs.fill(0), "read-only"),
        (lambda e: e.demands.fill(0), "read-only"),
        (lambda e: None, "no plan"),
    ],
)
def test_faults_are_named(vrp45, traffic, step, cause):
    with pytest.raises(ValueError, match=f"Own, iteration 0: .*{cause}"):
        dvrp.run(vrp45, traffic, Own(step))


def test_it_sees_and_is_held_to_the_current_demands():
    instance, seen = dvrp.Instance(np.ones((3, 3)), [0, 1, 1], 2), []
    traffic = dvrp.Traffic(np.ones((2, 3, 3)), [[0, 1, 1], [0, 1, 2]])
    even = Own(lambda e: (seen.append(e.demands.tolist()), e.construct(np.ones((3, 3)))))
    assert [len(plan.routes) for plan in dvrp.run(instance, traffic, even, 1, 2).plans] == [1, 2]
    assert seen == traffic.demands.tolist()
    with pytest.raises(ValueError, match="iteration 1: route 1 carries 3"):
        dvrp.run(instance, traffic, Own(lambda e: e.evaluate([[1, 2]])), 1, 2)


@pytest.mark.parametrize("keep", [0, 1, 7])
def test_keep_returns_the_cheapest_of_the_same_ants(vrp45, keep):
    ants = returned(vrp45, lambda e: e.construct(e.costs, 20))
    kept = returned(vrp45, lambda e: e.construct(e.costs, 20, keep=keep))
    assert kept == sorted(ants, key=lambda plan: plan.cost)[:keep]


def test_pheromone_may_come_in_any_form(vrp45):
    tau = np.random.default_rng(0).integers(0, 9, (45, 45))
    forms = [tau * 1.0, tau, tau.tolist(), np.asfortranarray(tau * 1.0), tau.astype(">f8")]
    forms += [tau.astype(np.float32), np.where(tau, tau, -0.0), np.repeat(tau * 1.0, 2, 1)[:, ::2]]
    first, *others = (returned(vrp45, lambda e, t=t: e.construct(t, 3)) for t in forms)
    assert all(plans == first for plans in others)


@pytest.mark.parametrize(
    "treat",
    [copy.copy, copy.deepcopy, dataclasses.replace, lambda p: pickle.loads(pickle.dumps(p))],
)
def test_an_ants_plan_is_an_ordinary_plan(vrp45, treat):
    first, second, third = (returned(vrp45, lambda e: e.construct(e.costs))[9] for _ in range(3))
    plain = vrp45.evaluate(first.routes)
    assert np.array_equal(second.arcs, plain.arcs) and second.arcs[0].dtype == np.intp
    assert treat(second) == plain and repr(third) == repr(plain)
    assert not hasattr(third, "route")


def test_edited_routes_are_what_is_evaluated(vrp45):
    def step(environment):
        (plan,) = environment.construct(environment.costs, 1)
        plan.routes.append([plan.routes[0].pop()])
        return plan.routes, environment.evaluate(plan)

    routes, plan = returned(vrp45, step)
    assert plan == vrp45.evaluate(routes)


def test_a_plan_of_another_instance_is_refused(vrp45):
    instances = [vrp45, dvrp.load("vrp72")]
    for source, target in (instances, instances[::-1]):
        (plan,) = returned(source, lambda e: e.construct(e.costs, 1))
        with pytest.raises(ValueError, match=r"route \d|not visited"):
            returned(target, lambda e, plan=plan: e.evaluate(plan, repair=True))


@pytest.mark.parametrize("routes", [[[3, 1, 2], []], (np.array([3, 1, 2]),)])
def test_repair_returns_to_the_depot_where_a_customer_does_not_fit(routes):
    instance = dvrp.Instance(np.arange(16).reshape(4, 4), [0, 1, 2, 2], 3)
    plan = returned(instance, lambda e: e.evaluate(routes, repair=True))
    assert plan == dvrp.Plan([[3, 1], [2]], 3 + 13 + 4 + 2 + 8)


def test_a_refused_call_costs_no_evaluation(vrp45):
    def step(environment):
        for call in (environment.construct, environment.evaluate):
            with pytest.raises(ValueError):
                call([list(range(1, 45))])
        return environment.construct(environment.costs, 50)

    assert len(returned(vrp45, step)) == 50


def test_an_edit_never_meets_cached_results(vrp45, tmp_path):
    class Edited:
        start = Own.start

        def step(self, environment):
            environment.evaluate(alone(environment))

    def score():
        return dvrp.compare(
            vrp45, [Edited()], runs=1, iterations=2, cache=tmp_path
        ).best_costs.mean()

    before = score()
    Edited.step = lambda self, environment: environment.construct(np.ones((45, 45)))
    assert score() < before
