"""CSV files, with whatever separator and encoding they were saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from dvrp.files.sheets.sheet import Dialect, Sheet, TooLargeError, is_number, most_rows
from dvrp.files.text import decode


def _split(lines: Sequence[str], delimiter: str) -> Iterable[tuple[int, list[str]]]:
    if delimiter == " ":
        lines = [line.strip() + "\n" for line in lines]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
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


def read_csv(data: bytes, dialect: Dialect, *, long: bool) -> Sheet:
    text = decode(data, dialect.encoding)
    lines = io.StringIO(text).readlines() or [""]
    if declared := re.fullmatch(r'"?sep=([;,|\t])"?\s*', lines[0], re.IGNORECASE):
        lines[0] = "\n"
    delimiter = declared[1] if declared else _delimiter(lines)
    # With no other hint, 1.234 between commas and 1,234 between semicolons are fractions.
    # The other way round they are ambiguous.
    mark = "," if delimiter == ";" else "."
    other = {";": r"\d\.\d", ",": r'\d,\d{3}"'}.get(delimiter, r"\d,\d")
    usual = "" if re.search(other, text) else mark
    return Sheet(_split(lines, delimiter), "line", dialect.decimal, usual, long=long)


class SizeWatch:
    """Looks at a file while it is read, and raises as soon as it is too wide or too long."""

    def __init__(self, dialect: Dialect, *, long: bool) -> None:
        self._dialect = dialect
        self._long = long
        self._lines = 0
        self._due = 0  # parsing is slow, so it waits until there may be too many lines

    def __call__(self, chunks: list[bytes]) -> None:
        self._lines += max(chunks[-1].count(b"\n"), chunks[-1].count(b"\r"))
        if self._lines < self._due:
            return
        self._due = max(2 * self._lines, most_rows(self._long) + 1000)
        try:
            read_csv(b"".join(chunks), self._dialect, long=self._long)
        except TooLargeError:
            raise
        except ValueError:  # it was cut in a letter or a cell, or it is a workbook
            pass
