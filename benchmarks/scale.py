"""Time and memory at ten times the paper's size and beyond, and the gain from a second core."""

import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from time import perf_counter

import numpy as np

import dvrp

SIZES = [(135, 1000), (135, 10_000), (1350, 1000), (1350, 10_000), (5999, 100)]


def scattered(customers):
    """Customers at random in a square, with about twenty to a vehicle, as in vrp135."""
    rng = np.random.default_rng(0)
    demands = rng.integers(1, 20, customers)
    points = rng.uniform(0, 100, (customers + 1, 2))
    return dvrp.Instance(None, [0, *demands], 200, coordinates=points)


def measure(name, customers, iterations):
    """Seconds for one run of ten periods, and the peak memory of the whole process in MB."""
    algorithm = getattr(dvrp, name)()
    small = scattered(2)
    dvrp.run(small, dvrp.Traffic.cyclic(small), algorithm, iterations=1)
    instance = scattered(customers)
    start = perf_counter()
    dvrp.run(instance, dvrp.Traffic.cyclic(instance), algorithm, iterations // 10, iterations)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10)


def speed_up():
    """The main comparison with ten runs a case, workers' start included."""
    seconds = []
    for workers in (1, 2):
        start = perf_counter()
        dvrp.compare(
            ["vrp45", "vrp72", "vrp135"], runs=10, draws=1, workers=workers, progress=False
        )
        seconds.append(perf_counter() - start)
    print(
        "\n960 runs: {:.1f} s on one core, {:.1f} s on two: {:.2f}x".format(
            *seconds, seconds[0] / seconds[1]
        )
    )


def main():
    print("| customers | iterations | ACS | MIACO | peak memory |\n" + "| ---: " * 5 + "|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        pool.submit(measure, "ACS", 2, 10).result()  # compile, which takes memory of its own
        for size in SIZES:
            acs, miaco = (pool.submit(measure, name, *size).result() for name in ("ACS", "MIACO"))
            cells = [
                *size,
                f"{acs[0]:.2f} s",
                f"{miaco[0]:.2f} s",
                f"{max(acs[1], miaco[1]):.0f} MB",
            ]
            print("|", " | ".join(map(str, cells)), "|", flush=True)
    speed_up()


if __name__ == "__main__":
    main()
