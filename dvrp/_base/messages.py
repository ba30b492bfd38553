"""What the user is told: phrases, errors, warnings and progress."""

import inspect
import io
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from dvrp._base.atomic import PathLike


def listed(items: Iterable[str]) -> str:
    """Join as in "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def warn_caller(message: str) -> None:
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "dvrp":
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


class _PrefixedLines(io.TextIOBase):
    """Under make, notebooks share the terminal. Each message is a line with its sender's name."""

    def __init__(self, sender: str) -> None:
        self._sender = sender

    def write(self, text: str) -> int:
        if text.strip() and sys.__stderr__:  # sys.stderr would lead into the notebook
            sys.__stderr__.write(f"  {self._sender}: {text.strip()}\n")
            sys.__stderr__.flush()
        return len(text)


def progress_stream() -> Any:
    """Return where progress is written, or None if DVRP_PROGRESS is "off"."""
    mode = os.environ.get("DVRP_PROGRESS")
    if mode == "terminal":
        return _PrefixedLines(os.environ.get("DVRP_NOTEBOOK", "make"))
    return None if mode == "off" else sys.stderr


def say(message: str) -> None:
    if stream := progress_stream():
        print(f"dvrp: {message}", file=stream, flush=True)


say_once = cache(say)


@contextmanager
def error_prefix(place: PathLike) -> Iterator[None]:
    """Put a file, line or cell in front of any ValueError."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{os.fspath(place)}: {error}") from None


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")
