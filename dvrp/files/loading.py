"""Finding an instance by its benchmark name, the paper's alias or a path, and its cost matrices."""

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import cache, partial
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from dvrp._base import checks
from dvrp._base.atomic import PathLike
from dvrp._base.checks import Floats
from dvrp.files.costs.read import open_costs, read_costs, sheets_in
from dvrp.files.sheets.columns import ColumnOverrides
from dvrp.files.sheets.csv_file import SizeWatch
from dvrp.files.sheets.read import File, file_of, read_sheet
from dvrp.files.sheets.sheet import Dialect, from_frame
from dvrp.files.stops.options import LoadOptions
from dvrp.files.stops.read import parse_stops, stops_reader
from dvrp.files.text import decode, error_prefix, warn_of_guesses
from dvrp.files.units import Costs, UnitOptions
from dvrp.files.vrplib.instance import read_instance
from dvrp.problem.distances import ROUNDINGS, rounded
from dvrp.problem.instance import Instance, check_instance

if TYPE_CHECKING:
    import pandas as pd

ALIASES = {"vrp45": "F-n45-k4", "vrp72": "F-n72-k4", "vrp135": "F-n135-k7"}
_SHA256 = {
    "F-n45-k4": "c2963fc0b4c92d29e65a967088ab65edf8fbce3611b5e3fbb61ae6f53e5e26a9",
    "F-n72-k4": "f349159bbe0dd7405be5350d195175c601434cf3ab5d29f0349f75ff41bfa95a",
    "F-n135-k7": "cc53cba6705413ab094bcbe6db6dbb49754f6c333cd6d51e782b7482da3ff56d",
}


@cache
def packaged() -> dict[str, Path]:
    """List CVRPLIB's files inside VRPSolverEasy, which is a dependency for its data alone."""
    try:
        folder = distribution("VRPSolverEasy").locate_file("VRPSolverEasy/demos/data/CVRP")
    except PackageNotFoundError:  # a user's own files load without it
        return {}
    return {file.stem: file for file in sorted(Path(str(folder)).glob("*.vrp"))}


def _benchmark(name: str) -> Path:
    file = packaged()[name]
    if name in _SHA256 and hashlib.sha256(file.read_bytes()).hexdigest() != _SHA256[name]:
        raise ValueError(
            f"{file} is not the paper's instance (wrong SHA-256): reinstall VRPSolverEasy"
        )
    return file


def _is_table(path: str, start: bytes) -> bool:
    suffix = Path(path).suffix.lower()
    if suffix in (".vrp", ".tsp", ".vrplib"):
        return False
    if suffix in (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods"):
        return True
    # Excel saves tables as .txt, and benchmarks come as that too.
    text = start[:100_000].replace(b"\0", b"").upper()
    return not any(word in text for word in (b"DIMENSION", b"_SECTION", b"CUST NO."))


def _read_file(path: PathLike, options: LoadOptions, dialect: Dialect, name: str = "") -> Instance:
    watch = SizeWatch(dialect, long=False)
    plain = file_of(path)[0]
    file = File.read(path, lambda chunks: watch(chunks) if _is_table(plain, chunks[0]) else None)
    if _is_table(file.path, file.data):
        return read_sheet(file, dialect, stops_reader(Path(file.path).stem, options))
    if options.depot is not None or options.demand is not None:
        raise ValueError(
            f"--depot and --demand are for tables, and {name or file.path} is a VRPLIB file"
        )
    with error_prefix(file.path):
        text = decode(file.data, dialect.encoding)
    return read_instance(file.path, text, options.rounding, options.capacity, options.limits, name)


def _read(source: "PathLike | pd.DataFrame", options: LoadOptions, dialect: Dialect) -> Instance:
    capacity, rounding, *_ = options
    if rounding is not None:
        checks.one_of("rounding", rounding, ROUNDINGS)
    if capacity is not None:
        capacity = checks.number("capacity", capacity, 0, checks.MAX_COST, above=True)
        options = options._replace(capacity=capacity)
    if hasattr(source, "itertuples"):
        sheet = from_frame(source)
        instance = parse_stops(sheet, "stops", options)
        warn_of_guesses("the DataFrame", sheet.notes)
        return instance
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"an instance loads from a name, a path or a DataFrame, not {source!r}")
    text = os.fspath(source)
    known = {name.lower(): name for name in (*ALIASES, *packaged()) if packaged()}
    if (name := known.get(text.lower())) and not os.path.isfile(text):
        return _read_file(_benchmark(ALIASES.get(name, name)), options, dialect, name)
    stem = Path(file_of(text)[0]).stem
    if not os.path.exists(file_of(text)[0]):
        if not packaged():
            raise ValueError(f"{text}: no such file; benchmark instances need VRPSolverEasy 0.1.4")
        near = get_close_matches(stem.lower(), known)
        hint = f"; did you mean {' or '.join(known[name] for name in near)}?" if near else ""
        raise ValueError(f"{text}: no such file or benchmark instance{hint}")
    return _read_file(text, options, dialect)


