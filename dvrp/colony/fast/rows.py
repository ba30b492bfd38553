"""Sums and maxima over the waiting customers of a row, eight at a time.

A compiler may only vectorise a sum by reordering it, differently on each processor. Here the
vectors are spelt out, so the order is fixed and a processor without them gives the same bits.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from dvrp._base.aligned import LANES
from dvrp._base.jit import INTERPRETED, Array, inlined
from dvrp._base.numeric import bits_of

WAITING = -1  # all bits set, so that it masks a weight; a visited customer has 0
_NODE_BITS = 2**13 - 1  # room for the largest node number
_BYTES, _PLACES, _INTS = (ir.VectorType(ir.IntType(bits), LANES) for bits in (8, 32, 64))
_FLOATS = ir.VectorType(ir.DoubleType(), LANES)


@inlined
def if_waiting(weight: float, waiting: np.int8) -> float:
    """Return the weight or 0, without a branch that the processor could not predict."""
    return np.int64(bits_of(weight) & waiting).view(np.float64)


def _plain_sums(weights: Array, waiting: Array, sums: Array) -> None:
    sums[:] = np.where(waiting, weights, 0.0).reshape(-1, LANES).cumsum(axis=0).ravel()


def _plain_heaviest(weights: Array, waiting: Array) -> np.uint64:
    return np.uint64((np.where(waiting, weights, 0.0).view(np.int64) | _NODE_BITS).argmax())


def _intrinsic(plain: Any) -> Any:
    """Use vector code, or under NUMBA_DISABLE_JIT the plain function that gives the same bits."""
    return lambda vectors: plain if INTERPRETED else extending.intrinsic(vectors)


@contextmanager
def _blocks(context: Any, builder: Any, signature: Any, arguments: Any) -> Iterator[list[Any]]:
    """Loop over the arguments that are rows. Yields the address of a vector in each."""
    rows = [
        context.make_array(kind)(context, builder, value)
        for kind, value in zip(signature.args, arguments, strict=True)
        if isinstance(kind, types.Array)
    ]
    size = rows[0].nitems
    with cgutils.for_range_slice(builder, size.type(0), size, size.type(LANES)) as (start, _):
        yield [builder.gep(row.data, [start]) for row in rows]


def _load(builder: Any, place: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(place, kind.as_pointer()), align=1)


def _masked(builder: Any, weights: Any, waiting: Any) -> Any:
    """Load the bits of the weights, or 0 for visited customers."""
    mask = builder.sext(_load(builder, waiting, _BYTES), _INTS)
    return builder.and_(_load(builder, weights, _INTS), mask)


def _larger(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", first, second), first, second)


@_intrinsic(_plain_sums)
def running_sums(_: Any, weights: Any, waiting: Any, sums: Any) -> Any:
    """Set sums[j] = sums[j - LANES] + the weight of j if it waits."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        total = cgutils.alloca_once_value(builder, _FLOATS(None))
        with _blocks(context, builder, signature, arguments) as places:
            bits = _masked(builder, *places[:2])
            running = builder.fadd(builder.load(total), builder.bitcast(bits, _FLOATS))
            builder.store(running, total)
            builder.store(running, builder.bitcast(places[2], _FLOATS.as_pointer()), align=1)

    return types.void(weights, waiting, sums), generate


@_intrinsic(_plain_heaviest)
def heaviest(_: Any, weights: Any, waiting: Any) -> Any:
    """Find the waiting node of most weight; the first of those that agree to 11 digits.

    The last bits of each weight are replaced by its node's number, which the maximum carries along.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        best = cgutils.alloca_once_value(builder, _FLOATS(None))
        # Subtracting these also doubles each key, so none is denormal: a process may flush those.
        nodes = cgutils.alloca_once_value(builder, _INTS([k - 2**52 for k in range(LANES)]))
        with _blocks(context, builder, signature, arguments) as places:
            bits = _masked(builder, *places)
            keys = builder.sub(builder.or_(bits, _INTS([_NODE_BITS] * LANES)), builder.load(nodes))
            keys = builder.bitcast(keys, _FLOATS)
            builder.store(_larger(builder, keys, builder.load(best)), best)
            builder.store(builder.add(builder.load(nodes), _INTS([LANES] * LANES)), nodes)
        keys = builder.load(best)
        for half in (4, 2, 1):
            turn = _PLACES([lane ^ half for lane in range(LANES)])
            keys = _larger(builder, keys, builder.shuffle_vector(keys, keys, turn))
        key = builder.bitcast(builder.extract_element(keys, _PLACES.element(0)), _INTS.element)
        return builder.and_(builder.not_(key), key.type(_NODE_BITS))

    return types.uint64(weights, waiting), generate
