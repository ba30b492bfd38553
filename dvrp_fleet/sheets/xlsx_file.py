"""The cells of an xlsx workbook.

python-calamine 0.11 would also read xls and ods. But it fills the whole rectangle of a sheet, so a
few far cells take gigabytes, and it cannot tell a formula with no saved value from an empty cell.
"""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from dvrp.formats.text import MAX_BYTES
from dvrp_fleet.sheets.sheet import MAX_ROWS

Rows = list[tuple[int, list[Any]]]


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


def _shown(cell: Any) -> Any:
    """Give a cell's value or formula, and a postcode the zeros in front that its format shows."""
    if type(cell.value) is int and re.fullmatch(r"0[0\\ -]*0", cell.number_format):
        return str(cell.value).zfill(cell.number_format.count("0"))
    if hasattr(cell.value, "ref"):  # an array's formula
        return getattr(cell.value, "text", None) or "="
    return cell.value


def _rows_as_typed(sheet: Any, most: int) -> Rows:
    """Read up to `most` rows, formulas as text. One far cell would make a row of thousands."""
    sheet.reset_dimensions()  # the stated size may be wrong, or vast
    rows = Rows()
    room = 10**6
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > MAX_ROWS:
            raise _Refusal("more rows than a worksheet can have")
        filled = [cell for cell in row if cell is not EMPTY_CELL and cell.value is not None]
        if filled:
            room += 50 * len(filled) - filled[-1].column
            if room < 0:
                far = filled[-1].coordinate
                raise _Refusal(
                    f"cell {far} and others lie far to the right of the table: clear them"
                )
            rows.append((number, list(map(_shown, row[: filled[-1].column]))))
        if len(rows) > most:
            break
    return rows


class Workbook:
    """An xlsx file that is open for reading. Other kinds of workbook are refused by name."""

    def __init__(self, data: bytes) -> None:
        if not data.startswith(b"PK"):
            raise ValueError(
                "an old .xls or a password-protected workbook: save it as .xlsx or CSV"
            )
        self._data = data
        with _reading():
            archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise _Refusal("unpacked, the workbook is larger than the limit of 1 GiB")
            if "content.xml" in archive.namelist():
                raise _Refusal("an OpenDocument (.ods) file: save it as .xlsx or CSV")
            if b"purl.oclc.org/ooxml" in archive.read("_rels/.rels"):
                raise _Refusal(
                    "a Strict Open XML workbook: save it as a plain Excel Workbook, or CSV"
                )
            # XlsxWriter's ask to be recalculated, and their formulas are all 0. The XML is read,
            # since openpyxl takes any workbook that does not say for such a one.
            settings = (archive.read(n) for n in archive.namelist() if n.endswith("workbook.xml"))
            self._is_stale = re.search(b"fullCalcOnLoad=.(1|true)", b"".join(settings))
            self._book = openpyxl.load_workbook(io.BytesIO(data), read_only=True)

    def titles(self, wanted: str | None) -> list[str]:
        """List the wanted sheet, or else every visible one."""
        visible = [sheet.title for sheet in self._book.worksheets if sheet.sheet_state == "visible"]
        if not visible or (wanted and wanted not in self._book.sheetnames):
            raise ValueError(f"no sheet {wanted or 'is visible'!r} among {self._book.sheetnames}")
        return [wanted] if wanted else visible

    def rows(self, title: str, most: int) -> Rows:
        """Read up to `most` filled rows of a worksheet, with the saved values of its formulas."""
        with _reading():
            rows = _rows_as_typed(self._book[title], most)
            if formulas := {
                number: cells for number, cells in rows if any(map(_is_formula, cells))
            }:
                self._fill_in_values(title, formulas)
            return rows

    def _fill_in_values(self, title: str, rows: dict[int, list[Any]]) -> None:
        """Give formulas their saved values. One without stays text, as a stop named =1+1."""
        sheet = openpyxl.load_workbook(io.BytesIO(self._data), True, data_only=True)[title]
        sheet.reset_dimensions()
        values = {
            (number, column): saved[column].value
            for number, saved in enumerate(sheet.iter_rows(max_row=max(rows)), 1)
            for column, cell in enumerate(rows.get(number, []))
            # "str" alone marks an empty text.
            if _is_formula(cell)
            and (saved[column].value is not None or saved[column].data_type == "str")
        }
        calculated = {k for (_, k), value in values.items() if value != 0 or not self._is_stale}
        for (number, column), value in values.items():
            if column in calculated:
                rows[number][column] = value


def _is_formula(cell: Any) -> bool:
    return isinstance(cell, str) and cell.startswith("=")
