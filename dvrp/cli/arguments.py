"""The commands and their options."""

import argparse
import re
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from dvrp import __version__
from dvrp._base.escaping import one_line
from dvrp.rivals import FILES

PAPER = ["ACS", "RIACO", "MEACO", "MIACO"]
NAMES = [*PAPER, *FILES]
_INSTANCE = "a benchmark name (vrp45, X-n101-k25), a VRPLIB file, or a CSV or xlsx table of stops"
_MATRIX = "costs as CSV, xlsx, .npy or a routing service's JSON"
_STATES = f"{_MATRIX}; once per traffic state, or one table by the hour"
_LENGTH = "the length of a run (default: 1000, or enough to meet each traffic state twice)"
_ALGORITHMS = f"{', '.join(NAMES[:-1])} or {NAMES[-1]}"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dvrp: error: {one_line(message)} (see {self.prog} --help)\n")


def _option(group: Any, usage: str, text: str, default: Any = None, **more: Any) -> None:
    """Add an option. `usage` is its flag and its value's name; a default gives its type."""
    flag, _, value = usage.partition(" ")
    if default is not None:
        several = isinstance(default, list)
        values = default if several else [default]
        text += f" (default: {' '.join(map(str, values))})"
        more |= {"default": default, "type": type(values[0]), "nargs": "+" if several else None}
    group.add_argument(flag, metavar=value or None, help=text.strip(), **more)


def _command(commands: Any, name: str, text: str) -> Any:
    command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
    command.add_argument("--json", action="store_true", help="print JSON, for scripts")
    add = partial(_option, command.add_argument_group("reading files"))
    add("--capacity", "what one vehicle carries; a table of stops needs it", type=float)
    add("--depot PLACE", "a stop's name, or a position such as 52.37,4.90 if the table has none")
    add("--demand", "the demand of every stop, in place of a column", type=float)
    add("--unit", "the unit of costs that name none: s, min, h, m, km or mi")
    add("--speed KM/H", "the driving speed, which turns lengths into minutes", type=float)
    rules = ["none", "nearest", "up", "down"]
    add("--rounding", "how to round distances, in place of the file's rule", choices=rules)
    add("--encoding", "the encoding of files that are not Unicode, such as cp1252")
    add("--decimal MARK", "the decimal mark, where it is in doubt", choices=[".", ","])
    roles = "name, id, demand, x, y, latitude, longitude, latlon, lonlat, xy, depot, type"
    roles += ", service, max_duration"
    column = f"which column has a role: {roles}; in a list of costs: from, to, cost, hour"
    add("--column ROLE=HEADING", f"{column} (repeatable)", action="append")
    add(
        "--ignore HEADING", "a column to pass over, whatever it holds (repeatable)", action="append"
    )
    return command


def _plan_outputs(command: Any) -> None:
    add = partial(_option, command.add_argument_group("writing files"))
    add("--sol PATH", "CVRPLIB solutions: a .sol file, or a folder for them")
    add("--csv FILE", "the plans with a row per visit; as .xlsx, with a sheet per route")
    add("--plot FILE", "a picture of routes and cost, as .png, .pdf or .svg")


def _limit_options(command: Any) -> None:
    title = "limits; a time is 8h, 15min or 1:10 (h:mm), or a number in the unit of the costs"
    add = partial(_option, command.add_argument_group(title))
    add("--vehicles N", "the most routes that a plan may have (default: no limit)", type=int)
    add("--time-unit UNIT", "the unit of the file's service times and limit, if they name none")
    add("--max-duration TIME", "the longest route, with service (default: the file's, if any)")
    add("--service TIME", "the time at a customer; no part of the cost (default: the file's)")


def _change_options(command: Any) -> None:
    group = command.add_argument_group("the kind of change")
    add = partial(_option, group)
    kinds = "the paper's jams (default), customers swapped or replaced, or jammed districts"
    add("--change", kinds, choices=["traffic", "swapped", "replaced", "congested"])
    orders = "ring: four states in turn; shuffled: in random order; never: no state returns"
    add("--order", orders, "ring", choices=["ring", "shuffled", "never"])
    varying = "for swapped: draw each period's length up to F, and each magnitude up to M"
    group.add_argument("--varying", action="store_true", help=varying)


def _traffic_options(command: Any) -> Any:
    """Add the traffic of one run, and return the group of its sources."""
    add = partial(_option, command)
    source = command.add_mutually_exclusive_group()
    _option(source, "--magnitude M", "the size of a change: for jams, the share of arcs", 0.25)
    _option(source, "--costs FILE", _STATES, action="append")
    add("--frequency F", "iterations between changes", 100)
    add("--iterations", _LENGTH, type=int)
    add("--seed", "the same seed gives the same random numbers", 0)
    _change_options(command)
    return source


