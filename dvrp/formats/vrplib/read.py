"""Reading a VRPLIB file as an `Instance`.

`keywords.py` cuts the text into entries, `nodes.py` reads those that have a line for each node, and
`geometry.py` the distances. This file puts them together.
"""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix
from dvrp.formats.assembly import assemble, number_repeats
from dvrp.formats.text import File, decode, warn_of_guesses
from dvrp.formats.vrplib.geometry import read_geometry
from dvrp.formats.vrplib.keywords import Entries, finite, scan, whole
from dvrp.formats.vrplib.nodes import (
    Rows,
    depot_row,
    node_rows,
    place_depot,
    take_names,
    values_by_row,
)
from dvrp.problem.distances import rounded
from dvrp.problem.instance import Instance, LabelColumn, SourceInfo, demand_fault

_SHORT = 10  # if the median distance is below this, rounding may err by over 5%
_ROUNDS_TO_0 = 0.5
_SAMPLED_ROWS = 200


class VrplibFile(NamedTuple):
    """A file's instance, and the rest as it stands. The planner takes its limits from that."""

    instance: Instance
    entries: Entries
    rows: Rows


def is_vrplib(file: File) -> bool:
    """Tell a VRPLIB file from a table. Excel saves those as .txt too, so the suffix may not say."""
    suffix = Path(file.path).suffix.lower()
    if suffix in (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"):
        return False
    start = file.data[:100_000].replace(b"\0", b"").upper()  # UTF-16 has zeros between letters
    has_keyword = any(word in start for word in (b"DIMENSION", b"_SECTION", b"CUST NO."))
    return has_keyword or suffix in (".vrp", ".tsp", ".vrplib")


def _plain_comments(data: bytes) -> bytes:
    """Blank out the comments' letters beyond ASCII, which published files have in any encoding."""
    # From the start of a line, COMMENT or # up to its end. In UTF-16 a zero follows, so none match.
    comment = rb"(?i)(?<![^\r\n])[ \t]*(COMMENT|#[^\0])[^\r\n]*"
    return re.sub(comment, lambda line: re.sub(rb"[\x80-\xff]", b" ", line[0]), data)


def _capacity(entries: Entries) -> float:
    given = entries.required("CAPACITY")
    with error_prefix(f"line {given.line}"):
        return checks.positive("CAPACITY", finite(given.value))


def _demands(entries: Entries, rows: Rows, depot: int, capacity: float) -> Floats:
    """Read the demands by row, and name the line of any that is impossible."""
    demands, line_of = values_by_row(entries, "DEMAND_SECTION", rows, 1)
    for row, (demand,) in enumerate(demands):
        if fault := demand_fault(demand, capacity, depot=row == depot):
            raise ValueError(f"line {line_of[row]}: {fault}")
    return demands[:, 0]


def _vehicles(entries: Entries, name: str) -> int | None:
    """Find the size of the fleet: as a keyword, in a name such as F-n45-k4, or in the comment."""
    if given := entries.get("VEHICLES"):
        with error_prefix(f"line {given.line}"):
            return checks.whole("VEHICLES", whole(given.value), 1)
    named = re.search(r"(?:-k|trucks:\s*)([1-9][0-9]{0,5})\b", f"{name} {entries['COMMENT'].value}")
    return int(named[1]) if named else None


def _optimum(entries: Entries) -> float | None:
    """Find the optimal cost, if the comment has it as in "(Optimal value: 724)"."""
    comment = entries["COMMENT"].value
    stated = re.search(r"(?i)\boptimal value:\s*([0-9]{1,15}(?:\.[0-9]+)?)\s*(?:[)\"]|$)", comment)
    return (float(stated[1]) or None) if stated else None


def _is_too_short_to_round(lengths: Floats, has_names: bool) -> bool:
    """Tell whether a file that says to round cannot mean it, or raise if that is in doubt.

    OptaPlanner's files, which name their nodes, hold degrees and never round them.
    """
    sample = lengths[:: 1 + len(lengths) // _SAMPLED_ROWS]
    arcs = sample[sample > 0]
    if not (arcs % 1).any() or np.median(arcs) >= _SHORT:
        return False
    if not has_names and np.median(lengths[lengths > 0]) >= _ROUNDS_TO_0:
        raise ValueError(
            "its distances are so short that VRPLIB's rounding would distort them: give "
            "--rounding none or --rounding nearest (rounding= in Python)"
        )
    return True


def _label_columns(names: list[str] | None, rows: Rows) -> tuple[LabelColumn, ...]:
    """List what a file of costs may call the nodes: their names, or numbers that have gaps."""
    keys = [LabelColumn("name", tuple(names), True)] if names else []
    if max(rows) > len(rows):
        keys.append(LabelColumn("node number", tuple(map(str, rows)), True))
    return tuple(keys)


def read_vrplib(
    file: File,
    capacity: float | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    *,
    limits: bool = False,
) -> VrplibFile:
    """Parse a file. The depot becomes node 0, and the customers keep the order of their numbers.

    Args:
        file: The file's content.
        capacity, rounding, encoding: As in `dvrp.load`.
        limits: Whether the caller will keep a limit on the routes' length. If not, it is refused.
    """
    with error_prefix(file.path):
        entries = scan(decode(_plain_comments(file.data), encoding), limits)
        size = whole(entries.required("DIMENSION").value)
        optimum = _optimum(entries) if capacity is None and rounding is None else None
        capacity = _capacity(entries) if capacity is None else checks.positive("capacity", capacity)
        entries.required("DEMAND_SECTION")
        rows = node_rows(entries, place_depot(entries, size))
        depot = depot_row(entries, rows)
        demands = _demands(entries, rows, depot, capacity)
        names = take_names(entries, rows)
        lengths, rule, points = read_geometry(entries, rows, by_own_rounding=rounding is None)
        np.fill_diagonal(lengths, 0)
        if rounding is None and rule == "nearest" and _is_too_short_to_round(lengths, bool(names)):
            rule, optimum = "none", None
            warn_of_guesses(file.path, ["the distances are too short to round, so they are not"])
        own_name = entries["NAME"].value or Path(file.path).stem
        instance = assemble(
            SourceInfo(depot, _label_columns(names, rows)),
            rounded(lengths, rounding or rule),
            demands,
            points,
            names and number_repeats(names),
            capacity=capacity,
            optimum=optimum,
            name=file.benchmark or own_name,
            vehicles=_vehicles(entries, own_name),
        )
    return VrplibFile(instance, entries, rows)
