"""Check the committed results by recomputing a sample of each file, and the tables against them.

Usage: python -m study.make.verify [SEED]
The seed picks the sample.
"""

import json
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pandas as pd

from dvrp.experiment.cache import Cache
from dvrp.experiment.comparing import measure
from dvrp.experiment.comparison import CASE
from dvrp.experiment.execution import Pool
from dvrp.files.sealed import checksum
from dvrp.report.results import FORMAT, seeds_of
from study.make import contents
from study.make.replay import JOB, MEASURES, Replay, Saved, read_results
from study.make.verify_runs import store_differences

ROOT = Path(__file__).resolve().parents[2]
_REPEATS = ["draw", "run", "seed", "iterations", "period"]
_TABLES = (".csv", ".md", ".tex")
_SHOWN = 3  # differences in each file


def choose_sample(saved: Saved, rng: np.random.Generator) -> pd.DataFrame:
    """Choose a run of each variant, of each algorithm on each instance, and of each f and m."""
    runs = saved.asked.sample(frac=1, random_state=rng)
    variant = [column for column in saved.design if column not in CASE + _REPEATS]
    chosen = ~runs.duplicated(variant)
    family = runs.algorithm.str.split("[:,]").str[0]  # without its settings
    chosen |= ~runs.assign(algorithm=family).duplicated(["instance", "algorithm"])
    chosen |= ~runs.duplicated(["frequency", "magnitude"])
    return runs[chosen]


