"""The committed tables and runs, and the views of them that the article draws on."""

from pathlib import Path

import pandas as pd

from dvrp.report import effects
from study.beyond import field
from study.beyond.cost_split import PARTS
from study.beyond.strong_rivals import TUNED
from study.readings.combined import case_levels
from study.readings.sign_agreement import PAPER
from study.readings.single import BLIND_ACS, DEFAULT

ROOT = Path(__file__).resolve().parents[2]
ALONE, SEARCHING = "ants alone", "with local search"
RING, NEVER, CITY = "traffic, ring", "traffic, never returning", "congested, ring"


class CommittedResults:
    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "figures" / f"{name}.csv")

    def runs(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "data" / "results" / f"{name}.csv")

    def published(self) -> pd.DataFrame:
        return pd.read_csv(ROOT / "data" / "published" / "table1.csv")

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

    def explained_levels(self) -> pd.DataFrame:
        """Return that reading's costs against Table I's, by instance and m."""
        runs = self.runs("explanation_fresh")
        levels = case_levels(runs[runs.reading == runs.reading.iloc[0]], self.published())
        return levels.set_index(["instance", "magnitude"])

    def by_default(self) -> pd.DataFrame:
        """Return the same ratios under our own reading."""
        return self.table("published_ratios").set_index(["algorithm", "frequency"]).sort_index()

    def levels(self) -> pd.DataFrame:
        """Return our costs against Table I's, under fast changes."""
        return self.table("published_levels").query("frequency == 10").set_index("algorithm")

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

    def memory_by_kind(self, *, kept_plans_count: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Set MIACO against EIACO: under fast changes that return, but for a city's; elsewhere."""
        runs = self.runs("field")
        if not kept_plans_count:
            runs = field.by_papers_rule(runs, self.runs("field_scoring"))
        worth = field.effect_against(runs, "MIACO", "EIACO")
        home = (worth.frequency == 10) & ~worth.change.str.contains(f"congested|{field.NEVER}")
        return worth[home], worth[~home]

    def memory_by_size(self, change: str, frequency: int) -> pd.DataFrame:
        table = self.table("memory_worth")
        return table[(table.change == change) & (table.frequency == frequency)].set_index(
            "magnitude"
        )

    def slow_memory(self) -> pd.Series:
        """Set MIACO against EIACO under slow changes in the ring, over all magnitudes."""
        worth = field.effect_against(self.runs("memory_worth"), "MIACO", "EIACO")
        return worth.set_index(["change", "frequency"]).loc[RING, 100]

    def rivals(self) -> pd.DataFrame:
        table = self.table("strong_rivals").set_index("algorithm")
        return table.rename(columns={"change": "effect"})

    def tuned(self, scoring: str, cases: str = "all") -> pd.DataFrame:
        """Return the tuned rivals' costs against the tuned MIACO's."""
        table = self.table("strong_rivals_tuned")
        table = table[(table.scoring == scoring) & (table.cases == cases)]
        return table.set_index(table.algorithm.str.removesuffix(TUNED))

    def cost_split(self) -> pd.DataFrame:
        """Return each variant's mean gap and its parts: MIACO, with free returns, with search."""
        return self.table("cost_split").groupby("algorithm", sort=False)[[*PARTS, "gap"]].mean()

    def ablation(self, search: str, frequency: int) -> pd.DataFrame:
        table = self.table("ablation")
        return table[(table.search == search) & (table.frequency == frequency)].set_index(
            "algorithm"
        )

    def slow_leaders(self) -> pd.Series:
        """Count under how many kinds of slow change each algorithm has the best mean rank."""
        slow = self.table("field_ranking").query("frequency == 100")
        return slow.loc[slow.groupby("change").mean_rank.idxmin()].algorithm.value_counts()

    def planner(self) -> pd.DataFrame:
        return self.table("planner_parts").query("days == 'later days'").set_index("algorithm")
