from itertools import islice, pairwise

import numpy as np
import pytest

import dvrp

FLAT = dvrp.Instance(np.ones((200, 200)), np.zeros(200), 1)


@pytest.mark.parametrize("magnitude", [0.1, 0.75])
def test_the_four_states(magnitude):
    factors = dvrp.Traffic.cyclic(FLAT, magnitude).costs
    jammed = factors > 1
    assert 1 <= factors.min() < factors.max() <= 6
    assert jammed.mean((1, 2)) == pytest.approx([magnitude] * 4, abs=0.01)
    means = [(state[jams].mean() - 1) / 5 for state, jams in zip(factors, jammed, strict=True)]
    assert means == pytest.approx([1 / 3, 1 / 2, 2 / 3, 1 / 2], abs=0.02)
    for other in (jammed[3], jammed[1].T):  # states and directions are independent
        assert (jammed[1] & other).mean() == pytest.approx(magnitude**2, abs=0.01)


def test_the_other_readings():
    costs = dvrp.Traffic.cyclic(FLAT, 1, symmetric=True, levels=["normal"] * 4).costs
    assert (costs == costs.transpose(0, 2, 1)).all()
    assert costs.mean((1, 2)) == pytest.approx([3.5] * 4, abs=0.05)


def test_one_factor_per_state():
    large = dvrp.Instance(np.ones((300, 300)), np.zeros(300), 1)  # drawn in two blocks of rows
    usual, shared = (dvrp.Traffic.cyclic(large, one_factor=one).costs for one in (False, True))
    assert ((usual > 1) == (shared > 1)).all()
    assert [len(np.unique(state)) for state in shared] == [2] * 4
    assert len(np.unique(shared)) == 5


def test_the_order_of_states():
    cyclic, shuffled, random = (
        list(islice(kind(FLAT).model.schedule(), 200))
        for kind in (dvrp.Traffic.cyclic, dvrp.Traffic.shuffled, dvrp.Traffic.random)
    )
    assert cyclic == [0, 1, 2, 3] * 50
    assert set(pairwise(shuffled)) == {(a, b) for a in range(4) for b in range(4) if a != b}
    assert (
        len(
            {dvrp.Traffic.random(FLAT).model.states.matrix(state).tobytes() for state in random[:9]}
        )
        == 9
    )


def test_a_seed_names_a_draw(vrp45):
    first, again, other = (dvrp.Traffic.cyclic(vrp45, 0.5, seed).costs for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).any()
