"""The committed tables and runs, and the views of them that the article draws on."""

from pathlib import Path

import pandas as pd

from dvrp.report import effects
from study.beyond import local_search
from study.readings import fit, published

ROOT = Path(__file__).resolve().parents[2]
# The notebooks' labels.
FAST, SLOW = "f = 10, 25 cycles", "f = 100, 2.5 cycles"
INSTANCES = ["vrp45", "vrp72", "vrp135"]
LEVEL_RIVALS, OTHER_RULES = ["MEACO", "PACO"], ["PACO", "MMAS", "MultiMMAS"]
LATER_CODE = "both, as in the later code"
MEMORY, FIXED = "Q1: MIACO against EIACO", "Q4: MIACO against the fixed solution"
FITTED_MEMORY = "Q5: MIACO against EIACO, fitted τ₀"
SEARCHING_MEMORY = "Q3: with local search, memory against none"
REACTING = "Q4: planning anew against the fixed solution"


class CommittedResults:
    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "figures" / f"{name}.csv")

    def runs(self, name: str) -> pd.DataFrame:
        return pd.read_csv(ROOT / "data" / "results" / f"{name}.csv")

    def published(self) -> pd.DataFrame:
        return pd.read_csv(ROOT / "data" / "published" / "table1.csv")

    def rows(self, name: str, *index: str, **wanted: object) -> pd.DataFrame:
        """Return the rows of a table that have the `wanted` values, by the columns `index`."""
        table = self.table(name)
        for column, value in wanted.items():
            table = table[table[column] == value]
        return table.set_index(list(index)).sort_index()

    def above_miaco(self, trail: str) -> pd.DataFrame:
        """Set each of the paper's rivals against MIACO, over all cases and samples."""
        runs = self.runs("draws")
        frame = effects(runs[runs.trail == trail], "algorithm", "MIACO")
        return frame.set_index("algorithm").drop("MIACO")

    def acs_at_least_trail(self) -> pd.Series:
        """Set ACS against MIACO at the lowest tau_0 of the sweep, over all cases."""
        frame = effects(self.runs("trail_sweep"), "algorithm", "MIACO", "initial_trail")
        acs = frame[frame.algorithm == "ACS"].set_index("initial_trail")
        return acs.loc[acs.index.min()]

    def fit(self) -> list[float]:
        """Return the fitted tau_0, and the ends of its interval."""
        runs = self.runs("trail_sweep")
        return fit.best_trail(
            published.margins(runs, self.published(), "initial_trail", "frequency")
        )

    def sweep(self, parameter: str, algorithm: str) -> pd.DataFrame:
        """Return the percent change against a value of 0, by instance and by value."""
        rows = self.rows(parameter, "instance", algorithm=algorithm)
        return rows.pivot_table("change", "instance", parameter)

    def worth(self, scoring: str = "paper") -> pd.DataFrame:
        """Return the memory's worth by situation and trail."""
        return self.rows("memory_worth", "situation", "trail", scoring=scoring)

    def measured(self, score: str = "ants only") -> pd.DataFrame:
        """Return notebook 10's answers over all f, by question."""
        return self.rows("los_angeles", "question", score=score, f="all f")

    def gaps(self) -> pd.Series:
        return local_search.gaps(self.runs("ablation"), ROOT / "data" / "best_known.json")
