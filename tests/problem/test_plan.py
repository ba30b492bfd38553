"""A plan whose routes are not yet unpacked looks like any other."""

import copy
import dataclasses
import json
import pickle

import numpy as np
import pytest

from dvrp.problem.plan import Plan, packed_bytes, packed_plan


def packed():
    return packed_plan(np.array([0, 3, 1, 0, 2, 0], np.uint16).tobytes(), 7.5)


def shares_routes_with_a_copy(plan):
    return copy.copy(plan).routes is plan.routes


def arcs_after_an_edit(plan):
    vars(plan)["routes"][0].reverse()
    return np.array(plan.arcs).tolist()


@pytest.mark.parametrize(
    "look",
    [
        repr,
        vars,
        dir,
        copy.deepcopy,
        pickle.dumps,
        dataclasses.asdict,
        shares_routes_with_a_copy,
        arcs_after_an_edit,
        lambda plan: json.dumps(plan, default=vars),
        lambda plan: pickle.loads(pickle.dumps(plan)),
        lambda plan: hasattr(plan, "route"),
    ],
)
def test_a_packed_plan_looks_like_a_plain_one(look):
    assert look(packed()) == look(Plan([[3, 1], [2]], 7.5))


def test_its_cost_and_arcs_leave_it_packed():
    plan = packed()
    assert (plan.cost, plan.arcs[1].tolist()) == (7.5, [3, 1, 0, 2, 0])
    assert packed_bytes(plan)
