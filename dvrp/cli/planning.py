"""The commands for people who drive: `plan` and `cost`."""

import json
import math
import os
from argparse import Namespace
from typing import Any

from dvrp._base.messages import error_prefix
from dvrp.cli import note
from dvrp.cli.inputs import read_inputs
from dvrp.cli.output import describe, output_plans
from dvrp.cli.paths import check_plan_outputs
from dvrp.fleet.costs.read import only_state
from dvrp.fleet.drivers import StatePlan, with_arrivals
from dvrp.fleet.limits import Limits, StatedLimits, no_time_error
from dvrp.fleet.planner import Planner
from dvrp.fleet.units import SECONDS, Costs, parse_clock, parse_time
from dvrp.formats.solutions import read_solution
from dvrp.problem.distances import ROUNDINGS, euclidean, rounded
from dvrp.problem.instance import Instance


def _stated(options: Namespace) -> dict[str, Any]:
    return {name: vars(options)[name] for name in ("vehicles", "max_duration", "service")}


def _limits(options: Namespace, instance: Instance, unit: str) -> Limits:
    """Give the limits in the unit of the costs."""
    service = parse_time(options.service or "0")
    if service.amount and not service.unit and unit not in ("", "min"):
        raise ValueError(
            f"--service {options.service} names no unit, and the costs are in {unit}: "
            f"write it as in --service {options.service}min"
        )
    if options.start and unit not in SECONDS:
        raise no_time_error("--start", unit)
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
    if len(options.costs or []) > 1:
        raise ValueError("dvrp cost takes --costs once")
    instance, costs = read_inputs(options, options.instance)
    matrix, unit, *_ = only_state(costs or [Costs(instance.distances, instance.origin.unit)])
    limits = _limits(options, instance, unit)
    routes, stated = read_solution(options.solution)
    with error_prefix(f"{options.solution}: infeasible"):
        plan = instance.evaluate(routes, matrix)
        if plan.cost == math.inf:
            raise ValueError("the plan drives on a closed road")
        limits.check(plan, matrix)
    if stated is not None and not _agree(stated, plan.cost):
        hint = "" if costs else _rounding_hint(instance, routes, stated)
        note(f"{options.solution} states a cost of {stated:.10g}{hint}")
    shown = with_arrivals(0, "", plan, limits, Costs(matrix, unit))
    facts = {"instance": instance.name, "feasible": True} | describe(shown)
    print(json.dumps(facts) if options.json else f"{plan.cost:.10g}")


def plan(options: Namespace) -> None:
    instance, matrices = read_inputs(options, options.instance)
    matrices = matrices or [Costs(instance.distances, instance.origin.unit)]
    plans = list[StatePlan]()
    start = parse_clock(options.start) if options.start else None
    check_plan_outputs(options, range(len(matrices)))
    converted = [_limits(options, instance, costs.unit) for costs in matrices]

    planner = Planner(instance, options.seed, **_stated(options))
    if options.memory and os.path.lexists(options.memory):
        planner.load(options.memory)
    try:
        for state, costs in enumerate(matrices):
            with error_prefix(f"{costs.path or options.instance} {costs.when}".rstrip()):
                found = planner.replan(
                    costs.matrix, options.seconds, iterations=options.iterations, unit=costs.unit
                )
            shown = with_arrivals(state, costs.name or "no traffic", found, converted[state], costs)
            plans.append(shown._replace(start=start))
            if options.memory:
                planner.save(options.memory)
    finally:  # a later failure, or a memory that cannot be written, must not cost the user a plan
        if plans:
            output_plans(options, {"algorithm": "Planner"}, plans, None)
