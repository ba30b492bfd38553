"""Taking turns between processes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def try_lock(file: Path, seconds: float) -> Iterator[bool]:
    """Hold a lock file if it can be had within so many seconds, and yield whether it could.

    The system releases it however the process ends.
    """
    from filelock import FileLock  # slow to import, and seldom needed

    lock = FileLock(file, timeout=seconds)
    try:
        lock.acquire()
    except (OSError, NotImplementedError):  # the time ran out, or the disk has no locks
        held = False
    else:
        held = True
    try:
        yield held
    finally:
        lock.release()
