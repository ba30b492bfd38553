"""The committed tables and runs, and the views of them that the article draws on."""

from pathlib import Path

import pandas as pd

from dvrp.experiment.statistics import effects
from study.beyond import field
from study.readings.catalogue import BLIND_ACS, DEFAULT
from study.readings.sign_agreement import PAPER

ROOT = Path(__file__).resolve().parents[2]


class CommittedResults:
    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "figures" / f"{name}.csv")

    def runs(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "data" / "results" / f"{name}.csv")

    def above_miaco(self, f: int | None = None) -> pd.DataFrame:
        """Set each of the paper's rivals against MIACO across the draws, at one f or at both."""
        runs = self.runs("draws")
        runs = runs if f is None else runs[runs.frequency == f]
        return (
            effects(runs, "algorithm", "MIACO", ["iterations"]).set_index("algorithm").drop("MIACO")
        )

    def explained(self) -> pd.DataFrame:
        """Return the ratios on fresh draws, under the reading that was chosen."""
        ratios = self.table("explanation_ratios")
        chosen = ratios[ratios.reading == ratios.reading.iloc[0]]
        return chosen.set_index(["algorithm", "frequency"]).sort_index()

    def signs_agreeing(self, *, default: bool, with_paper: bool) -> pd.Series:
        table = self.table("explanation_agreement")
        wanted = ((table.reading == DEFAULT) == default) & ((table.against == PAPER) == with_paper)
        return table.agree[wanted]

    def blind_acs(self) -> pd.Series:
        runs = self.runs("readings").query("algorithm == 'ACS'")
        return effects(runs, "reading", DEFAULT, ["algorithm"]).set_index("reading").loc[BLIND_ACS]

    def sweep(self, parameter: str, algorithm: str) -> pd.DataFrame:
        """Return the percent change against a value of 0, by instance and by value."""
        table = self.table(parameter)
        return table[table.algorithm == algorithm].pivot_table("change", "instance", parameter)

    def memory_worth(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Set MIACO against EIACO: under fast, large changes that return, and elsewhere."""
        worth = field.effect_against(self.runs("field"), "MIACO", "EIACO")
        home = (worth.frequency == 10) & ~worth.change.str.contains(f"congested|{field.NEVER}")
        return worth[home], worth[~home]

    def slow_leaders(self) -> pd.Series:
        """Count under how many kinds of slow change each algorithm has the best mean rank."""
        slow = self.table("field_ranking").query("frequency == 100")
        return slow.loc[slow.groupby("change").mean_rank.idxmin()].algorithm.value_counts()

    def planner(self) -> pd.DataFrame:
        return self.table("planner_parts").query("days == 'later days'").set_index("algorithm")
