"""The MIACO that notebook 1 teaches is the one that the package runs."""

import random
from types import SimpleNamespace

import jupytext
import numpy as np
import pytest
from conftest import ROOT, scattered_instance
from scipy import stats

import dvrp
from study.walkthrough import immigrant

INSTANCE = scattered_instance(3, 20)
TRAFFIC = dvrp.Traffic.cyclic(INSTANCE, 0.5)
F, ITERATIONS = 5, 60


def cells(tag):
    found = jupytext.read(ROOT / "notebooks" / "01_setup.py").cells
    return "\n".join(cell.source for cell in found if tag in cell.metadata.get("tags", []))


@pytest.fixture(scope="module")
def plain():
    names = {
        "customers": list(range(1, INSTANCE.nodes)),
        "demands": INSTANCE.demands.tolist(),
        "capacity": INSTANCE.capacity,
        "alpha": 1.0,
        "beta": 5.0,
        "rng": random.Random(0),
    }
    exec(cells("algorithm") + "\n" + cells("example"), names)
    return SimpleNamespace(**names)


@pytest.fixture(scope="module")
def histories(plain):
    costs = [TRAFFIC.costs[t // F % 4] for t in range(ITERATIONS)]
    return [list(plain.miaco(costs)) for _ in range(60)]


@pytest.fixture(scope="module")
def curves(plain, histories):
    return np.array([plain.best_since_change(history, F) for history in histories])


def differs(curves, algorithm):
    """In the scores of the first day, before any recall, or in those of the later days."""
    case = INSTANCE, TRAFFIC, algorithm, F, ITERATIONS
    runs = (dvrp.run(*case, seed, scoring="paper") for seed in range(400))
    theirs = np.array([run.best_costs for run in runs])
    return any(
        test(curves[:, days].mean(1), theirs[:, days].mean(1)).pvalue < 0.005
        for days in (slice(4 * F), slice(4 * F, None))
        for test in (stats.ks_2samp, stats.ttest_ind)
    )


def test_the_two_have_the_same_distribution(curves):
    assert not differs(curves, dvrp.MIACO())


@pytest.mark.parametrize(
    "other",
    [
        dvrp.EIACO(),
        dvrp.MIACO(memory_size=1),
        dvrp.MIACO(replacement_rate=0),
        dvrp.MIACO(mutation="swap"),
        dvrp.MIACO(beta=3),
        dvrp.MIACO(initial_trail="plan"),
    ],
)
def test_a_different_colony_would_be_noticed(curves, other):
    assert differs(curves, other)


def test_every_plan_is_feasible_and_truly_costed(plain, histories):
    for now in histories[0]:
        for plan in now.short + now.memory:
            assert plain.cost(plan, now.c) == pytest.approx(INSTANCE.evaluate(plan, now.c).cost)


def test_the_worked_example_ends_as_the_text_says(plain):
    assert plain.tour == [1, 2, 6, 3, 4, 5, 7, 8]


def test_an_inversion_may_wrap_round(plain):
    tour = [1, 2, 3, 4, 5]
    plain.invert(tour, 4, 2)
    assert tour == [1, 5, 3, 4, 2]


def test_the_picture_follows_routes_and_marks_arcs():
    parent, child = [[1, 2, 3], [4, 5]], [[5, 4], [3], [1, 2]]
    assert immigrant.match_routes(parent, child) == [1, 2, 0]
    classify_arcs = immigrant.classify_arcs(parent, child)
    assert (classify_arcs[1, 2], classify_arcs[5, 4], classify_arcs[2, 0]) == (
        "kept",
        "reversed",
        "a new road",
    )
