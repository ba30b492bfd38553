"""The experiments of Sections V-C and V-D, and what a parameter does in them."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from dvrp.colony.parameters import BUDGET, MEACO, MIACO, RIACO, AntColony
from dvrp.experiment.comparing import compare
from dvrp.experiment.comparison import CASE
from dvrp.experiment.statistics import SCORE, rank_sum, too_few
from dvrp.report.table import Table, plain_table


def sweep(
    instances: Any, parameter: str, variants: Mapping[Any, Sequence[AntColony]], **options: Any
) -> pd.DataFrame:
    """Run the algorithms given for each value of a parameter, with that as a column."""
    pairs = [(value, algorithm) for value, group in variants.items() for algorithm in group]
    runs = compare(instances, {str(k): pair[1] for k, pair in enumerate(pairs)}, **options).runs
    chosen = [pairs[int(k)] for k in runs.algorithm]
    runs.insert(4, parameter, [value for value, _ in chosen])
    return runs.assign(algorithm=[algorithm.name for _, algorithm in chosen])


def replacement_rates(instances: Any, rates: Iterable[float], **options: Any) -> pd.DataFrame:
    variants = {float(r): [RIACO(replacement_rate=r), MIACO(replacement_rate=r)] for r in rates}
    return sweep(instances, "replacement_rate", variants, **options)


def memory_sizes(instances: Any, sizes: Iterable[int], **options: Any) -> pd.DataFrame:
    variants = {
        size: [kind(ants=BUDGET - size, memory_size=size) for kind in (MEACO, MIACO)]
        for size in sizes
    }
    return sweep(instances, "memory_size", variants, **options)


def changes_from_least(runs: pd.DataFrame, parameter: str) -> pd.DataFrame:
    """Set each larger value against the least: the change in percent, and its sign."""
    base = runs[parameter].min()
    rows = []
    for key, group in runs.groupby([*CASE, "algorithm"], sort=False):
        scores = dict(iter(group.groupby(parameter)[SCORE]))
        for value, sample in scores.items():
            if base in scores and value > base:
                change = 100 * (sample.mean() / scores[base].mean() - 1)
                rows.append((*key, value, change, rank_sum(sample, scores[base])[0]))
    return pd.DataFrame(rows, columns=[*CASE, "algorithm", parameter, "change", "verdict"])


def effect_table(runs: pd.DataFrame, parameter: str, symbol: str) -> Table:
    frame = changes_from_least(runs, parameter)
    marks = frame.verdict.map({"+": " better", "-": " worse", "~": ""})
    shown = frame.assign(cell=frame.change.map("{:+.1f}%".format).astype(str) + marks.astype(str))
    shown = shown.pivot_table(
        "cell", ["algorithm", "instance", "magnitude"], parameter, "first", sort=False
    )
    shown = shown.rename(columns=lambda value: f"{symbol} = {value:g}").reset_index()
    caption = (
        f"Change in offline performance against {symbol} = {runs[parameter].min():g}. "
        "A word marks a significant change (rank-sum test, 0.05). "
        + too_few(runs.groupby([*CASE, "algorithm", parameter]).size().min())
    ).strip()
    return plain_table(frame, caption, shown=shown.sort_values("algorithm", kind="stable"))
