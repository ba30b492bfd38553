"""Which row of a table is the depot: the user's choice, a mark, a name, or else the first."""

import re
from collections.abc import Sequence
from itertools import product
from numbers import Real
from typing import NamedTuple

from dvrp._base import checks
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.text import File
from dvrp_fleet.costs.labels import normalised
from dvrp_fleet.costs.read import kind_of
from dvrp_fleet.options import Options
from dvrp_fleet.sheets.columns import Column, stem, words
from dvrp_fleet.sheets.decimals import unsaved_formula
from dvrp_fleet.sheets.read import sheets_in
from dvrp_fleet.sheets.sheet import MAX_ROWS, Sheet, label
from dvrp_fleet.stops.coordinates import parse_pair
from dvrp_fleet.stops.roles import MARKS, USUAL, Roles, is_identifier

OPTION = "--depot (depot= in Python)"
_WORD = "(?:depot|warehouse|lager|deposito|almacen|entrepot|magazzino|magazijn|gudang)"
_STREET = "(?:road|rd|street|st|lane|ln|way|avenue|ave|drive)"
_PHRASE = rf"(?:.* )?(?<!home )(?<!office ){_WORD}(?! {_STREET}\b)(?: .*)?"


class Depot(NamedTuple):
    row: int | None  # None if the table lacks it
    position: tuple[float, float] | None = None  # as it was typed
    name: str = "Depot"  # if the table has none for it


def _marked_row(column: Column, marks: set[str]) -> int | None:
    """Find the one row whose cell in this column is among the `marks`, if any is."""
    found = [k for k, text in enumerate(column.labels) if text.casefold() in marks]
    if len(found) > 1:
        raise ValueError(f"{column.place(found[1])}: several depots, which dvrp does not model")
    return found[0] if found else None


def _by_mark(roles: Roles, names: list[Column]) -> int | None:
    """Find the row that a column marks as the depot, or whose name is just "depot"."""
    for role, marks in {"depot": MARKS, "type": {"depot"}}.items():
        if not (column := roles.taken.get(role)):
            continue
        if (found := _marked_row(column, marks)) is not None:
            return found
        for row, text in enumerate(column.labels):
            if text.startswith("="):
                raise ValueError(f"{column.place(row)}: {unsaved_formula(text)}")
        if role == "depot" and column.entries:
            column.sheet.notes.append(f"{column} marks no row with yes, x or 1")
    if names and stem(names[0].heading) in USUAL["name"]:
        return _marked_row(names[0], {"depot"})
    return None


def _phrases(column: Column, demands: Column | None) -> dict[int, str]:
    """Spell out the cells of the rows that order nothing. A customer may sound like a depot too."""
    return {
        k: " ".join(words(text[:100]))
        for k, text in enumerate(column.labels)
        if not (demands and demands.labels[k].strip("0.,-"))
    }


def _recognised(roles: Roles, names: list[Column], *, loosely: bool) -> int | None:
    """Find the depot by a mark, or by the word. `loosely` allows others, such as "warehouse"."""
    if (marked := _by_mark(roles, names)) is not None:
        return marked
    described = names + ([roles.taken["type"]] if "type" in roles.taken else [])
    every = described + roles.free
    phrases = {column: _phrases(column, roles.taken.get("demand")) for column in set(every)}
    searches = [(every, "depot")]
    if loosely:
        searches += [(every, _WORD), (described, _PHRASE)]
    for columns, pattern in searches:
        cells = (cell for column in columns for cell in phrases[column].items())
        found = sorted({k for k, text in cells if re.fullmatch(pattern, text)})
        if len(found) > 1 and found[0] != 0:
            first, second = (columns[0].sheet.place(columns[0].rows[k]) for k in found[:2])
            raise ValueError(f"{first} and {second} both look like a depot: name one with {OPTION}")
        if found:
            return found[0]
    return None


