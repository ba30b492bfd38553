"""Means, random numbers and powers from operations that give the same bits on every processor."""

import math

import numpy as np

from dvrp._base.jit import Array, inlined

ZERO, ONE = np.arange(2, dtype=np.uint64)  # numba tests every signed index for being negative
_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_LAST_BIT = 2.0**-53
LANES = 8  # values in a vector
_CACHE_LINE = 64  # bytes
_BITS_OF_1 = np.float64(1).view(np.uint64)


def mean(values: Array) -> float:
    """Average by an exact sum, which is the same in whatever order a processor adds."""
    return math.fsum(values.tolist()) / len(values)


@inlined
def _mix(bits: np.uint64) -> np.uint64:
    """Scramble the generator's state into 53 random bits."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (bits ^ (bits >> np.uint64(31))) >> np.uint64(11)


@inlined
def uniform(rng: Array) -> float:
    """Draw from [0, 1) by SplitMix64 (Steele, Lea and Flood, 2014)."""
    rng[0] += _STRIDE
    return float(np.int64(_mix(rng[0]))) * _LAST_BIT


@inlined
def fill_uniform(rng: Array, values: Array, needed: int) -> None:
    """Use up a draw for each of `values`, but fill in only about as many as are `needed`."""
    state = rng[0]
    for place in range(min(round_up(needed, 8), len(values))):  # vectorised, with no remainder
        state += _STRIDE
        bits = _mix(state)  # few processors turn a vector of integers into floats: do it by hand
        upper = np.uint64(_BITS_OF_1 | (bits >> ONE)).view(np.float64) - 1.0
        values[place] = upper + (_LAST_BIT if bits & ONE else 0.0)
    skip(rng, len(values))


@inlined
def fill_chances(rng: Array, flags: Array, needed: int, probability: float) -> None:
    """Do as `fill_uniform` does, but note only whether each draw is below `probability`."""
    state = rng[0]
    limit = np.int64(math.ceil(probability / _LAST_BIT))
    for place in range(min(round_up(needed, 8), len(flags))):
        state += _STRIDE
        flags[place] = np.int64(_mix(state)) < limit
    skip(rng, len(flags))


@inlined
def skip(rng: Array, draws: int) -> None:
    rng[0] += _STRIDE * np.uint64(draws)


@inlined
def below(rng: Array, stop: int) -> int:
    """Draw from 0, ..., stop - 1."""
    return int(uniform(rng) * stop)


@inlined
def shuffle(values: Array, count: int, rng: Array) -> None:
    """Put the first `count` values in random order."""
    for last in range(count - 1, 0, -1):
        other = np.uint64(below(rng, last + 1))
        values[last], values[other] = values[other], values[last]


@inlined
def round_up(number: int, multiple: int) -> int:
    return (number + multiple - 1) // multiple * multiple


@inlined
def bits_of(value: float) -> np.int64:
    """Return a float's bits, which compare faster and, if it is not negative, sort as it does."""
    return np.float64(value).view(np.int64)


@inlined
def power(base: float, exponent: float) -> float:
    """Raise to a power by products and square roots, as pow differs between platforms."""
    if exponent == 1.0:
        return base
    result = 1.0
    whole = int(exponent)
    for _ in range(whole):
        result *= base
    fraction = exponent - whole
    while fraction > 0.0 and base != 1.0:
        base = math.sqrt(base)
        fraction *= 2.0
        if fraction >= 1.0:
            result *= base
            fraction -= 1.0
    return result


def aligned_table(rows: int, columns: int, dtype: type = np.float64) -> Array:
    """Return zeros, in rows of whole vectors that start on a cache line."""
    width = round_up(columns, LANES)
    room: Array = np.zeros(rows * width + _CACHE_LINE, dtype)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + rows * width].reshape(rows, width)
