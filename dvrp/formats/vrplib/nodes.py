"""The sections of a VRPLIB file that have a line for each node, and which node is the depot.

A file may number its nodes from 1, from 0 or with gaps. A node's *row* is its place among those
numbers, from 0.
"""

import itertools
import re

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.vrplib.keywords import Entries, finite, whole

Rows = dict[int, int]  # the row of each node number


def coordinate_count(entries: Entries) -> int:
    """Tell whether a node has 2 coordinates or 3."""
    kind = entries.required("EDGE_WEIGHT_TYPE").value.upper()
    stated = entries["NODE_COORD_TYPE"].value.upper()
    return 3 if kind.endswith("3D") or (kind, stated) == ("EXPLICIT", "THREED_COORDS") else 2


def _listed_nodes(entries: Entries, key: str) -> list[str]:
    """List the first word of each line of a section."""
    return [text.split()[0] for _, text in entries[key].lines]


def place_depot(entries: Entries, size: int) -> int:
    """Rewrite a DEPOT_SECTION that gives a position, so that it names a node as usual.

    If no node without demand is at that position, one is added. `size` is the file's DIMENSION,
    and the true number of nodes is returned.
    """
    depots = entries["DEPOT_SECTION"].lines
    places = entries["NODE_COORD_SECTION"].lines
    demands = entries["DEMAND_SECTION"].lines
    if not depots or not places:
        return size
    number, line = depots[0]
    words = line.split()
    if len(depots) == 1 and words[-1] == "-1":  # the end of the section
        words.pop()
    idle = [text.split()[0] for _, text in demands if re.fullmatch(r"[0.]+", text.split()[-1])]
    names_nodes = len(set(words)) > 1 and set(words) <= {*idle, "-1"}
    if len(words) != coordinate_count(entries) or names_nodes:
        return size
    with error_prefix(f"line {number}"):
        position = list(map(finite, words))
    for place, text in places:
        node, *coordinates = text.split()
        with error_prefix(f"line {place}"):
            if node in idle and list(map(finite, coordinates[: len(words)])) == position:
                depots[0] = number, node
                return size
    listed = _listed_nodes(entries, "NODE_COORD_SECTION")
    if len(listed) not in (size, size - 1):  # DIMENSION may or may not count this depot
        raise ValueError(f"DIMENSION is {size}, but NODE_COORD_SECTION has {len(listed)} rows")
    node = next(str(k) for k in itertools.count() if str(k) not in listed)
    places.insert(0, (number, f"{node} {' '.join(words)}"))
    demands.insert(0, (number, f"{node} 0"))
    depots[0] = number, node
    return checks.node_count(len(places))


def node_rows(entries: Entries, size: int) -> Rows:
    """Find how the file numbers its `size` nodes.

    Numbers with gaps, as OptaPlanner's files have, are taken in the order of the coordinates.
    """
    placed = _listed_nodes(entries, "NODE_COORD_SECTION")
    loaded = _listed_nodes(entries, "DEMAND_SECTION")
    numbers = list(range(size) if "0" in loaded else range(1, size + 1))
    if set(placed) == set(loaded) and all(re.fullmatch("[0-9]{1,18}", word) for word in placed):
        listed = list(map(int, placed))
        if len(set(listed)) == len(listed) == size and set(listed) != set(numbers):
            numbers = listed
    return {number: row for row, number in enumerate(numbers)}


def _row_of(word: str, rows: Rows) -> int:
    node = whole(word)
    if node not in rows:
        raise ValueError(
            f"node {word} is not one of the {len(rows)} from {min(rows)} to {max(rows)}"
        )
    return rows[node]


def depot_row(entries: Entries, rows: Rows) -> int:
    """Find the row of the one depot, which by default is the first."""
    depots = []
    for number, line in entries["DEPOT_SECTION"].lines:
        with error_prefix(f"line {number}"):
            depots += [_row_of(word, rows) for word in line.split() if whole(word) != -1]
            if len(depots) > 1:
                raise ValueError("DEPOT_SECTION sets several depots, which dvrp does not model")
    return depots[0] if depots else 0


def take_names(entries: Entries, rows: Rows) -> list[str] | None:
    """Remove any names that follow the coordinates from their lines, and return them by row."""
    lines = entries["NODE_COORD_SECTION"].lines
    numbers = 1 + coordinate_count(entries)
    names = {}
    for k, (number, line) in enumerate(lines):
        words = line.split()
        name = " ".join(words[numbers:])
        if re.search(r"[^\d\s.,eE+-]", name):  # or else it is one number too many
            with error_prefix(f"line {number}"):
                names[_row_of(words[0], rows)] = name
            lines[k] = number, " ".join(words[:numbers])
    return [names.get(row, str(node)) for node, row in rows.items()] if names else None


def values_by_row(entries: Entries, key: str, rows: Rows, width: int) -> tuple[Floats, list[int]]:
    """Read a section that has `width` numbers for each node.

    Returns:
        The (nodes, width) values, and the number of the line that each row came from.
    """
    section = entries.required(key)
    values = np.zeros((len(rows), width))
    line_of = [0] * len(rows)
    for number, line in section.lines:
        with error_prefix(f"line {number}"):
            node, *words = line.split()
            if len(words) != width:
                raise ValueError(f"{key} needs a node and {width} value(s), not {quoted(line)}")
            row = _row_of(node, rows)
            if line_of[row]:
                raise ValueError(f"node {node} is given twice, first on line {line_of[row]}")
            values[row] = [finite(word) for word in words]
            line_of[row] = number
    if not all(line_of):
        missing = list(rows)[line_of.index(0)]
        raise ValueError(f"line {section.line}: {key} has no row for node {missing}")
    return values, line_of
