"""The parser of the command line: which commands there are, and the options of each."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from dvrp import __version__, extension
from dvrp._base.escaping import one_line
from dvrp.cli.options import (
    INSTANCE,
    MATRIX,
    SEED,
    Group,
    add_option,
    add_plan_outputs,
    add_reading_options,
)
from dvrp.rivals import FILES

OWN_COMMANDS = ("run", "compare", "export")  # the others are the planner's
PAPER = ["ACS", "RIACO", "MEACO", "MIACO"]
NAMES = [*PAPER, *FILES, "Replanner"] if extension.IS_INSTALLED else [*PAPER, *FILES]
_STATES = f"{MATRIX}; once per traffic state, or one table by the hour"
_ALGORITHMS = f"one of {', '.join(NAMES)}"

AddOptions = Callable[[ArgumentParser], None]


class _Parser(ArgumentParser):
    """Tells a mistake in one line, without the whole usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"dvrp: error: {one_line(message)} (see {self.prog} --help)\n")


def _add_run_options(command: ArgumentParser) -> None:
    """Add a run's length and seed, and the kind of change that it meets."""
    length = "the length of a run (default: 1000, or enough to meet each traffic state twice)"
    add_option(command, "--iterations", length, type=int)
    add_option(command, "--seed", SEED, 0)
    group = command.add_argument_group("the kind of change")
    kinds = "the paper's jams (default), customers swapped or replaced, or jammed districts"
    add_option(group, "--change", kinds, choices=["traffic", "swapped", "replaced", "congested"])
    orders = "ring: four states in turn; shuffled: in random order; never: no state returns"
    add_option(group, "--order", orders, "ring", choices=["ring", "shuffled", "never"])
    varying = "for swapped: draw each period's length up to F, and each magnitude up to M"
    group.add_argument("--varying", action="store_true", help=varying)


def _add_one_case(command: ArgumentParser) -> Group:
    """Add an instance and its traffic. Return the group of sources, of which one may be given."""
    add_option(command, "instance", INSTANCE)
    sources = command.add_mutually_exclusive_group()
    add_option(sources, "--magnitude M", "the size of a change: for jams, the share of arcs", 0.25)
    add_option(sources, "--costs FILE", _STATES, action="append")
    add_option(command, "--frequency F", "iterations between changes", 100)
    _add_run_options(command)
    return sources


def _add_algorithm_options(command: ArgumentParser) -> None:
    """Add the algorithms' settings, and how they are scored."""
    text = "a parameter such as beta=3, for all that have it, or ACS.beta=3 for one (repeatable)"
    command.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help=text)
    add = partial(add_option, command.add_argument_group("scoring and budgets"))
    scoring = "which plans count: all that are evaluated, or as in the paper none from a memory"
    add("--scoring", scoring, "evaluated", choices=["evaluated", "paper"])
    add("--seconds", "wall time for each period, in place of F steps", type=float)


def _run(command: ArgumentParser) -> None:
    add_option(command, "--algorithm NAME", _ALGORITHMS, "MIACO")
    sources = _add_one_case(command)
    add_option(sources, "--traffic FOLDER", "traffic that dvrp export wrote")
    _add_algorithm_options(command)
    add_plan_outputs(command)


def _export(command: ArgumentParser) -> None:
    add_option(command, "--output FOLDER", "where to write the states and schedule", required=True)
    _add_one_case(command)


def _compare(command: ArgumentParser) -> None:
    add = partial(add_option, command)
    add("instances instance", INSTANCE, nargs="+")
    add("--algorithms NAME", f"each {_ALGORITHMS}", PAPER)
    add("--frequencies F", "iterations between changes", [10, 100])
    sources = command.add_mutually_exclusive_group()
    add_option(sources, "--magnitudes M", "the sizes of a change", [0.1, 0.25, 0.5, 0.75])
    add_option(sources, "--costs FILE", _STATES, action="append")
    add("--runs", "runs per case; with --draws, per sample of the traffic", 30)
    add("--draws", "samples of the traffic; the paper has 1 (default: one per run)", type=int)
    add("--output FOLDER", "where to write the tables, figures and runs", "dvrp-comparison")
    add("--workers", "local processes (default: one per core)", type=int)
    add("--scheduler ADDRESS", "the scheduler of a Dask cluster to run on")
    command.add_argument("--holm", action="store_true", help="apply Holm's correction to Table II")
    _add_run_options(command)
    _add_algorithm_options(command)


def parser(with_planner: bool) -> ArgumentParser:
    """Build the parser, with or without the planner's commands."""
    top = _Parser("dvrp", None, "Vehicle routing under recurring traffic.", allow_abbrev=False)
    top.set_defaults(traffic=None)  # which only `run` can be given
    top.add_argument("--version", action="version", version=f"dvrp {__version__}")
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add_command(name: str, text: str, add_options: AddOptions) -> None:
        command = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print JSON, for scripts")
        add_options(command)
        add_reading_options(command)

    add_command("run", "run one algorithm under changing traffic", _run)
    add_command("compare", "compare algorithms, with the paper's tables and figures", _compare)
    add_command("export", "write the states and the schedule that a run meets", _export)
    if with_planner:
        extension.add_commands(add_command)
    return top


def parse(words: Sequence[str]) -> Namespace:
    """Parse the words after `dvrp`, or exit with a message."""
    joined: list[str] = []
    for word in words:  # argparse would take the position -7.8,110.4 for an option
        if joined[-1:] == ["--depot"] and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    is_own = bool(words) and words[0] in OWN_COMMANDS
    return parser(with_planner=not is_own and extension.IS_INSTALLED).parse_args(joined)
