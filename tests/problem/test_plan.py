"""A plan whose routes are not yet unpacked looks like any other."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest

from dvrp.problem.plan import Plan, packed_plan


def packed():
    return packed_plan(np.array([0, 3, 1, 0, 2, 0], np.uint16).tobytes(), 7.5)


def arcs_after_an_edit(plan):
    plan.routes[0].reverse()
    return np.array(plan.arcs).tolist()


@pytest.mark.parametrize(
    "look",
    [
        repr,
        copy.deepcopy,
        dataclasses.asdict,
        arcs_after_an_edit,
        lambda plan: pickle.loads(pickle.dumps(plan)),
        lambda plan: hasattr(plan, "route"),
    ],
)
def test_a_packed_plan_looks_like_a_plain_one(look):
    assert look(packed()) == look(Plan([[3, 1], [2]], 7.5))


def test_its_cost_and_arcs_leave_it_packed():
    plan = packed()
    assert (plan.cost, plan.arcs[1].tolist()) == (7.5, [3, 1, 0, 2, 0])
    assert "routes" not in vars(plan)