def _recomputed(saved: dict[str, Saved], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Return each file's sample with new measures. The run cache is not used."""
    samples = {name: choose_sample(one, rng) for name, one in saved.items() if JOB in one.asked}
    jobs = [job for sample in samples.values() for job in sample[JOB]]
    measures = measure(jobs, Cache(None), Pool(None, None), True)[0] if jobs else pd.DataFrame()
    fresh = {}
    for name, one in saved.items():
        if name in samples:
            runs = samples[name][one.design].reset_index(drop=True)
            fresh[name] = runs.join(measures.head(len(runs)).reset_index(drop=True))
            measures = measures.iloc[len(runs) :]
        else:  # its notebook has taken them from the committed curves
            fresh[name] = one.asked[one.asked.filter(MEASURES).notna().any(axis=1)]
    return fresh


def _run_name(run: dict[str, object], design: list[str]) -> str:
    return ", ".join(f"{column} {run[column]}" for column in design if column != "seed")


def design_differences(saved: Saved) -> Iterator[str]:
    """Name the runs that only the file has, or only its notebook."""
    committed = saved.committed[saved.design].reset_index()
    both = committed.merge(saved.asked[saved.design], how="outer", indicator="side")
    for run in both[both.side == "right_only"].to_dict("records"):
        yield f"a run is missing ({_run_name(run, saved.design)})"
    for line in both.line[(both.side == "left_only") | both.duplicated(saved.design)]:
        yield f"line {line:.0f} is no run that its notebook makes, or repeats one"


def run_differences(saved: Saved, fresh: pd.DataFrame) -> Iterator[str]:
    """Name the recomputed runs that differ from the file, in any bit of any measure."""
    measures = [name for name in MEASURES if name in saved.committed and name in fresh]
    both = saved.committed.reset_index().merge(fresh, on=saved.design, suffixes=("", "_now"))
    for run in both.to_dict("records"):
        for name in measures:
            if not np.array_equal(run[name], run[f"{name}_now"], equal_nan=True):
                yield (
                    f"line {run['line']} ({_run_name(run, saved.design)}) has {name} "
                    f"{run[name]!r}, but the code gives {run[f'{name}_now']!r}"
                )
                break


def record_differences(file: Path) -> Iterator[str]:
    """Notice an edit to any row, though it is neither sampled nor seen in a table."""
    record = file.with_suffix(".json")
    try:
        facts = json.loads(record.read_bytes())
        recorded = facts["runs_sha256"]
    except (OSError, ValueError, KeyError, TypeError):
        yield f"{record.name} is missing, or has no checksum"
        return
    if recorded != checksum(file.read_bytes()):
        yield (
            f"it was edited since it was made: its checksum is not the one in {record.name} "
            "(git diff or git log -p shows where)"
        )
        return
    with suppress(ValueError, AttributeError):  # its notebook's replay names what is unreadable
        expected = {"format": FORMAT} | seeds_of(read_results(file))
        for key, value in expected.items():
            if facts.get(key) != value:
                yield f"{record.name} has the wrong {key}"


def table_differences(committed: Path, made: Path) -> Iterator[str]:
    if not committed.exists():
        yield "it is missing"
        return
    old, new = (file.read_text("utf-8", "replace").splitlines() for file in (committed, made))
    for line, (theirs, ours) in enumerate(zip_longest(old, new, fillvalue=""), 1):
        if theirs != ours:
            yield f"line {line} is {theirs!r}, but the runs give {ours!r}"


def _replay_all(root: Path, replay: Replay) -> dict[Path, list[str]]:
    """Replay the notebooks that save results or tables, and return why any of them stopped."""
    stopped = {}
    for source in contents.sources(root):
        text = source.read_text(encoding="utf-8")
        if "artifact.results(" in text or "artifact.table(" in text:
            print(f"Making the tables of {source.stem} from the committed runs", flush=True)
            try:
                if tried := contents.tried_parameters(source):
                    stopped[source] = tried
                else:
                    replay.run(source)
            except Exception as error:  # a notebook can raise anything
                stopped[source] = [f"it stopped: {type(error).__name__}: {error}"]
    return stopped


def verify(root: Path, seed: int = 0) -> dict[Path, list[str]]:
    """Return what differs, by file."""
    rng = np.random.default_rng(seed)
    results, figures = root / "data" / "results", root / "figures"
    with tempfile.TemporaryDirectory() as scratch:
        replay = Replay(root / "data", Path(scratch))
        stopped = _replay_all(root, replay)
        made = sorted(Path(scratch).glob("figures/*"))
        tables = {
            figures / new.name: list(table_differences(figures / new.name, new)) for new in made
        }
    found = {file: list(record_differences(file)) for file in sorted(results.glob("*.csv"))}
    fresh = _recomputed(replay.saved, rng)
    for name, saved in replay.saved.items():
        differences = [*run_differences(saved, fresh[name]), *design_differences(saved)]
        found[results / f"{name}.csv"] += differences
        how = "recomputed" if JOB in saved.asked else "checked against their curves"
        print(f"{name}.csv: {how} {len(fresh[name]):,} of {len(saved.committed):,} rows")
    for name, store in replay.stores.items():
        found[root / "data" / "runs" / name] = list(store_differences(store, replay.known, rng))
    print(f"Compared {len({file.stem for file in made})} tables, as CSV, Markdown and LaTeX")
    found |= tables
    if not stopped:  # or these would only be what a notebook did not get to
        unmade = [file for file in results.glob("*.csv") if file.stem not in replay.saved]
        unmade += [one for one in root.glob("data/runs/*") if one.name not in replay.stores]
        unmade += [
            file for file in figures.glob("*") if file.suffix in _TABLES and file not in tables
        ]
        for file in sorted(set(unmade) - {figures / "README.md"}):
            found.setdefault(file, []).append("no notebook makes it")
    return {file: lines for file, lines in (stopped | found).items() if lines}


def main(seed: str = "0") -> None:
    if not seed.isdecimal():
        sys.exit(f"SEED must be a whole number, not {seed!r}")
    found = verify(ROOT, int(seed))
    if not found:
        print("All agree.")
        return
    for file, lines in found.items():
        print(f"\n{file.relative_to(ROOT).as_posix()}:", *lines[:_SHOWN], sep="\n  ")
        if len(lines) > _SHOWN:
            print(f"  and {len(lines) - _SHOWN} more")
    sys.stdout.flush()
    sys.exit(f"\n{len(found)} file(s) differ. If that is meant, make paper study renews them.")


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