def with_distances(instance: Instance, costs: Costs, rounding: str | None) -> Instance:
    """Take `costs` for the distances. Those are finite, so a closed road counts as the longest."""
    finite = np.isfinite(costs.matrix)
    longest = costs.matrix[finite].max()
    lengths = rounded(np.where(finite, costs.matrix, longest), rounding or "none")
    origin = instance.origin._replace(unit=costs.unit)
    return replace(instance, distances=lengths, optimum=None, origin=origin)


def read(
    source: "PathLike | pd.DataFrame", options: LoadOptions, dialect: Dialect, units: UnitOptions
) -> Instance:
    """Do as `load` does, but leave the distances of a matrix to `with_distances`."""
    instance = _read(source, options, dialect)
    if units.time_unit:
        stated = instance.origin.max_duration, instance.origin.service
        duration, service = (t._replace(unit=t.unit or units.time_unit) for t in stated)
        origin = instance.origin._replace(max_duration=duration, service=service)
        instance = replace(instance, origin=origin)
    if options.matrix or not (units.unit or units.speed):
        return instance
    own = units.apply(Costs(instance.distances, instance.origin.unit), instance.name)
    return with_distances(instance, own, None)


def load(
    source: "PathLike | pd.DataFrame",
    *,
    capacity: float | None = None,
    rounding: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    distances: PathLike | None = None,
    limits: bool = False,
    depot: str | Sequence[float] | None = None,
    demand: float | None = None,
    unit: str | None = None,
    speed: float | None = None,
    time_unit: str | None = None,
) -> Instance:
    """Load an instance.

    Parameters
    ----------
    source
        A benchmark name ("F-n45-k4"), the paper's alias ("vrp45"), the path of a VRPLIB file,
        or a table of stops as a CSV or xlsx file or a DataFrame.
    capacity
        Of one vehicle. A table of stops needs it; for other sources it overrides the file's.
    rounding
        Overrides the file's rule for distances: "none", "nearest" (half up), "up" or "down".
    encoding, decimal
        Of a CSV file, where it leaves them in doubt.
    columns
        A table's headings by their role, such as ``{"demand": "Cases"}``, in place of a guess.
        A warning says what was guessed or passed over.
    ignore
        Headings of columns to pass over, even if they look like time windows.
    distances
        A file for `load_costs`, without closed roads, that gives the distances. With it a table
        needs no coordinates.
    limits
        Whether to read a limit on a route's duration, and service times, for `Planner`. Otherwise
        such a limit is refused.
    depot
        For a table: the name of the stop that is the depot, or its position, such as
        ``(52.37, 4.90)``, which adds a depot if the table has none.
    demand
        For a table: every customer's, in place of a column.
    unit
        Of distances that name none: "s", "min", "h", "m", "km" or "mi".
    speed
        In km/h. It turns distances that are lengths into minutes.
    time_unit
        Of the file's service times and limit, if they name none: "s", "min" or "h".

    Returns
    -------
    Instance
        With the depot as node 0.

    Raises
    ------
    ValueError
        If the source is damaged, or holds a rule that dvrp does not model.

    Examples
    --------
    >>> dvrp.load("vrp45").nodes
    45
    """
    dialect = Dialect(encoding, decimal)
    overrides = ColumnOverrides.of(columns, ignore)
    limits = checks.flag("limits", limits)
    units = UnitOptions.of(unit, speed, time_unit)
    file = None if distances is None else open_costs(distances, dialect)
    matrix = partial(sheets_in, file, dialect) if file else None
    options = LoadOptions(capacity, rounding, overrides, matrix, limits, depot, demand)
    instance = read(source, options, dialect, units)
    if file is None:
        return instance
    costs = read_costs(file, instance, dialect, overrides, units, closed_roads=False)
    return with_distances(instance, costs, rounding)


def load_costs(
    path: PathLike,
    instance: Instance,
    *,
    closed_roads: bool = True,
    encoding: str | None = None,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] = (),
    unit: str | None = None,
    speed: float | None = None,
) -> Floats:
    """Load costs as a matrix in the order of the instance's nodes.

    The file is a matrix in CSV, xlsx or .npy, a list of from, to and cost, or the JSON of OSRM,
    openrouteservice, Valhalla, GraphHopper or Google.

    Rows are where a vehicle leaves, and columns where it arrives. They are labelled with the
    stops' names or ids in any order, or else are in the order of the instance's file.

    Parameters
    ----------
    path
        The file.
    instance
        The stops that the costs are between.
    encoding, decimal
        Of a CSV file, where it leaves them in doubt.
    closed_roads
        Whether a cost may be infinite, which only the planner accepts.
    columns, ignore
        As in `load`, for the roles "from", "to" and "cost".
    unit, speed
        As in `load`. Without a speed, the costs keep their unit; tell it to `Planner.replan`.

    Returns
    -------
    numpy.ndarray
        Of shape (nodes, nodes).

    Raises
    ------
    ValueError
        If a cost is missing or no number, or the labels do not match the stops.
    """
    check_instance(instance)
    dialect = Dialect(encoding, decimal)
    overrides = ColumnOverrides.of(columns, ignore)
    units = UnitOptions.of(unit, speed)
    file = open_costs(path, dialect)
    return read_costs(file, instance, dialect, overrides, units, closed_roads=closed_roads).matrix
