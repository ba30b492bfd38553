"""A copy of the package in a process of its own, so that a release can take turns with our code."""

import hashlib
import io
import json
import os
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter

import dvrp
from benchmarks.scale import scattered

ROOT = Path(__file__).parents[1]
LAST = "2b34887"
DEFAULT = {"initial_trail": "1/n"}  # spelt out, since the release has another
# What is timed, by name: the class, its settings, and the noise on the costs that it sees.
PATHS = {
    "ACS": ("ACS", {}, 0),
    "RIACO": ("RIACO", DEFAULT, 0),
    "MEACO": ("MEACO", DEFAULT, 0),
    "MIACO": ("MIACO", DEFAULT, 0),
    'MIACO, `initial_trail="plan"`': ("MIACO", {"initial_trail": "plan"}, 0),
    'MIACO, `returns="any_time"`': ("MIACO", DEFAULT | {"returns": "any_time"}, 0),
    "MIACO under noise": ("MIACO", DEFAULT, 0.1),
    "MemeticMIACO": ("MemeticMIACO", DEFAULT, 0),
}


def unpacked(commit):
    """The folder in build/ that holds this commit's package, and keeps its compiled kernels."""
    folder = ROOT / "build" / f"release-{commit}"
    if not folder.exists():
        command = ["git", "archive", "--format=zip", commit, "dvrp"]
        archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=False)
        if archive.returncode:
            sys.exit(f"Timing the release {commit} needs a git clone with its whole history.")
        unfinished = folder.with_suffix(".part")
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(unfinished)
        unfinished.rename(folder)
    return folder


@contextmanager
def runner(folder):
    """Yield `timed_run`, as made by the package in this folder."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [folder, ROOT]))}
    command = [sys.executable, "-P", "-m", "benchmarks.release", folder]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, env=environment, **pipes) as process:

        def ask(*arguments):
            print(json.dumps(arguments), file=process.stdin, flush=True)
            answer = process.stdout.readline()
            if not answer:
                sys.exit(f"The package in {folder} failed.")
            return json.loads(answer)

        for name in PATHS:
            ask("vrp45", name, 0.1, 1, 2, 0)  # compiles
        yield ask


def instance_of(name):
    """A bundled instance, or so many scattered customers."""
    return scattered(name) if isinstance(name, int) else dvrp.load(name)


def timed_run(instance_name, name, magnitude, frequency, iterations, seed):
    """The seconds that a run takes, and a digest of its results."""
    instance = instance_of(instance_name)
    kind, settings, noise = PATHS[name]
    algorithm = getattr(dvrp, kind)(**settings)
    traffic = dvrp.Traffic.cyclic(instance, magnitude)  # new, so sorting its rows is timed
    traffic = traffic.with_noise(noise)
    assert traffic.costs.size  # but drawing it is not
    start = perf_counter()
    result = dvrp.run(instance, traffic, algorithm, frequency, iterations, seed, scoring="paper")
    seconds = perf_counter() - start
    found = [result.best_costs.tolist(), [plan.routes for plan in result.plans]]
    return seconds, hashlib.sha256(json.dumps(found).encode()).hexdigest()


def main():
    if Path(dvrp.__file__).parents[1] != Path(sys.argv[1]):
        sys.exit(f"dvrp was imported from {dvrp.__file__}")
    for line in sys.stdin:
        print(json.dumps(timed_run(*json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
