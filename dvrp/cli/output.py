"""Plans as `dvrp run` and `dvrp plan` print and write them."""

import json
import math
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from dvrp._base.atomic import write_atomically
from dvrp._base.checks import Floats
from dvrp._base.escaping import one_line
from dvrp.cli import note
from dvrp.cli.paths import solution_file
from dvrp.fleet.drivers import StatePlan, as_csv, as_workbook
from dvrp.fleet.units import KILOMETRES, with_unit
from dvrp.formats.solutions import write_solution
from dvrp.problem.instance import Instance

Facts = dict[str, Any]  # as printed in JSON
_MOST_MAPS = 24
_MEASURES = {
    "offline_performance": "Offline performance: {:.6g}",
    "offline_error": "Offline error: {:.2f}% above the optimum",
    "robustness": "Robustness: {:.3f}",
    "time_to_recover": "Time to recover: {:.1f} iterations",
}


def describe(shown: StatePlan) -> Facts:
    """Describe a plan for JSON, and note a fleet larger than the file's."""
    instance, plan, arrivals = shown.instance, shown.plan, shown.arrivals
    if instance.vehicles and len(plan.routes) > instance.vehicles:
        unless = " unless --vehicles is given" if arrivals else ""
        note(
            f"the plan of cost {plan.cost:.10g} uses {len(plan.routes)} vehicles, where "
            f"{instance.name} names {instance.vehicles}; the fleet is unlimited here{unless}"
        )
    names = shown.names
    facts: Facts = {
        "cost": plan.cost,
        "routes": plan.routes,
        "stops": [[names[node] for node in route] for route in plan.routes],
        "loads": [math.fsum(instance.demands[route]) for route in plan.routes],
    }
    if arrivals:
        facts["durations"] = [times[-1] for times in arrivals]
        facts["unit"] = shown.unit or None
    if clocks := shown.clocks:
        facts["clocks"] = clocks
    return facts


def _title(state: int, traffic: str, plans: int) -> str:
    return traffic if plans == 1 else f"state {state} ({traffic})"


def _print(instance: Instance, facts: Facts, plans: list[Facts]) -> None:
    print(one_line(f"{instance.name}: {instance.nodes - 1} customers, {facts['algorithm']}"))
    if instance.names:
        print(one_line(f"Routes start and end at {instance.names[0]}"))
    for name, line in _MEASURES.items():
        if facts.get(name) is not None:
            print(line.format(facts[name]))
    for plan in plans:
        title = _title(plan["state"], one_line(plan["traffic"]), len(plans))
        unit = plan.get("unit") or ""
        print(f"\nBest plan for {title}: cost {with_unit(plan['cost'], unit)}")
        for k, (stops, load) in enumerate(zip(plan["stops"], plan["loads"], strict=True)):
            joined = (" > " if instance.names else " ").join(stops)
            about = f"load {load:g}"
            if "durations" in plan:
                measure = "length" if unit in KILOMETRES else "duration"
                about += f", {measure} {with_unit(plan['durations'][k], unit)}"
            if "clocks" in plan:
                about += f", back at {plan['clocks'][k][-1]}"
            print(f"  Route {k + 1} ({about}): {one_line(joined)}")


def output_plans(
    options: Namespace, facts: Facts, plans: list[StatePlan], curve: Floats | None
) -> None:
    instance = plans[0].instance
    described = [{"state": p.state, "traffic": p.traffic} | describe(p) for p in plans]
    try:
        if options.json:
            print(json.dumps({"instance": instance.name} | facts | {"plans": described}))
        else:
            _print(instance, facts, described)
        sys.stdout.flush()  # a file may be /dev/stdout
    finally:  # a reader that stops early, such as head, must not cost the user a file
        _write_files(options, facts, plans, curve)


def _write_files(
    options: Namespace, facts: Facts, plans: list[StatePlan], curve: Floats | None
) -> None:
    if options.sol:
        for one in plans:
            write_solution(solution_file(options.sol, one.state, len(plans)), one.plan)
    if options.csv:
        is_workbook = Path(options.csv).suffix.lower() == ".xlsx"
        write_atomically(options.csv, as_workbook(plans) if is_workbook else as_csv(plans))
    if options.plot:
        from dvrp.report.maps import plans_and_cost
        from dvrp.report.style import render

        if len(plans) > _MOST_MAPS and options.command == "run" and not options.costs:
            note(f"the picture shows the first {_MOST_MAPS} of the {len(plans)} states")
            plans = plans[:_MOST_MAPS]
        titled = {_title(p.state, p.traffic, len(plans)): (p.instance, p.plan) for p in plans}
        figure = plans_and_cost(titled, curve, facts["algorithm"], [p.unit for p in plans])
        write_atomically(options.plot, render(figure, Path(options.plot).suffix[1:].lower()))
