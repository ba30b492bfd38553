# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # 9. A planner: the paper's idea with a strong search
#
# **Does the paper's memory also help a strong search? Yes, by a percent or two.** The search itself
# gains ten times as much over the colonies.
#
# This is our extension, and no part of the paper. The [report](05_replication.ipynb) shows how
# far the colonies stay above the best known plans. But their idea is sound: remember good plans,
# and start from them when the traffic returns. `dvrp.Planner` keeps MIACO's long-term memory and a
# kind of immigrants, and replaces the ants with ruin and recreate.
# [Its page](../docs/planner.md) has the method and a race against PyVRP.
#
# Here it runs on a budget of iterations, so that this notebook repeats exactly.

# %% tags=["parameters"]
instance = "vrp135"
magnitude = 0.5
days = 7
budget = 20000  # the planner's iterations per change
frequency = 100  # the colonies' iterations per change
seed = 0
draws = 20

# %%
import dvrp
from dvrp.experiment.statistics import effects, summary
from dvrp.problem.traffic.jams import DAY
from dvrp.report.artifact import Artifact, Finding
from dvrp.report.curves import lines
from dvrp.report.table import interval
from study.beyond import planner_week
from study.common import maps
from study.common.across_draws import effects_table

artifact = Artifact()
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
shown = {
    f"day {day}, state {k} ({DAY[k]})": plans[4 * (day - 1) + k]
    for day in (1, days)
    for k in range(4)
}
artifact.figure("planner_routes", maps.plan_maps(problem, shown))

# %% [markdown] tags=["caption"]
# *The planner's routes through the first day and the last, with their costs.*

# %% [markdown]
# ## Beside the paper's algorithms
#
# Several such weeks, each with its own traffic. For a colony we take its best plan before each
# change. The planner also runs with its parts switched off.

# %%
variants = {
    "Planner": {},
    "no immigrants": {"immigrants": False},
    "no memory": {"immigrants": False, "memory_size": 0},
}
design = planner_week.Week(days, magnitude, budget, frequency)
results = planner_week.drive(problem, design, range(seed, seed + draws), variants)
artifact.results("planner", results)

# %%
case = ["instance", "frequency", "magnitude", "algorithm"]
curves = summary(results[~results.algorithm.isin(list(variants)[1:])], [*case, "period"], "cost")
artifact.figure(
    "planner_week",
    lines(curves, "period", "cost", ("period, four to a day", "cost of the plan"), markers=False),
)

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
parts = effects(results, "algorithm", "Planner", ["days"], "cost").query("algorithm != 'Planner'")
caption = "Mean cost in percent above the full planner's, with 95% intervals."
artifact.table("planner_parts", effects_table(parts, ["algorithm"], "days", caption))

# %%
last = parts[parts.days == parts.days.iloc[-1]].set_index("algorithm")
Finding(
    f"Without immigrants the cost changes by {interval(last.loc['no immigrants'])}, and "
    f"without the memory as well by {interval(last.loc['no memory'])}. "
    f"MIACO's plans cost {last.effect['MIACO']:.0f}% more than the planner's."
)

# %% [markdown]
# So most of the gain comes from starting at a remembered plan, and little from the immigrants.
# That is when the traffic returns. When the orders change instead, the memory
# [saves next to nothing](../docs/planner.md#changing-orders).
