"""How long `make paper` takes on a fresh clone of HEAD, and how much of that is not runs.

Usage: python -m benchmarks.build [FOLDER]
FOLDER is another checkout, such as a release's. It takes turns with ours, from its own cache.
"""

import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from statistics import median
from time import perf_counter

import psutil

ROOT = Path(__file__).parents[1]
START = """
import time, dvrp.experiment.execution, dvrp.simulation.colony_loop
dvrp.simulation.colony_loop.compiled()
print(time.process_time())
"""


def make(folder, target="paper"):
    """The seconds that it takes, and the processor time of each worker process."""
    start = perf_counter()
    workers = {}
    process = psutil.Popen(["make", target], cwd=folder, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            for child in process.children(recursive=True):
                if any("popen_loky" in word for word in child.cmdline()):
                    workers[child.pid] = sum(child.cpu_times()[:2])
        with suppress(psutil.TimeoutExpired):
            process.wait(0.5)
    if process.returncode:
        sys.exit(f"make {target} failed in {folder}")
    return perf_counter() - start, list(workers.values())


def main():
    with tempfile.TemporaryDirectory() as clone:
        subprocess.run(["git", "clone", "--quiet", ROOT, clone], check=True)
        print(f"set-up: {make(clone, '.venv/.with-notebooks')[0]:.0f} s", flush=True)
        seconds, workers = make(clone)
        start = float(subprocess.check_output([".venv/bin/python", "-c", START], cwd=clone))
        runs = sum(time - start for time in workers) / psutil.cpu_count()
        print(f"cold: {seconds:.0f} s, of which {1 - runs / seconds:.1%} is not runs", flush=True)
        folders = {"from the cache": clone} | {folder: folder for folder in sys.argv[1:]}
        for folder in sys.argv[1:]:
            make(folder)  # fills its cache
        turns = [[make(folder)[0] for folder in folders.values()] for _ in range(3)]
        for name, times in zip(folders, zip(*turns, strict=True), strict=True):
            print(f"{name}: {median(times):.1f} s")
        print(f"make quick, with no runs cached: {make(clone, 'quick')[0]:.0f} s")


if __name__ == "__main__":
    main()
