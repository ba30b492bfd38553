"""MIACO's lead over stronger rivals: their tuning, the tables, and what those show."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from dvrp.report import effects, effects_table
from dvrp.report.table import Table, interval, plain_table
from study.common.wording import standing, unless_one_draw, with_cycles
from study.replication.claims import CLAIMS
from study.replication.pair_tests import MAIN
from study.replication.verdicts import across_draws

ALL = "all cases"
SCORINGS = {"paper": "only ants count", "evaluated": "every evaluation counts"}


def tuning_table(choices: Mapping[str, dict], tuned: Mapping[str, object], draws: int) -> Table:
    """List what each algorithm tried, and what `tune` chose."""
    rows = [
        (name, setting, ", ".join(map(str, values)), getattr(tuned[name], setting), draws)
        for name in tuned
        for setting, values in choices[name].items()
    ]
    frame = pd.DataFrame(rows, columns=["algorithm", "setting", "tried", "chosen", "draws"])
    frame["chosen"] = frame.chosen.map(str).str.removesuffix(".0")
    words = (frame.setting + " = " + frame.chosen).rename("the best setting")
    shown = words.groupby(frame.algorithm, sort=False).agg(", ".join).reset_index()
    caption = f"Each algorithm's best setting, chosen on {draws} runs of each case."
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
        "Offline performance in percent above MIACO's, with 95% confidence intervals over "
        f"{runs.draw.nunique()} samples of the traffic. Only ants count."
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
        "Offline performance in percent above the tuned MIACO's, with 95% confidence intervals "
        f"over {runs.draw.nunique()} samples of the traffic. All cases means the shorter runs."
    )
    worded = frame.assign(scoring=frame.scoring.map(SCORINGS))
    return replace(effects_table(worded, ["scoring", "algorithm"], "cases", caption), frame=frame)


def describe_tuned(table: Table) -> str:
    lines = []
    for rule, frame in table.frame.groupby("scoring", sort=False):
        lines.append(f"\nWhen {SCORINGS[rule]}:\n")
        for cases, rows in frame.groupby("cases", sort=False):
            lines.append(f"- For {cases}: MIACO {standing(rows)}.")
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
    caption = f"The paper's claims with {next(iter(labels))}, over {runs.draw.nunique()} samples."
    return plain_table(frame, caption, shown=shown)
