"""Helpers for writing a processor's vector instructions in LLVM, since numba has no words for them.

These functions run while a kernel is compiled. They compute nothing themselves, but tell a
`builder` which instructions to emit.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.core.typing import Signature

from dvrp._base.jit import INTERPRETED
from dvrp._base.numeric import LANES

# numba and llvmlite have no types for the things that they hand to a code generator.
Context = Any
Builder = Any
Value = Any

# The kinds of vector.
BYTES, PLACES, INTS = (ir.VectorType(ir.IntType(bits), LANES) for bits in (8, 32, 64))
FLOATS = ir.VectorType(ir.DoubleType(), LANES)


def intrinsic(plain: Any) -> Any:
    """Make a decorator for a function that writes LLVM code, as numba's `intrinsic` is.

    Under NUMBA_DISABLE_JIT it gives the `plain` Python function instead, which has the same
    results.
    """
    return lambda vectors: plain if INTERPRETED else extending.intrinsic(vectors)


def has_masks(context: Context) -> bool:
    """Tell whether the processor can compare a whole vector into the bits of one register."""
    *_, features = context.codegen().magic_tuple()
    return "+avx512f" in features


def rows_among(
    context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
) -> list[Value]:
    """Pick the arguments that are arrays, in the form in which the builder can address them."""
    return [
        context.make_array(kind)(context, builder, value)
        for kind, value in zip(signature.args, arguments, strict=True)
        if isinstance(kind, types.Array)
    ]


@contextmanager
def blocks(
    context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
) -> Iterator[list[Value]]:
    """Emit a loop over the array arguments, eight values at a time. Yield the address in each."""
    rows = rows_among(context, builder, signature, arguments)
    size = rows[0].nitems
    with cgutils.for_range_slice(builder, size.type(0), size, size.type(LANES)) as (start, _):
        yield [builder.gep(row.data, [start]) for row in rows]


def load(builder: Builder, place: Value, kind: ir.Type) -> Value:
    """Emit the loading of a vector of this `kind` from an address."""
    return builder.load(builder.bitcast(place, kind.as_pointer()), align=1)


def vector_of(builder: Builder, values: list[Value]) -> Value:
    """Emit the packing of single values into a vector."""
    vector = ir.VectorType(values[0].type, len(values))(None)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, PLACES.element(lane))
    return vector


def fold(builder: Builder, lanes: Value, combine: Callable[[Value, Value], Value]) -> Value:
    """Combine a vector's lanes into one value, by an operation whose order does not matter."""
    for half in (4, 2, 1):
        turn = PLACES([lane ^ half for lane in range(LANES)])
        lanes = combine(lanes, builder.shuffle_vector(lanes, lanes, turn))
    return builder.extract_element(lanes, PLACES.element(0))


@intrinsic(lambda condition, chosen, otherwise: chosen if condition else otherwise)
def either(_: Context, condition: types.Type, chosen: types.Type, otherwise: types.Type) -> Any:
    """Return `chosen` if the condition holds, or else `otherwise`, without a branch.

    The compiler would put one in for a plain `if`, and no processor could predict it.
    """

    def generate(
        context: Context, builder: Builder, signature: Signature, arguments: Sequence[Value]
    ) -> Value:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return chosen(types.boolean, chosen, chosen), generate
