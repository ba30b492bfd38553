"""Keeping compiled kernels on disk: in our checked cache if numba allows, or else in its own."""

from collections.abc import Callable
from typing import Any

from dvrp._base.terminal import NOT_KEPT, say_once


def compile_and_keep(function: Any, njit: Callable[..., Any]) -> Any:
    """Apply `njit`, a form of `numba.njit`, with a disk cache."""
    try:
        from dvrp._base.checked_cache import attach

        return attach(njit()(function))
    except (ImportError, AttributeError, TypeError):  # numba's private classes have changed
        pass
    try:
        return njit(cache=True)(function)
    except RuntimeError:  # no folder is writable
        say_once(NOT_KEPT)
        return njit()(function)
