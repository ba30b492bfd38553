"""A CSV file, a worksheet or a DataFrame as rows of cells that know where they are."""

import math
import sys
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from typing import Any

from dvrp._base.checks import MAX_NODES
from dvrp._base.messages import error_prefix
from dvrp_fleet.sheets.decimals import decimal_mark, parse_number, possible_values

Cell = str | float
Numbered = Iterable[tuple[int, Iterable[Any]]]
MAX_ROWS = 2**20  # of a list of costs, and of any worksheet
_SPARE = 50  # rows and columns for titles and labels


@dataclass(slots=True)  # a frozen one is slow to make, and a list may have a million
class Row:
    """A row's cells, and its `number` in the file. A cell past its end is empty."""

    number: int
    cells: tuple[Cell, ...]  # unlike lists, tuples give the garbage collector no work
    width: int  # with the empty cells at its end, which `cells` lacks

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


def _cell(value: Any) -> Cell:
    """Reduce any value of a file or a DataFrame to a number or a stripped text."""
    if isinstance(value, str):
        return value.strip(" \t\r\n\xa0\u200b\u202f\u3000")
    if isinstance(value, Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            return "" if math.isnan(value) else float(value)
    return "" if value is None else str(value).removesuffix(" 00:00:00")  # from a date


def label(cell: Cell) -> str:
    """Read a cell as a name, without the apostrophe that keeps a spreadsheet from running it."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = cell[1:] if cell[:2] in ("'=", "'+", "'-", "'@") else cell
    return unicodedata.normalize("NFC", " ".join(text.split()))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(possible_values(cell))


class Sheet:
    """The rows that hold something, without empty columns at either side.

    A `long` one may have more rows than there can be stops, if they are narrow.
    """

    def __init__(
        self, rows: Numbered, kind: str, decimal: str | None, usual: str = "", *, long: bool = False
    ) -> None:
        self.notes: list[str] = []  # what a reader had to guess
        self.rows: list[Row] = []
        for number, values in rows:
            cells = list(map(_cell, values))
            width = len(cells) if kind == "line" else sys.maxsize  # only a line can end early
            while cells and cells[-1] == "":
                cells.pop()
            if cells and not (len(cells) == 1 and str(cells[0]).startswith("#")):
                self.rows.append(Row(number, tuple(cells), width))
            if long and len(cells) <= _SPARE:
                if len(self.rows) > MAX_ROWS:
                    raise ValueError(f"{kind} {number}: a list has at most {MAX_ROWS:,} rows")
            elif max(len(self.rows), len(cells)) > MAX_NODES + _SPARE:
                raise ValueError(f"{kind} {number}: more stops than the limit of {MAX_NODES} nodes")
        tables = [row.cells for row in self.rows if len(row.cells) > 1]
        starts = (next(k for k, cell in enumerate(cells) if cell != "") for cells in tables)
        self.left = min(starts, default=0)
        self._kind = kind
        texts = (cell for cells in tables for cell in cells if isinstance(cell, str))
        found = decimal_mark(islice(texts, 50_000))
        self._mark = decimal or (usual if found == "" else found)

    def place(self, row: Row, column: int | None = None) -> str:
        if column is None:
            return f"{self._kind} {row.number}"
        if self._kind == "row":
            from openpyxl.utils import get_column_letter

            return f"cell {get_column_letter(column + 1)}{row.number}"
        return f"{self._kind} {row.number}, column {column + 1}"

    def number(self, row: Row, column: int) -> float:
        """Read a cell as a number, or raise an error that says where it is."""
        cell = row[column]
        if isinstance(cell, float):
            return cell
        if self._mark == "." and cell.isascii() and cell.replace(".", "", 1).isdigit():
            return float(cell)  # a large matrix has millions of these
        with error_prefix(self.place(row, column)):
            return parse_number(cell, self._mark)


def from_frame(frame: Any) -> Sheet:
    """Read a DataFrame, whose index counts as a column if it is named or holds text."""
    if frame.index.name or frame.index.inferred_type == "string":
        frame = frame.reset_index(names=frame.index.name or "id", allow_duplicates=True)
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False)
    rows = enumerate(islice(values, 2 * MAX_NODES), 1)
    return Sheet([(0, frame.columns), *rows], "record", None, ".")
