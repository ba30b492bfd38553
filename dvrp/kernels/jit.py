"""How kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

from .._fingerprint import KERNELS

Array = NDArray[Any]
Index = Any  # an integer of any width; unsigned ones index faster
Function = TypeVar("Function", bound=Callable[..., Any])


def compiler(source: str, *, entry: bool, inline: bool = False) -> Callable[[Function], Function]:
    """A decorator for kernels whose callees all lie in the files that `source` hashes."""

    def decorate(function: Function) -> Function:
        # numba's disk cache overlooks edits to other files, but is keyed on the function's name.
        function.__qualname__ += "_" + source[:16]
        options: dict[str, Any] = {
            "nogil": True,
            "error_model": "numpy",
            "forceinline": inline,
            "_nrt": False,  # nothing is allocated, so counting references would be pure cost
            "no_cfunc_wrapper": True,
        }
        try:
            return cast(Function, numba.njit(cache=entry, **options)(function))
        except RuntimeError:  # no folder for the cache is writable
            return cast(Function, numba.njit(**options)(function))

    return decorate


entry = compiler(KERNELS, entry=True)  # called from Python, and cached with its callees
kernel = compiler(KERNELS, entry=False)
inlined = compiler(KERNELS, entry=False, inline=True)
