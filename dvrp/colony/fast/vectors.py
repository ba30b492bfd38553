"""Writing vector instructions in LLVM, which numba has no words for."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils

from dvrp._base.jit import INTERPRETED
from dvrp._base.numeric import LANES

BYTES, PLACES, INTS = (ir.VectorType(ir.IntType(bits), LANES) for bits in (8, 32, 64))
FLOATS = ir.VectorType(ir.DoubleType(), LANES)


def intrinsic(plain: Any) -> Any:
    """Use vector code, or under NUMBA_DISABLE_JIT the plain function that gives the same bits."""
    return lambda vectors: plain if INTERPRETED else extending.intrinsic(vectors)


def has_masks(context: Any) -> bool:
    """Tell whether the processor compares a whole vector into the bits of one register."""
    *_, features = context.codegen().magic_tuple()
    return "+avx512f" in features


def rows_among(context: Any, builder: Any, signature: Any, arguments: Any) -> list[Any]:
    return [
        context.make_array(kind)(context, builder, value)
        for kind, value in zip(signature.args, arguments, strict=True)
        if isinstance(kind, types.Array)
    ]


@contextmanager
def blocks(context: Any, builder: Any, signature: Any, arguments: Any) -> Iterator[list[Any]]:
    """Loop over the arguments that are rows. Yields the address of a vector in each."""
    rows = rows_among(context, builder, signature, arguments)
    size = rows[0].nitems
    with cgutils.for_range_slice(builder, size.type(0), size, size.type(LANES)) as (start, _):
        yield [builder.gep(row.data, [start]) for row in rows]


def load(builder: Any, place: Any, kind: Any) -> Any:
    return builder.load(builder.bitcast(place, kind.as_pointer()), align=1)


def vector_of(builder: Any, values: list[Any]) -> Any:
    vector = ir.VectorType(values[0].type, len(values))(None)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, PLACES.element(lane))
    return vector


def fold(builder: Any, lanes: Any, combine: Callable[[Any, Any], Any]) -> Any:
    """Combine a vector's lanes into one value, by an operation whose order does not matter."""
    for half in (4, 2, 1):
        turn = PLACES([lane ^ half for lane in range(LANES)])
        lanes = combine(lanes, builder.shuffle_vector(lanes, lanes, turn))
    return builder.extract_element(lanes, PLACES.element(0))


@intrinsic(lambda condition, chosen, otherwise: chosen if condition else otherwise)
def either(_: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """Choose without a branch. The compiler would put one in, and no processor could predict it."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        choice = builder.select(*arguments)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return chosen(types.boolean, chosen, chosen), generate
