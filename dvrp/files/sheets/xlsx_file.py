"""The cells of an xlsx workbook.

python-calamine 0.11 would also read xls and ods. But it fills the whole rectangle of a sheet, so a
few far cells take gigabytes, and it cannot tell a formula with no saved value from an empty cell.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import Any, NamedTuple, Self

from dvrp.files.text import MAX_BYTES

Rows = list[tuple[int, list[Any]]]

MAX_ROWS = 2**20
_NEAR = 256  # columns that most tables keep within
_PADDED = r"0[0\\ -]*0"  # a number format such as 00000


def column_name(column: int) -> str:
    return (column_name(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


class _Traits(NamedTuple):
    is_stale: bool  # it asks to be recalculated, as XlsxWriter's do, whose formulas are all 0
    pads: bool  # some format puts zeros in front

    @classmethod
    def of(cls, data: bytes) -> Self:
        """Read the XML, since openpyxl takes a workbook that does not say for stale."""
        archive = zipfile.ZipFile(io.BytesIO(data))
        names = [
            name for name in archive.namelist() if name.endswith(("workbook.xml", "styles.xml"))
        ]
        text = b"".join(map(archive.read, names)).decode(errors="replace")
        patterns = """fullCalcOnLoad=["'](1|true)""", f'formatCode="{_PADDED}"'
        return cls(*(bool(re.search(pattern, text)) for pattern in patterns))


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


def _saved_values(sheet: Any, rows: Rows) -> dict[tuple[int, int], Any]:
    """Find the values that formulas were saved with, by row number and column."""
    waiting = {number: cells for number, cells in rows if any(map(_is_formula, cells))}
    values = {}
    sheet.reset_dimensions()
    for number, saved in enumerate(sheet.iter_rows(max_row=max(waiting)), 1):
        for column, cell in enumerate(waiting.get(number, [])):
            # "str" alone marks an empty text.
            if _is_formula(cell) and (
                saved[column].value is not None or saved[column].data_type == "str"
            ):
                values[number, column] = saved[column].value
    return values


def _fill_in_values(sheet: Any, rows: Rows, is_stale: bool) -> None:
    """Give formulas their saved values. One without stays text, as a stop named =1+1."""
    values = _saved_values(sheet, rows)
    calculated = {column for (_, column), value in values.items() if value != 0 or not is_stale}
    for number, cells in rows:
        for column, cell in enumerate(cells):
            if column in calculated and (number, column) in values:
                cells[column] = values[number, column]
            elif _is_formula(cell) and not isinstance(cell, str):
                cells[column] = getattr(cell, "text", None) or "="


def _pad_codes(sheet: Any, rows: Rows) -> None:
    """Give a postcode or phone number the zeros in front that its format shows."""
    by_number = dict(rows)
    for number, styled in enumerate(sheet.iter_rows(max_row=rows[-1][0]), 1):
        for column, cell in enumerate(cells := by_number.get(number, [])):
            if type(cell) is int and re.fullmatch(_PADDED, form := styled[column].number_format):
                cells[column] = str(cell).zfill(form.count("0"))


def _rows(book: Callable[[bool], Any], traits: _Traits, title: str, most: int) -> Rows:
    with _reading():
        rows = _rows_as_typed(book(False)[title], most)
        if any(_is_formula(cell) for _, cells in rows for cell in cells):
            _fill_in_values(book(True)[title], rows, traits.is_stale)
        if rows and traits.pads:
            _pad_codes(book(False)[title], rows)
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
        traits = _Traits.of(data)
        titles = [
            sheet.title
            for sheet in book(False).worksheets
            if (sheet.title == wanted if wanted else sheet.sheet_state == "visible")
        ]
    if not titles:
        raise ValueError(f"no sheet {wanted or 'is visible'!r} among {book(False).sheetnames}")
    return {title: partial(_rows, book, traits, title) for title in titles}
