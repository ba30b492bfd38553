"""How numba compiles our inner loops, which we call *kernels*.

A kernel sees only arrays, numbers and named tuples of those. It allocates nothing and checks no
bounds, so its input must be validated first. Each kernel has one of four decorators. They change
how it is compiled, and never what it computes:

- `@entry` if Python calls it. Any other kernel would run uncompiled from there.
- `@kernel` if only kernels call it. This is the usual one.
- `@inlined` if it is so small or so hot that the call itself would cost time.
- `@merged` only for the few large steps of the main loop, where it shortens the compilation.

With NUMBA_DISABLE_JIT=1 all of them run as plain Python, and give the same results.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.extending import register_jitable
from numpy.typing import NDArray

from dvrp._base.messages import say_once
from dvrp._base.source import kernel_hash

Array = NDArray[Any]
Index = Any  # an integer of any width; unsigned ones index faster
Function = TypeVar("Function", bound=Callable[..., Any])

INTERPRETED = bool(cast(Any, numba.config).DISABLE_JIT)
# Kernels allocate nothing, so counting references (_nrt) would be pure cost.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

# Each global that a kernel uses: its module's namespace, its name, and its value at the import.
_kernel_globals: list[tuple[dict[str, Any], str, object]] = []


def _note_globals(function: Function) -> Function:
    """Remember the globals that a kernel uses, for `refuse_patched_kernels`."""
    namespace = function.__globals__
    for name in function.__code__.co_names:
        if name in namespace:
            _kernel_globals.append((namespace, name, namespace[name]))
    return function


def refuse_patched_kernels() -> None:
    """Raise if a constant or a function that a kernel uses was replaced at run time.

    Machine code that exists would ignore the patch. Code compiled now would keep it on disk, for
    every later run. Either would give wrong results in silence.
    """
    for namespace, name, value in _kernel_globals:
        if namespace[name] is not value and not INTERPRETED:
            raise ValueError(
                f"{namespace['__name__']}.{name} was replaced, which compiled code cannot follow: "
                "edit its file instead, and restart Python"
            )


def kernel(function: Function, **options: bool) -> Function:
    """Mark a kernel that only kernels call. A way in from Python would be slow to compile."""
    return cast(Function, register_jitable(**_OPTIONS, **options)(_note_globals(function)))


def inlined(function: Function) -> Function:
    """Mark a kernel whose machine code goes into each of its callers."""
    return kernel(function, forceinline=True)


def merged(function: Function) -> Function:
    """Mark a kernel whose source goes into its caller, so that its callees are optimised once."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(_note_globals(function)))


class _KernelCache(FunctionCache):
    """numba's cache on disk. numba asks it for each `entry`, and compiles what it does not have."""

    def load_overload(self, sig: object, target_context: object) -> object:
        """Return the stored machine code, or None to have it compiled. Damaged code is dropped."""
        refuse_patched_kernels()
        try:
            if stored := super().load_overload(sig, target_context):
                return stored
        except Exception:  # a damaged pickle fails in many ways
            folder = self.cache_path
            say_once(f"compiled code is damaged, and is made anew; if this recurs, delete {folder}")
            self.flush()
        say_once("compiling the search for this machine; that takes up to half a minute")
        return None


def entry(function: Function) -> Function:
    """Mark a kernel that Python calls. It is kept on disk, together with its callees."""
    if INTERPRETED:
        return np.errstate(all="ignore")(function)  # the generator's integers are meant to wrap
    # numba's cache overlooks edits to a callee's file, but it does look at the function's name.
    function.__qualname__ += "_" + kernel_hash()
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(_note_globals(function))
    try:
        dispatcher._cache = _KernelCache(function)  # noqa: SLF001 (as cache=True would set it)
    except RuntimeError:  # no folder is writable
        say_once("compiled code cannot be saved: set NUMBA_CACHE_DIR to a writable folder")
    return cast(Function, dispatcher)


def unchecked(function: Function, *examples: object) -> Function:
    """Return an `entry` compiled for the types of the `examples`, with no check of later arguments.

    On each call numba works out the types of the arguments. For our named tuples that takes longer
    than a small kernel takes to run. The caller must pass exactly the examples' types.
    """
    if INTERPRETED:
        return function
    types = tuple(map(numba.typeof, examples))
    return cast(Function, cast(Any, function).compile(types))
