"""What each command does."""

import json
import math
import os
import sys
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any

from dvrp._base.checks import Floats
from dvrp._base.units import SECONDS
from dvrp.cli import changes, note
from dvrp.cli.algorithms import make_algorithm
from dvrp.cli.inputs import read_inputs, read_states
from dvrp.cli.paths import check_folder, check_plan_outputs
from dvrp.cli.plans import describe, output_plans
from dvrp.cli.shown import StatePlan, with_arrivals
from dvrp.files.exported import export_traffic, is_exported
from dvrp.files.text import error_prefix
from dvrp.files.units import Costs
from dvrp.files.vrplib.solution import read_solution
from dvrp.planner.limits import Limits, StatedLimits, no_time_error
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan
from dvrp.problem.traffic.states import GivenStates

_LIMITS = "vehicles max_duration service"


def _same_named(options: Namespace, names: str) -> dict[str, Any]:
    """Pick the options that have the same names in Python."""
    return {name: getattr(options, name) for name in names.split()}


def run(options: Namespace) -> None:
    changes.check_change(options)
    instance, costs = read_states(options, options.instance)
    algorithm = make_algorithm(options.algorithm, options.set)
    traffic = changes.traffic_of_run(options, instance, costs)
    periods = traffic.periods(options.frequency, options.iterations)
    check_plan_outputs(options, {period.state for period in periods})

    from dvrp.experiment import running
    from dvrp.experiment.measures import EXTRA_MEASURES

    given = _same_named(options, "frequency iterations seed scoring seconds")
    result = running.run(instance, traffic, algorithm, **given, progress=sys.stderr.isatty())
    best: dict[int, Plan] = {}
    for state, plan in zip(result.states, result.plans, strict=True):
        best[state] = min(best.get(state, plan), plan, key=lambda plan: plan.cost)
    states = traffic.model.states
    if len(best) < states.count and options.order != "never" and not options.traffic:
        note(f"only {len(best)} of the {states.count} states were reached: raise --iterations")
    facts = {"algorithm": algorithm.name, "offline_performance": result.offline_performance}
    measures = {name: getattr(result, name) for name in EXTRA_MEASURES}
    facts |= {name: None if math.isnan(value) else value for name, value in measures.items()}
    plans = [
        StatePlan(k, changes.label(options, k), states.customers(instance, k), best[k])
        for k in sorted(best)
    ]
    output_plans(options, facts, plans, result.best_costs)


def _cases(options: Namespace, costs: dict[Instance, list[Floats]]) -> dict[str, Any]:
    if not options.costs:
        return {
            "traffic": partial(changes.drawn_traffic, options),
            "magnitudes": options.magnitudes,
        }
    states = {instance: GivenStates(matrices, None) for instance, matrices in costs.items()}
    return {
        "traffic": lambda instance, _, seed: changes.given_traffic(options, states[instance], seed),
        "magnitudes": [next(iter(states.values())).magnitude],
    }


def compare(options: Namespace) -> None:
    changes.check_change(options)
    costs = dict(read_states(options, source) for source in options.instances)
    algorithms = [make_algorithm(name, []) for name in options.algorithms]
    folder = Path(options.output)
    given = _cases(options, costs)

    from dvrp import report
    from dvrp.experiment.comparing import compare
    from dvrp.experiment.statistics import too_few
    from dvrp.report.saving import earlier_files, is_saved

    check_folder(options, is_saved)
    earlier_files(folder.resolve())
    given |= _same_named(options, "frequencies runs draws iterations seed workers scheduler")
    given |= _same_named(options, "scoring seconds")
    given |= {"cache": folder / ".cache", "progress": sys.stderr.isatty()}
    comparison = compare(list(costs), algorithms, **given)
    correction = "holm" if options.holm else None
    report.save(comparison, folder, correction=correction)
    tables = {
        "table1": report.table1(comparison),
        "table2": report.table2(comparison, correction=correction),
        "ranking": report.ranking(comparison),
    }
    tests = len(tables["table2"].frame)
    why = too_few(options.runs, comparison.runs.draw.nunique(), tests if options.holm else 1)
    if options.json and tests and why:
        note(why)  # otherwise Table II's caption says it
    if options.json:
        rows = {k: json.loads(t.frame.to_json(orient="records")) for k, t in tables.items()}
        print(json.dumps({"output": str(folder)} | rows))
    else:
        print(*tables.values(), f"The runs, tables and figures are in {folder}", sep="\n")


