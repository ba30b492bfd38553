"""How kernels are compiled. A kernel sees only arrays and numbers, and checks nothing."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.core.caching import FunctionCache
from numba.extending import register_jitable
from numpy.typing import NDArray

from dvrp._base.messages import say_once
from dvrp._base.source import kernel_hash

Array = NDArray[Any]
Index = Any  # an integer of any width; unsigned ones index faster
Function = TypeVar("Function", bound=Callable[..., Any])

INTERPRETED = bool(cast(Any, numba.config).DISABLE_JIT)  # for stepping through in a debugger
# Kernels allocate nothing, so counting references (_nrt) would be pure cost.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}

_named_by_kernels: list[tuple[dict[str, Any], str, object]] = []  # namespace, name and value


def _noted(function: Function) -> Function:
    space = function.__globals__
    _named_by_kernels.extend((space, k, space[k]) for k in function.__code__.co_names if k in space)
    return function


def refuse_patched_kernels() -> None:
    """Compiled code would ignore a patch, or else keep it on disk for every later run."""
    for space, name, value in _named_by_kernels:
        if space[name] is not value and not INTERPRETED:
            raise ValueError(
                f"{space['__name__']}.{name} was replaced, which compiled code cannot follow: "
                "edit its file instead, and restart Python"
            )


def kernel(function: Function, **options: bool) -> Function:
    """Mark a kernel that only kernels call. A way in from Python would be slow to compile."""
    return cast(Function, register_jitable(**_OPTIONS, **options)(_noted(function)))


def inlined(function: Function) -> Function:
    return kernel(function, forceinline=True)


def merged(function: Function) -> Function:
    """Let numba paste a kernel into its caller, or all its callees would be optimised again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(_noted(function)))


class _MendingCache(FunctionCache):
    """numba's cache on disk, except that a damaged file is compiled anew."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # a damaged pickle fails in many ways
            folder = self.cache_path
            say_once(f"compiled code is damaged, and is made anew; if this recurs, delete {folder}")
            self.flush()
            return None


def entry(function: Function) -> Function:
    """Mark a kernel that Python calls. It is kept on disk, together with its callees."""
    if INTERPRETED:
        return np.errstate(all="ignore")(function)  # the generator's integers are meant to wrap
    # numba's disk cache overlooks edits to other files, but is keyed on the function's name.
    _noted(function).__qualname__ += "_" + kernel_hash()
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    try:
        dispatcher._cache = _MendingCache(function)  # noqa: SLF001 (as cache=True would set it)
    except RuntimeError:  # no folder is writable
        say_once("compiled code cannot be saved: set NUMBA_CACHE_DIR to a writable folder")
    return cast(Function, dispatcher)


def unchecked(function: Function, *examples: object) -> Function:
    """Return an entry's machine code for the examples' types, which nothing checks any more.

    numba takes longer to find the types of our tuples than small kernels take to run.
    """
    if INTERPRETED:
        return function
    return cast(Function, cast(Any, function).compile(tuple(map(numba.typeof, examples))))


class _BeforeCompiling(event.Listener):
    def on_start(self, compilation: Any) -> None:
        if str(compilation.data["dispatcher"].py_func.__module__).startswith("dvrp."):  # or None
            refuse_patched_kernels()
            say_once("compiling the search for this machine; that takes up to half a minute")

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _BeforeCompiling())
