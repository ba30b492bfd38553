"""The distances of a VRPLIB file: from its coordinates by a rule, or from its explicit weights."""

from typing import NamedTuple

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import error_prefix, quoted
from dvrp.formats.vrplib.keywords import Entries, finite
from dvrp.formats.vrplib.nodes import Rows, coordinate_count, values_by_row
from dvrp.problem.distances import euclidean, manhattan, maximum, pseudo_euclidean, tsplib_geo

# Each EDGE_WEIGHT_TYPE's measure and rounding.
_RULES = {
    "EUC_2D": (euclidean, "nearest"),
    "EXACT_2D": (euclidean, "none"),
    "CEIL_2D": (euclidean, "up"),
    "FLOOR_2D": (euclidean, "down"),
    "EUC_3D": (euclidean, "nearest"),
    "MAN_2D": (manhattan, "nearest"),
    "MAN_3D": (manhattan, "nearest"),
    "MAX_2D": (maximum, "nearest"),
    "MAX_3D": (maximum, "nearest"),
    "ATT": (pseudo_euclidean, "up"),
    "GEO": (tsplib_geo, "down"),
}
# Whether each EDGE_WEIGHT_FORMAT fills the lower triangle, and whether it has the diagonal. A
# triangle by columns reads like the other one by rows.
_TRIANGLES = {
    "LOWER_ROW": (True, False),
    "UPPER_COL": (True, False),
    "LOWER_DIAG_ROW": (True, True),
    "UPPER_DIAG_COL": (True, True),
    "UPPER_ROW": (False, False),
    "LOWER_COL": (False, False),
    "UPPER_DIAG_ROW": (False, True),
    "LOWER_DIAG_COL": (False, True),
}
_MAX_COORDINATE = 1e150  # its square must be finite


class Geometry(NamedTuple):
    """Where a file's nodes are, by row."""

    lengths: Floats  # not yet rounded
    rounding: str  # the file's rule for that
    points: Floats | None  # two coordinates each, for maps


def _weights_in(number: int, line: str) -> Floats:
    """Read the line with this number. Only if it has a fault is it gone through word by word."""
    words = line.split()
    with error_prefix(f"line {number}"):
        try:
            values = np.array(words, dtype=float)
            if "_" not in line and ((values >= 0) & (values <= checks.MAX_COST)).all():
                return values
        except ValueError:
            pass
        bad = next(word for word in words if not 0 <= finite(word) <= checks.MAX_COST)
        raise ValueError(f"the edge weight {quoted(bad)} is negative or too large")


def _explicit_lengths(entries: Entries, size: int) -> Floats:
    """Read EDGE_WEIGHT_SECTION as a full matrix, or as a triangle that is then mirrored."""
    section = entries.required("EDGE_WEIGHT_SECTION")
    given = entries.required("EDGE_WEIGHT_FORMAT")
    layout = given.value.upper()
    if layout == "FULL_MATRIX":
        filled = np.ones((size, size), bool)
    elif layout in _TRIANGLES:
        is_lower, has_diagonal = _TRIANGLES[layout]
        lower = np.tri(size, k=0 if has_diagonal else -1, dtype=bool)
        filled = lower if is_lower else lower.T
    else:
        raise ValueError(f"line {given.line}: unknown EDGE_WEIGHT_FORMAT {quoted(given.value)}")
    values = np.concatenate([[], *(_weights_in(*line) for line in section.lines)])
    if len(values) != filled.sum():
        raise ValueError(
            f"line {section.line}: {layout} for {size} nodes needs {filled.sum()} numbers, "
            f"but EDGE_WEIGHT_SECTION has {len(values)}"
        )
    matrix = np.zeros((size, size))
    matrix[filled] = values
    return np.where(filled, matrix, matrix.T)


def _coordinates(entries: Entries, rows: Rows) -> Floats:
    return values_by_row(entries, "NODE_COORD_SECTION", rows, coordinate_count(entries))[0]


def _points_to_draw(entries: Entries, rows: Rows) -> Floats | None:
    """Read the positions that a file with explicit weights may give for maps."""
    if "DISPLAY_DATA_SECTION" in entries:
        return values_by_row(entries, "DISPLAY_DATA_SECTION", rows, 2)[0]
    return _coordinates(entries, rows)[:, :2] if "NODE_COORD_SECTION" in entries else None


def read_geometry(entries: Entries, rows: Rows, *, by_own_rounding: bool) -> Geometry:
    """Read the distances. They will be rounded `by_own_rounding`, the file's, or by a user's."""
    given = entries.required("EDGE_WEIGHT_TYPE")
    kind = given.value.upper()
    if kind == "EXPLICIT":
        return Geometry(
            _explicit_lengths(entries, len(rows)), "none", _points_to_draw(entries, rows)
        )
    if kind not in _RULES:
        raise ValueError(
            f"line {given.line}: EDGE_WEIGHT_TYPE {quoted(given.value)} is not one of "
            f"{', '.join(_RULES)}, EXPLICIT"
        )
    if weights := entries.get("EDGE_WEIGHT_SECTION"):
        raise ValueError(f"line {weights.line}: edge weights are given, but their type is {kind}")
    points = _coordinates(entries, rows)
    if np.abs(points).max() > _MAX_COORDINATE:
        raise ValueError(f"line {entries['NODE_COORD_SECTION'].line}: a coordinate is too large")
    measure, rounding = _RULES[kind]
    lengths = measure(points)
    if kind == "GEO":
        points = points[:, ::-1]  # a map wants the longitude first
        if by_own_rounding:
            lengths += 1  # as TSPLIB does before it truncates
    return Geometry(lengths, rounding, points[:, :2])
