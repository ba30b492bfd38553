"""Our MIACO against the stored outputs of the Java port of the first author's later code."""

import pandas as pd

from dvrp.experiment.results import CASE
from dvrp.report.grid import Published, Spread
from dvrp.report.statistics import SCORE, summarise
from dvrp.report.table import Table, plain_table

TOLERANCE = 1.5  # percent
RUNS, ITERATIONS = 30, 1000  # the port's


def _against(runs: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    frame = summarise(runs, CASE).merge(stored.rename(columns={SCORE: "published"}))
    return frame.assign(difference=100 * (frame[SCORE] / frame.published - 1))


def port_table(runs: pd.DataFrame, controls: pd.DataFrame, stored: pd.DataFrame) -> Table:
    frame = _against(runs, stored)
    shown = frame[["instance", "magnitude"]].assign(
        **{
            "the port": frame.published,
            "ours": frame[SCORE],
            "95% interval": [
                f"{row.low:.1f} to {row.high:.1f}" if row.runs > 1 else ""
                for row in frame.itertuples()
            ],
            "difference": frame.difference.map("{:+.2f}%".format),
        }
    )
    for name, control in controls.groupby("algorithm", sort=False):
        frame[name] = _against(control, stored).difference
        shown[name] = frame[name].map("{:+.2f}%".format)
    caption = (
        "MIACO's offline performance when customers change places, at f = 100: the means stored "
        "with the Java port (github.com/schmittjoaopedro/miaco-java), and ours of "
        f"{frame.runs.max()} runs with its settings. The last columns are the controls."
    )
    return plain_table(
        frame, caption, shown=shown, roles={"the port": Published, "95% interval": Spread}
    )


def describe_port(table: Table, runs: pd.DataFrame) -> str:
    worst = table.frame.loc[:, "difference":].abs().max()
    if table.frame.runs.min() < RUNS or (runs.iterations != ITERATIONS).any():
        return (
            f"A mean is up to {worst.difference:.1f}% from the port's. That is no check of our "
            f"MIACO, since the port's are of {RUNS} runs of {ITERATIONS:,} iterations."
        )
    if worst.difference > TOLERANCE:
        return f"**Our MIACO does not match the port**: a mean is {worst.difference:.1f}% off."
    lines = [
        f"**Our MIACO matches the port within {worst.difference:.2f}% in all {len(table.frame)} "
        f"cases**, with the sampling errors of both. We accept {TOLERANCE}%. The controls:\n"
    ]
    for name in worst.index.drop("difference"):
        outcome = "fails" if worst[name] > TOLERANCE else "passes too"
        lines.append(f"- *{name}* {outcome}. It is up to {worst[name]:.2f}% off.")
    return "\n".join(lines)
