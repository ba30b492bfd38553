"""What each command does."""

import json
import math
import os
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from tqdm import tqdm

from .._checks import Floats
from ..algorithms import BUILT_IN, AntColony
from ..formats.solution import read_solution
from ..formats.text import at
from ..instance import Instance
from ..loading import load, load_costs
from ..plan import Plan
from ..traffic import DAY, Traffic
from . import note
from .plans import check_outputs, describe, publish


def _instance(options: Namespace, source: str) -> Instance:
    return load(
        source, rounding=options.rounding, capacity=options.capacity, encoding=options.encoding,
        decimal=options.decimal,
    )  # fmt: skip


def _costs(options: Namespace, path: str | None, instance: Instance) -> Floats:
    if path is None:
        return instance.distances
    closed = options.command != "run"
    return load_costs(
        path, instance, closed_roads=closed, encoding=options.encoding, decimal=options.decimal
    )


def _algorithm(name: str, settings: list[str]) -> AntColony:
    kind = {known.lower(): kind for known, kind in BUILT_IN.items()}.get(name.lower())
    if kind is None:
        raise ValueError(f"unknown algorithm {name!r}: choose from {', '.join(BUILT_IN)}")
    known, values = [field.name for field in fields(kind)], dict[str, Any]()
    for key, _, text in (setting.partition("=") for setting in settings):
        if key not in known:
            raise ValueError(f"{kind.__name__} has no parameter {key!r}, only {', '.join(known)}")
        values[key] = text
        with suppress(ValueError):
            values[key] = json.loads(text.lower())
    return kind(**values)


@contextmanager
def _announcing_compilation() -> Iterator[None]:
    from numba.core import event

    class Announcer(event.Listener):
        said = False

        def on_start(self, _: object) -> None:
            if not self.said:
                note("compiling the search for this machine; that takes about half a minute, once")
            self.said = True

        def on_end(self, _: object) -> None:
            pass

    with event.install_listener("numba:compile", Announcer()):
        yield


def _compile_colonies() -> None:
    from ..simulation import run

    tiny = Instance([[0, 1], [1, 0]], [0, 1], 1)
    with _announcing_compilation():
        run(tiny, Traffic.cyclic(tiny), BUILT_IN["MIACO"](), iterations=1)


def run(options: Namespace) -> None:
    instance, algorithm = (
        _instance(options, options.instance),
        _algorithm(options.algorithm, options.set),
    )
    check_outputs(options, options.costs or [])
    if options.costs:
        traffic = Traffic([_costs(options, path, instance) for path in options.costs])
        states = [Path(path).name for path in options.costs]
    else:
        traffic, states = Traffic.cyclic(instance, options.magnitude, options.seed), list(DAY)

    from .. import simulation

    simulation.check_run(instance, traffic, options.frequency, options.iterations)
    _compile_colonies()
    with tqdm(total=options.iterations, disable=None, leave=False) as bar:
        result = simulation.run(
            instance, traffic, algorithm, options.frequency, options.iterations, options.seed,
            progress=bar.update,
        )  # fmt: skip
    best: dict[int, Plan] = {}
    for state, plan in zip(result.states, result.plans, strict=True):
        best[state] = min(best.get(state, plan), plan, key=lambda plan: plan.cost)
    if len(best) < len(states):
        note(f"only {len(best)} of the {len(states)} states were reached: raise --iterations")
    facts = {"algorithm": algorithm.name, "offline_performance": result.offline_performance}
    publish(
        options, instance, facts, [(states[k], plan) for k, plan in best.items()], result.best_costs
    )


def compare(options: Namespace) -> None:
    instances = [_instance(options, source) for source in options.instances]
    algorithms, folder = [_algorithm(name, []) for name in options.algorithms], Path(options.output)

    from .. import report
    from ..experiments.comparison import compare

    _compile_colonies()
    comparison = compare(
        instances, algorithms, frequencies=options.frequencies, magnitudes=options.magnitudes,
        runs=options.runs, iterations=options.iterations, seed=options.seed,
        cache=folder / ".cache", workers=options.workers, scheduler=options.scheduler,
        progress=sys.stderr.isatty(),
    )  # fmt: skip
    report.save(comparison, folder)
    tables = {"table1": report.table1(comparison), "table2": report.table2(comparison)}
    if options.json:
        rows = {k: json.loads(t.frame.to_json(orient="records")) for k, t in tables.items()}
        print(json.dumps({"output": str(folder)} | rows))
    else:
        print(*tables.values(), f"The runs, tables and figures are in {folder}", sep="\n")


def cost(options: Namespace) -> None:
    instance = _instance(options, options.instance)
    costs, (routes, stated) = (
        _costs(options, options.costs, instance),
        read_solution(options.solution),
    )
    with at(f"{options.solution}: infeasible"):
        plan = instance.evaluate(routes, costs)
        if plan.cost == math.inf:
            raise ValueError("the plan drives on a closed road")
    if stated is not None and not math.isclose(stated, plan.cost, rel_tol=1e-5):
        note(f"{options.solution} states a cost of {stated:.10g}")
    facts = {"instance": instance.name, "feasible": True} | describe(instance, plan)
    print(json.dumps(facts) if options.json else f"{plan.cost:.10g}")


def plan(options: Namespace) -> None:
    instance = _instance(options, options.instance)
    check_outputs(options, [options.costs, options.memory])
    costs = _costs(options, options.costs, instance)

    from ..planner import Planner

    with _announcing_compilation():
        planner = Planner(instance, options.seed)
    if options.memory and os.path.lexists(options.memory):
        planner.load(options.memory)
    with at(options.costs or options.instance):
        found = planner.replan(costs, seconds=options.seconds, iterations=options.iterations)
    try:
        if options.memory:
            planner.save(options.memory)
    finally:  # a memory that cannot be written must not cost the user the plan
        traffic = Path(options.costs).name if options.costs else "no traffic"
        publish(options, instance, {"algorithm": "Planner"}, [(traffic, found)], None)
