"""Per-run results as tidy CSV, with a record of what produced them beside it."""

import json
import platform
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from .. import __version__
from .._files import write_atomically
from .._fingerprint import ALGORITHMS, SEARCH
from .table import to_csv

FORMAT = 1


def write_runs(path: Path, runs: pd.DataFrame) -> None:
    record = {
        "format": FORMAT,
        "source_sha256": {"algorithms": ALGORITHMS},
        "versions": {"dvrp": __version__, "python": ".".join(platform.python_version_tuple()[:2])}
        | {name: version(name) for name in ("llvmlite", "numba", "numpy", "pandas", "scipy")},
        "traffic_seeds": sorted(set(runs.draw.tolist())),
        "run_seeds": sorted(set(runs.seed.tolist())),
    }
    if runs.algorithm.str.startswith("Planner").any():
        record["source_sha256"] = {"algorithms": ALGORITHMS, "planner": SEARCH}
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_atomically(path, to_csv(runs))
    write_atomically(path.with_suffix(".json"), f"{{\n{lines}\n}}\n")
