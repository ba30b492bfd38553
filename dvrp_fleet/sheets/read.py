"""Reading a table from a CSV file, or from the worksheet that was meant."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from dvrp._base import checks
from dvrp.formats.text import File, warn_of_guesses
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.csv_file import read_csv
from dvrp_fleet.sheets.sheet import MAX_ROWS, Sheet

Found = TypeVar("Found")
# How much a sheet's top rows look like what is wanted. Only those that are best in the first entry
# are tried, and the other entries pick the one to blame.
Likeness = Callable[[Sheet], tuple[Any, ...]]
_TOP = 60  # rows that show what a sheet is


def sheets_in(file: File, options: Options, *, long: bool) -> dict[str, Callable[[int], Sheet]]:
    """Return a function that reads so many rows, for each worksheet or for the one CSV table."""
    if not file.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return {"": lambda _: read_csv(file.data, options, long=long)}
    from dvrp_fleet.sheets.xlsx_file import Workbook  # openpyxl is slow to import

    book = Workbook(file.data)

    def read(title: str, rows: int) -> Sheet:
        return Sheet(book.rows(title, rows), "row", options.decimal, long=long)

    return {title: partial(read, title) for title in book.titles(file.worksheet)}


def read_sheet(
    file: File, options: Options, parse: Callable[[Sheet], Found], likeness: Likeness, *, long: bool
) -> Found:
    """Parse the one sheet that fits. A `long` one may have a row for each pair of stops."""
    sheets = sheets_in(file, options, long=long)
    scores: dict[str, tuple[Any, ...]] = {}
    errors = {}
    found = {}
    for title, read in sheets.items():
        try:
            scores[title] = likeness(read(_TOP)) if len(sheets) > 1 else (0,)
        except ValueError as error:
            errors[title] = error
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    for title in (title for title in ranked if scores[title][0] == scores[ranked[0]][0]):
        try:
            sheet = sheets[title](MAX_ROWS if long else 2 * checks.MAX_NODES)
            found[title] = parse(sheet), sheet.notes
        except ValueError as error:
            errors[title] = error
    if len(found) > 1:
        raise ValueError(
            f"the sheets {list(found)} all fit: name one, as in {file.path}#{min(found)}"
        )
    if not found:  # if no readable sheet looks right at all, an unreadable one was meant
        title = ranked[0] if ranked and any(scores[ranked[0]]) else next(iter(errors))
        raise ValueError(f"sheet {title!r}: {errors[title]}" if title else errors[title])
    ((title, (result, notes)),) = found.items()
    if sum(map(any, scores.values())) > 1:
        rivals = [name for name in ranked if name != title and scores[name] >= scores[title]]
        why = f", since {rivals[0]!r} has a fault ({errors[rivals[0]]})" if rivals else ""
        notes.insert(0, f"read the sheet {title!r}{why}")
    warn_of_guesses(file.path, notes)
    return result
