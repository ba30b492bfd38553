"""The options that several commands share, and how an option is declared.

The planner's commands are built from these too.
"""

import argparse
from functools import partial
from typing import Any

Group = argparse._ActionsContainer  # noqa: SLF001 (a parser, or a group of its options)

INSTANCE = "a benchmark name (vrp45, X-n101-k25), a VRPLIB file, or a CSV or xlsx table of stops"
MATRIX = "costs as CSV, xlsx, .npy or a routing service's JSON"
SEED = "the same seed gives the same random numbers"
_ROLES = (
    "name, id, demand, x, y, latitude, longitude, latlon, lonlat, xy, depot, type, service, "
    "max_duration; in a list of costs: from, to, cost, hour"
)


def add_option(group: Group, usage: str, text: str, default: object = None, **more: Any) -> None:
    """Declare an option.

    Args:
        group: Where to add it.
        usage: Its flag, and perhaps a name for its value, as in "--frequency F".
        text: Its help, to which the default is added.
        default: This also gives the type of its value. If it is a list, it takes several values.
        more: Further arguments for argparse.
    """
    flag, _, value_name = usage.partition(" ")
    if default is not None:
        values = default if isinstance(default, list) else [default]
        text += f" (default: {' '.join(map(str, values))})"
        more.update(default=default, type=type(values[0]), nargs="+" if values is default else None)
    group.add_argument(flag, metavar=value_name or None, help=text, **more)


def add_reading_options(command: argparse.ArgumentParser) -> None:
    """Add what `dvrp.load` takes. Most of that is only for spreadsheets, and stands apart."""
    add = partial(add_option, command.add_argument_group("reading the instance"))
    add("--capacity", "what one vehicle carries; a table of stops needs it", type=float)
    rules = ["none", "nearest", "up", "down"]
    add("--rounding", "how to round distances, in place of the file's rule", choices=rules)
    add("--encoding", "the encoding of files that are not Unicode, such as cp1252")

    add = partial(add_option, command.add_argument_group("only for your own stops and costs"))
    add("--depot PLACE", "a stop's name, or a position such as 52.37,4.90 if the table has none")
    add("--demand", "the demand of every stop, in place of a column", type=float)
    add("--unit", "the unit of costs that name none: s, min, h, m, km or mi")
    add("--speed KM/H", "the driving speed, which turns lengths into minutes", type=float)
    add("--decimal MARK", "the decimal mark, where it is in doubt", choices=[".", ","])
    add("--column ROLE=HEADING", f"which column has a role: {_ROLES} (repeatable)", action="append")
    add(
        "--ignore HEADING", "a column to pass over, whatever it holds (repeatable)", action="append"
    )


def add_plan_outputs(command: argparse.ArgumentParser) -> None:
    """Add the files that plans can be written to."""
    add = partial(add_option, command.add_argument_group("writing files"))
    add("--sol PATH", "CVRPLIB solutions: a .sol file, or a folder for them")
    add("--csv FILE", "the plans with a row per visit; as .xlsx, with a sheet per route")
    add("--plot FILE", "a picture of routes and cost, as .png, .pdf or .svg")
