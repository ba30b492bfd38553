"""The cells of an xlsx workbook.

python-calamine 0.11 would also read xls and ods. But it fills the whole rectangle of a sheet, so a
few far cells take gigabytes, and it cannot tell a formula with no saved value from an empty cell.
"""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from dvrp.files.text import MAX_BYTES

Rows = list[tuple[int, list[Any]]]

MAX_ROWS = 2**20
_NEAR = 256  # columns that most tables keep within


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class _Refusal(ValueError):
    pass


@contextmanager
def _reading() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (_Refusal, MemoryError):
        raise
    except Exception:  # zip, XML and openpyxl each have their own
        raise ValueError("a damaged workbook, or not an xlsx file") from None


def _rows_as_typed(sheet: Any, most: int) -> Rows:
    """Read up to `most` rows, formulas as text. One far cell would make a row of thousands."""
    sheet.reset_dimensions()  # the stated size may be wrong, or vast
    rows = Rows()
    room = 10**6
    for number, values in enumerate(sheet.values, 1):
        if number > MAX_ROWS:
            raise _Refusal("more rows than a worksheet can have")
        if not (filled := len(values) - values.count(None)):
            continue
        near = values[:_NEAR]
        cells = list(near if len(near) - near.count(None) == filled else values)
        while cells[-1] is None:
            cells.pop()
        if (room := room + 50 * filled - len(cells)) < 0:
            place = f"{column_name(len(cells) - 1)}{number}"
            raise _Refusal(f"cell {place} and others lie far to the right of the table: clear them")
        rows.append((number, cells))
        if len(rows) > most:
            break
    return rows


def _is_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")  # or an array's


def _rows(book: Callable[[bool], Any], title: str, most: int) -> Rows:
    """Read rows with the formulas' saved values. One without stays text, as a stop named =1+1."""
    with _reading():
        rows = _rows_as_typed(book(False)[title], most)
        waiting = {number: cells for number, cells in rows if any(map(_is_formula, cells))}
        if waiting:
            sheet = book(True)[title]
            sheet.reset_dimensions()
            for number, saved in enumerate(sheet.iter_rows(max_row=max(waiting)), 1):
                for column, cell in enumerate(cells := waiting.get(number, [])):
                    if not _is_formula(cell):
                        continue
                    if saved[column].value is not None or saved[column].data_type == "str":
                        cells[column] = saved[column].value  # "str" alone marks an empty text
                    elif not isinstance(cell, str):
                        cells[column] = getattr(cell, "text", None) or "="
        return rows


def _check_kind(data: bytes) -> None:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise _Refusal("unpacked, the workbook is larger than the limit of 1 GiB")
    if "content.xml" in archive.namelist():
        raise _Refusal("an OpenDocument (.ods) file: save it as .xlsx or CSV")
    with archive.open("_rels/.rels") as relations:
        if b"purl.oclc.org/ooxml" in relations.read(10_000):
            raise _Refusal("a Strict Open XML workbook: save it as a plain Excel Workbook, or CSV")


def worksheets(data: bytes, wanted: str | None) -> dict[str, Callable[[int], Rows]]:
    """Return a reader of numbered rows for the wanted sheet, or else for every visible one."""
    import openpyxl

    @cache
    def book(saved: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved)

    if not data.startswith(b"PK"):
        raise ValueError("an old .xls or a password-protected workbook: save it as .xlsx or CSV")
    with _reading():
        _check_kind(data)
        titles = [
            sheet.title
            for sheet in book(False).worksheets
            if (sheet.title == wanted if wanted else sheet.sheet_state == "visible")
        ]
    if not titles:
        raise ValueError(f"no sheet {wanted or 'is visible'!r} among {book(False).sheetnames}")
    return {title: partial(_rows, book, title) for title in titles}
