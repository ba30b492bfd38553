"""Writing a file whole or not at all, so that a crash cannot leave half of it."""

import errno
import os
import shutil
import uuid
from pathlib import Path

PathLike = str | os.PathLike[str]


def is_stream(path: PathLike) -> bool:
    """Tell a pipe or a device, such as /dev/stdout, which is written to and never replaced."""
    if os.fspath(path).startswith(("/dev/std", "/dev/fd/")):
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def refuse_protected(path: PathLike) -> None:
    """Raise for a read-only file, which `write_atomically` could otherwise replace."""
    file = os.path.realpath(path)
    if not os.path.isfile(file):
        return
    has_write_bit = os.stat(file).st_mode & 0o222  # root has access even without one
    if not (has_write_bit and os.access(file, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is write-protected", os.fspath(path))


def _write_to_stream(path: PathLike, content: bytes) -> None:
    """Append to a pipe or a device, and refuse a pipe that has no reader."""
    try:  # without O_NONBLOCK, a pipe that nobody reads would wait for ever
        stream = os.open(path, os.O_WRONLY | os.O_APPEND | getattr(os, "O_NONBLOCK", 0))
    except OSError as error:
        cause = "nobody reads this pipe" if error.errno == errno.ENXIO else error.strerror
        raise OSError(error.errno, cause, os.fspath(path)) from None
    with open(stream, "wb") as file:
        if hasattr(os, "O_NONBLOCK"):
            os.set_blocking(stream, True)
        file.write(content)


def write_atomically(path: PathLike, content: str | bytes, *, durable: bool = True) -> None:
    """Write a draft beside `path`, and rename it over any file there in one step.

    Missing folders are made, a link is followed, and an existing file keeps its permissions.
    `durable` also waits for the disk, against a power cut.
    """
    content = content.encode() if isinstance(content, str) else content
    if is_stream(path):
        _write_to_stream(path, content)
        return
    refuse_protected(path)
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
