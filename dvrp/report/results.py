"""Per-run results as tidy CSV, with a record of what produced them beside it."""

import json
import platform
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from dvrp import __version__
from dvrp._base.atomic import write_atomically
from dvrp._base.hashes import modules_in, source_hash
from dvrp.files.sealed import checksum
from dvrp.report.table import to_csv

FORMAT = 1


def seeds_of(runs: pd.DataFrame) -> dict[str, list[int]]:
    return {
        "traffic_seeds": sorted(set(runs.draw.tolist())),
        "run_seeds": sorted(set(runs.seed.tolist())),
    }


def write_runs(path: Path, runs: pd.DataFrame) -> None:
    text = to_csv(runs)
    hashes = {"algorithms": source_hash("dvrp.experiment.job", *modules_in("dvrp.rivals"))}
    if runs.algorithm.str.startswith("Planner").any():
        hashes["planner"] = source_hash("dvrp.planner.planner")
    record = {
        "format": FORMAT,
        "source_sha256": hashes,
        "runs_sha256": checksum(text),
        "versions": {"dvrp": __version__, "python": ".".join(platform.python_version_tuple()[:2])}
        | {name: version(name) for name in ("llvmlite", "numba", "numpy", "pandas", "scipy")},
        **seeds_of(runs),
    }
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_atomically(path, text)
    write_atomically(path.with_suffix(".json"), f"{{\n{lines}\n}}\n")
