"""Progress bars and notes for the user, on the terminal or nowhere."""

import io
import os
import sys
from functools import cache
from typing import Any

COMPILING = "compiling the search for this machine; that takes up to half a minute"
NOT_KEPT = (
    "the compiled code cannot be saved, so every start compiles it anew: "
    "set NUMBA_CACHE_DIR to a writable folder"
)


class _Lines(io.TextIOBase):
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
        return _Lines(os.environ.get("DVRP_NOTEBOOK", "make"))
    return None if mode == "off" else sys.stderr


@cache
def say_once(message: str) -> None:
    if stream := progress_stream():
        print(f"dvrp: {message}", file=stream, flush=True)
