"""How kernels are compiled. A kernel sees only arrays and numbers, and checks nothing."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from dvrp._base.hashes import look_for_edits, source_hash
from dvrp._base.kernel_cache import compile_and_keep

Array = NDArray[Any]
Index = Any  # an integer of any width; unsigned ones index faster
Function = TypeVar("Function", bound=Callable[..., Any])

INTERPRETED = bool(cast(Any, numba.config).DISABLE_JIT)  # for stepping through in a debugger
# Kernels allocate nothing, so counting references (_nrt) would be pure cost.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: Function, **options: bool) -> Function:
    """Mark a kernel that only kernels call. A way in from Python would be slow to compile."""
    return cast(Function, register_jitable(**_OPTIONS, **options)(function))


def inlined(function: Function) -> Function:
    return kernel(function, forceinline=True)


def merged(function: Function) -> Function:
    """Let numba paste a kernel into its caller, or all its callees would be optimised again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Mark a kernel that Python calls. It is kept on disk, together with its callees."""
    if INTERPRETED:
        return np.errstate(all="ignore")(function)  # the generator's integers are meant to wrap
    if function.__name__ in function.__globals__:  # its module is being reloaded
        look_for_edits()
    # numba's disk cache overlooks edits to other files, but is keyed on the function's name.
    function.__qualname__ += "_" + source_hash(function.__module__)[:16]
    return cast(Function, compile_and_keep(function, partial(numba.njit, nogil=True, **_OPTIONS)))


def unchecked(function: Function, *examples: object) -> Function:
    """Return an entry's machine code for the examples' types, which nothing checks any more.

    numba takes longer to find the types of our tuples than small kernels take to run.
    """
    if INTERPRETED:
        return function
    return cast(Function, cast(Any, function).compile(tuple(map(numba.typeof, examples))))
