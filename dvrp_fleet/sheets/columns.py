"""A table's columns, the words of their headings, and the roles that a user gives them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property

from dvrp._base.messages import quoted
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.sheet import Cell, Row, Sheet, is_number, label

NOTHING = {"", "-", "0", "0.0", "0,0", "no", "n", "false", "none", "null", "nan", "n/a", "na"}


def words(cell: Cell) -> list[str]:
    """Split a heading: TotalWeight_kg and "total weight (kg)" both give total, weight, kg."""
    plain = "".join(
        c for c in unicodedata.normalize("NFD", label(cell)) if c.isalnum() or c < "\x80"
    )
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold())


def stem(cell: Cell) -> str:
    """Strip a heading of its case, punctuation and unit."""
    return re.sub(r"[(\[].*|[\W_]", "", label(cell).casefold())


@dataclass(frozen=True, eq=False)
class Column:
    """One column of a sheet: its heading, and its cells in these `rows`."""

    index: int
    heading: str
    rows: list[Row]
    sheet: Sheet

    def place(self, row: int) -> str:
        return self.sheet.place(self.rows[row], self.index)

    def number(self, row: int) -> float:
        return self.sheet.number(self.rows[row], self.index)

    @cached_property
    def words(self) -> set[str]:
        return set(words(self.heading))

    def says(self, vocabulary: str) -> bool:
        return not self.words.isdisjoint(vocabulary.split())

    @cached_property
    def cells(self) -> list[Cell]:
        return [row[self.index] for row in self.rows]

    @cached_property
    def labels(self) -> list[str]:
        """Each cell as a name. In a list of costs, each name comes a thousand times."""
        return list(map(cache(label), self.cells))

    @cached_property
    def entries(self) -> list[str]:
        """The cells that say something, in lower case."""
        return [text for text in map(str.casefold, self.labels) if text not in NOTHING]

    @property
    def numeric(self) -> bool:
        """Mostly, so that a slip in one cell is reported and does not hide the column."""
        cells = [cell for row in self.rows[:1000] if (cell := row[self.index]) not in ("", "-")]
        return 2 * sum(is_number(c) or str(c).startswith("=") for c in cells) >= max(1, len(cells))

    def __str__(self) -> str:
        return quoted(self.heading) if self.heading else f"column {self.index + 1}"


def listing(columns: Iterable[Column]) -> str:
    names = list(map(str, columns))
    if len(names) > 30:
        return f"{', '.join(names[:30])} and {len(names) - 30} more"
    return ", ".join(names)


def column_option(role: str, column: Column | None = None) -> str:
    """Spell the option that gives a column a role."""
    heading = column.heading if column else "HEADING"
    return f"--column {_shell(f'{role}={heading}')} (columns= in Python)"


def ignore_option(column: Column) -> str:
    return f"--ignore {_shell(column.heading)} (ignore= in Python)"


def _shell(text: str) -> str:
    return text if re.fullmatch(r"[\w=.-]+", text) else f'"{text}"'


def columns_under(
    header: Row, rows: list[Row], sheet: Sheet, ignore: Iterable[str] = ()
) -> list[Column]:
    """List the columns that hold something, but for the ignored."""
    ignored = {label(str(heading)).casefold() for heading in ignore}
    every = (Column(k, label(cell), rows, sheet) for k, cell in enumerate(header.cells))
    return [
        c for c in every if c.heading.casefold() not in ignored and (c.heading or any(c.labels))
    ]


def chosen_columns(
    columns: list[Column], options: Options, roles: Iterable[str]
) -> dict[str, Column]:
    """Find the columns to which the user has given one of these roles."""
    found = {}
    for role in (role for role in roles if role in options.columns):
        wanted = label(str(options.columns[role]))
        for fold in str, str.casefold, stem:
            if matches := [c for c in columns if fold(c.heading) == fold(wanted)]:
                break
        if len(matches) != 1:
            fault = "several columns are" if matches else "no column is"
            raise ValueError(f"{fault} headed {quoted(wanted)}; there are {listing(columns)}")
        found[role] = matches[0]
    return found
