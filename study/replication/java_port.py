"""Our MIACO against the stored outputs of the Java port of the first author's later code."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from dvrp import MIACO, Traffic, compare
from dvrp.experiment.comparison import CASE
from dvrp.experiment.statistics import SCORE, summary
from dvrp.report.grid import Published, Spread
from dvrp.report.table import Table, plain_table
from study.common.across_draws import published_among

SETTINGS = MIACO(
    ants=50, short_memory_size=6, memory_size=3, candidates=20, deposit="both", mutation="swap"
)
TOLERANCE = 1.5  # percent


def run_as_port(stored: pd.DataFrame, instances: Sequence[str], **options: Any) -> pd.DataFrame:
    """Run with the port's settings. It draws new states for each run, so a draw has one run."""
    return compare(
        published_among(instances, stored.instance),
        [SETTINGS],
        frequencies=stored.frequency.unique(),
        magnitudes=stored.magnitude.unique(),
        runs=1,
        traffic=Traffic.swapped,
        **options,
    ).runs


def port_table(runs: pd.DataFrame, stored: pd.DataFrame) -> Table:
    frame = summary(runs, CASE).merge(stored.rename(columns={SCORE: "published"}))
    frame["difference"] = 100 * (frame[SCORE] / frame.published - 1)
    shown = frame[["instance", "magnitude"]].assign(
        **{
            "the port": frame.published,
            "ours": frame[SCORE],
            "95% interval": [f"{row.low:.1f} to {row.high:.1f}" for row in frame.itertuples()],
            "difference": frame.difference.map("{:+.2f}%".format),
        }
    )
    caption = (
        "MIACO's offline performance when customers change places, at f = 100: the means stored "
        "with the Java port (github.com/schmittjoaopedro/miaco-java), and ours of "
        f"{frame.runs.max()} runs with its settings."
    )
    return plain_table(
        frame, caption, shown=shown, roles={"the port": Published, "95% interval": Spread}
    )


def describe_port(table: Table) -> str:
    frame = table.frame
    worst = frame.difference.abs().max()
    if worst > TOLERANCE:
        return f"**Our MIACO does not match the port**: a mean is {worst:.1f}% from its value."
    return (
        f"**Our MIACO matches the port within {worst:.2f}% in all {len(frame)} cases**, sampling "
        "errors of both included. A gross fault in our MIACO is thus an unlikely cause of what "
        "does not replicate. The check says nothing of ACS, RIACO or inver-over, which the port "
        "lacks."
    )
