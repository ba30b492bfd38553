"""Whole runs on one core: the paper's against baseline.py, and the rivals against MIACO."""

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
    algorithm = getattr(dvrp, name)()
    plain = 0.0
    ours = 0.0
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
    totals = [0.0, 0.0]
    for frequency, magnitude in CASES:
        traffic = dvrp.Traffic.cyclic(instance, magnitude)
        dvrp.run(instance, traffic, algorithm, 1, 4)  # compiles, and surveys the states for both
        times = [
            [seconds(dvrp.run, instance, traffic, a, frequency) for a in (algorithm, dvrp.MIACO())]
            for _ in range(REPEATS)
        ]
        totals = [total + median(pair[k] for pair in times) for k, total in enumerate(totals)]
    return totals[0] / totals[1]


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
    print("\nOn the protocol: time as a multiple of MIACO's\n")
    print("| algorithm |", " | ".join(INSTANCES), "|\n" + "| --- " * 4 + "|")
    for rival in (dvrp.ModularMIACO(), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS(), Plain()):
        cells = [f"{against_miaco(instance, rival):.2f}" for instance in instances]
        print(f"| {rival.name} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
