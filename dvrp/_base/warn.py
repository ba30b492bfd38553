"""Warnings that point at the user's own line, however deep in the package they arise."""

import inspect
import warnings


def warn_caller(message: str) -> None:
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "dvrp":
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)
