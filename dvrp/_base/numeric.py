"""Arithmetic for kernels that gives the same bits on every processor: means, draws and powers.

A kernel's random generator, `rng`, is an array of one 64-bit integer, which `streams.kernel_state`
makes from a seed.
"""

import math

import numpy as np

from dvrp._base.jit import Array, inlined

# numba tests each signed index for being negative, as Python does, and an unsigned one not. So hot
# loops make their indices `unsigned`, and count with these, since a plain 1 would be signed.
unsigned = np.uint64
ZERO, ONE = unsigned(0), unsigned(1)

LANES = 8  # the floats that a processor's vector instruction works on at once
DRAWS_IN_A_BLOCK = 32  # ants draw ahead in multiples of this, on which seeded runs rely
_CACHE_LINE = 64  # bytes

_STRIDE = unsigned(0x9E3779B97F4A7C15)  # what each draw adds to the generator's state
_LAST_BIT = 2.0**-53  # the step between two draws from [0, 1)
_BITS_OF_1 = np.float64(1).view(unsigned)


def mean(values: Array) -> float:
    """Average by an exact sum, which is the same in whatever order a processor adds."""
    return math.fsum(values.tolist()) / len(values)


@inlined
def _mix(bits: np.uint64) -> np.uint64:
    """Scramble the generator's state into 53 random bits. The constants are SplitMix64's."""
    bits = (bits ^ (bits >> unsigned(30))) * unsigned(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> unsigned(27))) * unsigned(0x94D049BB133111EB)
    return (bits ^ (bits >> unsigned(31))) >> unsigned(11)


@inlined
def uniform(rng: Array) -> float:
    """Draw from [0, 1) by SplitMix64 (Steele, Lea and Flood, 2014)."""
    rng[0] += _STRIDE
    return float(np.int64(_mix(rng[0]))) * _LAST_BIT


@inlined
def fill_uniform(rng: Array, values: Array, needed: int) -> None:
    """Fill at least the first `needed` of `values` with draws from [0, 1), as `uniform` would.

    The generator always moves on by `len(values)` draws, on which seeded runs rely.
    """
    state = rng[0]
    for place in range(min(round_up(needed, LANES), len(values))):  # whole vectors are quickest
        state += _STRIDE
        bits = _mix(state)
        # Few processors turn a vector of integers into floats. So make the upper 52 bits the
        # fraction of a float from 1 to 2, and add the last one by itself.
        upper = unsigned(_BITS_OF_1 | (bits >> ONE)).view(np.float64) - 1.0
        values[place] = upper + (_LAST_BIT if bits & ONE else 0.0)
    skip(rng, len(values))


@inlined
def fill_chances(rng: Array, flags: Array, needed: int, probability: float) -> None:
    """Do as `fill_uniform` does, but note only whether each draw is below `probability`."""
    state = rng[0]
    limit = np.int64(math.ceil(probability / _LAST_BIT))
    for place in range(min(round_up(needed, LANES), len(flags))):
        state += _STRIDE
        flags[place] = np.int64(_mix(state)) < limit
    skip(rng, len(flags))


@inlined
def skip(rng: Array, draws: int) -> None:
    """Move the generator on, as if so many numbers had been drawn."""
    rng[0] += _STRIDE * unsigned(draws)


@inlined
def below(rng: Array, stop: int) -> int:
    """Draw from 0, ..., stop - 1."""
    return int(uniform(rng) * stop)


@inlined
def shuffle(values: Array, count: int, rng: Array) -> None:
    """Put the first `count` values in random order, by Fisher and Yates's method."""
    for last in range(count - 1, 0, -1):
        other = unsigned(below(rng, last + 1))
        values[last], values[other] = values[other], values[last]


@inlined
def round_up(number: int, multiple: int) -> int:
    """Return the least multiple of `multiple` that is at least `number`."""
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
    # Each binary digit of the fraction stands for one more square root.
    while fraction > 0.0 and base != 1.0:
        base = math.sqrt(base)
        fraction *= 2.0
        if fraction >= 1.0:
            result *= base
            fraction -= 1.0
    return result


def aligned_table(rows: int, columns: int, dtype: type = np.float64) -> Array:
    """Return a table of zeros for vector instructions.

    Its rows are padded to a multiple of `LANES` columns, and it starts on a line of the processor's
    cache.
    """
    width = round_up(columns, LANES)
    room: Array = np.zeros(rows * width + _CACHE_LINE, dtype)
    start = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[start : start + rows * width].reshape(rows, width)
