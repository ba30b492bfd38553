"""The table that papers in this field print: means, signs against a reference, and their counts."""

import pandas as pd

from dvrp._base import checks
from dvrp.experiment.caveats import notes
from dvrp.experiment.comparison import Comparison, check_comparison
from dvrp.experiment.results import CASE, RUN
from dvrp.report.grid import Bold, Grid
from dvrp.report.paper_tables import decimals, describe_tests
from dvrp.report.statistics import SCORE, signs, summarise
from dvrp.report.table import Table

_SIGNS = {"+": "+", "~": "~", "-": "\N{MINUS SIGN}"}
_HIGHER_IS_BETTER = {"robustness", "diversity"}
_LABELS = {*RUN, "seed", "iterations"}  # numbers that say which run it is, and measure nothing
_COUNTS = {"+": "wins", "~": "ties", "-": "losses"}


def _grid(frame: pd.DataFrame, reference: str, measure: str) -> Grid:
    """Lay out the frame of `summary`: a row for each case, and then the counts of the verdicts."""
    others = [name for name in frame.algorithm.unique() if name != reference]
    cases = [["instance", "f", "m", reference, *others]]
    for (instance, f, m), case in frame.groupby(CASE, sort=False):
        digits = decimals(case[measure].min())
        cells = {}
        for row, value in zip(case.itertuples(), case[measure], strict=True):
            spread = "" if pd.isna(row.sd) else f" ± {row.sd:.{digits}f}"
            sign = "" if row.algorithm == reference else f" {_SIGNS[row.verdict]}"
            text = f"{value:.{digits}f}{spread}{sign}"
            cells[row.algorithm] = Bold(text) if row.best else text
        cases.append([instance, str(f), f"{m:g}", *(cells.get(k, "") for k in cases[0][3:])])
    counts = [[Bold(f"against {reference}"), "", "", "", *others]]
    for sign, word in _COUNTS.items():
        found = frame.algorithm[frame.verdict == sign].tolist()
        counts.append(
            [f"{word} ({_SIGNS[sign]})", "", "", "", *(str(found.count(k)) for k in others)]
        )
    return Grid([cases, counts] if others else [cases])


def summary(comparison: Comparison, reference: str = "MIACO", measure: str = SCORE) -> Table:
    """Tabulate a `comparison` with a row per case, and test each algorithm against a `reference`.

    The tests are those of `table2`, with Holm's correction for the whole table. The frame has a
    `verdict` for each case and algorithm: "+" if it is better than the reference, "-" if it is
    worse, and "~" if the test finds no difference, as for the reference itself.

    `measure` is any of the measures, such as "best_before_change". Lower counts as better,
    except for "robustness" and "diversity".
    """
    check_comparison(comparison)
    runs = comparison.runs
    checks.one_of("reference", reference, list(runs.algorithm.unique()))
    checks.one_of("measure", measure, [k for k in runs.select_dtypes("number") if k not in _LABELS])
    if runs[measure].isna().any():
        raise ValueError(
            f"some of these runs have no {measure}; docs/field.md says when it applies"
        )
    is_gain = measure in _HIGHER_IS_BETTER
    losses = runs.assign(**{SCORE: -runs[measure] if is_gain else runs[measure]})
    tests = signs(losses, "holm", reference).rename(columns={"first": "algorithm"})
    frame = summarise(runs, [*CASE, "algorithm"], measure)
    best = frame.groupby(CASE)[measure].transform("max" if is_gain else "min")
    frame["best"] = frame[measure] == best
    frame = frame.merge(tests.drop(columns="second"), how="left").fillna({"verdict": "~"})
    # Bring each case's rows together, with the cases in the order in which they first come.
    frame = frame.sort_values(CASE, key=lambda key: key.factorize()[0], kind="stable")
    method, remark = describe_tests(runs, len(tests))
    title, way = measure.replace("_", " ").capitalize(), "Higher" if is_gain else "Lower"
    caption = (
        f"{remark} {title}: the mean ± standard deviation of {frame.runs.max()} runs of "
        f"{comparison.best_costs.shape[1]} iterations. {way} is better, and the best in each case "
        "is bold. The traffic changes every f iterations, with magnitude m. "
        f"{method} at the 0.05 level: an algorithm is better (+) or worse "
        f"({_SIGNS['-']}) than {reference}, or not significantly different (~)."
    )
    frame = frame.reset_index(drop=True)
    table = Table(frame, caption.strip(), [_grid(frame, reference, measure)])
    return table.with_notes(*notes(comparison))
