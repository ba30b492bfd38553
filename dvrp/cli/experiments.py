"""The commands for experiments: `run`, `compare` and `export`."""

import json
import math
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from dvrp.cli import note
from dvrp.cli.inputs import make_algorithms, make_traffic, read_case
from dvrp.cli.paths import check_folder, check_plan_outputs
from dvrp.formats.exported import export_traffic, is_exported
from dvrp.problem.instance import Instance
from dvrp.problem.plan import Plan
from dvrp.problem.traffic.jams import DAY
from dvrp.problem.traffic.traffic import Traffic
from dvrp.simulation.measures import EXTRA_MEASURES


def _same_named(options: Namespace, names: str) -> dict[str, Any]:
    """Pick the options that have the same names in Python."""
    return {name: getattr(options, name) for name in names.split()}


def _one_case(options: Namespace) -> tuple[Instance, Traffic]:
    instance, states = read_case(options, options.instance)
    return instance, make_traffic(options, states, instance, options.magnitude, options.seed)


def _state_name(options: Namespace, state: int) -> str:
    if options.traffic:
        return "exported"
    if options.costs:
        return options.state_names[state]
    return options.change if options.change in ("swapped", "replaced") else DAY[state % len(DAY)]


def run(options: Namespace) -> None:
    from dvrp import running
    from dvrp.cli.output import output_plans
    from dvrp.fleet.drivers import StatePlan

    instance, traffic = _one_case(options)
    (algorithm,) = make_algorithms([options.algorithm], options.set)
    periods = traffic.periods(options.frequency, options.iterations)
    check_plan_outputs(options, {period.state for period in periods})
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
        StatePlan(k, _state_name(options, k), states.customers(instance, k), best[k])
        for k in sorted(best)
    ]
    output_plans(options, facts, plans, result.best_costs)


def compare(options: Namespace) -> None:
    from dvrp import report
    from dvrp.experiment.compare import compare
    from dvrp.experiment.comparison_file import replaceable_outputs
    from dvrp.report.saving import output_names
    from dvrp.report.statistics import too_few

    states = dict(read_case(options, source) for source in options.instances)
    algorithms = make_algorithms(options.algorithms, options.set)
    folder = Path(options.output)
    names = output_names(options.frequencies)
    earlier = [file.name for file in replaceable_outputs(folder.resolve(), [])]
    check_folder(options, lambda name: name.lower() in names + earlier)
    replaceable_outputs(folder.resolve(), names)  # so as to refuse before the runs
    first = next(iter(states.values()))
    comparison = compare(
        list(states),
        algorithms,
        traffic=lambda instance, m, seed: make_traffic(
            options, states[instance], instance, m, seed
        ),
        magnitudes=[first.magnitude] if first else options.magnitudes,
        cache=folder / ".cache",
        progress=sys.stderr.isatty(),
        **_same_named(
            options, "frequencies runs draws iterations seed scoring seconds workers scheduler"
        ),
    )
    correction = "holm" if options.holm else None
    report.save(comparison, folder, correction=correction)
    tables = {
        "table1": report.table1(comparison),
        "table2": report.table2(comparison, correction=correction),
        "ranking": report.ranking(comparison),
    }
    if not options.json:
        print(*tables.values(), f"The runs, tables and figures are in {folder}", sep="\n")
        return
    tests = len(tables["table2"].frame)
    why = too_few(options.runs, comparison.runs.draw.nunique(), tests if options.holm else 1)
    if tests and why:
        note(why)  # since Table II's caption is not printed
    rows = {k: json.loads(table.frame.to_json(orient="records")) for k, table in tables.items()}
    print(json.dumps({"output": str(folder)} | rows))


def export(options: Namespace) -> None:
    instance, traffic = _one_case(options)
    check_folder(options, is_exported)
    folder = Path(options.output)
    counts = export_traffic(folder, instance, traffic, options.frequency, options.iterations)
    written = "{states} state(s) and the schedule of {periods} period(s)".format(**counts)
    facts = {"output": str(folder)} | counts
    print(json.dumps(facts) if options.json else f"{written} are in {folder}")
