"""From the options of `run` and `compare` to traffic, and to the names of its states."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from dvrp._base import checks
from dvrp._base.checks import Floats
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.jams import DAY
from dvrp.problem.traffic.model import ORDERS, TrafficModel
from dvrp.problem.traffic.states import DrawnStates, GivenStates
from dvrp.problem.traffic.traffic import Traffic


def check_change(options: Namespace) -> None:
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


def magnitude_of(costs: Floats) -> float:
    """Measure m in a user's states: the share of arcs whose cost differs in the next state."""
    arcs = ~np.eye(costs.shape[1], dtype=bool)
    return round(float((costs != np.roll(costs, 1, axis=0))[:, arcs].mean()), 2)


def label(options: Namespace, state: int) -> str:
    if options.costs:
        return Path(options.costs[state]).name
    return options.change if options.change in ("swapped", "replaced") else DAY[state % len(DAY)]


def customers(instance: Instance, traffic: Traffic, state: int) -> Instance:
    states = traffic.model.states
    return states.recipe.customers(instance, state) if isinstance(states, DrawnStates) else instance