def _fairness_options(command: Any) -> None:
    add = partial(_option, command.add_argument_group("scoring and budgets"))
    scoring = "which plans count: all that are evaluated, or as in the paper none from a memory"
    add("--scoring", scoring, "evaluated", choices=["evaluated", "paper"])
    add("--seconds", "wall time for each period, in place of F steps", type=float)


def _setting_option(command: Any, whose: str) -> None:
    text = f"{whose}, such as beta=3, or ACS.beta=3 for only one (repeatable)"
    command.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help=text)


def _run(command: Any) -> None:
    add = partial(_option, command)
    add("instance", _INSTANCE)
    add("--algorithm NAME", _ALGORITHMS, "MIACO")
    _setting_option(command, "a parameter of the algorithm")
    _option(_traffic_options(command), "--traffic FOLDER", "traffic that dvrp export wrote")
    _fairness_options(command)
    _plan_outputs(command)


def _export(command: Any) -> None:
    _option(command, "instance", _INSTANCE)
    _option(command, "--output FOLDER", "where to write the states and schedule", required=True)
    _traffic_options(command)


def _compare(command: Any) -> None:
    add = partial(_option, command)
    traffic = command.add_mutually_exclusive_group()
    add("instances instance", _INSTANCE, nargs="+")
    add("--algorithms NAME", _ALGORITHMS, PAPER)
    _setting_option(command, "a parameter of each algorithm that has it")
    add("--frequencies F", "iterations between changes", [10, 100])
    _option(traffic, "--magnitudes M", "the sizes of a change", [0.1, 0.25, 0.5, 0.75])
    _option(traffic, "--costs FILE", _STATES, action="append")
    add("--runs", "runs per case; with --draws, per sample of the traffic", 30)
    add("--draws", "samples of the traffic; the paper has 1 (default: one per run)", type=int)
    add("--output FOLDER", "where to write the tables, figures and runs", "dvrp-comparison")
    add("--workers", "local processes (default: one per core)", type=int)
    add("--scheduler ADDRESS", "the scheduler of a Dask cluster to run on")
    add("--iterations", _LENGTH, type=int)
    add("--seed", "the same seed gives the same random numbers", 0)
    command.add_argument("--holm", action="store_true", help="apply Holm's correction to Table II")
    _change_options(command)
    _fairness_options(command)


def _cost(command: Any) -> None:
    _option(command, "instance", _INSTANCE)
    _option(command, "solution", "a CVRPLIB .sol file")
    _option(command, "--costs FILE", f"{_MATRIX} (default: the distances)", action="append")
    _limit_options(command)


def _plan(command: Any) -> None:
    add = partial(_option, command)
    budget = command.add_mutually_exclusive_group()
    add("instance", _INSTANCE)
    each = "inf closes a road; each file or hour gets a plan, in turn (default: the distances)"
    add("--costs FILE", f"{_MATRIX}; {each}", action="append")
    _option(budget, "--seconds", "how long to search (default: 1)", type=float)
    _option(budget, "--iterations", "how many moves to try; this repeats exactly", type=int)
    add("--memory FILE", "an .npz file that keeps good plans between calls")
    start = "when the vehicles leave, such as 07:30, for the clock time of each arrival"
    add("--start TIME", start)
    add("--seed", "the same seed gives the same random numbers", 0)
    _limit_options(command)
    _plan_outputs(command)


def parser() -> argparse.ArgumentParser:
    top = _Parser("dvrp", None, "Vehicle routing under recurring traffic.", allow_abbrev=False)
    top.set_defaults(traffic=None, start=None, memory=None)  # which only some commands have
    top.add_argument("--version", action="version", version=f"dvrp {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")
    command = partial(_command, commands)
    _run(command("run", "run one algorithm under changing traffic"))
    _compare(command("compare", "compare algorithms, with the paper's tables and figures"))
    _export(command("export", "write the states and the schedule that a run meets"))
    _cost(command("cost", "check a solution and print its cost"))
    _plan(command("plan", "plan for the traffic now (our extension, not the paper's)"))
    return top


def parse(words: Sequence[str]) -> argparse.Namespace:
    joined: list[str] = []
    for word in words:  # argparse would take the position -7.8,110.4 for an option
        if joined[-1:] == ["--depot"] and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return parser().parse_args(joined)