def export(options: Namespace) -> None:
    changes.check_change(options)
    instance, costs = read_states(options, options.instance)
    traffic = changes.traffic_of_run(options, instance, costs)
    check_folder(options, is_exported)
    folder = Path(options.output)
    counts = export_traffic(folder, instance, traffic, options.frequency, options.iterations)
    if options.json:
        print(json.dumps({"output": str(folder)} | counts))
    else:
        print("{states} state(s) and the schedule of {periods} period(s)".format(**counts), end=" ")
        print(f"are in {folder}")


def cost(options: Namespace) -> None:
    if len(options.costs or []) > 1:
        raise ValueError("dvrp cost takes --costs once")
    instance, costs = read_inputs(options, options.instance)
    ((matrix, unit),) = costs or [Costs(instance.distances, instance.origin.unit)]
    limits = _limits(options, instance, unit)
    routes, stated = read_solution(options.solution)
    with error_prefix(f"{options.solution}: infeasible"):
        plan = instance.evaluate(routes, matrix)
        if plan.cost == math.inf:
            raise ValueError("the plan drives on a closed road")
        limits.check(plan, matrix)
    if stated is not None and not math.isclose(stated, plan.cost, rel_tol=1e-5):
        note(f"{options.solution} states a cost of {stated:.10g}")
    shown = with_arrivals(0, "", plan, limits, Costs(matrix, unit))
    facts = {"instance": instance.name, "feasible": True} | describe(shown)
    print(json.dumps(facts) if options.json else f"{plan.cost:.10g}")


def _limits(options: Namespace, instance: Instance, unit: str) -> Limits:
    """Give the limits in the unit of the costs."""
    is_bare = isinstance(options.service, float) and options.service > 0
    if is_bare and unit not in ("", "min"):
        raise ValueError(
            f"--service {options.service:g} names no unit, and the costs are in {unit}: "
            f"write it as in --service {options.service:g}min"
        )
    if vars(options).get("start") is not None and unit not in SECONDS:
        raise no_time_error("--start", unit)
    with error_prefix(options.instance):
        return StatedLimits.of(instance, **_same_named(options, _LIMITS)).for_costs(unit)


def plan(options: Namespace) -> None:
    instance, matrices = read_inputs(options, options.instance)
    matrices = matrices or [Costs(instance.distances, instance.origin.unit)]
    paths = options.costs or [None]
    plans = list[StatePlan]()
    check_plan_outputs(options, range(len(matrices)))
    converted = [_limits(options, instance, costs.unit) for costs in matrices]

    from dvrp.planner.planner import Planner

    planner = Planner(instance, options.seed, **_same_named(options, _LIMITS))
    if options.memory and os.path.lexists(options.memory):
        planner.load(options.memory)
    try:
        for state, costs in enumerate(matrices):
            path = paths[state]
            with error_prefix(path or options.instance):
                found = planner.replan(
                    costs.matrix, options.seconds, iterations=options.iterations, unit=costs.unit
                )
            traffic = Path(path).name if path else "no traffic"
            shown = with_arrivals(state, traffic, found, converted[state], costs)
            plans.append(shown._replace(start=options.start))
            if options.memory:
                planner.save(options.memory)
    finally:  # a later failure, or a memory that cannot be written, must not cost the user a plan
        if plans:
            output_plans(options, {"algorithm": "Planner"}, plans, None)
