"""Telling the user things: phrases, warnings, notes on progress, and the place of an error."""

import inspect
import io
import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import TextIO

from dvrp._base.atomic import PathLike
from dvrp._base.source import is_ours

_LONGEST_QUOTE = 40  # characters


def listed(items: Iterable[str]) -> str:
    """Join as in "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def warn_caller(message: str) -> None:
    """Warn, and point at the user's line that called us, however deep in our code we are."""
    level = 1
    frame = inspect.currentframe()
    while frame and is_ours(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
        level += 1
    warnings.warn(message, stacklevel=level)


class _PrefixedLines(io.TextIOBase):
    """A stream to the terminal that puts its sender's name before each line.

    Under make, several notebooks report their progress on one terminal.
    """

    def __init__(self, sender: str) -> None:
        self._sender = sender

    def write(self, text: str) -> int:
        if text.strip() and sys.__stderr__:  # sys.stderr would lead into the notebook
            sys.__stderr__.write(f"  {self._sender}: {text.strip()}\n")
            sys.__stderr__.flush()
        return len(text)


def progress_stream() -> TextIO | _PrefixedLines | None:
    """Return where progress is written, or None if DVRP_PROGRESS is "off"."""
    mode = os.environ.get("DVRP_PROGRESS")
    if mode == "terminal":
        return _PrefixedLines(os.environ.get("DVRP_NOTEBOOK", "make"))
    return None if mode == "off" else sys.stderr


def say(message: str) -> None:
    """Print a note that is no warning, where progress goes. `say_once` never repeats one."""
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
    """Quote a user's text for a message, and cut it short if it is long."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "...")
