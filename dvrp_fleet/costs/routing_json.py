"""A routing service's answer as costs, checked against the stops that it should be between."""

import json
from itertools import product
from typing import Any

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp._base.messages import quoted
from dvrp_fleet.costs.blanks import close_roads
from dvrp_fleet.costs.labels import StopRows
from dvrp_fleet.costs.services import Failure, flat, matrices_in, unit_of
from dvrp_fleet.units import Costs

_KM = 111.2  # in a degree of latitude
_FAR = 5  # km: no stop is moved further to reach a road
_REMEDY = "ask for all stops in the order of their table, as sources and as destinations"


def _points(waypoints: Any, size: int) -> Floats | None:
    """Read the service's locations as (longitude, latitude), or None unless each stop has one."""
    try:
        points = [
            w["location"] if "location" in w else [w["lon"], w["lat"]] for w in flat(waypoints)
        ]
        found = np.array(points, float)
    except (KeyError, TypeError, ValueError):
        return None
    return found if found.shape == (size, 2) else None


def _km(point: Floats, places: Floats) -> Floats:
    """Estimate the kilometres from a point to each of the places, which will do at short range."""
    east, north = ((places - point + 180) % 360 - 180).T
    return np.asarray(_KM * np.hypot(east * np.cos(np.radians(point[1])), north))


def _fits_clearly_better(other: Any, own: Any) -> Any:
    return own > 4 * other + 0.1  # a service moves each stop to a road


def _misplaced(points: Floats, places: Floats) -> int | None:
    """Find a location that is far from its stop, or that another order would put much nearer."""
    doubtful = []
    for row, point in enumerate(points):
        away = _km(point, places)
        if away[row] > _FAR:
            return row
        if _fits_clearly_better(away.min(), away[row]):
            doubtful.append(row)
    if len(doubtful) < 2:
        return None
    from scipy.optimize import linear_sum_assignment

    away = np.array([_km(points[row], places[doubtful]) for row in doubtful])
    rows, best = linear_sum_assignment(away)
    moved = rows[(rows != best) & _fits_clearly_better(away[rows, best], away[rows, rows])]
    return doubtful[moved[0]] if len(moved) > 1 else None


def _check_order(answer: dict[str, Any], stops: StopRows) -> None:
    """Refuse another order than the table's. Having no names, only its places can show that."""
    sides = [_points(answer.get(key), stops.size) for key in ("sources", "destinations", "targets")]
    places = stops.instance.coordinates if stops.instance.origin.on_globe else None
    ours = sides[0] if places is None else places[stops.nodes]
    if ours is None:
        return
    for points in (points for points in sides if points is not None):
        if (row := _misplaced(points, ours)) is not None:
            raise ValueError(
                f"its location {row + 1} is {_km(points[row], ours)[row]:.1f} km from "
                f"{quoted(stops.names[row])}: {_REMEDY}"
            )


def _check_addresses(answer: dict[str, Any], stops: StopRows) -> None:
    """Google gives addresses in place of locations. Refuse them if they are the stops', moved."""
    for side, key in product(("origin_addresses", "destination_addresses"), stops.keys):
        theirs = [str(address).casefold().split(",")[0] for address in flat(answer.get(side))]
        ours = [text.casefold().split(",")[0] for text in key.labels]
        moved = [(one, other) for one, other in zip(theirs, ours, strict=False) if one != other]
        swapped = {one for one, _ in moved} & {other for _, other in moved}
        if len(swapped) > 1:
            raise ValueError(f"its {side} have {quoted(min(swapped))} in another place: {_REMEDY}")


def _as_matrix(name: str, rows: Any, stops: StopRows) -> Floats:
    """Check one measure's rows, and return them with NaN where there is no route."""
    size = stops.size
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise ValueError(f"{name} must be a list of rows")
    if {len(rows), *map(len, rows)} != {size}:
        raise ValueError(
            f"{name} has {len(rows)} rows of up to {max(map(len, rows), default=0)} costs, but "
            f"must be {size} by {size}, for the stops with the depot"
        )
    for tail, row in enumerate(rows):
        if isinstance(row[tail], Failure):  # nobody drives the diagonal
            row[tail] = None
        if {int, float, type(None)}.issuperset(map(type, row)):
            continue
        for head, cost in enumerate(row):
            if isinstance(cost, Failure):
                road = stops.road(tail, head)
                raise ValueError(f"the service failed {road} ({cost.cause[:200]}): ask it again")
        raise ValueError(f"{name} must hold numbers or null")
    return checks.floats(name, np.array(rows, object)).copy()


def read_answer(text: str, stops: StopRows) -> Costs:
    """Read the costs in the order of the stops' table."""
    wanted = stops.options.columns.get("cost")
    try:
        answer = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"damaged JSON: {error}") from None
    matrices = {name: _as_matrix(name, rows, stops) for name, rows in matrices_in(answer).items()}
    if not matrices:
        raise ValueError("no durations, times, distances, rows or sources_to_targets in this JSON")
    name = (wanted or next(iter(matrices))).casefold()
    name = checks.one_of("the cost", "durations" if name == "times" else name, matrices)
    if len(matrices) > 1 and not wanted:
        stops.notes.append("took the durations; --column cost=distances takes the distances")
    costs = matrices[name]
    for other in matrices.values():  # beside a null, Valhalla may leave a stale number
        costs[np.isnan(other)] = np.nan
    np.fill_diagonal(costs, 0)
    checks.cost_values(name, np.where(np.isnan(costs), 0, costs))
    if isinstance(answer, dict):
        _check_order(answer, stops)
        _check_addresses(answer, stops)
        if estimated := answer.get("fallback_speed_cells"):
            roads = len(list(flat(estimated))) // 2
            stops.notes.append(f"the service estimated {roads} roads with no route")
    stops.in_table_order()
    return Costs(close_roads(costs, stops), unit_of(answer, name))
