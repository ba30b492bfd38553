"""How long a user waits on a fresh clone, set-up included, at HEAD and at the last release.

Usage: python -m benchmarks.build [paper] [study] [test] [ci]
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

from benchmarks.release import LAST, ROOT

# The commands of one wait run one after another, in a clone of their own.
WAITS = {
    "paper": {"`make paper`, cold": "make paper", "`make paper`, from the cache": "make paper"},
    "study": {"`make paper`, cold": "make paper", "`make study`, cold": "make study"},
    "test": {"`make test`": "make test"},
    "ci": {"`.ci/run`": ".ci/run"},
}


def minutes(commit, commands):
    """Time each command. It must succeed, and leave git clean."""
    # An inner make would take the outer one's variables, such as WAITS, for parameters.
    env = os.environ | {"MAKEFLAGS": ""}
    with tempfile.TemporaryDirectory() as folder:
        clone = Path(folder, "clone")
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
        for command in commands:
            start = perf_counter()
            subprocess.run(command.split(), cwd=clone, env=env, stdout=sys.stderr, check=True)
            yield (perf_counter() - start) / 60
        if changed := subprocess.check_output(["git", "status", "--short"], cwd=clone, text=True):
            sys.exit(f"At {commit}, these files changed:\n{changed}")


def main():
    names = sys.argv[1:] or WAITS
    if unknown := set(names) - WAITS.keys():
        sys.exit(f"{min(unknown)} is none of {', '.join(WAITS)}")
    rows = [f"| command | minutes | at {LAST} | ratio |", "| --- | ---: | ---: | ---: |"]
    for name in names:
        ours, released = (list(minutes(one, WAITS[name].values())) for one in ("HEAD", LAST))
        for label, now, before in zip(WAITS[name], ours, released, strict=True):
            rows.append(f"| {label} | {now:.1f} | {before:.1f} | {now / before:.2f} |")
        print("", *rows, sep="\n", flush=True)


if __name__ == "__main__":
    main()
