"""Printing plans and writing them to files, for `dvrp run` and for the planner's `dvrp plan`."""

import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from dvrp import extension
from dvrp._base.atomic import write_atomically
from dvrp._base.checks import Floats
from dvrp._base.escaping import one_line
from dvrp.cli.notes import note
from dvrp.cli.paths import solution_file
from dvrp.cli.state_plan import Facts, StatePlan
from dvrp.formats.solutions import write_solution

_MEASURES = {
    "offline_performance": "Offline performance: {:.6g}",
    "offline_error": "Offline error: {:.2f}% above the optimum",
    "robustness": "Robustness: {:.3f}",
    "time_to_recover": "Time to recover: {:.1f} iterations",
}


def _title(shown: StatePlan, plans: Sequence[StatePlan]) -> str:
    return shown.traffic if len(plans) == 1 else f"state {shown.state} ({shown.traffic})"


def _print_json(facts: Facts, plans: Sequence[StatePlan]) -> None:
    """Print the facts and the plans as one JSON object, for scripts."""
    described = [{"state": one.state, "traffic": one.traffic, **one.facts()} for one in plans]
    print(json.dumps({"instance": plans[0].instance.name, **facts, "plans": described}))


def _print_text(facts: Facts, plans: Sequence[StatePlan]) -> None:
    """Print the measures, and then each plan with a line for each route."""
    instance = plans[0].instance
    print(one_line(f"{instance.name}: {instance.nodes - 1} customers, {facts['algorithm']}"))
    if instance.names:
        print(one_line(f"Routes start and end at {instance.names[0]}"))
    for name, line in _MEASURES.items():
        if facts.get(name) is not None:
            print(line.format(facts[name]))
    arrow = " > " if instance.names else " "
    for shown in plans:
        cost = f"{shown.plan.cost:.6g} {shown.unit}".rstrip()
        print(f"\nBest plan for {one_line(_title(shown, plans))}: cost {cost}")
        for route, stops in enumerate(shown.facts()["stops"]):
            print(f"  Route {route + 1} ({shown.remarks(route)}): {one_line(arrow.join(stops))}")


def _write_picture(
    path: str, algorithm: str, plans: Sequence[StatePlan], curve: Floats | None
) -> None:
    """Draw the plans' maps and any curve, in the format that the path's suffix names."""
    from dvrp.report.maps import plans_and_cost  # matplotlib is slow to import
    from dvrp.report.style import render

    titled = {_title(shown, plans): (shown.instance, shown.plan) for shown in plans}
    figure = plans_and_cost(titled, curve, algorithm, [shown.unit for shown in plans])
    write_atomically(path, render(figure, Path(path).suffix[1:].lower()))


def output_plans(
    options: Namespace,
    facts: Facts,
    plans: Sequence[StatePlan],
    curve: Floats | None = None,
    most_maps: int | None = None,
) -> None:
    """Print the plans, and write the files that --sol, --csv and --plot ask for.

    Args:
        options: The parsed command line.
        facts: The "algorithm", and any measures of its run.
        plans: One for each state.
        curve: The best cost at each iteration, to draw under the maps.
        most_maps: How many of the plans to draw, if not all.
    """
    for shown in plans:
        shown.note_extra_vehicles()
    try:
        print_plans = _print_json if options.json else _print_text
        print_plans(facts, plans)
        sys.stdout.flush()  # a file may be /dev/stdout
    finally:  # a reader that stops early, such as head, must not cost the user a file
        if options.sol:
            for shown in plans:
                write_solution(solution_file(options.sol, shown.state, len(plans)), shown.plan)
        if options.csv:
            extension.write_sheets(options.csv, plans)
        if options.plot:
            drawn = plans[:most_maps]
            if len(drawn) < len(plans):
                note(f"the picture shows the first {len(drawn)} of the {len(plans)} states")
            _write_picture(options.plot, facts["algorithm"], drawn, curve)
