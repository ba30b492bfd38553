"""The planner: against PyVRP, on people's stops, against known optima, and as orders change."""

import argparse
import os
import tempfile
from itertools import product
from pathlib import Path
from time import perf_counter

import pandas as pd

import dvrp
from benchmarks.fleet import real_stops
from benchmarks.fleet.orders import days_of_orders, kept_neighbours
from benchmarks.fleet.race import at_both_budgets, spread, under_traffic
from benchmarks.scale import scattered
from dvrp.report.statistics import paired_effect
from dvrp.report.table import interval, plain_table

OPTIMA = {  # CVRPLIB's
    "vrp45": 724, "vrp72": 237, "vrp135": 1162, "A-n54-k7": 1167, "A-n80-k10": 1763,
    "B-n78-k10": 1221, "M-n121-k7": 1034, "X-n101-k25": 27591, "X-n186-k15": 24145,
    "E-n30-k3": 534, "B-n51-k7": 1032, "P-n55-k15": 989, "CMT6": 555.43, "X-n1001-k43": 72355,
}  # fmt: skip
LARGEST = Path(os.environ.get("DVRP_FORMAT_CORPUS", ""), "X-n1001-k43.vrp")  # not in any package
LIMITS = {
    "E-n30-k3": {"vehicles": 3},
    "B-n51-k7": {"vehicles": 7},
    "P-n55-k15": {"vehicles": 15},
    "CMT6": {"max_duration": 200, "service": 10},
}


def load(name):
    if name == "CMT6":  # the same customers, with unrounded distances
        return dvrp.load("E-n51-k5", rounding="none")
    return dvrp.load(LARGEST if name == LARGEST.stem else name)


def solve_once(name, seed):
    instance = load(name)
    planner = dvrp.Planner(instance, seed, **LIMITS.get(name, {}))
    cost = planner.replan(instance.distances, seconds=20 if instance.nodes > 1000 else 5).cost
    return [(name, f"seed {seed}", f"{cost:.5g} ({100 * (cost / OPTIMA[name] - 1):+.2f}%)")]


def without_traffic(seeds):
    names = [name for name in OPTIMA if name != LARGEST.stem or LARGEST.exists()]
    if not LARGEST.exists():
        print(f"Left out: CVRPLIB's {LARGEST.name}. Name its folder in DVRP_FORMAT_CORPUS.")
    rows = spread(solve_once, list(product(names, range(seeds))))
    table = pd.DataFrame(rows, columns=["instance", "seed", "cost"])
    table = table.pivot_table("cost", "instance", "seed", "first", sort=False)
    print(plain_table(table.reset_index(), "No traffic: cost, and the gap to the best known."))


def trial_time(customers):
    """Microseconds, from two budgets, so that a call's set-up cancels."""
    instance = scattered(customers)
    took = []
    for trials in (100_000, 600_000):
        planner = dvrp.Planner(instance)
        start = perf_counter()
        planner.replan(instance.distances, iterations=trials)
        took.append(perf_counter() - start)
    return (took[1] - took[0]) / 0.5


def trial_times():
    times = pd.DataFrame([{n: trial_time(n) for n in (100, 1000, 5000)} for _ in range(3)]).median()
    for customers, time in times.items():
        print(f"A trial at {customers} customers: {time:.2f} µs, {time / times[100]:.1f} times")


def fortnight(name, seed, seconds):
    days = days_of_orders(dvrp.load(name), 10, seed)
    plans = {True: [], False: []}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "fleet.npz")
        for day, remembers in product(days, plans):
            planner = dvrp.Planner(day, seed + 100 * len(plans[remembers]))
            if remembers and file.exists():
                planner.load(file)
            plans[remembers].append(planner.replan(day.distances, seconds=seconds))
            if remembers:
                planner.save(file)
    costs = [sum(plan.cost for plan in found[1:]) for found in plans.values()]
    return [(*costs, *(kept_neighbours(days, found) for found in plans.values()))]


def changing_orders():
    for seconds, seeds in (0.05, 8), (1, 2):
        cases = product(
            ["vrp135", "A-n80-k10", "X-n186-k15", "X-n200-k36"], range(seeds), [seconds]
        )
        rows = pd.DataFrame(spread(fortnight, list(cases)))
        effect = interval(paired_effect(rows[0], rows[1]))
        print(f"{seconds:g} s a day: a memory changes the cost by {effect}.")
        print(f"{rows[2].mean():.0%} keep both neighbours, and {rows[3].mean():.0%} without it.")


PARTS = {
    "stops": lambda: real_stops.generated(seeds=3),
    "full": lambda: real_stops.full_fleets(seeds=2),
    "optima": lambda: without_traffic(seeds=3),
    "trials": trial_times,
    "orders": changing_orders,
    "large": lambda: [under_traffic([("1,000 customers", 0.25)], s, seeds=2) for s in (0.05, 1)],
    "race": at_both_budgets,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=list(PARTS), default=list(PARTS))
    for part in parser.parse_args().parts:
        PARTS[part]()


if __name__ == "__main__":
    main()
