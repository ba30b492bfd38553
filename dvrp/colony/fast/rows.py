"""Sums, maxima and counts over a row of weights, eight customers at a time.

A compiler may only vectorise a sum by reordering it, differently on each processor. Here the
vectors are spelt out, so the order is fixed and a processor without them gives the same bits. Each
function comes twice. Read the `_plain` one for what it computes; the other writes the same in
LLVM's instructions.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import Signature

from dvrp._base.jit import Array, Index, inlined
from dvrp._base.numeric import LANES, bits_of, unsigned
from dvrp.colony.fast.vectors import (
    BYTES,
    FLOATS,
    INTS,
    PLACES,
    Builder,
    Context,
    Value,
    blocks,
    fold,
    has_masks,
    intrinsic,
    load,
    vector_of,
)

WAITING = -1  # all bits set, so that it masks a weight; a visited customer has 0
_NODE_BITS = 2**13 - 1  # room for the largest node number


@inlined
def if_waiting(weight: float, waiting: np.int8) -> float:
    """Return the weight if the customer waits, or else 0. A branch would be slow to predict."""
    return np.int64(bits_of(weight) & waiting).view(np.float64)


@inlined
def key_of(weight: float, node: Index) -> np.int64:
    """Return one integer by which to rank an arc: by its weight, and then by the lower node.

    The node's number replaces the weight's last bits, so a maximum carries it along. Weights that
    agree to 11 digits thus count as equal.
    """
    return (bits_of(weight) | _NODE_BITS) - np.int64(node)


class _HighestKey:
    """Writes the code that follows the highest `key_of` through a row's blocks."""

    def __init__(self, builder: Builder) -> None:
        self._builder = builder
        self._best = cgutils.alloca_once_value(builder, FLOATS(None))
        # Subtracting these also doubles each key, so none is denormal: a process may flush those.
        self._nodes = cgutils.alloca_once_value(builder, INTS([k - 2**52 for k in range(LANES)]))

    def take_block(self, bits: Value) -> None:
        """Write the code that takes in the next eight weights."""
        builder = self._builder
        nodes = builder.load(self._nodes)
        keys = builder.sub(builder.or_(bits, INTS([_NODE_BITS] * LANES)), nodes)
        best = self._larger(builder.bitcast(keys, FLOATS), builder.load(self._best))
        builder.store(best, self._best)
        builder.store(builder.add(nodes, INTS([LANES] * LANES)), self._nodes)

    def node(self) -> Value:
        """Write the code that finds the node with the highest key so far."""
        builder = self._builder
        key = builder.bitcast(fold(builder, builder.load(self._best), self._larger), INTS.element)
        return builder.and_(builder.not_(key), key.type(_NODE_BITS))

    def _larger(self, first: Value, second: Value) -> Value:
        return self._builder.select(self._builder.fcmp_ordered(">", first, second), first, second)


def _masked(builder: Builder, weights: Value, waiting: Value) -> Value:
    """Load the bits of the weights, or 0 for visited customers."""
    mask = builder.sext(load(builder, waiting, BYTES), INTS)
    return builder.and_(load(builder, weights, INTS), mask)


def _add_to(builder: Builder, total: Value, bits: Value) -> Value:
    """Add a vector of weights to the one at the address `total`, and return the sums."""
    running = builder.fadd(builder.load(total), builder.bitcast(bits, FLOATS))
    builder.store(running, total)
    return running


def _plain_sums(weights: Array, waiting: Array, sums: Array) -> None:
    sums[:] = np.where(waiting, weights, 0.0).reshape(-1, LANES).cumsum(axis=0).ravel()


@intrinsic(_plain_sums)
def running_sums(_: Context, weights: types.Type, waiting: types.Type, sums: types.Type) -> Any:
    """Fill `sums` with the running totals of the waiting customers' weights, down each lane.

    That is sums[j] = sums[j - LANES] + the weight of j if it waits.
    """

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> None:
        total = cgutils.alloca_once_value(builder, FLOATS(None))
        with blocks(context, builder, signature, arguments) as places:
            running = _add_to(builder, total, _masked(builder, *places[:2]))
            builder.store(running, builder.bitcast(places[2], FLOATS.as_pointer()), align=1)

    return types.void(weights, waiting, sums), generate


