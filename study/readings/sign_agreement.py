"""How well tables of signs agree: ours with the paper's Table II, and ours with each other."""

from itertools import combinations

import pandas as pd

from dvrp.experiment.comparison import CASE
from dvrp.report.paper_tables import sign_table
from dvrp.report.statistics import signs, too_few_in
from dvrp.report.table import Table, plain_table
from study.common.wording import span, tally

PAPER = "the paper"
_TEST = [*CASE, "first", "second"]


def table2_under(reading: str, runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    title = f"Table II under: {reading}. {too_few_in(runs)}".strip()
    return sign_table(signs(runs), published, title)


def agreement_table(runs: pd.DataFrame, published: pd.DataFrame) -> Table:
    """Set each draw against the paper and against each other draw, under each reading."""
    rows = []
    for reading, group in runs.groupby("reading", sort=False):
        tables = {f"draw {draw}": signs(one) for draw, one in group.groupby("draw")}
        pairs = [(name, PAPER) for name in tables] + list(combinations(tables, 2))
        for first, second in pairs:
            both = tables[first].merge((tables | {PAPER: published})[second], on=_TEST)
            same = both.verdict_x == both.verdict_y
            opposite = ~same & (both.verdict_x != "~") & (both.verdict_y != "~")
            rows.append((reading, first, second, len(both), same.sum(), opposite.sum()))
    frame = pd.DataFrame(
        rows, columns=["reading", "table", "against", "signs", "agree", "opposite"]
    )
    caption = "Table II's signs on single draws, against the paper's and against each other."
    return plain_table(frame, caption)


def describe_agreement(table: Table, runs: pd.DataFrame) -> str:
    if remark := too_few_in(runs, "reading"):
        return f"{remark} So our signs say nothing of the paper's."
    lines = []
    for reading, group in table.frame.groupby("reading", sort=False):
        paper, own = group[group.against == PAPER], group[group.against != PAPER]
        lines.append(
            f"- Under *{reading}*, **{span(paper.agree)} of the {paper.signs.max()} signs agree** "
            f"with the paper's, and {span(paper.opposite)} are opposite."
        )
        if len(own):
            lines[-1] += (
                f" Two of our own draws agree on {span(own.agree)}, with "
                f"{span(own.opposite)} opposite."
            )
    return "\n".join(lines)


def describe_disputed(runs: pd.DataFrame, published: pd.DataFrame) -> str:
    """Name the pair of algorithms on which most of our signs differ from the paper's."""
    if remark := too_few_in(runs):
        return f"- {remark}"
    ours = pd.concat(signs(one) for _, one in runs.groupby("draw"))
    both = ours.merge(published, on=_TEST, suffixes=("", "_published"))
    differs = both.verdict != both.verdict_published
    if not differs.any():
        return "- No sign differs from Table II."
    first, second = differs.groupby([both["first"], both.second]).sum().idxmax()
    pair = both[(both["first"] == first) & (both.second == second)]
    return (
        f"- {differs[pair.index].sum()} of the {differs.sum()} signs that differ from Table II "
        f"are of {first} against {second}. Here {first} is "
        f"{tally(pair.verdict)}; the paper's signs would make that {tally(pair.verdict_published)}."
    )
