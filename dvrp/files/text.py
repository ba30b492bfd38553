"""Reading a user's file: its bytes, its encoding, and messages that say where a fault is."""

import codecs
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from dvrp._base.atomic import PathLike
from dvrp._base.warn import warn_caller

MAX_BYTES = 2**30
CHUNK = 2**20
ONLY_THE_PLANNER = "only dvrp plan and dvrp cost keep (limits=True in Python)"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@contextmanager
def error_prefix(place: PathLike) -> Iterator[None]:
    """Put a file, line or cell in front of any ValueError."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{os.fspath(place)}: {error}") from None


def warn_of_guesses(source: PathLike, notes: list[str]) -> None:
    """Give one warning for all that was guessed about a file."""
    if notes:
        warn_caller(f"{os.fspath(source)}: {'; '.join(dict.fromkeys(notes))}")


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:37] + "...")


def read_bytes(path: PathLike, look: Callable[[list[bytes]], None] | None = None) -> bytes:
    """Read a file. `look` gets the chunks so far of a long one, and may raise to stop there."""
    chunks = []
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            while size <= MAX_BYTES and (chunk := file.read(CHUNK)):
                chunks.append(chunk)
                size = max(size, (len(chunks) - 1) * CHUNK + len(chunk))
                if look and len(chunk) == CHUNK:
                    look(chunks)
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from None
    if size > MAX_BYTES:
        raise ValueError("the file is larger than the limit of 1 GiB")
    data = b"".join(chunks)
    if not data or data.isspace():
        raise ValueError("the file is empty")
    return data


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]  # digits and commas in UTF-16 are half zeros
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else None


def decode(data: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """Return the text with plain line ends, and whether Windows-1252 had to be assumed."""
    known = _marked_encoding(data) or encoding
    assumed = False
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if known:
            line = data.count(b"\n", 0, error.start) + 1
            raise ValueError(f"line {line}: not valid {known} text") from None
        text = data.decode("cp1252", errors="replace")
        assumed = True
    if "\0" in text:
        raise ValueError("not a text file")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").rstrip("\x1a"), assumed


def read_lines(path: PathLike) -> Iterator[tuple[int, str]]:
    """Yield the numbered, stripped lines that are neither empty nor a # comment."""
    text, _ = decode(read_bytes(path))
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line
