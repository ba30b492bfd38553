"""Search for better plans than those in data/best_known.json, and store any that are found."""

import argparse
import json
from itertools import product
from pathlib import Path

from joblib import Parallel, delayed
from pyvrp.stop import MaxRuntime
from tqdm import tqdm

import dvrp
from benchmarks import pyvrp_solver
from dvrp._base.atomic import write_atomically
from study.common.best_known import FORMAT, Case, Record, read

FILE = Path(__file__).parents[1] / "data" / "best_known.json"
DRAWS = [0, 14_000, 14_001, 14_002]  # notebook 2's, and those of notebook 7's local search


def search(case, solver, seconds, seeds):
    instance = dvrp.load(case.instance)
    costs = dvrp.Traffic.cyclic(instance, case.magnitude, case.draw).costs[case.state]
    plans = [
        pyvrp_solver.solve(instance, costs, MaxRuntime(seconds), seed)
        if solver == "PyVRP"
        else dvrp.Planner(instance, seed).replan(costs, seconds=seconds)
        for seed in range(seeds)
    ]
    return case, Record(min(plans, key=lambda plan: plan.cost), solver)


def improve(path, found):
    """Store those of `found` that are new or better, and count them."""
    records = read(path) if path.exists() else {}
    better = {
        case: record
        for case, record in found.items()
        if case not in records or record.plan.cost < records[case].plan.cost * (1 - 1e-9)
    }
    rows = ",\n".join(
        json.dumps(case._asdict() | {"found_by": by, "cost": plan.cost, "routes": plan.routes})
        for case, (plan, by) in sorted((records | better).items())
    )
    write_atomically(path, f'{{"format": {FORMAT}, "plans": [\n{rows}\n]}}\n')
    return len(better)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--solver", choices=["PyVRP", "Planner"], default="PyVRP")
    parser.add_argument("--seconds", type=float, default=15)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--draws", type=int, nargs="+", default=DRAWS)
    options = vars(parser.parse_args())
    draws = options.pop("draws")
    grid = product(["vrp45", "vrp72", "vrp135"], [0.1, 0.25, 0.5, 0.75], draws, range(4))
    tasks = [delayed(search)(Case(*case), **options) for case in grid]
    found = tqdm(Parallel(-1, return_as="generator_unordered")(tasks), total=len(tasks))
    print(improve(FILE, dict(iter(found))), f"of {len(tasks)} plans improved")


if __name__ == "__main__":
    main()
