"""Telling a user's code from ours and the libraries', so that an error can point at theirs."""

import sys
import sysconfig
from collections.abc import Callable
from functools import wraps
from types import FunctionType, TracebackType
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
_ALGORITHMS = (
    *("dvrp.colony", "dvrp.problem", "dvrp.rivals", "dvrp.planner"),
    *(f"dvrp.experiment.{name}" for name in ("environment", "colony_", "local_search")),
)
_LIBRARIES = ("<frozen", *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")))


def is_users(module: str, file: str) -> bool:
    installed = file.startswith(_LIBRARIES) or "-packages" in file
    return not installed and module.split(".")[0] != "dvrp"


def _is_users_function(value: object) -> bool:
    function = value.fget if isinstance(value, property) else value
    if not isinstance(function, FunctionType):
        return False
    return is_users(function.__globals__.get("__name__", ""), function.__code__.co_filename)


def is_in_algorithms() -> bool:
    """Tell whether a user has put a function of theirs into the code that runs use."""
    modules = [one for name, one in list(sys.modules.items()) if name.startswith(_ALGORITHMS)]
    values = [value for module in modules for value in vars(module).values()]
    ours = {
        one for one in values if isinstance(one, type) and one.__module__.startswith(_ALGORITHMS)
    }
    members = (value for kind in ours for value in vars(kind).values())
    return any(map(_is_users_function, [*values, *members]))


def _from_users_frame(trace: TracebackType | None) -> TracebackType | None:
    while trace:
        frame = trace.tb_frame
        if is_users(frame.f_globals.get("__name__", ""), frame.f_code.co_filename):
            break
        trace = trace.tb_next
    return trace


def short_tracebacks(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Leave our frames out of an error that arose in a user's code, which we had called."""

    @wraps(function)
    def call(*arguments: Arguments.args, **options: Arguments.kwargs) -> Returned:
        try:
            return function(*arguments, **options)
        except Exception as error:
            chain = [error, error.__cause__] if error.__cause__ else [error]
            traces = [_from_users_frame(one.__traceback__) for one in chain]
            if any(traces):
                for one, trace in zip(chain, traces, strict=True):
                    one.__traceback__ = trace
            raise

    return call
