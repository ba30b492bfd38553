"""Plans as `dvrp run` and `dvrp plan` print and write them."""

import csv
import json
import math
import os
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from dvrp._base.atomic import write_atomically
from dvrp._base.checks import Floats
from dvrp._base.escaping import CsvBuffer, csv_text, one_line
from dvrp.cli import note
from dvrp.files.sheets.read import file_of
from dvrp.files.vrplib.solution import write_solution
from dvrp.planner.limits import Limits
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan

Facts = dict[str, Any]  # as printed in JSON
_MOST_MAPS = 24
_MEASURES = {
    "offline_performance": "Offline performance: {:.6g}",
    "offline_error": "Offline error: {:.2f}% above the optimum",
    "robustness": "Robustness: {:.3f}",
    "time_to_recover": "Time to recover: {:.1f} iterations",
}


class StatePlan(NamedTuple):
    """The plan for one state of the traffic."""

    state: int
    traffic: str
    instance: Instance  # with that state's customers
    plan: Plan
    arrivals: list[list[float]] | None = None  # by route; the last is back at the depot


def with_arrivals(state: int, traffic: str, plan: Plan, limits: Limits, costs: Floats) -> StatePlan:
    """Add arrival times. Under the user's own limit on vehicles, the file's number is dropped."""
    instance = replace(limits.instance, vehicles=None) if limits.vehicles else limits.instance
    arrivals = [limits.arrivals(route, costs) for route in plan.routes]
    return StatePlan(state, traffic, instance, plan, arrivals)


def check_outputs(options: Namespace, inputs: list[str | None]) -> None:
    """Check the output paths before the search, so that a slip costs no time and no file."""
    if options.plot and Path(options.plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"{options.plot}: a picture must be a .png, .pdf or .svg file")
    taken = {os.path.realpath(file_of(path)[0]) for path in (options.instance, *inputs) if path}
    for path in filter(None, (options.sol, options.csv, options.plot)):
        if os.path.isfile(path) and os.path.realpath(path) in taken:
            raise ValueError(f"{path} is an input, and would be overwritten")


def _names(instance: Instance) -> list[str]:
    return list(instance.names or map(str, range(instance.nodes)))


def describe(shown: StatePlan) -> Facts:
    """Describe a plan for JSON, and note a fleet larger than the file's."""
    _, _, instance, plan, arrivals = shown
    if instance.vehicles and len(plan.routes) > instance.vehicles:
        unless = " unless --vehicles is given" if arrivals else ""
        note(
            f"the plan of cost {plan.cost:.10g} uses {len(plan.routes)} vehicles, where "
            f"{instance.name} names {instance.vehicles}; the fleet is unlimited here{unless}"
        )
    names = _names(instance)
    facts: Facts = {
        "cost": plan.cost,
        "routes": plan.routes,
        "stops": [[names[node] for node in route] for route in plan.routes],
        "loads": [math.fsum(instance.demands[route]) for route in plan.routes],
    }
    if arrivals:
        facts["durations"] = [times[-1] for times in arrivals]
    return facts


def _title(state: int, traffic: str, plans: int) -> str:
    return traffic if plans == 1 else f"state {state} ({traffic})"


def _print(instance: Instance, facts: Facts, plans: list[Facts]) -> None:
    print(one_line(f"{instance.name}: {instance.nodes - 1} customers, {facts['algorithm']}"))
    for name, line in _MEASURES.items():
        if facts.get(name) is not None:
            print(line.format(facts[name]))
    for plan in plans:
        title = _title(plan["state"], one_line(plan["traffic"]), len(plans))
        print(f"\nBest plan for {title}: cost {plan['cost']:.6g}")
        for k, (stops, load) in enumerate(zip(plan["stops"], plan["loads"], strict=True)):
            joined = (" > " if instance.names else " ").join(stops)
            duration = f", duration {plan['durations'][k]:.6g}" if "durations" in plan else ""
            print(f"  Route {k + 1} (load {load:g}{duration}): {one_line(joined)}")


def _table(plans: list[StatePlan]) -> str:
    text = CsvBuffer()
    writer = csv.writer(text, lineterminator=text.ROW_END)
    heading = ["state", "traffic", "route", "visit", "node", "stop", "demand"]
    if plans[0].arrivals:
        heading.append("arrival")
    writer.writerow(heading)
    for state, traffic, instance, plan, arrivals in plans:
        names = _names(instance)
        for number, route in enumerate(plan.routes, 1):
            for visit, node in enumerate(route, 1):
                stop = csv_text(names[node])
                demand = f"{instance.demands[node]:.12g}"
                row = [state, csv_text(traffic), number, visit, node, stop, demand]
                if arrivals:
                    row.append(f"{arrivals[number - 1][visit - 1]:.10g}")
                writer.writerow(row)
    table = text.getvalue()
    return table if table.isascii() else "\ufeff" + table  # Excel needs the mark


def _solution_file(path: Path, state: int, states: int) -> Path:
    if path.suffix.lower() != ".sol":
        return path / f"state{state}.sol"
    return path if states == 1 else path.with_stem(f"{path.stem}-state{state}")


def output_plans(
    options: Namespace, facts: Facts, plans: list[StatePlan], curve: Floats | None
) -> None:
    instance = plans[0].instance
    described = [{"state": p.state, "traffic": p.traffic} | describe(p) for p in plans]
    if options.json:
        print(json.dumps({"instance": instance.name} | facts | {"plans": described}))
    else:
        _print(instance, facts, described)
    if options.sol:
        for one in plans:
            write_solution(_solution_file(Path(options.sol), one.state, len(plans)), one.plan)
    if options.csv:
        write_atomically(options.csv, _table(plans))
    if options.plot:
        from dvrp.report.maps import plans_and_cost
        from dvrp.report.style import render

        if len(plans) > _MOST_MAPS and options.command == "run" and not options.costs:
            note(f"the picture shows the first {_MOST_MAPS} of the {len(plans)} states")
            plans = plans[:_MOST_MAPS]
        titled = {_title(p.state, p.traffic, len(plans)): (p.instance, p.plan) for p in plans}
        figure = plans_and_cost(titled, curve, facts["algorithm"])
        write_atomically(options.plot, render(figure, Path(options.plot).suffix[1:].lower()))
