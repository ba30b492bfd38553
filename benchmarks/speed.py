"""Whole runs on one core: against baseline.py, and rivals against MIACO."""

import os
import re
import sys
from itertools import product
from pathlib import Path
from statistics import median, quantiles
from time import perf_counter

import dvrp
from benchmarks import baseline
from benchmarks.scale import scattered

INSTANCES = ("vrp45", "vrp72", "vrp135")
CUSTOMERS = 1000
CASES = [(frequency, magnitude) for frequency in (10, 100) for magnitude in (0.1, 0.75)]
REPEATS = 3
# What is timed, by name: the algorithm, and the noise on the costs that it sees.
TIMED = {
    "ACS": (dvrp.ACS(), 0),
    "RIACO": (dvrp.RIACO(), 0),
    "MEACO": (dvrp.MEACO(), 0),
    "MIACO": (dvrp.MIACO(), 0),
    'MIACO, `initial_trail="plan"`': (dvrp.MIACO(initial_trail="plan"), 0),
    'MIACO, `returns="any_time"`': (dvrp.MIACO(returns="any_time"), 0),
    "MIACO under noise": (dvrp.MIACO(), 0.1),
    "MemeticMIACO": (dvrp.MemeticMIACO(), 0),
}


def seconds(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def with_spread(ratios):
    """The median, and the range of the middle half."""
    return "{1:.2f} ({0:.2f} to {2:.2f})".format(*quantiles(ratios))


def timed_runs(instance, name):
    """Our milliseconds for a run, and the baseline's time over ours if it has this algorithm.

    The two take turns in one process, so drift hits both.
    """
    algorithm, noise = TIMED[name]
    has_baseline = name in baseline.NAMES and instance.nodes < CUSTOMERS
    dvrp.run(instance, dvrp.Traffic.cyclic(instance).with_noise(noise), algorithm, 1, 2)  # compiles
    times, ratios = [], []
    for (frequency, magnitude), seed in product(CASES, range(REPEATS)):
        # The traffic is new, so sorting its rows is timed. Drawing it is not.
        traffic = dvrp.Traffic.cyclic(instance, magnitude).with_noise(noise)
        assert traffic.costs.size
        times.append(seconds(dvrp.run, instance, traffic, algorithm, frequency, 1000, seed))
        if has_baseline:
            baseline.run(instance, traffic, name, iterations=1)  # compiles
            plain = seconds(baseline.run, instance, traffic, name, frequency, 1000, seed)
            ratios.append(plain / times[-1])
    return f"{1e3 * median(times):.0f}", with_spread(ratios) if ratios else ""


def print_colonies():
    print("| algorithm | instance | ms per run | speed-up over the baseline |")
    print("| --- | --- | ---: | ---: |")
    for name, instance in product(TIMED, INSTANCES):
        print(f"| {name} | {instance} |", " | ".join(timed_runs(dvrp.load(instance), name)), "|")
    time, _ = timed_runs(scattered(CUSTOMERS), "MIACO")
    print(f"| MIACO | {CUSTOMERS:,} customers | {time} | |")


class Plain:
    """A user's colony that takes no care for speed: it is handed every ant's plan."""

    name = "a plain colony of your own"

    def start(self, environment):
        self.pheromone = environment.costs * 0 + 1

    def step(self, environment):
        winner = min(environment.construct(self.pheromone), key=lambda plan: plan.cost)
        self.pheromone = 0.8 * self.pheromone + 0.001
        self.pheromone[winner.arcs] += 0.2


class Splitting:
    """Nothing but the optimal split, of 50 tours that are as random as a GA's first."""

    name = "`evaluate_tours` of 50, and nothing else"

    def start(self, environment):
        self.tours = 1 + environment.rng.random((20, 50, environment.instance.nodes - 1)).argsort()

    def step(self, environment):
        environment.evaluate_tours(self.tours[environment.iteration % 20])


def genetic_algorithm():
    """The example in docs/python.md, without the comparison that ends it."""
    page = (Path(__file__).parents[1] / "docs" / "python.md").read_text("utf-8")
    made = {"__name__": "example"}
    exec(re.search(r"# A population.*?```python(.*?)comparison =", page, re.DOTALL)[1], made)
    algorithm = made["MemoryGA"]()
    algorithm.name = "the guide's genetic algorithm"
    return algorithm


def against_miaco(instance, algorithm):
    """Its time over MIACO's, on the same traffic and in turns."""
    ratios = []
    for frequency, magnitude in CASES:
        traffic = dvrp.Traffic.cyclic(instance, magnitude)
        dvrp.run(instance, traffic, algorithm, 1, 4)  # compiles, and surveys the states for both
        for _ in range(REPEATS):
            theirs = seconds(dvrp.run, instance, traffic, algorithm, frequency)
            ratios.append(theirs / seconds(dvrp.run, instance, traffic, dvrp.MIACO(), frequency))
    return with_spread(ratios)


def main():
    sys.stdout.reconfigure(line_buffering=True)
    if hasattr(os, "sched_setaffinity"):  # a shared machine's cores drift apart, so all use one
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print_colonies()
    instances = [dvrp.load(name) for name in INSTANCES]
    print("\nAlgorithms in Python: time as a multiple of MIACO's\n")
    print("| algorithm |", " | ".join(INSTANCES), "|\n" + "| --- " * 4 + "|")
    rivals = dvrp.ModularMIACO(), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS()
    for rival in *rivals, Plain(), Splitting(), genetic_algorithm():
        cells = [against_miaco(instance, rival) for instance in instances]
        print(f"| {rival.name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
