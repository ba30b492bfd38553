"""Where the paper's tables disagree with each other or with its text."""

import pandas as pd

from dvrp.experiment.results import CASE
from dvrp.report.statistics import SCORE
from dvrp.report.table import Table, plain_table

OVERSTATED, MEANS = "overstatement", "against the means"


def in_tables(table1: pd.DataFrame, table2: pd.DataFrame) -> Table:
    means = table1.set_index([*CASE, "algorithm"])[SCORE]
    rows = []
    for row in table2.itertuples():
        case = (row.instance, row.frequency, row.magnitude)
        first, second = means[(*case, row.first)], means[(*case, row.second)]
        says = f"{row.first} ⇔ {row.second}: {row.verdict}"
        if row.verdict == ("+" if first > second else "-") and first != second:
            rows.append((*case, says, f"Table I has {first} against {second}", MEANS))
        if "ACS" in (row.first, row.second) and row.verdict != ("-" if row.first == "ACS" else "+"):
            rows.append((*case, says, "the text has ACS beaten in every case", OVERSTATED))
    frame = pd.DataFrame(rows, columns=[*CASE, "Table II", "but", "kind"])
    frame = frame.sort_values("kind", key=lambda kinds: kinds != OVERSTATED, kind="stable")
    caption = "Signs of the paper's Table II that clash with the rest of the paper."
    return plain_table(frame, caption)
