"""Reading a user's file: its bytes, and its text in whatever encoding."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple, Self

from dvrp._base.atomic import PathLike
from dvrp._base.messages import error_prefix, warn_caller

MAX_BYTES = 2**30
ONLY_THE_PLANNER = "only dvrp plan and dvrp cost keep (limits=True in Python)"
# What Windows and Excel save. Rarer encodings would only make the detection less sure.
_ENCODINGS = ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac-roman"]
_ENCODINGS += [*(f"cp{page}" for page in range(1250, 1258)), "cp932", "cp949", "gb18030", "big5"]
_CLEAR_LEAD = 1.02  # of the likeliest encoding over any that gives other letters


def warn_of_guesses(source: PathLike, notes: list[str]) -> None:
    """Give one warning for all that was inferred about a file."""
    if notes:
        warn_caller(f"{os.fspath(source)}: {'; '.join(dict.fromkeys(notes))}")


def read_bytes(path: PathLike) -> bytes:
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
    """Split book.xlsx#Sheet into the file and the worksheet."""
    text = os.fspath(path)
    named = re.fullmatch(r"(.*\.xls[xm])#(.+)", text, re.IGNORECASE)
    return (named[1], named[2]) if named and not os.path.exists(text) else (text, None)


class File(NamedTuple):
    """A file's content. It is read once, since it may be a pipe."""

    path: str
    data: bytes
    worksheet: str | None = None

    @classmethod
    def read(cls, path: PathLike) -> Self:
        file, worksheet = file_of(path)
        with error_prefix(file):
            return cls(file, read_bytes(file), worksheet)


def _detected(data: bytes) -> str:
    """Decode text that is not UTF-8, unless two encodings are about as likely."""
    import chardet

    guesses = chardet.detect_all(data, ignore_threshold=True, include_encodings=_ENCODINGS)
    confidences: dict[str, float] = {}  # by the text that results
    for guess in guesses[:5]:
        # Mac Roman fits almost any bytes, so it counts only where it is the likeliest.
        if guess["encoding"] and not (confidences and guess["encoding"] == "MacRoman"):
            with suppress(UnicodeDecodeError):
                confidences.setdefault(data.decode(guess["encoding"]), guess["confidence"])
    best, second, *_ = *confidences.values(), 0.0, 0.0
    if best <= _CLEAR_LEAD * second:
        raise ValueError(
            "this is not UTF-8 text, and its encoding is unclear: save it as UTF-8, or name it as "
            "in --encoding cp1252 (encoding= in Python)"
        )
    return next(iter(confidences))


def decode(data: bytes, encoding: str | None = None) -> str:
    """Return the text with plain line ends. `encoding` is for files that are not Unicode."""
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        text = ""
    if not text or "\0" in text:  # UTF-16 is half zeros
        try:
            text = data.decode(encoding) if encoding and b"\0" not in data else _detected(data)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise ValueError(f"line {line}: not valid {encoding} text") from None
        except LookupError:
            raise ValueError(f"unknown encoding {encoding!r}") from None
    if "\0" in text:
        raise ValueError("not a text file")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").rstrip("\x1a")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the stripped lines that are neither empty nor a # comment."""
    for number, line in enumerate(text.split("\n"), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line
