"""Sets of ants, as the bits of one 64-bit word. Lists in memory are slower.

A *group* is 64 ants from ant `start` on, and bit k stands for ant `start + k`.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import Signature

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import ONE, ZERO
from dvrp.colony.fast.vectors import (
    FLOATS,
    INTS,
    Builder,
    Context,
    Value,
    intrinsic,
    load,
    rows_among,
)

GROUP = np.uint64(64)


@inlined
def members(start: Index, ants: int) -> np.uint64:
    """Return the set of all ants in the group from `start`. The last group may be short."""
    return ~ZERO >> (GROUP - min(np.uint64(ants) - start, GROUP))


@inlined
def without_lowest(bits: np.uint64) -> np.uint64:
    """Remove the first ant from a set."""
    return bits & (bits - ONE)


def _plain_lowest(bits: np.uint64) -> np.uint64:
    return np.uint64(int(bits ^ without_lowest(bits)).bit_length() - 1)


@intrinsic(_plain_lowest)
def lowest(_: Context, bits: types.Type) -> Any:
    """Return the number of the first ant in a set that is not empty."""

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        return builder.cttz(arguments[0], cgutils.true_bit)

    return types.uint64(types.uint64), generate


def _plain_at_most(values: Array, limits: Array, start: Index) -> np.uint64:
    flags = (values <= limits)[start : start + GROUP]
    return np.uint64(np.packbits(flags, bitorder="little").view("<u8")[0])


@intrinsic(_plain_at_most)
def which_at_most(_: Context, values: types.Type, limits: types.Type, start: types.Type) -> Any:
    """Return the set of a group's ants whose value is at most their limit.

    Both arrays must be padded to whole groups.
    """

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        kind = ir.VectorType(FLOATS.element, int(GROUP))
        rows = rows_among(context, builder, signature, arguments)
        both = [load(builder, builder.gep(row.data, [arguments[2]]), kind) for row in rows]
        return builder.bitcast(builder.fcmp_ordered("<=", *both), INTS.element)

    return types.uint64(values, limits, types.uint64), generate
