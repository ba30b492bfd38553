"""The matrices that routing services return as JSON.

OSRM's table service and openrouteservice give `durations` and `distances` as rows, with null where
there is no route. Their `sources` and `destinations` have a `location`: [longitude, latitude].
Valhalla gives the same two under `sources_to_targets`, or there rows of objects with `from_index`,
`to_index`, `time` and `distance`. Its `sources` and `targets` have `lat` and `lon`.
"""

import json
from typing import Any

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.files.costs.labels import StopRows
from dvrp.files.text import quoted

_MEASURES = {"durations": "time", "distances": "distance"}  # as a matrix, and in a Valhalla object
_KM = 111.2  # in a degree of latitude
_FAR = 5  # km: no stop is moved further to reach a road


def _flat(items: Any) -> list[Any]:
    rows = items if isinstance(items, list) else []
    return [item for row in rows for item in (row if isinstance(row, list) else [row])]


def _matrices(answer: Any) -> dict[str, Any]:
    if isinstance(answer, list):
        return {"costs": answer}
    if not isinstance(answer, dict):
        return {}
    if "error" in answer or answer.get("code", "Ok") != "Ok":
        cause = answer.get("error") or answer.get("message") or answer["code"]
        raise ValueError(f"the service answered with an error: {str(cause)[:200]}")
    held = answer.get("sources_to_targets", answer)
    if isinstance(held, dict):
        return {name: held[name] for name in _MEASURES if held.get(name) is not None}
    cells = {(cell["from_index"], cell["to_index"]): cell for cell in _flat(held)}
    tails, heads = (range(len({pair[side] for pair in cells})) for side in (0, 1))
    return {
        name: [[cells[tail, head][key] for head in heads] for tail in tails]
        for name, key in _MEASURES.items()
        if all(key in cell for cell in cells.values())
    }


def _points(waypoints: Any, size: int) -> Floats | None:
    try:
        points = [
            w["location"] if "location" in w else [w["lon"], w["lat"]] for w in _flat(waypoints)
        ]
        found = np.array(points, float)
    except (KeyError, TypeError, ValueError):
        return None
    return found if found.shape == (size, 2) else None


def _check_order(answer: dict[str, Any], stops: StopRows) -> None:
    """Refuse another order than the table's. Having no names, only its places can show that."""
    sides = [_points(answer.get(key), stops.size) for key in ("sources", "destinations", "targets")]
    places = stops.instance.coordinates if stops.instance.origin.on_globe else None
    ours = sides[0] if places is None else places[stops.nodes]
    if ours is None:
        return
    for points in (points for points in sides if points is not None):
        for row, point in enumerate(points):
            east, north = ((ours - point + 180) % 360 - 180).T
            away = _KM * np.hypot(east * np.cos(np.radians(point[1])), north)
            if away[row] > min(_FAR, 4 * away.min() + 0.1):  # a service moves a stop to a road
                name = quoted(stops.names[row])
                raise ValueError(
                    f"its location {row + 1} is {away[row]:.1f} km from {name}: ask for all stops "
                    "in the order of their table, as sources and as destinations"
                )


def read_answer(text: str, stops: StopRows, wanted: str | None, notes: list[str]) -> Floats:
    """Read the costs in the order of the stops' table, with NaN where there is no route."""
    try:
        answer = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"damaged JSON: {error}") from None
    try:
        matrices = _matrices(answer)
    except (KeyError, TypeError):
        raise ValueError("sources_to_targets lacks a pair, a from_index or a to_index") from None
    if not matrices:
        raise ValueError("no durations, distances or sources_to_targets in this JSON")
    name = checks.one_of("the cost", (wanted or next(iter(matrices))).casefold(), matrices)
    if len(matrices) > 1 and not wanted:
        notes.append("took the durations; --column cost=distances takes the distances")
    rows = matrices[name]
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise ValueError(f"{name} must be a list of rows")
    if {len(rows), *map(len, rows)} != {stops.size}:
        raise ValueError(
            f"{name} has {len(rows)} rows of up to {max(map(len, rows), default=0)} costs, but "
            f"must be {stops.size} by {stops.size}, for the stops with the depot"
        )
    if any(not {int, float, type(None)}.issuperset(map(type, row)) for row in rows):
        raise ValueError(f"{name} must hold numbers or null")
    costs = checks.floats(name, np.array(rows, object)).copy()
    np.fill_diagonal(costs, 0)
    checks.cost_values(name, np.where(np.isnan(costs), 0, costs))
    if isinstance(answer, dict):
        _check_order(answer, stops)
        if estimated := answer.get("fallback_speed_cells"):
            notes.append(f"the service estimated {len(_flat(estimated)) // 2} roads with no route")
    return costs
