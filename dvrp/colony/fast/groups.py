"""Sets of up to 64 ants, as the bits of a word. Lists in memory are slower."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, ZERO
from dvrp.colony.fast.vectors import FLOATS, INTS, intrinsic, load, rows_among

GROUP = np.uint64(64)


@inlined
def members(start: Index, ants: int) -> np.uint64:
    """Return the whole group that begins with ant `start`. The last may be short."""
    return ~ZERO >> (GROUP - min(np.uint64(ants) - start, GROUP))


@inlined
def without_lowest(bits: np.uint64) -> np.uint64:
    return bits & (bits - ONE)


def _plain_lowest(bits: np.uint64) -> np.uint64:
    return np.uint64(int(bits ^ without_lowest(bits)).bit_length() - 1)


@intrinsic(_plain_lowest)
def lowest(_: Any, bits: Any) -> Any:
    """Find the first ant of a set that is not empty."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), generate


def _plain_at_most(values: Array, limits: Array, start: Index) -> np.uint64:
    flags = (values <= limits)[start : start + GROUP]
    return np.uint64(np.packbits(flags, bitorder="little").view("<u8")[0])


@intrinsic(_plain_at_most)
def which_at_most(_: Any, values: Any, limits: Any, start: Any) -> Any:
    """Find the ants of a group whose value is at most their limit. Rows must be whole groups."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = ir.VectorType(FLOATS.element, int(GROUP))
        rows = rows_among(context, builder, signature, arguments)
        both = [load(builder, builder.gep(row.data, [arguments[2]]), kind) for row in rows]
        return builder.bitcast(builder.fcmp_ordered("<=", *both), INTS.element)

    return types.uint64(values, limits, types.uint64), generate
