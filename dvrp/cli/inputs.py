"""From the parsed options to an instance and its traffic."""

from argparse import Namespace
from typing import Any, NamedTuple

from dvrp import extension
from dvrp._base import checks
from dvrp.formats.exported import load_export
from dvrp.loading import load
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.jams import DAY
from dvrp.problem.traffic.model import ORDERS, TrafficModel
from dvrp.problem.traffic.states import GivenStates
from dvrp.problem.traffic.traffic import Traffic, draw_traffic

_READING = [
    "capacity",
    "rounding",
    "encoding",
    "depot",
    "demand",
    "unit",
    "speed",
    "decimal",
    "ignore",
]


def reading_options(options: Namespace) -> dict[str, Any]:
    """Collect the options on how to read files, as arguments of `dvrp.load`."""
    headings: dict[str, str] = {}
    for text in options.column or []:
        role, _, heading = text.partition("=")
        if not heading.strip():
            raise ValueError(f"--column takes ROLE=HEADING, such as demand=Cases, not {text!r}")
        if headings.setdefault(role.strip().lower(), heading) != heading:
            raise ValueError(f"--column gives {role} twice")
    return {name: getattr(options, name) for name in _READING} | {"columns": headings or None}


class Case(NamedTuple):
    """An instance, and all that the command line says about its traffic."""

    options: Namespace
    instance: Instance
    states: GivenStates | None = None  # if --costs gives them
    state_names: tuple[str, ...] = ()

    def traffic(self, magnitude: float, seed: int) -> Traffic:
        """Load the traffic, or draw it."""
        options = self.options
        if options.traffic:
            return load_export(options.traffic)
        if self.states:
            seed = checks.whole("seed", seed, 0)
            return Traffic(TrafficModel(self.states, ORDERS[options.order], seed))
        kind = options.change or "traffic"
        varying = {"varying": True} if options.varying else {}
        return draw_traffic(kind, options.order, self.instance, magnitude, seed, **varying)

    def state_name(self, state: int) -> str:
        """Name a state for the user: by its file or hour, its kind of change, or its level."""
        if self.options.traffic:
            return "exported"
        if self.states:
            return self.state_names[state]
        change = self.options.change
        return change if change in ("swapped", "replaced") else DAY[state % len(DAY)]


def read_case(options: Namespace, source: str) -> Case:
    """Read the instance at `source` and any --costs, unless the options contradict each other."""
    if options.traffic and (options.change or options.order != "ring"):
        raise ValueError("--traffic gives the states and their order: drop --change and --order")
    if options.costs and options.change:
        raise ValueError("--costs gives the states, so --change cannot make them: drop one")
    if options.costs and options.order == "never":
        raise ValueError("--order never needs new states without end, which --costs cannot give")
    if options.varying and options.change != "swapped":
        raise ValueError("--varying needs --change swapped")
    reading = reading_options(options)
    if options.costs:
        return Case(options, *extension.load_with_states(source, options.costs, **reading))
    return Case(options, load(source, **reading))
