"""The planner against PyVRP and MIACO, with one core and equal wall time per change."""

from itertools import product
from time import perf_counter

import pandas as pd
from joblib import Parallel, delayed
from tqdm import tqdm

import dvrp
from benchmarks import pyvrp_solver
from benchmarks.scale import scattered
from dvrp.colony.state import Colony
from dvrp.colony.world import HeuristicSettings, World
from dvrp.experiment.colony_loop import advance
from dvrp.experiment.score import Score, Stretch
from dvrp.problem.plan_arrays import Fleet
from dvrp.report.table import plain_table
from study.beyond.planner_week import noisy_days

DAYS = 5
TUNED_ON = [
    *product(["vrp45", "vrp72", "vrp135"], [0.1, 0.75]),
    ("A-n80-k10", 0.25),
    ("X-n101-k25", 0.25),
]
HELD_OUT = [("A-n54-k7", 0.5), ("B-n78-k10", 0.25), ("M-n121-k7", 0.25), ("X-n186-k15", 0.5)]
STRONG = "PyVRP, tuned"


def pyvrp(settings, remembers=True):
    """It starts from the best of all its earlier plans, or else from scratch."""

    def make(instance, seed):
        earlier = []

        def replan(costs, seconds):
            deadline = perf_counter() + seconds
            start = min(earlier * remembers, key=lambda plan: costs[plan.arcs].sum(), default=None)
            run_seed = 1000 * seed + len(earlier)
            earlier.append(
                pyvrp_solver.solve(
                    instance, costs, lambda _: perf_counter() > deadline, run_seed, start, settings
                )
            )
            return earlier[-1]

        return replan

    return make


def miaco(instance, seed):
    fleet = Fleet.of(instance)
    score = Score.new(10**7, instance.nodes)
    t = 0
    colony = Colony.new(
        dvrp.MIACO(), World.of(instance.distances, fleet, HeuristicSettings(5.0)), seed
    )
    stride = 1 + 1000 // instance.nodes

    def replan(costs, seconds):
        nonlocal t
        deadline = perf_counter() + seconds
        world = World.of(costs, fleet, HeuristicSettings(5.0))
        start = t
        while t == start or perf_counter() < deadline:
            advance(colony, score, Stretch.of(world, t, t := t + stride))
        return score.end_period()

    return replan


def planner(instance, seed):
    ours = dvrp.Planner(instance, seed)
    return lambda costs, seconds: ours.replan(costs, seconds=seconds)


def solvers_for(seconds, nodes):
    tuned, untuned = pyvrp_solver.TUNED[seconds], pyvrp_solver.DEFAULTS
    solvers = {"Planner": planner, STRONG: pyvrp(tuned), "PyVRP, defaults": pyvrp(untuned)}
    if nodes > 500:  # too little time may be left to mend an earlier plan
        solvers["PyVRP, tuned, from scratch"] = pyvrp(tuned, remembers=False)
    return solvers | {"MIACO": miaco}


def load(name):
    return scattered(1000) if name == "1,000 customers" else dvrp.load(name)


def drive(name, magnitude, seconds, seed):
    """The solvers take turns on each matrix, so that drift in the machine's speed hits all."""
    instance = load(name)
    rows = []
    makers = solvers_for(seconds, instance.nodes)
    for make in makers.values():  # load the compiled code
        make(instance, seed)(instance.distances, 0.001)
    solvers = {label: make(instance, seed) for label, make in makers.items()}
    if seed and seconds >= 1:  # the weaker rivals get one seed, which saves much time
        solvers = {label: solvers[label] for label in ("Planner", STRONG)}
    for costs, (label, replan) in product(
        noisy_days(instance, magnitude, DAYS, seed), solvers.items()
    ):
        start = perf_counter()
        plan = replan(costs, seconds)
        took = (perf_counter() - start) / seconds
        rows.append(
            (name, magnitude, seed, label, instance.evaluate(plan.routes, costs).cost, took)
        )
    return rows


def spread(function, grid):
    results = Parallel(-1, return_as="generator")(delayed(function)(*case) for case in grid)
    return [row for rows in tqdm(results, total=len(grid), disable=None) for row in rows]


def under_traffic(cases, seconds, seeds):
    rows = spread(drive, [(*case, seconds, seed) for case in cases for seed in range(seeds)])
    calls = pd.DataFrame(rows, columns=["instance", "magnitude", "seed", "solver", "cost", "took"])
    costs = calls.pivot_table("cost", ["instance", "magnitude", "seed"], "solver", sort=False)
    gaps = 100 * (costs.div(costs[STRONG], axis=0) - 1).drop(columns=STRONG)
    gaps = gaps.groupby(["instance", "magnitude"], sort=False).mean()
    caption = f"{seconds:g} s per change, {seeds} seed(s): mean cost in percent above '{STRONG}'."
    print(plain_table(gaps.reset_index(), caption, digits=2))
    groups = {"all": cases, "held out": [case for case in cases if case in HELD_OUT]}
    for label, chosen in groups.items():
        if len(chosen) > 1:
            print(f"Mean of {label}:", gaps.loc[chosen].mean().round(2).to_dict())
    took = calls.groupby("solver", sort=False).took
    print("Mean time over budget:", took.mean().round(3).to_dict())
    print(
        f"Planner calls within 1.1 budgets: {(took.get_group('Planner') <= 1.1).mean():.1%}\n",
        flush=True,
    )
