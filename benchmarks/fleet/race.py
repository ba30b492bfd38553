"""The planner against PyVRP and MIACO, with one core and equal wall time per change."""

from itertools import product

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

import dvrp
from benchmarks import pyvrp_solver
from benchmarks.scale import scattered
from dvrp.report.table import plain_table
from study.beyond.noisy_days import noisy_days

DAYS = 5
TUNED_ON = [
    *product(["vrp45", "vrp72", "vrp135"], [0.1, 0.75]),
    ("A-n80-k10", 0.25),
    ("X-n101-k25", 0.25),
]
HELD_OUT = [("A-n54-k7", 0.5), ("B-n78-k10", 0.25), ("M-n121-k7", 0.25), ("X-n186-k15", 0.5)]
STRONG = "PyVRP, tuned"


class PyVRP:
    """PyVRP on the protocol. It starts from the best of all its earlier plans, or from scratch."""

    def __init__(self, settings, remembers=True):
        self.settings = settings
        self.remembers = remembers

    def start(self, environment):
        self.earlier = []

    def step(self, environment):
        """Search for the rest of the period."""
        costs = environment.costs
        start = min(self.earlier, key=lambda plan: costs[plan.arcs].sum(), default=None)
        seed = int(environment.rng.integers(2**31))
        plan = pyvrp_solver.solve(
            environment.instance,
            costs,
            lambda _: environment.seconds_left == 0,
            seed,
            start,
            self.settings,
        )
        environment.evaluate(plan)
        if self.remembers:
            self.earlier.append(plan)


def solvers_for(seconds, nodes):
    tuned = pyvrp_solver.TUNED[seconds]
    solvers = {
        "Planner": dvrp.Replanner(),
        STRONG: PyVRP(tuned),
        "PyVRP, defaults": PyVRP(pyvrp_solver.DEFAULTS),
    }
    if nodes > 500:  # too little time may be left to mend an earlier plan
        solvers["PyVRP, tuned, from scratch"] = PyVRP(tuned, remembers=False)
    colonies = dvrp.MemeticMIACO, dvrp.MIACO
    return solvers | {kind.name: kind(initial_trail="plan") for kind in colonies}


def timed_run(instance, matrices, solver, seconds, seed):
    """Give a solver so many seconds on each matrix. At f = 1, P* is each period's final cost."""
    traffic = dvrp.Traffic(matrices)
    return dvrp.run(
        instance, traffic, solver, 1, len(matrices), seed, scoring="paper", seconds=seconds
    )


def load(name):
    return scattered(1000) if name == "1,000 customers" else dvrp.load(name)


def drive(name, magnitude, seconds, seed):
    """The solvers take turns on each case, so that drift in the machine's speed hits all."""
    instance = load(name)
    matrices = noisy_days(instance, magnitude, DAYS, seed)
    solvers = solvers_for(seconds, instance.nodes)
    if seed and seconds >= 1:  # the weaker rivals get one seed, which saves much time
        solvers = {label: solvers[label] for label in ("Planner", STRONG)}
    rows = []
    for label, solver in solvers.items():
        timed_run(instance, matrices[:1], solver, 0.001, seed)  # loads its code
        result = timed_run(instance, matrices, solver, seconds, seed)
        took = result.effort.processor_seconds / (seconds * len(matrices))
        late = result.effort.late_periods
        rows.append((name, magnitude, seed, label, result.best_costs, took, late))
    return rows


def spread(function, grid):
    results = Parallel(-1, return_as="generator")(delayed(function)(*case) for case in grid)
    return [row for rows in tqdm(results, total=len(grid), disable=None) for row in rows]


def under_traffic(cases, seconds, seeds):
    rows = spread(drive, [(*case, seconds, seed) for case in cases for seed in range(seeds)])
    columns = ["instance", "magnitude", "seed", "solver", "periods", "took", "late"]
    runs = pd.DataFrame(rows, columns=columns)
    runs["cost"] = runs.periods.map(np.mean)
    costs = runs.pivot_table("cost", ["instance", "magnitude", "seed"], "solver", sort=False)
    gaps = 100 * (costs.div(costs[STRONG], axis=0) - 1).drop(columns=STRONG)
    gaps = gaps.groupby(["instance", "magnitude"], sort=False).mean()
    caption = f"{seconds:g} s per change, {seeds} seed(s): mean cost in percent above '{STRONG}'."
    print(plain_table(gaps.reset_index(), caption, digits=2))
    groups = {"all": cases, "held out": [case for case in cases if case in HELD_OUT]}
    for label, chosen in groups.items():
        if len(chosen) > 1:
            print(f"Mean of {label}:", gaps.loc[chosen].mean().round(2).to_dict())
    means = runs.groupby("solver", sort=False)[["took", "late"]].mean().round(3)
    print("Processor time over budget:", means.took.to_dict())
    print("Share of periods over 1.1 budgets:", means.late.to_dict(), end="\n\n", flush=True)
    return runs


def from_long_runs(short, long):
    """Set each period's cost against the cheapest that any solver found for it with more time."""
    case = ["instance", "magnitude", "seed"]
    best = {key: np.min(list(runs.periods), axis=0) for key, runs in long.groupby(case)}
    runs = short[short.seed.isin(long.seed) & short.solver.isin(["Planner", STRONG])]
    gaps = [
        100 * (run.periods / best[run.instance, run.magnitude, run.seed] - 1)
        for run in runs.itertuples()
    ]
    runs = runs.assign(gap=np.mean(gaps, axis=1))
    table = runs.pivot_table("gap", case[:2], "solver", sort=False)
    print(plain_table(table.reset_index(), "Percent above the long runs' plans.", digits=2))
    print("Mean of all:", table.mean().round(2).to_dict())
    days = pd.DataFrame(np.reshape(gaps, (len(runs), DAYS, -1)).mean(axis=2), runs.solver)
    print("By day:", days.groupby("solver").mean().round(2).T.to_dict("list"), flush=True)


def at_both_budgets():
    short = under_traffic(TUNED_ON + HELD_OUT, 0.05, seeds=4)
    long = under_traffic(TUNED_ON + HELD_OUT, 1, seeds=2)
    from_long_runs(short, long)
    return short, long
