"""Reading a user's file as bytes and as text, with errors that say what is wrong and where."""

import json
import os
import re
from collections.abc import Iterator
from typing import NamedTuple, Self

from dvrp._base.atomic import PathLike
from dvrp._base.messages import error_prefix, warn_caller

MAX_BYTES = 2**30
ONLY_THE_PLANNER = "only dvrp plan and dvrp cost keep (limits=True in Python)"


def warn_of_guesses(source: PathLike, notes: list[str]) -> None:
    """Give one warning for all that was inferred about a file."""
    if notes:
        warn_caller(f"{os.fspath(source)}: {'; '.join(dict.fromkeys(notes))}")


def read_bytes(path: PathLike) -> bytes:
    """Read a whole file or pipe. One that is empty, or too large, is refused at once."""
    try:
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            data = b"" if size > MAX_BYTES else file.read(size or MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"cannot be read: {error.strerror}") from None
    if max(size, len(data)) > MAX_BYTES:
        raise ValueError("the file is larger than the limit of 1 GiB")
    if not data or data.isspace():
        raise ValueError("the file is empty")
    return data


def file_of(path: PathLike) -> tuple[str, str | None]:
    """Split book.xlsx#Sheet into the file and the worksheet. Any other path has no worksheet."""
    text = os.fspath(path)
    named = re.fullmatch(r"(.*\.xls[xm])#(.+)", text, re.IGNORECASE)
    return (named[1], named[2]) if named and not os.path.exists(text) else (text, None)


class File(NamedTuple):
    """A file's content. It is read once, since it may be a pipe."""

    path: str
    data: bytes
    worksheet: str | None = None  # if the path named one
    benchmark: str = ""  # its name, if it was asked for as one

    @classmethod
    def read(cls, path: PathLike) -> Self:
        file, worksheet = file_of(path)
        with error_prefix(file):
            return cls(file, read_bytes(file), worksheet)


def _line_of(error: UnicodeDecodeError) -> str:
    """Name the line on which decoding failed."""
    up_to_fault = error.object[: error.start] + b"?"
    return f"line {len(up_to_fault.splitlines())}"


def _decode_as(data: bytes, encoding: str) -> str:
    """Decode by the encoding that a user has named, or say where that fails."""
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise ValueError(f"{_line_of(error)}: not valid {encoding} text") from None
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text with plain line ends. `encoding` is for files that are not Unicode.

    No code page is guessed, since in a short file a wrong one fits as well as the right one.
    """
    try:
        text = data.decode(json.detect_encoding(data))  # UTF-8, 16 or 32, with or without a mark
    except UnicodeDecodeError as error:
        if encoding is None:
            raise ValueError(
                f"{_line_of(error)}: this is not Unicode text: save it as UTF-8, or name its "
                "encoding, as in --encoding cp1252 (encoding= in Python)"
            ) from None
        text = _decode_as(data, encoding)
    if "\0" in text:
        raise ValueError("not a text file")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").rstrip("\x1a")  # marks of byte order, and DOS's of the end


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the stripped lines that are neither empty nor a # comment."""
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line and not line.startswith("#"):
            yield number, line