def _by_name(columns: list[Column], name: str) -> int | None:
    """Find the row that --depot names, in the first column that has this text."""
    for column in columns:
        found = [k for k, text in enumerate(column.labels) if text.casefold() == name.casefold()]
        if len(found) > 1:
            first, second = map(column.place, found[:2])
            raise ValueError(f"{OPTION} must name one stop, but fits {first} and {second}")
        if found:
            return found[0]
    return None


def _further_labels(matrix: Sheet, column: Column) -> list[str]:
    """List the labels of a matrix, or of a list of pairs, that the stops' column lacks."""
    known = set(map(normalised, column.labels))
    width = max((len(row.cells) for row in matrix.rows), default=0)
    lines = [[(row, k) for k in range(len(row.cells))] for row in matrix.rows[:50]]
    lines += [[(row, k) for row in matrix.rows] for k in range(min(width, matrix.left + 5))]
    places: dict[str, set[tuple[int, int]]] = {}
    for line in lines:
        texts = [label(row[k]) for row, k in line]
        missing = known.difference(map(normalised, texts))
        if len(missing) < min(2, len(known)):  # a side of a one-way list lacks one
            for (row, k), text in zip(line, texts, strict=True):
                places.setdefault(text, set()).add((row.number, k))
    # A label stands on both sides, unlike a title or a corner.
    return [
        text
        for text, cells in places.items()
        if text and normalised(text) not in known and (len(cells) > 1 or _says_depot(text, _WORD))
    ]


def _says_depot(text: str, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, " ".join(words(text[:100]))))


def _only_in_matrix(matrices: list[Sheet], roles: Roles) -> Depot | None:
    """Find the depot among the matrix's labels, if it has more than the table."""
    naming = [*roles.free, *(roles.taken[role] for role in ("name", "id") if role in roles.taken)]
    columns = [c for c in naming if all(c.labels) and (not c.numeric or is_identifier(c))]
    demands = roles.taken.get("demand")
    first_orders = not demands or demands.labels[0].strip("0.,-")
    for matrix, column in product(matrices, columns):
        if further := _further_labels(matrix, column):
            depots = [text for text in further if _says_depot(text, _PHRASE)]
            if not (depots or first_orders):  # it is one of more stops than today's
                return None
            if len(depots) == 1 and first_orders:
                return Depot(None, name=depots[0])
            raise ValueError(
                f"no row is marked as the depot, and the costs also have "
                f"{quoted((depots or further)[0])}: name the depot with {OPTION}"
            )
    return None


def _position(given: Sequence[float]) -> tuple[float, float]:
    """Check a depot's position that was given as two numbers."""
    pair = checks.floats("depot", given)
    if pair.shape != (2,) or not (abs(pair) < 1e150).all():
        raise ValueError(f"depot must be a stop's name or two numbers, not {given!r}")
    return float(pair[0]), float(pair[1])


def find_depot(roles: Roles, names: list[Column], options: Options, matrices: list[File]) -> Depot:
    """Find the depot: in a row of the table, at a position that the user gave, or in the costs."""
    given = options.depot
    if given is None:
        row = _recognised(roles, names, loosely=True)
        if row is None and matrices and kind_of(matrices[0]) == "sheet":
            with error_prefix(matrices[0].path):
                sheets = [
                    read(MAX_ROWS) for read in sheets_in(matrices[0], options, long=True).values()
                ]
            return _only_in_matrix(sheets, roles) or Depot(0)
        return Depot(row or 0)
    if isinstance(given, str | Real):  # an id may be a number
        name = label(str(given))
        if name and (row := _by_name(names + roles.free, name)) is not None:
            return Depot(row)
        position = parse_pair(name)
        if position is None and name and matrices:
            return Depot(None, name=name)
        if position is None:
            raise ValueError(
                f"{OPTION} takes a stop's name or a position such as 52.37,4.90, "
                f"and {quoted(name)} is neither"
            )
    else:
        position = _position(given)
    # Without demands nothing tells a warehouse that orders from the depot.
    return Depot(_recognised(roles, names, loosely="demand" in roles.taken), position)
