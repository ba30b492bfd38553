"""The options of `dvrp plan` and `dvrp cost`. It imports nothing heavy, so `--help` is quick."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial

from dvrp.cli.options import INSTANCE, MATRIX, SEED, add_option, add_plan_outputs


def _add_limits(command: ArgumentParser) -> None:
    title = "limits; a time is 8h, 15min or 1:10 (h:mm), or a number in the unit of the costs"
    add = partial(add_option, command.add_argument_group(title))
    add("--vehicles N", "the most routes that a plan may have (default: no limit)", type=int)
    add("--time-unit UNIT", "the unit of the file's service times and limit, if they name none")
    add("--max-duration TIME", "the longest route, with service (default: the file's, if any)")
    add("--service TIME", "the time at a customer; no part of the cost (default: the file's)")


def _cost(command: ArgumentParser) -> None:
    add = partial(add_option, command)
    add("instance", INSTANCE)
    add("solution", "a CVRPLIB .sol file")
    add("--costs FILE", f"{MATRIX} (default: the distances)", action="append")
    _add_limits(command)


def _plan(command: ArgumentParser) -> None:
    add = partial(add_option, command)
    add("instance", INSTANCE)
    each = "inf closes a road; each file or hour gets a plan, in turn (default: the distances)"
    add("--costs FILE", f"{MATRIX}; {each}", action="append")
    budget = command.add_mutually_exclusive_group()
    add_option(budget, "--seconds", "how long to search (default: 1)", type=float)
    add_option(budget, "--iterations", "how many moves to try; this repeats exactly", type=int)
    add("--memory FILE", "an .npz file that keeps good plans between calls")
    add(
        "--start TIME", "when the vehicles leave, such as 07:30, for the clock time of each arrival"
    )
    add("--seed", SEED, 0)
    _add_limits(command)
    add_plan_outputs(command)


def add_commands(add_command: Callable[..., None]) -> None:
    """Add both commands, through the function that `dvrp.cli.arguments` has for that."""
    add_command("cost", "check a solution and print its cost", _cost)
    add_command("plan", "plan for the traffic now (our extension, not the paper's)", _plan)
