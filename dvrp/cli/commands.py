"""What `dvrp run`, `dvrp compare` and `dvrp export` do. Each function takes the parsed options."""

import json
import math
import sys
from argparse import Namespace
from pathlib import Path

from dvrp.cli.algorithms import make_algorithms
from dvrp.cli.inputs import read_case
from dvrp.cli.notes import note
from dvrp.cli.output import output_plans
from dvrp.cli.paths import check_folder, check_plan_outputs
from dvrp.cli.state_plan import Facts, StatePlan
from dvrp.formats.exported import export_traffic, is_exported
from dvrp.simulation.measures import EXTRA_MEASURES, best_by_state

_MOST_MAPS = 24  # of generated states, of which there may be thousands


def _same_named(options: Namespace, names: str) -> Facts:
    """Pick options that have the same names in Python. `names` has spaces between them."""
    return {name: getattr(options, name) for name in names.split()}


def run(options: Namespace) -> None:
    """Run one algorithm, and show its measures and its best plan for each state."""
    from dvrp import running  # numba is slow to import

    case = read_case(options, options.instance)
    traffic = case.traffic(options.magnitude, options.seed)
    (algorithm,) = make_algorithms([options.algorithm], options.set)
    periods = traffic.periods(options.frequency, options.iterations)
    check_plan_outputs(options, {period.state for period in periods})
    given = _same_named(options, "frequency iterations seed scoring seconds")
    result = running.run(case.instance, traffic, algorithm, **given, progress=sys.stderr.isatty())

    best, states = best_by_state(result), traffic.model.states
    if len(best) < states.count and options.order != "never" and not options.traffic:
        note(f"only {len(best)} of the {states.count} states were reached: raise --iterations")
    facts: Facts = {"algorithm": algorithm.name}
    for name in "offline_performance", *EXTRA_MEASURES:
        value = getattr(result, name)
        facts[name] = None if math.isnan(value) else value
    plans = [
        StatePlan(state, case.state_name(state), states.customers(case.instance, state), plan)
        for state, plan in best.items()
    ]
    output_plans(options, facts, plans, result.best_costs, None if options.costs else _MOST_MAPS)


def compare(options: Namespace) -> None:
    """Compare algorithms, print the tables, and save those with the runs and the figures."""
    from dvrp import report  # pandas and matplotlib are slow to import
    from dvrp.experiment.compare import compare
    from dvrp.experiment.comparison_file import replaceable_outputs
    from dvrp.report.saving import output_names
    from dvrp.report.statistics import too_few

    cases = [read_case(options, source) for source in options.instances]
    case_of = {case.instance: case for case in cases}
    algorithms = make_algorithms(options.algorithms, options.set)
    # A file that is in the way must be refused now, and not after the runs.
    folder = Path(options.output)
    names = output_names(options.frequencies)
    names += [file.name for file in replaceable_outputs(folder.resolve(), names)]
    check_folder(options, lambda name: name.lower() in names)
    given_states = cases[0].states
    comparison = compare(
        list(case_of),
        algorithms,
        traffic=lambda instance, m, seed: case_of[instance].traffic(m, seed),
        magnitudes=[given_states.magnitude] if given_states else options.magnitudes,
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
    print(json.dumps({"output": str(folder), **rows}))


def export(options: Namespace) -> None:
    """Write the traffic that `run` would meet with the same options."""
    case = read_case(options, options.instance)
    traffic = case.traffic(options.magnitude, options.seed)
    check_folder(options, is_exported)
    folder = Path(options.output)
    counts = export_traffic(folder, case.instance, traffic, options.frequency, options.iterations)
    if options.json:
        print(json.dumps({"output": str(folder), **counts}))
    else:
        written = "{states} state(s) and the schedule of {periods} period(s)".format(**counts)
        print(f"{written} are in {folder}")
