"""Whole runs on one core, as a ratio to the plain transcription in baseline.py."""

from statistics import geometric_mean, median
from time import perf_counter

import dvrp
from benchmarks import baseline

INSTANCES = ("vrp45", "vrp72", "vrp135")
CASES = [(frequency, magnitude) for frequency in (10, 100) for magnitude in (0.1, 0.75)]
REPEATS = 3


def seconds(function, *arguments):
    start = perf_counter()
    function(*arguments)
    return perf_counter() - start


def measure(instance, name):
    """Seconds per run for the baseline and for us. They take turns, so drift hits both."""
    algorithm, plain, ours = getattr(dvrp, name)(), 0.0, 0.0
    for frequency, magnitude in CASES:
        times = []
        for seed in range(REPEATS):
            traffic = dvrp.Traffic.cyclic(instance, magnitude)  # new, so our sorting is timed
            assert traffic.costs.size  # but drawing it is timed for neither
            theirs = seconds(baseline.run, instance, traffic, name, frequency, 1000, seed)
            times.append(
                (theirs, seconds(dvrp.run, instance, traffic, algorithm, frequency, 1000, seed))
            )
        plain += median(pair[0] for pair in times) / len(CASES)
        ours += median(pair[1] for pair in times) / len(CASES)
    return plain, ours


def main():
    instances = [dvrp.load(name) for name in INSTANCES]
    traffic = dvrp.Traffic.cyclic(instances[0])
    baseline.run(instances[0], traffic, "ACS", iterations=1)  # compile
    dvrp.run(instances[0], traffic, dvrp.ACS(), iterations=1)
    print("Milliseconds per run, baseline / dvrp = ratio\n")
    print("| algorithm |", " | ".join(INSTANCES), "| geometric mean |\n" + "| --- " * 5 + "|")
    for name in baseline.NAMES:
        times = [measure(instance, name) for instance in instances]
        cells = [
            f"{1e3 * plain:.0f} / {1e3 * ours:.0f} = {plain / ours:.1f}x" for plain, ours in times
        ]
        ratio = geometric_mean(plain / ours for plain, ours in times)
        print(f"| {name} |", " | ".join(cells), f"| **{ratio:.1f}x** |", flush=True)


if __name__ == "__main__":
    main()
