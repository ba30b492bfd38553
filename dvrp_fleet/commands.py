"""What `dvrp plan` and `dvrp cost` do. Each of those functions takes the parsed options."""

import json
import math
import os
from argparse import Namespace
from typing import Any

from dvrp._base.atomic import is_stream
from dvrp._base.messages import error_prefix
from dvrp.cli.inputs import reading_options
from dvrp.cli.notes import note
from dvrp.cli.output import output_plans
from dvrp.cli.paths import check_plan_outputs
from dvrp.formats.benchmarks import open_instance
from dvrp.problem.distances import ROUNDINGS, euclidean, rounded
from dvrp.problem.instance import Instance
from dvrp_fleet.costs.read import only_state
from dvrp_fleet.limits import Limits, StatedLimits, no_time_error
from dvrp_fleet.options import Options
from dvrp_fleet.planner import Planner
from dvrp_fleet.reading import read_stops_and_costs
from dvrp_fleet.solution_file import read_solution
from dvrp_fleet.timed_plan import TimedPlan
from dvrp_fleet.units import SECONDS, Costs, parse_clock, parse_time


def _read(options: Namespace) -> tuple[Instance, list[Costs]]:
    """Read the instance with its limits, and the --costs or else its own distances."""
    reading = Options(
        **reading_options(options), time_unit=options.time_unit, limits=True, closed_roads=True
    )
    stops = open_instance(options.instance)
    instance, costs = read_stops_and_costs(stops, options.costs or [], reading)
    return instance, costs or [Costs(instance.distances, instance.origin.unit)]


def _stated(options: Namespace) -> dict[str, Any]:
    """Collect the limits that the user typed, as arguments of `Planner`."""
    return {name: vars(options)[name] for name in ("vehicles", "max_duration", "service")}


def _limits(options: Namespace, instance: Instance, unit: str) -> Limits:
    """Give the limits in the unit of the costs."""
    service = parse_time(options.service or "0")
    if service.amount and not service.unit and unit not in ("", "min"):
        raise ValueError(
            f"--service {options.service} names no unit, and the costs are in {unit}: "
            f"write it as in --service {options.service}min"
        )
    with error_prefix(options.instance):
        return StatedLimits.of(instance, **_stated(options)).for_costs(unit)


def _agree(stated: float, cost: float) -> bool:
    """Compare a cost with one that a file states, which may have only two decimals."""
    return math.isclose(stated, cost, rel_tol=1e-5) or stated == round(cost, 2)


def _rounding_hint(instance: Instance, routes: list[list[int]], stated: float) -> str:
    """Name the rounding of straight lines that gives the `stated` cost, if there is one."""
    if instance.coordinates is not None:
        for rule in ROUNDINGS:
            lengths = rounded(euclidean(instance.coordinates), rule)
            if _agree(stated, instance.evaluate(routes, lengths).cost):
                return f", which is that with --rounding {rule}"
    return ""


def cost(options: Namespace) -> None:
    """Check a solution against the instance and the limits, and print its cost."""
    if len(options.costs or []) > 1:
        raise ValueError("dvrp cost takes --costs once")
    instance, states = _read(options)
    costs = only_state(states)
    limits = _limits(options, instance, costs.unit)
    routes, stated = read_solution(options.solution)
    with error_prefix(f"{options.solution}: infeasible"):
        plan = instance.evaluate(routes, costs.matrix)
        if plan.cost == math.inf:
            raise ValueError("the plan drives on a closed road")
        limits.check(plan, costs.matrix)
    if stated is not None and not _agree(stated, plan.cost):
        hint = "" if options.costs else _rounding_hint(instance, routes, stated)
        note(f"{options.solution} states a cost of {stated:.10g}{hint}")
    shown = TimedPlan.of(plan, costs, limits)
    shown.note_extra_vehicles()
    facts = {"instance": instance.name, "feasible": True, **shown.facts()}
    print(json.dumps(facts) if options.json else f"{plan.cost:.10g}")


def plan(options: Namespace) -> None:
    """Plan for each state of the costs in turn, and keep the memory up to date after each."""
    instance, matrices = _read(options)
    start = parse_clock(options.start) if options.start else None
    if options.memory and is_stream(options.memory):
        raise ValueError(
            f"{options.memory}: --memory must be a file, and this is a pipe or a device"
        )
    check_plan_outputs(options, range(len(matrices)), options.memory)
    for costs in matrices:
        if options.start and costs.unit not in SECONDS:
            raise no_time_error("--start", costs.unit)
    converted = [_limits(options, instance, costs.unit) for costs in matrices]

    planner = Planner(instance, options.seed, **_stated(options))
    if options.memory and os.path.lexists(options.memory):
        planner.load(options.memory)
    plans = []
    try:
        for state, costs in enumerate(matrices):
            with error_prefix(f"{costs.path or options.instance} {costs.when}".rstrip()):
                found = planner.replan(
                    costs.matrix, options.seconds, iterations=options.iterations, unit=costs.unit
                )
            plans.append(TimedPlan.of(found, costs, converted[state], state, start))
            if options.memory:
                planner.save(options.memory)
    finally:  # a later failure, or a memory that cannot be written, must not cost the user a plan
        if plans:
            output_plans(options, {"algorithm": "Planner"}, plans)
