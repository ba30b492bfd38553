"""Each public function and command, on a small input and on a large one.

A time is given in seconds, and as a multiple of one run of MIACO on vrp72 in the same process.
Usage: python -m benchmarks.interfaces [WORD ...], to time only the calls that hold a word.
"""

import os
import subprocess
import sys
import tempfile
import warnings
from contextlib import chdir
from time import perf_counter
from types import SimpleNamespace

import numpy as np
import pandas as pd

import dvrp
from benchmarks.scale import scattered
from dvrp import report
from dvrp.formats.exported import instance_text
from dvrp.report.style import render

# The stops of an instance, and the variants of a comparison of two cases with ten samples each.
SIZES = {"small": (50, 20), "large": (1000, 200)}
ENOUGH = 0.5  # seconds, after which a call is not repeated


class Steps:
    """An algorithm that makes one call of the environment in each step."""

    def __init__(self, call):
        self.call = call

    def start(self, environment):
        nodes = environment.instance.nodes
        self.trails = np.ones((nodes, nodes))
        self.tours = 1 + environment.rng.random((50, nodes - 1)).argsort()
        self.plan = environment.construct(self.trails, 1)[0]

    def step(self, environment):
        if environment.iteration:
            self.call(self, environment)


def steps(given, call):
    return dvrp.run(given.instance, given.traffic, Steps(call), 100, 101)


def command(line):
    subprocess.run([sys.executable, "-m", "dvrp", *line.split()], check=True, capture_output=True)


def drawn(figure):
    return render(figure, "png", dpi=100)


def inputs(customers, variants):
    """Make the objects and, in the working directory, the files that the calls take."""
    instance = scattered(customers)
    traffic = dvrp.Traffic.cyclic(instance)
    names = [f"stop {node}" for node in range(instance.nodes)]
    stops = pd.DataFrame(instance.coordinates, columns=["x", "y"])
    stops = stops.assign(name=names, demand=instance.demands)
    stops.to_csv("stops.csv", index=False)
    stops.to_excel("stops.xlsx", index=False)
    matrix = pd.DataFrame(traffic.costs[0], names, names).round(3)
    matrix.to_csv("matrix.csv")
    roads = matrix.rename_axis(index="from", columns="to").stack().rename("minutes").reset_index()
    roads.to_csv("list.csv", index=False)
    with open("town.vrp", "w") as file:
        file.write(instance_text(instance, "town", ""))
    sweep = dvrp.sweep(dvrp.MIACO, beta=np.linspace(2, 8, variants))
    design = dict(frequencies=10, magnitudes=[0.1, 0.5], runs=10, iterations=100)
    comparison = dvrp.compare("A-n32-k5", sweep, cache="cache", **design)
    comparison.save("saved")
    command("export town.vrp --output exported")
    command("plan town.vrp --iterations 1000 --sol plan.sol")
    effects = report.effects(comparison.runs, "algorithm", next(iter(sweep)), "magnitude")
    return SimpleNamespace(
        **locals(),
        named=dvrp.load("stops.csv", capacity=instance.capacity),
        first=next(iter(sweep)),
        result=dvrp.run(instance, traffic, dvrp.MIACO(), 5, 20),
        table=f"stops.csv --capacity {instance.capacity}",
    )


