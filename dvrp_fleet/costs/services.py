"""The forms in which routing services answer, each reduced to rows of durations and distances.

OSRM and openrouteservice give `durations` and `distances` as rows, and GraphHopper `times` and
`distances`. Valhalla gives the first two under `sources_to_targets`, or there an object for each
pair. Google's Distance Matrix has `rows` of `elements`, and its Routes API a list of pairs.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from dvrp_fleet.units import KILOMETRES, UNITS

Matrices = dict[str, Any]  # rows by measure, with None where there is no route
_MEASURES = ("durations", "distances")


class Failure(NamedTuple):
    """In place of a cost: the service gave no answer, which does not say that there is no road."""

    cause: str


def flat(items: Any) -> Iterator[Any]:
    rows = items if isinstance(items, list) else []
    return (item for row in rows for item in (row if isinstance(row, list) else [row]))


def _of_cells(rows: list[list[Any]], read: Callable[[Any], tuple[Any, Any]]) -> Matrices:
    """Make both matrices from rows of cells. `read` gives a cell's duration and distance."""
    pairs = [list(map(read, row)) for row in rows]
    return {
        name: [[pair[side] for pair in row] for row in pairs] for side, name in enumerate(_MEASURES)
    }


def _in_rows(cells: dict[tuple[int, int], Any]) -> list[list[Any]]:
    """Arrange cells, which are given by their (from, to) indices, in rows."""
    tails, heads = (range(len({pair[side] for pair in cells})) for side in (0, 1))
    return [[cells[tail, head] for head in heads] for tail in tails]


def _valhalla(cells: Iterator[Any]) -> Matrices:
    rows = _in_rows({(cell["from_index"], cell["to_index"]): cell for cell in cells})
    return _of_cells(rows, lambda cell: (cell.get("time"), cell.get("distance")))


def _google_element(element: Any) -> tuple[Any, Any]:
    """Read the duration and the distance of one pair from Google's Distance Matrix."""
    status = element.get("status", "OK")
    if status == "ZERO_RESULTS":
        return None, None
    if status != "OK":
        return (Failure(str(status)),) * 2
    duration = element.get("duration_in_traffic") or element.get("duration", {})
    return duration.get("value"), element.get("distance", {}).get("value")


def _google_route(route: Any) -> tuple[Any, Any]:
    """Read the duration and the distance of one pair from Google's Routes API."""
    if route.get("condition") == "ROUTE_NOT_FOUND":
        return None, None
    status = route.get("status") or {}
    if status.get("code"):  # 0 means OK, and may be left out
        return (Failure(str(status.get("message", status["code"]))),) * 2
    duration = route.get("duration", route.get("staticDuration"))
    seconds = None if duration is None else float(duration.removesuffix("s"))
    return seconds, route.get("distanceMeters", 0)  # this API leaves out a number that is 0


def _refuse_an_error(answer: dict[str, Any]) -> None:
    """Raise if the answer reports a failure, in any of the services' ways."""
    status = answer.get("code", answer.get("status", "OK"))
    has_failed = isinstance(status, str) and status.upper() not in ("OK", "FINISHED")
    if "error" in answer or has_failed or answer.keys() == {"message", "hints"}:
        cause = answer.get("error") or answer.get("error_message") or answer.get("message")
        raise ValueError(f"the service answered with an error: {str(cause or status)[:200]}")


def _matrices(answer: Any) -> Matrices:
    """Tell the service by the form of its answer, and read both matrices."""
    if isinstance(answer, list):
        _refuse_an_error(answer[0] if "error" in answer[0] else {})
        cells = {(c.get("originIndex", 0), c.get("destinationIndex", 0)): c for c in answer}
        return _of_cells(_in_rows(cells), _google_route)
    _refuse_an_error(answer)
    if "rows" in answer:
        return _of_cells([row["elements"] for row in answer["rows"]], _google_element)
    held = answer.get("sources_to_targets", answer.get("solution", answer))
    if isinstance(held, list):
        return _valhalla(flat(held))
    return {
        "durations": held.get("durations", held.get("times")),
        "distances": held.get("distances"),
    }


def matrices_in(answer: Any) -> Matrices:
    """Find the matrices that were asked for, the durations first."""
    if isinstance(answer, list) and not (answer and isinstance(answer[0], dict)):
        return {"costs": answer}
    if not isinstance(answer, dict | list):
        return {}
    try:
        found = _matrices(answer)
    except (AttributeError, KeyError, TypeError):
        raise ValueError(
            "a pair of stops is missing, or lacks its elements, from_index or to_index"
        ) from None
    return {name: rows for name, rows in found.items() if any(c is not None for c in flat(rows))}


def unit_of(answer: Any, measure: str) -> str:
    """Find a measure's unit: the one that the answer names, or else the service's usual one."""
    if measure != "distances":
        return "s" if measure == "durations" else ""
    if not isinstance(answer, dict):
        return "m"
    named = answer.get("units", "km" if "sources_to_targets" in answer else "m")
    with suppress(KeyError, TypeError):
        named = answer["metadata"]["query"]["units"]  # openrouteservice repeats the request
    unit = UNITS.get(str(named).lower(), "")
    return unit if unit in KILOMETRES else ""
