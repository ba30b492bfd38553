# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 9. A planner: the paper's idea with a strong search
#
# **Does the paper's memory also help a strong search? Yes, by a percent or two.** The search itself
# gains over ten times as much against the colonies.
#
# This is our extension, and no part of the paper. The [report](05_replication.ipynb) shows how
# far the colonies stay above the best known plans. But their idea is sound: remember good plans,
# and start from them when the traffic returns. `dvrp.Planner` keeps MIACO's long-term memory and a
# kind of immigrants, and replaces the ants with ruin and recreate.
# [Its page](../docs/planner.md) has the method, and [its benchmarks](../docs/planner-benchmarks.md) a race against PyVRP.
#
# Here it runs on a budget of iterations, so that this notebook repeats exactly.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instance = "vrp135"
magnitude = 0.5
days = 7
budget = 20000  # the planner's iterations per change
frequency = 100  # the colonies' iterations per change
seed = 0
draws = 20

# %%
import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.beyond import planner_week

artifact = Artifact(recompute=False)  # True takes none of the committed runs
problem = dvrp.load(instance)

# %% [markdown]
# ## A week of traffic
#
# A day is the paper's four states. At each change every arc's cost is also multiplied by a fresh
# factor from 0.9 to 1.1, so one rush hour resembles the next but no matrix repeats. The planner
# gets each matrix with no label. Using it takes two lines:

# %%
planner = dvrp.Planner(problem, seed)
plans = [
    planner.replan(costs, iterations=budget)
    for costs in planner_week.noisy_days(problem, magnitude, days, seed)
]

# %%
artifact.figure("planner_routes", planner_week.first_and_last_day(problem, plans))

# %% [markdown] tags=["caption"]
# *The planner's routes through the first day and the last, with their costs.*

# %% [markdown]
# ## Beside the paper's algorithms
#
# Several such weeks, each with its own traffic. For a colony we take its best plan before each
# change. The planner plans once for each change, and also runs with its parts switched off.


# %%
class Planning:
    """The planner as an algorithm, for a run in which each iteration is a period."""

    def __init__(self, budget, memory_size=8, immigrants=True):
        self.budget = budget
        self.memory_size = memory_size
        self.immigrants = immigrants

    def start(self, environment):
        seed = environment.rng.integers(10**9)
        parts = dict(memory_size=self.memory_size, immigrants=self.immigrants)
        self.planner = dvrp.Planner(environment.instance, seed, **parts)

    def step(self, environment):
        environment.evaluate(self.planner.replan(environment.costs, iterations=self.budget))


def week(problem, magnitude, draw):
    return dvrp.Traffic(planner_week.noisy_days(problem, magnitude, days, draw))


variants = {
    "Planner": Planning(budget),
    "no immigrants": Planning(budget, immigrants=False),
    "no memory": Planning(budget, immigrants=False, memory_size=0),
}
paper = [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO()]

# %%
periods = 4 * days
store = artifact.store("planner", curves=True)
design = dict(magnitudes=[magnitude], traffic=week, runs=1, seed=seed, draws=draws)
design |= dict(scoring="paper", cache=store)
planners = dvrp.compare(problem, variants, frequencies=[1], iterations=periods, **design)
colonies = dvrp.compare(
    problem, paper, frequencies=[frequency], iterations=periods * frequency, **design
)
results = pd.concat(map(planner_week.by_period, [planners, colonies]), ignore_index=True)
results["frequency"] = frequency  # all meet the same periods
artifact.results("planner", results)

# %%
whole = results[~results.algorithm.isin(list(variants)[1:])]
artifact.figure("planner_week", planner_week.week_curves(whole))

# %% [markdown] tags=["caption"]
# *The cost of the plan in each period of a week: the mean over the draws, with its 95% band.*

# %% [markdown]
# The planner is below every colony in every period, by much more than they differ from each other.
#
# ## What memory and immigrants contribute
#
# The first day has nothing to remember, so it is shown apart. Each week is one observation.

# %%
results["days"] = (results.period >= 4).map({False: "first day", True: "later days"})
parts = report.effects(results, "algorithm", "Planner", ["days"], "cost").query(
    "algorithm != 'Planner'"
)
caption = "Mean cost in percent above the full planner's, with 95% intervals."
artifact.table("planner_parts", report.effects_table(parts, ["algorithm"], "days", caption))

# %%
when = parts.days.iloc[-1]
changes = {row.algorithm: report.interval(row) for _, row in parts[parts.days == when].iterrows()}
Finding(
    f"On the {when}, the cost changes by {changes['no immigrants']} without immigrants, and by "
    f"{changes['no memory']} without the memory as well. MIACO's is {changes['MIACO']} from the "
    "planner's."
)

# %% [markdown]
# So most of the gain comes from starting at a remembered plan. The immigrants add a little, with an interval that nearly reaches zero.
# That is when the traffic returns. When the orders change instead, the memory
# [saves next to nothing](../docs/planner-benchmarks.md#changing-orders).
