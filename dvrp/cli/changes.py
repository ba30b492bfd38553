"""From the options of `run` and `compare` to traffic, and to the names of its states."""

from argparse import Namespace
from pathlib import Path

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.files.exported import load_traffic
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.jams import DAY
from dvrp.problem.traffic.model import ORDERS, TrafficModel
from dvrp.problem.traffic.states import GivenStates
from dvrp.problem.traffic.traffic import Traffic


def _exported(options: Namespace) -> bool:
    return vars(options).get("traffic") is not None  # only run has that option


def check_change(options: Namespace) -> None:
    if _exported(options) and (options.change or options.order != "ring"):
        raise ValueError("--traffic gives the states and their order: drop --change and --order")
    if options.costs and options.change:
        raise ValueError("--costs gives the states, so --change cannot make them: drop one")
    if options.costs and options.order == "never":
        raise ValueError("--order never needs new states without end, which --costs cannot give")
    if options.varying and options.change != "swapped":
        raise ValueError("--varying needs --change swapped")


def drawn_traffic(options: Namespace, instance: Instance, magnitude: float, seed: int) -> Traffic:
    if options.change in (None, "traffic"):
        kinds = {"ring": Traffic.cyclic, "shuffled": Traffic.shuffled, "never": Traffic.random}
        return kinds[options.order](instance, magnitude, seed)
    more = {"varying": True} if options.varying else {}
    return getattr(Traffic, options.change)(instance, magnitude, seed, order=options.order, **more)


def given_traffic(options: Namespace, states: GivenStates, seed: int) -> Traffic:
    return Traffic(TrafficModel(states, ORDERS[options.order], checks.whole("seed", seed, 0)))


def traffic_of_run(options: Namespace, instance: Instance, costs: list[Floats]) -> Traffic:
    if _exported(options):
        return load_traffic(options.traffic)
    if options.costs:
        return given_traffic(options, GivenStates(costs, None), options.seed)
    return drawn_traffic(options, instance, options.magnitude, options.seed)


def label(options: Namespace, state: int) -> str:
    if _exported(options):
        return "exported"
    if options.costs:
        return Path(options.costs[state]).name
    return options.change if options.change in ("swapped", "replaced") else DAY[state % len(DAY)]
