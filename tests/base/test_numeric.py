import numpy as np
import pytest
from conftest import Compiled

from dvrp._base import numeric

numeric = Compiled(numeric)


def test_the_generator_is_splitmix64():
    assert numeric.uniform(np.zeros(1, np.uint64)) == (0xE220A8397B1DCDAF >> 11) / 2**53


@pytest.mark.parametrize("exponent", [0.0, 0.3, 1.0, 2.5, 5.0, 19.99])
def test_power(exponent):
    assert numeric.power(0.37, exponent) == pytest.approx(0.37**exponent, rel=1e-13)


@pytest.mark.parametrize("needed", [0, 1, 50, 497, 500])
def test_many_draws_at_once_are_the_same_draws(needed):
    singly, together, skipping = np.full((3, 1), 7, np.uint64)
    numeric.fill_uniform(together, values := np.empty(500), needed)
    numeric.skip(skipping, 500)
    assert values[:needed].tolist() == [numeric.uniform(singly) for _ in values][:needed]
    assert singly == together == skipping


def test_a_chance_is_a_draw_below_the_probability():
    singly = np.full(1, 7, np.uint64)
    draws = np.array([numeric.uniform(singly) for _ in range(64)])
    for probability in [0.0, 0.9, 1.0, *draws, *np.nextafter(draws, 1)]:
        together, flags = np.full(1, 7, np.uint64), np.empty(64, np.int64)
        numeric.fill_chances(together, flags, 50, probability)
        assert (flags == (draws < probability))[:50].all()
        assert together == singly
