"""The planner beside PyVRP on crowded stops and on full fleets, without traffic."""

import os
import re
from contextlib import suppress
from itertools import product
from pathlib import Path
from time import perf_counter

import numpy as np
import pandas as pd
from pyvrp.stop import MaxRuntime

import dvrp
from benchmarks import pyvrp_solver
from benchmarks.fleet.families import FAMILIES, by_address
from benchmarks.fleet.race import spread
from dvrp.report.table import plain_table

PYVRP = {"PyVRP, defaults": pyvrp_solver.DEFAULTS, "PyVRP, tuned": pyvrp_solver.TUNED[1]}


def planned(instance, seed, trials, limits):
    """The cost, infinite if there is no plan, and the seconds that it took."""
    planner = dvrp.Planner(instance, seed, **limits)
    start = perf_counter()
    cost = np.inf
    with suppress(ValueError):
        cost = planner.replan(instance.distances, iterations=trials).cost
    return cost, perf_counter() - start


def all_solvers(instance, seed, trials, limits, scale):
    """PyVRP gets as long as the planner's trials took."""
    cost, seconds = planned(instance, seed, trials, limits)
    costs = {"Planner": cost}
    for label, settings in PYVRP.items():
        stop = MaxRuntime(seconds)
        plan = pyvrp_solver.solve(
            instance, instance.distances, stop, seed, None, settings, scale=scale, **limits
        )
        costs[label] = plan.cost if plan else np.inf
    return costs


def one_day(family, seed):
    day = FAMILIES[family](seed)
    costs = all_solvers(day.instance, seed, 800_000, day.limits, scale=1)  # in metres
    if day.addresses is not None and not day.limits:
        with suppress(ValueError):  # an address may not fit into a vehicle
            merged = by_address(day)
            costs["an address as one stop"] = planned(merged, seed, 800_000, {})[0]
    return [(family, solver, cost, costs["Planner"]) for solver, cost in costs.items()]


def _summed_up(gaps):
    failed = (~np.isfinite(gaps)).sum()
    mean = "" if failed == len(gaps) else f"{gaps[np.isfinite(gaps)].mean():+.2f}"
    return f"{mean} ({failed} without a plan)".strip() if failed else mean


def generated(seeds):
    rows = spread(one_day, list(product(FAMILIES, range(seeds))))
    runs = pd.DataFrame(rows, columns=["stops", "solver", "cost", "ours"])
    runs["gap"] = 100 * (runs.cost / runs.ours - 1)
    rivals = runs[runs.solver != "Planner"]
    table = rivals.pivot_table("gap", "stops", "solver", _summed_up, sort=False)
    print(plain_table(table.reset_index(), f"Percent above the planner's cost, {seeds} seeds."))
    print(
        "Days on which the planner has no plan:",
        np.isinf(runs.cost[runs.solver == "Planner"]).sum(),
    )


def one_fleet(file, seed):
    optimum = float(re.search(r"Optimal cost: (\d+)", file.read_text("utf-8"))[1])
    costs = all_solvers(dvrp.load(file), seed, 400_000, {"vehicles": 4}, pyvrp_solver.SCALE)
    return [(solver, seed, cost == optimum, cost == np.inf) for solver, cost in costs.items()]


def full_fleets(seeds):
    files = sorted(Path(os.environ.get("DVRP_FULL_FLEETS", "")).glob("XSH-n20-k4-*.vrp"))
    if not files:
        print("Left out: QOBLIB's XSH-n20-k4 instances. Name their folder in DVRP_FULL_FLEETS.")
        return
    rows = spread(one_fleet, list(product(files, range(seeds))))
    runs = pd.DataFrame(rows, columns=["solver", "seed", "optimal", "no plan"])
    counts = runs.groupby(["solver", "seed"], sort=False).sum().reset_index()
    print(plain_table(counts, f"Of {len(files)} full fleets, in the time of 400,000 trials."))
