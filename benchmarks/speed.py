"""Whole runs on one core: against baseline.py and the last release, and rivals against MIACO."""

import os
import sys
from statistics import median, quantiles
from time import perf_counter

import dvrp
from benchmarks import baseline, release

INSTANCES = ("vrp45", "vrp72", "vrp135")
CUSTOMERS = 1000
CASES = [(frequency, magnitude) for frequency in (10, 100) for magnitude in (0.1, 0.75)]
REPEATS = 3
PAIRS = 7  # for each case, against the release: that gap is small beside the machine's drift


def seconds(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def with_spread(ratios):
    """The median, and the range of the middle half."""
    return "{1:.2f} ({0:.2f} to {2:.2f})".format(*quantiles(ratios))


def against_baseline(instance_name, name):
    """The baseline's time over ours. They take turns in one process, so drift hits both."""
    instance = dvrp.load(instance_name)
    release.timed_run(instance_name, name, 0.1, 1, 2, 0)  # compiles
    ratios = []
    for frequency, magnitude in CASES:
        traffic = dvrp.Traffic.cyclic(instance, magnitude)
        baseline.run(instance, traffic, name, iterations=1)  # compiles, and draws the traffic
        for seed in range(REPEATS):
            plain = seconds(baseline.run, instance, traffic, name, frequency, 1000, seed)
            ours, _ = release.timed_run(instance_name, name, magnitude, frequency, 1000, seed)
            ratios.append(plain / ours)
    return with_spread(ratios)


def against_release(ours, released, instance_name, name):
    """Our seconds for a run, and the release's time over ours. Each goes first in turn."""
    times, ratios = [], []
    for seed in range(PAIRS):
        for frequency, magnitude in CASES:
            order = [ours, released] if len(times) % 2 == seed % 2 else [released, ours]
            runs = {
                run: run(instance_name, name, magnitude, frequency, 1000, seed) for run in order
            }
            (now, results), (before, released_results) = runs[ours], runs[released]
            if results != released_results:
                sys.exit(f"{name} on {instance_name} no longer gives the results of {release.LAST}")
            times.append(now)
            ratios.append(before / now)
    return median(times), with_spread(ratios)


def print_colonies(ours, released):
    print(f"| algorithm | instance | ms per run | against the baseline | against {release.LAST} |")
    print("| --- | --- | ---: | ---: | ---: |")
    for name in release.PATHS:
        for instance in INSTANCES:
            plain = against_baseline(instance, name) if name in baseline.NAMES else ""
            time, gain = against_release(ours, released, instance, name)
            print(f"| {name} | {instance} | {1e3 * time:.0f} | {plain} | {gain} |")
    time, gain = against_release(ours, released, CUSTOMERS, "MIACO")
    print(f"| MIACO | {CUSTOMERS:,} customers | {1e3 * time:.0f} | | {gain} |")


class Plain:
    """A user's colony that takes no care for speed: it is handed every ant's plan."""

    name = "a plain colony of your own"

    def start(self, environment):
        self.pheromone = environment.costs * 0 + 1

    def step(self, environment):
        winner = min(environment.construct(self.pheromone), key=lambda plan: plan.cost)
        self.pheromone = 0.8 * self.pheromone + 0.001
        self.pheromone[winner.arcs] += 0.2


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
    folder = release.unpacked(release.LAST)
    with release.runner(release.ROOT) as ours, release.runner(folder) as released:
        print_colonies(ours, released)
    instances = [dvrp.load(name) for name in INSTANCES]
    print("\nAlgorithms in Python: time as a multiple of MIACO's\n")
    print("| algorithm |", " | ".join(INSTANCES), "|\n" + "| --- " * 4 + "|")
    for rival in (dvrp.ModularMIACO(), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS(), Plain()):
        cells = [against_miaco(instance, rival) for instance in instances]
        print(f"| {rival.name} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
