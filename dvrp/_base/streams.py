"""Seeded random numbers that no update of numpy can change.

numpy guarantees the raw bits of PCG64, but not what its samplers make of them. So we use only those
bits.
"""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats


class Purpose(IntEnum):
    """What numbers are drawn for. Each purpose gets an independent stream from the same seed."""

    COLONY = 0
    TRAFFIC = 1
    ORDER = 2
    NOISE = 3
    PLANNER = 4
    SWAPS = 5
    NEWCOMERS = 6
    DISTRICTS = 7
    PERIODS = 8
    CUSTOMERS = 9


def stream(seed: int, purpose: Purpose, *key: int) -> np.random.PCG64:
    """Start the stream of a seed for a purpose. Each further `key` gives another one."""
    return np.random.PCG64(np.random.SeedSequence(seed, spawn_key=(int(purpose), *key)))


def uniforms(source: np.random.PCG64, *shape: int) -> Floats:
    """Draw an array of this shape from [0, 1), from the upper 53 of each 64 bits."""
    return (source.random_raw(shape) >> np.uint64(11)) * 2.0**-53


def kernel_state(seed: int, purpose: Purpose) -> NDArray[np.uint64]:
    """Return the first state of the kernels' own generator."""
    return stream(seed, purpose).random_raw(1)
