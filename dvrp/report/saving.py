"""Results in files: the runs as tidy CSV, and a comparison with all its tables and figures."""

import json
import platform
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from dvrp import __version__
from dvrp._base.atomic import PathLike, write_atomically
from dvrp._base.hashes import checksum
from dvrp._base.source import code_hash
from dvrp.experiment.comparison import Comparison, check_comparison
from dvrp.experiment.comparison_file import write_comparison
from dvrp.experiment.rerunning import fill_own_curves
from dvrp.experiment.results import effort_of
from dvrp.report.curves import dynamics
from dvrp.report.paper_tables import table1, table2
from dvrp.report.ranks import critical_difference, ranking
from dvrp.report.spent import effort
from dvrp.report.style import save_figure
from dvrp.report.table import to_csv

FORMAT = 1  # of the results
_PERIODS_SHOWN = 50  # in a figure of the dynamics; more could not be told apart
_FILES = {  # the suffixes of what `save` writes for each stem, apart from the dynamics
    "runs": ["csv", "json"],
    **{name: ["csv", "md", "tex"] for name in ("table1", "table2", "ranking", "effort")},
    "critical_difference": ["png", "pdf"],
}


def output_names(frequencies: Iterable[int]) -> list[str]:
    """List the files that `save` may write beside a comparison of these frequencies."""
    stems = _FILES | {f"dynamics_f{f}": ["png", "pdf"] for f in frequencies}
    return [f"{stem}.{suffix}" for stem, suffixes in stems.items() for suffix in suffixes]


def save(comparison: Comparison, folder: PathLike, *, correction: str | None = None) -> None:
    """Write a `comparison` into a `folder`, with runs.csv and all its tables and figures.

    `Comparison.load` opens it again. It replaces an earlier one, but no file that dvrp did not
    write, or that was edited since. `correction` is as in `table2`.
    """
    check_comparison(comparison)
    tests = table2(comparison, correction=correction)  # which may refuse the correction
    fill_own_curves(comparison)
    with TemporaryDirectory() as scratch:
        draft = Path(scratch)
        write_runs(draft / "runs.csv", comparison.runs)
        table1(comparison).save(draft / "table1")
        tests.save(draft / "table2")
        ranking(comparison).save(draft / "ranking")
        if effort_of(comparison) is not None:
            effort(comparison).save(draft / "effort")
        save_figure(critical_difference(comparison), draft / "critical_difference")
        for frequency in comparison.runs.frequency.unique():
            figure = dynamics(comparison, frequency, iterations=_PERIODS_SHOWN * frequency)
            save_figure(figure, draft / f"dynamics_f{frequency}")
        outputs = {file.name: file.read_bytes() for file in sorted(draft.iterdir())}
    write_comparison(comparison, folder, outputs=outputs)


def write_runs(path: Path, runs: pd.DataFrame) -> None:
    """Write a CSV file with a row per run, and beside it a JSON record of what produced them."""
    text = to_csv(runs)
    record = {
        "format": FORMAT,
        "source_sha256": {"algorithms": code_hash()},
        "runs_sha256": checksum(text),
        "versions": {"dvrp": __version__, "python": ".".join(platform.python_version_tuple()[:2])}
        | {name: version(name) for name in ("llvmlite", "numba", "numpy", "pandas", "scipy")},
        "traffic_seeds": sorted(set(runs.draw.tolist())),
        "run_seeds": sorted(set(runs.seed.tolist())),
    }
    lines = ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in record.items())
    write_atomically(path, text)
    write_atomically(path.with_suffix(".json"), f"{{\n{lines}\n}}\n")
