"""A table's columns, the words of their headings, and what a user says about them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Self

from dvrp._base import checks
from dvrp.files.sheets.sheet import Cell, Row, is_number, label
from dvrp.files.text import quoted

STOP_ROLES = ("name", "id", "demand", "x", "y", "latitude", "longitude", "depot", "type")
TIME_ROLES = ("service", "max_duration")
PAIR_ROLES = ("latlon", "lonlat", "xy")  # both coordinates in one cell
COST_ROLES = ("from", "to", "cost")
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
    index: int
    heading: str
    rows: list[Row]

    @cached_property
    def words(self) -> set[str]:
        return set(words(self.heading))

    def says(self, vocabulary: str) -> bool:
        return not self.words.isdisjoint(vocabulary.split())

    @cached_property
    def labels(self) -> list[str]:
        return [label(row[self.index]) for row in self.rows]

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


class ColumnOverrides(NamedTuple):
    """The user's word on a table's columns, which overrules any guess."""

    headings: Mapping[str, str]  # by role
    ignored: frozenset[str]

    @classmethod
    def of(cls, columns: Any, ignore: Any) -> Self:
        if not isinstance(columns, Mapping | None):
            raise ValueError(f"columns must be a dict of headings by role, not {columns!r}")
        for role in columns or {}:
            checks.one_of(
                "a column's role", role, STOP_ROLES + TIME_ROLES + PAIR_ROLES + COST_ROLES
            )
        ignore = (
            ignore if isinstance(ignore, Iterable) and not isinstance(ignore, str) else [ignore]
        )
        headings = {role: label(str(heading)) for role, heading in (columns or {}).items()}
        return cls(headings, frozenset(label(str(heading)).casefold() for heading in ignore))

    def columns(self, header: Row, rows: list[Row]) -> list[Column]:
        """List the columns that hold something, but for the ignored."""
        every = (Column(k, label(cell), rows) for k, cell in enumerate(header.cells))
        return [
            column
            for column in every
            if column.heading.casefold() not in self.ignored
            and (column.heading or any(column.labels))
        ]

    def assigned(self, columns: list[Column], roles: Iterable[str]) -> dict[str, Column]:
        found = {}
        for role in (role for role in roles if role in self.headings):
            wanted = self.headings[role]
            for fold in str, str.casefold, stem:
                if matches := [c for c in columns if fold(c.heading) == fold(wanted)]:
                    break
            if len(matches) != 1:
                fault = "several columns are" if matches else "no column is"
                raise ValueError(f"{fault} headed {quoted(wanted)}; there are {listing(columns)}")
            found[role] = matches[0]
        return found
