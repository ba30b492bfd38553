"""The commands and their options."""

import argparse
from typing import Any, NoReturn

from .. import __version__
from ..formats.output import one_line

_INSTANCE = "a benchmark name (vrp45, X-n101-k25), a VRPLIB file, or a CSV or xlsx table of stops"
_MATRIX = "a cost matrix as CSV, xlsx or .npy"
_ALGORITHMS = "ACS, RIACO, MEACO, MIACO, EIACO or Restart"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dvrp: error: {one_line(message)} (see {self.prog} --help)\n")


def _command(commands: Any, name: str, text: str) -> Any:
    command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
    command.add_argument("--json", action="store_true", help="print JSON, for scripts")
    add = command.add_argument_group("reading files").add_argument
    add("--capacity", type=float, help="of a vehicle; a table of stops needs it")
    add(
        "--rounding",
        choices=["none", "nearest", "up", "down"],
        help="of distances, in place of the file's rule",
    )
    add("--encoding", help="of CSV files that are neither Unicode nor Windows-1252")
    add(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="the decimal mark, where it is in doubt",
    )
    return command


def _plan_outputs(command: Any) -> None:
    add = command.add_argument_group("writing files").add_argument
    add("--sol", metavar="PATH", help="CVRPLIB solutions: a .sol file, or a folder for them")
    add("--csv", metavar="FILE", help="the plans as a table, with a row per visit")
    add("--plot", metavar="FILE", help="a picture of routes and cost, as .png, .pdf or .svg")


def parser() -> argparse.ArgumentParser:
    top = _Parser(
        prog="dvrp", description="Vehicle routing under recurring traffic.", allow_abbrev=False
    )
    top.add_argument("--version", action="version", version=f"dvrp {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    run = _command(commands, "run", "run one of the paper's algorithms under changing traffic")
    run.add_argument("instance", help=_INSTANCE)
    run.add_argument(
        "--algorithm", default="MIACO", metavar="NAME", help=f"{_ALGORITHMS} (default: MIACO)"
    )
    run.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a parameter of it, such as beta=3",
    )
    traffic = run.add_mutually_exclusive_group()
    traffic.add_argument(
        "--magnitude",
        type=float,
        default=0.25,
        metavar="M",
        help="the share of jammed roads in generated traffic (default: 0.25)",
    )
    traffic.add_argument(
        "--costs", action="append", metavar="FILE", help=f"{_MATRIX}; once per traffic state"
    )
    run.add_argument(
        "--frequency",
        type=int,
        default=100,
        metavar="F",
        help="iterations between changes (default: 100)",
    )
    _plan_outputs(run)

    compare = _command(commands, "compare", "make the paper's comparison, with tables and figures")
    compare.add_argument("instances", nargs="+", metavar="instance", help=_INSTANCE)
    add = compare.add_argument
    add(
        "--algorithms",
        nargs="+",
        default=["ACS", "RIACO", "MEACO", "MIACO"],
        metavar="NAME",
        help=f"{_ALGORITHMS} (default: the first four)",
    )
    add(
        "--frequencies",
        nargs="+",
        type=int,
        default=[10, 100],
        metavar="F",
        help="(default: 10 100)",
    )
    add(
        "--magnitudes",
        nargs="+",
        type=float,
        default=[0.1, 0.25, 0.5, 0.75],
        metavar="M",
        help="(default: 0.1 0.25 0.5 0.75)",
    )
    add("--runs", type=int, default=30, help="per case (default: 30)")
    add(
        "--output",
        default="dvrp-comparison",
        metavar="FOLDER",
        help="for the tables, figures and cached runs (default: dvrp-comparison)",
    )
    add("--workers", type=int, help="local processes (default: one per core)")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")
    for command in (run, compare):
        command.add_argument("--iterations", type=int, default=1000, help="(default: 1000)")

    cost = _command(commands, "cost", "check a solution and print its cost")
    cost.add_argument("instance", help=_INSTANCE)
    cost.add_argument("solution", help="a CVRPLIB .sol file")
    cost.add_argument("--costs", metavar="FILE", help=f"{_MATRIX} (default: the distances)")

    plan = _command(commands, "plan", "plan for the traffic now (our extension, not the paper's)")
    plan.add_argument("instance", help=_INSTANCE)
    plan.add_argument(
        "--costs", metavar="FILE", help=f"{_MATRIX}; inf closes a road (default: the distances)"
    )
    budget = plan.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=float, help="to search for (default: 1)")
    budget.add_argument("--iterations", type=int, help="to search for, which repeats exactly")
    plan.add_argument("--memory", metavar="FILE", help="keeps good plans between calls (.npz)")
    _plan_outputs(plan)
    for command in (run, compare, plan):
        command.add_argument("--seed", type=int, default=0, help="(default: 0)")
    return top
