"""Reading a table from a CSV file, or from the worksheet that was meant."""

import os
import re
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, Self, TypeVar

from dvrp._base.atomic import PathLike
from dvrp.files.sheets.csv_file import read_csv
from dvrp.files.sheets.sheet import Dialect, Sheet, most_rows
from dvrp.files.sheets.xlsx_file import Rows, worksheets
from dvrp.files.text import error_prefix, read_bytes, warn_of_guesses

Found = TypeVar("Found")
_TOP = 60  # rows that show what a sheet is


class Reader(NamedTuple, Generic[Found]):
    parse: Callable[[Sheet], Found]
    # How much a sheet's top rows look like what is wanted. Only those that are best in the first
    # entry are tried, and the other entries pick the one to blame.
    likeness: Callable[[Sheet], tuple[Any, ...]]
    long: bool = False  # whether there may be a row for each pair of stops


def file_of(path: PathLike) -> tuple[str, str | None]:
    """Split book.xlsx#Sheet into the file and the worksheet."""
    text = os.fspath(path)
    named = re.fullmatch(r"(.*\.xls[xm])#(.+)", text, re.IGNORECASE)
    return (named[1], named[2]) if named and not os.path.exists(text) else (text, None)


def _from_workbook(
    file: str, sheets: dict[str, Callable[[int], Rows]], decimal: str | None, reader: Reader[Found]
) -> tuple[Found, list[str]]:
    likeness = {}
    errors = {}
    found = {}
    for title, rows in sheets.items():
        try:
            likeness[title] = reader.likeness(Sheet(rows(_TOP), "row", decimal))
        except ValueError as error:
            errors[title] = error
    ranked = sorted(likeness, key=likeness.__getitem__, reverse=True)
    for title in (title for title in ranked if likeness[title][0] == likeness[ranked[0]][0]):
        try:
            sheet = Sheet(sheets[title](most_rows(reader.long)), "row", decimal, long=reader.long)
            found[title] = reader.parse(sheet), sheet.notes
        except ValueError as error:
            errors[title] = error
    if len(found) > 1:
        raise ValueError(f"the sheets {list(found)} all fit: name one, as in {file}#{min(found)}")
    unread = [title for title in sheets if title not in likeness]
    if not found:  # if no readable sheet looks right at all, an unreadable one was meant
        title = ranked[0] if ranked and (any(likeness[ranked[0]]) or not unread) else unread[0]
        raise ValueError(f"sheet {title!r}: {errors[title]}")
    ((title, (result, notes)),) = found.items()
    if sum(map(any, likeness.values())) > 1:
        rivals = [name for name in ranked if name != title and likeness[name] >= likeness[title]]
        why = f", since {rivals[0]!r} has a fault ({errors[rivals[0]]})" if rivals else ""
        notes.insert(0, f"read the sheet {title!r}{why}")
    return result, notes


class File(NamedTuple):
    """A file's content. It is read once, since it may be a pipe."""

    path: str
    worksheet: str | None
    data: bytes

    @classmethod
    def read(cls, path: PathLike, watch: Callable[[list[bytes]], None]) -> Self:
        file, worksheet = file_of(path)
        with error_prefix(file):
            return cls(file, worksheet, read_bytes(file, watch))

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheet(file: File, dialect: Dialect, reader: Reader[Found]) -> Found:
    """Parse a CSV file or a workbook."""
    with error_prefix(file.path):
        if file.is_workbook:
            sheets = worksheets(file.data, file.worksheet)
            result, notes = _from_workbook(file.path, sheets, dialect.decimal, reader)
        else:
            sheet = read_csv(file.data, dialect, long=reader.long)
            result = reader.parse(sheet)
            notes = sheet.notes
    warn_of_guesses(file.path, notes)
    return result


def every_sheet(file: File, dialect: Dialect) -> list[Sheet]:
    with error_prefix(file.path):
        if not file.is_workbook:
            return [read_csv(file.data, dialect, long=True)]
        sheets = worksheets(file.data, file.worksheet).values()
        return [Sheet(rows(most_rows(True)), "row", dialect.decimal, long=True) for rows in sheets]
