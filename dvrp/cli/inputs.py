"""From the options to an instance, its costs, its traffic and an algorithm."""

import json
import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import fields
from typing import Any

from dvrp._base import checks
from dvrp.cli.arguments import NAMES
from dvrp.formats.exported import load_export
from dvrp.formats.options import Options
from dvrp.loading import read
from dvrp.problem.instance import Instance
from dvrp.problem.traffic.model import ORDERS, TrafficModel
from dvrp.problem.traffic.states import GivenStates
from dvrp.problem.traffic.traffic import Traffic


def read_inputs(options: Namespace, source: str) -> tuple[Instance, list[Any]]:
    """Read the instance, and `Costs` for each state in the --costs."""
    headings: dict[str, str] = {}
    for text in options.column or []:
        role, _, heading = text.partition("=")
        if not heading.strip():
            raise ValueError(f"--column takes ROLE=HEADING, such as demand=Cases, not {text!r}")
        if headings.setdefault(role.strip().lower(), heading) != heading:
            raise ValueError(f"--column gives {role} twice")
    for_planner = options.command in ("plan", "cost")
    more = {"columns": headings, "limits": for_planner, "closed_roads": for_planner}
    return read(source, options.costs or [], Options.picked(vars(options) | more))


def read_case(options: Namespace, source: str) -> tuple[Instance, GivenStates | None]:
    """Read the instance, and any states of its traffic."""
    if options.traffic and (options.change or options.order != "ring"):
        raise ValueError("--traffic gives the states and their order: drop --change and --order")
    if options.costs and options.change:
        raise ValueError("--costs gives the states, so --change cannot make them: drop one")
    if options.costs and options.order == "never":
        raise ValueError("--order never needs new states without end, which --costs cannot give")
    if options.varying and options.change != "swapped":
        raise ValueError("--varying needs --change swapped")
    instance, costs = read_inputs(options, source)
    if not costs:
        return instance, None
    from dvrp.fleet.reading import as_states

    options.state_names = [one.name for one in costs]
    return instance, as_states(costs, instance)


def make_traffic(
    options: Namespace, states: GivenStates | None, instance: Instance, magnitude: float, seed: int
) -> Traffic:
    if options.traffic:
        return load_export(options.traffic)
    if states:
        return Traffic(TrafficModel(states, ORDERS[options.order], checks.whole("seed", seed, 0)))
    if options.change in (None, "traffic"):
        kinds = {"ring": Traffic.cyclic, "shuffled": Traffic.shuffled, "never": Traffic.random}
        return kinds[options.order](instance, magnitude, seed)
    more = {"varying": True} if options.varying else {}
    return getattr(Traffic, options.change)(instance, magnitude, seed, order=options.order, **more)


def _kind(name: str) -> Any:
    spelt = {known.lower(): known for known in NAMES}.get(name.lower())
    if spelt is None:
        raise ValueError(f"unknown algorithm {name!r}: choose from {', '.join(NAMES)}")
    return getattr(sys.modules["dvrp"], spelt)


def _value(text: str) -> object:
    """Read a setting's value: JSON in any letter case, a number such as .03, or else a word."""
    for parse in json.loads, float:
        with suppress(ValueError):
            return parse(text.lower())
    return text


def make_algorithms(names: list[str], settings: list[str]) -> list[Any]:
    """Make the named algorithms.

    A setting such as "beta=3" goes to each that has it. One such as "ACS.beta=3" goes to that
    algorithm alone, and overrides the former.
    """
    kinds = list(map(_kind, names))
    chosen: dict[type, dict[str, Any]] = {kind: {} for kind in kinds}
    for setting in sorted(settings, key=lambda one: "." in one.partition("=")[0]):
        target, _, text = setting.partition("=")
        owner, _, key = target.rpartition(".")
        meant = [_kind(owner)] if owner else kinds
        if meant[0] not in kinds:
            raise ValueError(f"{target} is set, but {owner} is not among the algorithms")
        known = dict.fromkeys(field.name for kind in meant for field in fields(kind))
        if key not in known:
            whose = " or ".join(kind.__name__ for kind in meant)
            raise ValueError(f"{whose} has no parameter {key!r}, only {', '.join(known)}")
        for kind in meant:
            if key in (field.name for field in fields(kind)):
                chosen[kind][key] = _value(text)
    return [kind(**chosen[kind]) for kind in kinds]
