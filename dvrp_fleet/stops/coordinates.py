"""Where the stops of a table are: in two columns, or as a pair in one."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from dvrp._base.checks import Floats
from dvrp._base.messages import quoted
from dvrp.problem.distances import great_circle
from dvrp_fleet.sheets.columns import Column, stem

GLOBE = ("longitude", "latitude")
AXES = (GLOBE, ("x", "y"))
_BOUNDS = {"longitude": 180, "latitude": 90}
_NUMBER = r"([+-]?\d+(?:[.,]\d+)?)°?"
_PAIR = re.compile(rf"(?:point ?)?[(\[]? ?{_NUMBER}(?: ?[,;/|] ?| ){_NUMBER} ?[)\]]?", re.I | re.A)
_HEADINGS = "coordinates coordinate coords coord position pos location gps geo geometry point wkt"


def parse_pair(text: str) -> tuple[float, float] | None:
    """Read two numbers in one cell, such as "52.1, 5.08" or "POINT (5 52)", or return None."""
    found = _PAIR.fullmatch(text.replace("\N{MINUS SIGN}", "-"))
    if not found or re.fullmatch(r"[^,]*\d,\d+,\d[^,]*", text):  # 1,2,3 could be cut in two ways
        return None
    return float(found[1].replace(",", ".")), float(found[2].replace(",", "."))


def pair_role(column: Column) -> str | None:
    """Tell which pair a column holds, if any. Degrees have fractions, and latitude is first."""
    heading = stem(column.heading)
    pairs = list(filter(None, map(parse_pair, column.labels)))
    if 2 * len(pairs) <= len(column.labels):
        return None
    if order := re.search("(lat).*(?:lon|lng)|(?:lon|lng).*lat", column.heading.casefold()):
        return "latlon" if order[1] else "lonlat"
    if heading.endswith("xy") or column.words >= {"x", "y"}:
        return "xy"
    if not column.says(_HEADINGS) or column.numeric:  # 3,5 may be one number
        return None
    first, second = np.abs(pairs).max(axis=0)
    if not np.modf(pairs)[0].any() or max(first, second) > 180:
        return "xy"
    if column.entries[0].startswith("point"):  # well-known text
        return "lonlat" if second <= 90 else "xy"
    return "latlon"


def _point(columns: dict[str, Column], row: int) -> tuple[float, ...]:
    """Read one row's position from its two columns or its one, with any longitude first."""
    if len(columns) == 2:
        return tuple(column.number(row) for column in columns.values())
    ((role, column),) = columns.items()
    if not (pair := parse_pair(column.labels[row])):
        raise ValueError(f"{column.place(row)}: {quoted(column.labels[row])} is not two numbers")
    return pair[::-1] if role == "latlon" else pair


def read_points(columns: dict[str, Column], rows: list[int], on_globe: bool) -> Floats:
    """Return the points of these rows, with any longitude first."""
    points = np.array([_point(columns, row) for row in rows])
    for side, axis in enumerate(AXES[not on_globe]):
        bound = _BOUNDS.get(axis, 1e150)
        outside = np.abs(points[:, side]) > bound
        if outside.any():
            k = int(outside.argmax())
            hint = "; --column says what a pair is: latlon, lonlat or xy" * (len(columns) == 1)
            raise ValueError(
                f"{[*columns.values()][-side].place(rows[k])}: "
                f"{axis} {points[k, side]:g} is outside -{bound:g} to {bound:g}{hint}"
            )
    return points


def typed_degrees(pair: tuple[float, float], columns: dict[str, Column], others: Floats) -> Floats:
    """Read degrees in the table's order, unless the other order lies far nearer to its stops."""
    point = np.array(pair)
    if min(columns, key=lambda role: columns[role].index) in ("latitude", "latlon"):
        point = point[::-1]
    readings = [p for p in (point, point[::-1]) if (np.abs(p) <= list(_BOUNDS.values())).all()]
    if not readings:
        raise ValueError(f"--depot {pair[0]:g},{pair[1]:g} is no latitude and longitude")
    away = [great_circle(np.array([p, np.median(others, axis=0)]))[0, 1] for p in readings]
    return readings[-1] if away[0] > 5 * away[-1] else readings[0]


def _is_failed_geocode(at_zero: Any, lengths: Floats, on_globe: bool) -> bool:
    """Tell whether the stops at (0, 0) are far from all others."""
    spread = lengths[at_zero.argmin(), ~at_zero].max()
    nearest = lengths[at_zero.argmax(), ~at_zero].min()
    # The nearest land is 570 km from there.
    return bool(nearest > max(500, spread) if on_globe else nearest > 50 * spread > 0)


def misplaced(
    points: Floats, lengths: Floats, on_globe: bool, depot: int
) -> Iterator[tuple[int, str]]:
    """Yield each stop whose position cannot be meant, and why."""
    at_zero = np.asarray(~points.any(axis=1))
    is_origin = at_zero[depot] and not on_globe  # a plane may start at its depot
    is_odd = at_zero.any() and (~at_zero).sum() > 1 and not is_origin
    if is_odd and _is_failed_geocode(at_zero, lengths, on_globe):
        yield int(at_zero.argmax()), "is at (0, 0), far from the others: its geocoding failed"
    if not on_globe or len(points) < 3:  # of two, neither is the odd one
        return
    middle = np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()
    away = lengths[middle]
    for row in np.flatnonzero(away > max(50, 10 * np.quantile(away, 0.4, method="lower"))).tolist():
        longitude, latitude = points[row]
        slips = {
            "its latitude and longitude are swapped": (latitude, longitude),
            "its latitude has the wrong sign": (longitude, -latitude),
            "its longitude has the wrong sign": (-longitude, latitude),
        }
        for slip, meant in slips.items():
            if great_circle(np.array([meant, points[middle]]))[0, 1] < away[row] / 10:
                yield row, f"is far from the others: {slip}"


def remote_stops(kilometres: Floats) -> list[int]:
    """List the stops that are far from all others, given the distances in kilometres."""
    away = kilometres[kilometres.sum(axis=1).argmin()]
    return np.flatnonzero(away > max(500, 20 * np.median(away))).tolist()