CALLS = {
    "`Instance`": lambda g: dvrp.Instance(g.instance.distances, g.instance.demands, 200),
    "`Instance.evaluate`": lambda g: g.instance.evaluate(g.result.plans[0].routes),
    "`load`, VRPLIB with all weights": lambda g: dvrp.load("town.vrp"),
    "`load`, CSV": lambda g: dvrp.load("stops.csv", capacity=200),
    "`load`, xlsx": lambda g: dvrp.load("stops.xlsx", capacity=200),
    "`load_costs`, a matrix": lambda g: dvrp.load_costs("matrix.csv", g.named),
    "`load_costs`, a list": lambda g: dvrp.load_costs("list.csv", g.named),
    "`load_traffic`, an export": lambda g: dvrp.load_traffic("exported"),
    "`los_angeles`, up to 194 stops": lambda g: dvrp.los_angeles(min(g.customers, 194)),
    "`Traffic.cyclic`": lambda g: dvrp.Traffic.cyclic(g.instance).costs,
    "`Traffic.swapped`": lambda g: dvrp.Traffic.swapped(g.instance).costs,
    "`Traffic.replaced`": lambda g: dvrp.Traffic.replaced(g.instance).costs,
    "`Traffic.congested`": lambda g: dvrp.Traffic.congested(g.instance).costs,
    "`run`, 100 iterations": lambda g: dvrp.run(g.instance, g.traffic, dvrp.MIACO(), 100, 100),
    "`construct`, 100 times": lambda g: steps(g, lambda s, e: e.construct(s.trails)),
    "`evaluate`, 100 times": lambda g: steps(g, lambda s, e: e.evaluate(s.plan)),
    "`evaluate_tours`, 100 times 50": lambda g: steps(g, lambda s, e: e.evaluate_tours(s.tours)),
    "`improve`, 100 times": lambda g: steps(g, lambda s, e: e.improve(s.plan)),
    "`Planner.replan`, 10,000 trials": lambda g: dvrp.Planner(g.instance).replan(
        g.traffic.costs[0], iterations=10_000
    ),
    "`sweep`": lambda g: dvrp.sweep(dvrp.MIACO, beta=np.linspace(2, 8, g.variants)),
    "`compare`": lambda g: dvrp.compare("A-n32-k5", g.sweep, **g.design),
    "`compare`, all cached": lambda g: dvrp.compare("A-n32-k5", g.sweep, cache="cache", **g.design),
    "`tune`": lambda g: dvrp.tune("A-n32-k5", g.sweep, **g.design),
    "`suite`, always the same": lambda g: dvrp.suite("cec2012"),
    "`Comparison.select`": lambda g: g.comparison.select(list(g.sweep)[::2]),
    "`Comparison.merge`": lambda g: g.comparison.merge(g.comparison),
    "`Comparison.extend`": lambda g: g.comparison.extend([dvrp.ACS()]),
    "`Comparison.save`": lambda g: g.comparison.save("saved"),
    "`Comparison.load`": lambda g: dvrp.Comparison.load("saved"),
    "`table1`": lambda g: str(report.table1(g.comparison)),
    "`table2`": lambda g: str(report.table2(g.comparison)),
    "`summary`": lambda g: str(report.summary(g.comparison, g.first)),
    "`ranking`": lambda g: str(report.ranking(g.comparison)),
    "`effort`": lambda g: str(report.effort(g.comparison)),
    "`effects`": lambda g: report.effects(g.comparison.runs, "algorithm", g.first, "magnitude"),
    "`effects_table`": lambda g: str(report.effects_table(g.effects, "algorithm", "magnitude", "")),
    "`forest`": lambda g: drawn(report.forest({"": g.effects}, "magnitude")),
    "`dynamics`": lambda g: drawn(report.dynamics(g.comparison, 10)),
    "`sensitivity`": lambda g: drawn(report.sensitivity(g.comparison.runs, "beta")),
    "`critical_difference`": lambda g: drawn(report.critical_difference(g.comparison)),
    "`routes`": lambda g: drawn(report.routes(g.instance, g.result)),
    "`report.save`": lambda g: report.save(g.comparison, "report"),
    "`dvrp --help`": lambda g: command("--help"),
    "`dvrp run`, 100 iterations": lambda g: command(f"run {g.table} --iterations 100"),
    "`dvrp compare`, 32 runs of 100": lambda g: command(
        f"compare {g.table} --runs 1 --iterations 100 --output out{perf_counter()}"
    ),
    "`dvrp export`": lambda g: command("export town.vrp --output exported"),
    "`dvrp plan`, 10,000 trials": lambda g: command(f"plan {g.table} --iterations 10000"),
    "`dvrp cost`": lambda g: command(f"cost {g.table} plan.sol"),
}


def seconds(call, given):
    """The least of up to five times."""
    times = []
    while len(times) < 5 and sum(times) < ENOUGH:
        start = perf_counter()
        call(given)
        times.append(perf_counter() - start)
    return min(times)


def main():
    os.environ["DVRP_PROGRESS"] = "off"
    warnings.simplefilter("ignore")
    words = sys.argv[1:] or [""]
    calls = {name: call for name, call in CALLS.items() if any(word in name for word in words)}
    columns = []
    for size in SIZES.values():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            given = inputs(*size)
            if not columns:  # once, to load all code
                for call in calls.values():
                    call(given)
            columns.append([seconds(call, given) for call in calls.values()])
    unit = seconds(lambda _: dvrp.run("vrp72", dvrp.Traffic.cyclic, dvrp.MIACO()), None)
    print(f"One run of MIACO on vrp72 takes {unit:.3f} s.\n")
    print("| call | small, s | large, s | large, in runs of MIACO |\n| --- | ---: | ---: | ---: |")
    for name, small, large in zip(calls, *columns, strict=True):
        print(f"| {name} | {small:.3f} | {large:.3f} | {large / unit:.1f} |")


if __name__ == "__main__":
    main()
