"""From the options on reading files to an instance and its costs."""

from argparse import Namespace
from functools import partial

from dvrp._base.checks import Floats
from dvrp._base.wording import listed
from dvrp.files.costs.read import open_costs, read_costs, sheets_in
from dvrp.files.loading import read, with_distances
from dvrp.files.sheets.columns import ColumnOverrides
from dvrp.files.sheets.sheet import Dialect
from dvrp.files.stops.options import LoadOptions
from dvrp.files.units import Costs, UnitOptions
from dvrp.problem.instance import Instance


def _overrides(options: Namespace) -> ColumnOverrides:
    headings: dict[str, str] = {}
    for text in options.column or []:
        role, _, heading = text.partition("=")
        if not heading.strip():
            raise ValueError(f"--column takes ROLE=HEADING, such as demand=Cases, not {text!r}")
        if headings.setdefault(role.strip().lower(), heading) != heading:
            raise ValueError(f"--column gives {role} twice")
    return ColumnOverrides.of(headings, options.ignore or ())


def read_inputs(options: Namespace, source: str) -> tuple[Instance, list[Costs]]:
    """Read the instance, and a matrix for each --costs."""
    dialect = Dialect(options.encoding, options.decimal)
    overrides = _overrides(options)
    units = UnitOptions.of(options.unit, options.speed, vars(options).get("time_unit"))
    files = [open_costs(path, dialect) for path in options.costs or []]
    for_planner = options.command in ("plan", "cost")
    matrix = partial(sheets_in, files[0], dialect) if files else None
    given = (options.capacity, options.rounding, overrides, matrix, for_planner)
    instance = read(source, LoadOptions(*given, options.depot, options.demand), dialect, units)
    costs = [
        read_costs(file, instance, dialect, overrides, units, closed_roads=for_planner)
        for file in files
    ]
    if instance.origin.placeless:
        instance = with_distances(instance, costs[0], None)
    return instance, costs


def read_states(options: Namespace, source: str) -> tuple[Instance, list[Floats]]:
    """Read the instance, and the states of its traffic. One run cannot mix their units."""
    instance, costs = read_inputs(options, source)
    if len(units := sorted({one.unit for one in costs})) > 1:
        names = listed(unit or "none (see --unit)" for unit in units)
        raise ValueError(f"the states of the traffic are in different units: {names}")
    return instance, [one.matrix for one in costs]
