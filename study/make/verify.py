"""Check the committed results: run the notebooks on the committed runs, and compare all outputs.

The store then repeats a larger sample of those runs, and stops at one that differs or is missing.
Usage: python -m study.make.verify [SEED]
"""

import os
import sys
from itertools import zip_longest
from pathlib import Path

from study.make.execute import execute
from study.make.notebooks import (
    ROOT,
    SOURCES,
    execute_all,
    set_up_kernels,
    stoppable,
    tried_parameters,
)
from study.make.staging import content

_COMPARED = ["data/results/*", "data/runs/*", "dvrp/data/*.runs.gz"]
_COMPARED += ["figures/*.csv", "figures/*.md", "figures/*.tex"]


def _outputs(root: Path) -> set[Path]:
    files = {file.relative_to(root) for pattern in _COMPARED for file in root.glob(pattern)}
    return files - {Path("figures/README.md")}


def _difference(committed: Path, made: Path) -> str:
    if not made.exists():
        return "no notebook makes it"
    try:
        lines = zip_longest(content(committed), content(made), fillvalue=b"")
    except Exception as error:
        return f"it is missing or damaged ({type(error).__name__})"
    for number, (theirs, ours) in enumerate(lines, 1):
        if theirs != ours:
            old, new = (line.decode(errors="replace").strip() for line in (theirs, ours))
            return f"line {number} is\n    {old:.200}\n  but the notebook gives\n    {new:.200}"
    return ""


def verify(scratch: Path) -> None:
    seed = sys.argv[1] if sys.argv[1:] else "0"
    if not seed.isdecimal():
        sys.exit(f"SEED must be a whole number, not {seed!r}")
    if tried := tried_parameters(SOURCES):
        sys.exit("\n".join(tried))
    made = scratch / "outputs"
    set_up_kernels(scratch, made)
    os.environ.update(DVRP_VERIFY=seed, DVRP_CACHE=str(scratch / "cache"), DVRP_PROGRESS="off")
    execute_all(SOURCES, 2, lambda source: execute(source, {}, scratch / source.name))
    files = sorted(_outputs(ROOT) | _outputs(made))
    faults = {file: fault for file in files if (fault := _difference(ROOT / file, made / file))}
    for file, fault in faults.items():
        print(f"{file.as_posix()}:\n  {fault}", flush=True)
    if faults:
        sys.exit(f"{len(faults)} file(s) differ. If that is meant, make paper study renews them.")
    print(f"All {len(files)} files of runs, results and tables agree.")


if __name__ == "__main__":
    stoppable(verify)
