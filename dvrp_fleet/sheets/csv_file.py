"""CSV files, with whatever separator they were saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from dvrp.formats.text import decode
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.sheet import Sheet, is_number

_END = "\0"  # a last line of our own, which an open quote swallows


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Tell whether a quoted cell runs to the file's end, or over what looks like another row."""
    lines = (line.split(delimiter) for line in cell.split("\n")[1:])
    return _END in cell or any(len(row) == width > 1 and any(map(is_number, row)) for row in lines)


def _split(lines: Iterable[str], delimiter: str) -> Iterable[tuple[int, list[str]]]:
    """Yield each row's line number and cells. A quote that is not closed is refused."""
    if delimiter == " ":
        lines = (line.strip() + "\n" for line in lines)
    reader = csv.reader(chain(lines, ["\n", _END]), delimiter=delimiter, skipinitialspace=True)
    number, width = 1, 0
    try:
        for cells in reader:
            if cells == [_END]:
                return
            width = max(width, len(cells))
            spans_lines = reader.line_num > number
            if spans_lines and any(_holds_rows(cell, delimiter, width) for cell in cells):
                raise ValueError(f"line {number}: a quote is not closed, and hides the next rows")
            yield number, cells
            number = reader.line_num + 1
    except csv.Error:
        raise ValueError(f"line {number}: a cell is too long, or a quote is not closed") from None


def _delimiter(lines: Sequence[str]) -> str:
    """Find the separator that gives most lines the same number of cells."""
    sample = list(islice((line for line in lines if line.strip()), 40))

    def agreeing(delimiter: str) -> int:
        counts = Counter(re.sub(r'"[^"]*"', "", line).count(delimiter) for line in sample)
        return max((lines for count, lines in counts.items() if count), default=0)

    best = max(";\t|,", key=agreeing)
    if best == ",":  # commas may be decimal marks, so a fair rival wins
        best = next((rival for rival in ";\t" if agreeing(rival) >= 0.75 * agreeing(",")), ",")
    if agreeing(best):
        return best
    # Spaces separate numbers, but not the words of a single column of names.
    numbered = sum(is_number(line.split()[-1]) for line in sample)
    return " " if 2 * numbered >= len(sample) else ","


def read_csv(data: bytes, options: Options, *, long: bool) -> Sheet:
    """Read a CSV file, with the separator and the decimal mark that it appears to use."""
    text = decode(data, options.encoding)
    rest = io.StringIO(text)  # most of a file that is too long is never split into lines
    lines = list(islice(rest, 1000)) or [""]
    if declared := re.fullmatch(r'"?sep=([;,|\t])"?\s*', lines[0], re.IGNORECASE):
        lines[0] = "\n"
    delimiter = declared[1] if declared else _delimiter(lines)
    # With no other hint, 1.234 between commas and 1,234 between semicolons are fractions.
    # The other way round they are ambiguous.
    mark = "," if delimiter == ";" else "."
    other = {";": r"\d\.\d", ",": r'\d,\d{3}"'}.get(delimiter, r"\d,\d")
    usual = "" if re.search(other, text) else mark
    return Sheet(_split(chain(lines, rest), delimiter), "line", options.decimal, usual, long=long)