def _plain_heaviest(weights: Array, waiting: Array) -> np.uint64:
    return unsigned((np.where(waiting, weights, 0.0).view(np.int64) | _NODE_BITS).argmax())


@intrinsic(_plain_heaviest)
def heaviest(_: Context, weights: types.Type, waiting: types.Type) -> Any:
    """Return the waiting node of most weight in a row, by `key_of`: Eq. (2)."""

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        highest = _HighestKey(builder)
        with blocks(context, builder, signature, arguments) as places:
            highest.take_block(_masked(builder, *places))
        return highest.node()

    return types.uint64(weights, waiting), generate


def _plain_sum_and_heaviest(weights: Array) -> tuple[float, np.uint64]:
    lanes = weights.reshape(-1, LANES).cumsum(axis=0)[-1]
    return lanes.cumsum()[-1], _plain_heaviest(weights, np.ones(len(weights)))


@intrinsic(_plain_sum_and_heaviest)
def sum_and_heaviest(_: Context, weights: types.Type) -> Any:
    """Find a whole row's sum, lane after lane, and its node of most weight, in one pass."""

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        highest = _HighestKey(builder)
        totals = cgutils.alloca_once_value(builder, FLOATS(None))
        with blocks(context, builder, signature, arguments) as (place,):
            bits = load(builder, place, INTS)
            _add_to(builder, totals, bits)
            highest.take_block(bits)
        lanes = builder.load(totals)
        total = builder.extract_element(lanes, PLACES.element(0))
        for lane in range(1, LANES):
            total = builder.fadd(total, builder.extract_element(lanes, PLACES.element(lane)))
        return context.make_tuple(builder, signature.return_type, [total, highest.node()])

    return types.Tuple([types.float64, types.uint64])(weights), generate


def _count_at_most(builder: Builder, ends: Value, points: Value) -> Value:
    """Count the lanes of the vector `ends` that are at most their lane of `points`."""
    flags = builder.bitcast(builder.fcmp_ordered("<=", ends, points), ir.IntType(ends.type.count))
    return builder.ctpop(builder.zext(flags, INTS.element))


def _plain_passed(sums: Array, starts: tuple[float, ...], point: float) -> np.uint64:
    return unsigned((sums.reshape(-1, LANES) + starts <= point).sum())


@intrinsic(_plain_passed)
def count_passed(_: Context, sums: types.Type, starts: types.Type, point: types.Type) -> Any:
    """Count the slices of a wheel that end at or before `point`. The next holds the point.

    A slice ends at its running sum plus its lane's start.
    """

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        offsets = vector_of(builder, cgutils.unpack_tuple(builder, arguments[1]))
        points = vector_of(builder, [arguments[2]] * LANES)
        by_lane = not has_masks(context)  # each way is the quicker one where it is used
        passed = cgutils.alloca_once_value(builder, INTS(None) if by_lane else INTS.element(0))
        with blocks(context, builder, signature, arguments) as (place,):
            ends = builder.fadd(offsets, load(builder, place, FLOATS))
            if by_lane:
                more = builder.zext(builder.fcmp_ordered("<=", ends, points), INTS)
            else:
                more = _count_at_most(builder, ends, points)
            builder.store(builder.add(builder.load(passed), more), passed)
        if by_lane:
            return fold(builder, builder.load(passed), builder.add)
        return builder.load(passed)

    return types.uint64(sums, starts, types.float64), generate


def _plain_passed_of_four(ends: tuple[float, ...], scale: float, point: float) -> np.uint64:
    return unsigned(sum(end * scale <= point for end in ends))


@intrinsic(_plain_passed_of_four)
def count_passed_of_four(_: Context, ends: types.Type, scale: types.Type, point: types.Type) -> Any:
    """Count the favourites' slices whose scaled `ends` are at or before `point`.

    That is the rank of the favourite that holds the point, or 4 if none does.
    """

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        four = vector_of(builder, cgutils.unpack_tuple(builder, arguments[0]))
        scaled = builder.fmul(four, vector_of(builder, [arguments[1]] * 4))
        return _count_at_most(builder, scaled, vector_of(builder, [arguments[2]] * 4))

    return types.uint64(ends, types.float64, types.float64), generate
