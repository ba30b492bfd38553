"""MIACO's lead over stronger rivals: their tuning, the tables, and what those show."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import pandas as pd

from dvrp.report import effects, effects_table
from dvrp.report.statistics import paired_effect, per_draw
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import standing, unless_one_draw, with_cycles
from study.replication.claims import CLAIMS
from study.replication.pair_tests import MAIN
from study.replication.verdicts import across_draws

ALL = "all cases"
SCORINGS = {"paper": "only ants count", "evaluated": "every evaluation counts"}


def settings(name: str, start: Any, choices: Mapping[str, Sequence[Any]]) -> dict[str, Any]:
    """Make every combination of the choices, labelled as in "MIACO: beta = 5, deposit = both"."""
    found = {}
    for values in product(*choices.values()):
        chosen = dict(zip(choices, values, strict=True))
        words = ", ".join(f"{key} = {value}" for key, value in chosen.items())
        found[f"{name}: {words}"] = replace(start, **chosen)
    return found


def choose(trials: pd.DataFrame) -> Table:
    """Find each algorithm's best setting, and its gain over the first that was tried."""
    costs = per_draw(trials, "algorithm")
    names = costs.columns.str.split(": ").str[0]
    rows = []
    for name in names.unique():
        labels = costs.columns[names == name]
        changes = {one: paired_effect(costs[one], costs[labels[0]])["effect"] for one in labels}
        best = min(changes, key=changes.__getitem__)
        rows.append((name, best, len(labels), changes[best]))
    frame = pd.DataFrame(rows, columns=["algorithm", "label", "settings", "change"])
    shown = frame[["algorithm"]].assign(
        **{
            "the best setting": frame.label.str.split(": ").str[1],
            "against the first": frame.change.map("{:+.1f}%".format),
        }
    )
    caption = (
        f"The best of {frame.settings.max()} settings for each algorithm, on "
        f"{trials.draw.nunique()} draws, against the first that it tried. A winner is lucky "
        "too, so these gains are too large on average."
    )
    return plain_table(frame, caption, shown=shown)


def above_miaco(runs: pd.DataFrame) -> pd.DataFrame:
    """Set each rival against MIACO at each f, and over all cases if there are several f."""
    parts = {ALL: runs} if runs.frequency.nunique() > 1 else {}
    parts |= {with_cycles(*key): part for key, part in runs.groupby(["frequency", "iterations"])}
    frame = pd.concat(effects(v, "algorithm", "MIACO").assign(cases=k) for k, v in parts.items())
    return frame[frame.algorithm != "MIACO"]


def rival_table(runs: pd.DataFrame) -> Table:
    frame = above_miaco(runs)
    caption = (
        "Offline performance in percent above MIACO's, with 95% intervals over "
        f"{runs.draw.nunique()} fresh draws. Only the ants' plans count."
    )
    return effects_table(frame, "algorithm", "cases", caption)


def tuned_table(runs: pd.DataFrame) -> Table:
    """Set the tuned rivals against the tuned MIACO. One that ran by only one score keeps that."""
    frames = []
    for _, of_length in runs.groupby("length", sort=False):
        by_paper, counted = (of_length[of_length.scoring == rule] for rule in SCORINGS)
        unchanged = by_paper[~by_paper.algorithm.isin(counted.algorithm)]
        frames.append(above_miaco(by_paper).assign(scoring="paper"))
        frames.append(above_miaco(pd.concat([counted, unchanged])).assign(scoring="evaluated"))
    frame = pd.concat(frames).drop_duplicates(["scoring", "algorithm", "cases"])
    caption = (
        "Offline performance in percent above the tuned MIACO's, with 95% intervals over "
        f"{runs.draw.nunique()} fresh draws. Any column of all cases has the shorter runs."
    )
    worded = frame.assign(scoring=frame.scoring.map(SCORINGS))
    return replace(effects_table(worded, ["scoring", "algorithm"], "cases", caption), frame=frame)


def describe_tuned(table: Table) -> str:
    lines = []
    for rule, frame in table.frame.groupby("scoring", sort=False):
        lines.append(f"\nWhen {SCORINGS[rule]}, the tuned MIACO\n")
        for cases, rows in frame.groupby("cases", sort=False):
            lines.append(f"- for {cases}, {standing(rows)}.")
    return unless_one_draw(table.frame, "\n".join(lines).strip())


def claim_table(runs: pd.DataFrame, stand_ins: Mapping[str, str]) -> Table:
    """Judge the claims that name one of `stand_ins`, with those in the places of our defaults."""
    labels = {label: name for name, label in stand_ins.items()}
    cast = runs[~runs.algorithm.isin(list(stand_ins))].replace({"algorithm": labels})
    rows = []
    for claim in CLAIMS:
        named = {name for pair in claim.tests.pairs for name in pair}
        if named & stand_ins.keys() and named <= {*MAIN, *stand_ins} and claim.tests.signs(cast):
            rows.append({"claim": claim.text} | across_draws(claim, cast))
    frame = pd.DataFrame(rows)
    shown = frame[["claim"]].assign(
        **{
            "verdict": frame.across_draws,
            "typical gain": frame.rename(columns={"gain": "effect"}).apply(interval, axis=1),
            "tests": frame.other_draws,
        }
    )
    caption = (
        f"The paper's claims with {next(iter(labels))}, across {runs.draw.nunique()} fresh draws."
    )
    return plain_table(frame, caption, shown=shown)
