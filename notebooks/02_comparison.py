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
# # 2. The main comparison
#
# **Does MIACO beat the paper's three rivals? Yes.** It has the lowest mean cost in almost all cases, as in the paper.
# But the margins differ, and about three in ten of the paper's significance tests come out differently.
# All this is for our default initial pheromone, which the paper does not give, and [on which much depends](06_readings.ipynb).
#
# This is the paper's Section V-B. It compares MIACO with the ant colony system (ACS), random immigrants ACO (RIACO) and memory-enhanced ACO (MEACO).
# [Notebook 1](01_setup.ipynb) explains all four.
#
# The traffic cycles through four states, and changes every $f$ iterations. In each state, a share $m$ of the arcs is jammed.
# A **case** is an instance with its $f$ and $m$. As in the paper, all runs of a case meet one random **sample** of the traffic.
# The authors' sample is unknown, so we cannot match their digits, but we can test their ranking.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
states = ["low", "normal", "high", "normal"]  # the cycle, by how bad each state's jams tend to be
bounds = [0.0, 5.0]  # a jammed arc costs 1 + R times as much, with R between these
initial_trail = "default"  # or one τ₀ for all algorithms, such as 0.03
runs = 30
iterations = 1000
seed = 0

# %% tags=["hide-input"]
from functools import partial

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.paper import agreement_figures, folded_curves, references, sentences

artifact = Artifact(recompute=False)  # True takes none of the committed runs

# %%
frequencies, magnitudes = as_list(frequencies), as_list(magnitudes)
traffic = partial(dvrp.Traffic.cyclic, levels=as_list(states), bounds=bounds)
pheromone = {} if initial_trail == "default" else {"initial_trail": initial_trail}
comparison = dvrp.compare(
    instances,
    [kind(**pheromone) for kind in (dvrp.ACS, dvrp.RIACO, dvrp.MEACO, dvrp.MIACO)],
    frequencies=frequencies,
    magnitudes=magnitudes,
    traffic=traffic,
    runs=runs,
    iterations=iterations,
    seed=seed,
    scoring="paper",
    draws=1,
    cache=artifact.store("comparison", curves=True),
)
artifact.results("comparison", comparison.runs)

# %% [markdown]
# ## Table I: offline performance
#
# **Offline performance** is the cost of the best solution that the ants have built since the last change, averaged over a run. We also call it an algorithm's cost.
# In each column, compare our best algorithm with the paper's. The paper is left out if you change the states, the bounds or the length of a run.

# %% tags=["hide-input", "table:table1"]
table1 = report.table1(comparison, references.applicable(artifact.published("table1"), comparison))
artifact.table("table1", references.with_settings(table1, comparison, initial_trail))

# %% tags=["hide-input"]
Finding(sentences.describe_table1(table1.frame, comparison.runs))

# %% [markdown]
# The figure shows both tables at once. On the left, look at how near the points lie to the diagonal. On the right, a long line means that our margin over a rival differs much from the published one.

# %% tags=["hide-input", "figure:ours_and_paper"]
artifact.figure("ours_and_paper", agreement_figures.ours_and_paper(table1.frame))

# %% [markdown] tags=["caption"]
# *Our Table I against the paper's. Left: the costs, which would lie on the line if they were equal.
# Right: each rival's cost above MIACO's. Our values are filled, and the paper's hollow.*

# %% tags=["hide-input"]
Finding(sentences.describe_leads(table1.frame, comparison.runs))

# %% [markdown]
# The costs have the published size. Another sample of the traffic would move them by a few percent anyway.
#
# The margins between the algorithms do differ. At $f = 10$ the paper has RIACO and MEACO almost level
# with MIACO, and we have them well behind. Our ACS is much stronger than the paper's, above all on vrp45.
# [Notebook 6](06_readings.ipynb) traces much of that to the initial pheromone.
#
# ## Table II: which differences are significant?
#
# The Wilcoxon rank-sum test asks whether one algorithm's runs tend to cost less than another's. Each test gives a **sign**: better, worse, or no significant difference.

# %% tags=["hide-input", "table:table2"]
table2 = report.table2(comparison, references.applicable(artifact.published("table2"), comparison))
artifact.table("table2", references.with_settings(table2, comparison, initial_trail))

# %% [markdown]
# The figure colours each test by whether it agrees with the paper. Look for where the red cells gather.

# %% tags=["hide-input", "figure:table2_agreement"]
artifact.figure("table2_agreement", agreement_figures.agreement_grid(table2.frame))

# %% [markdown] tags=["caption"]
# *Where our Table II agrees with the paper's. A plus means that the first algorithm is significantly
# better, a minus that it is worse, and a circle that the test finds no difference. Where the paper's sign differs, it is in brackets.*

# %% tags=["hide-input"]
Finding(sentences.describe_table2(table2.frame, comparison.runs))

# %% [markdown]
# The opposite signs gather at $f = 10$. Most involve RIACO, which is weaker here than in
# the paper, or ACS, which is stronger. Some disagreement is to be expected. On one sample of the traffic, the test finds even
# small differences, and another sample can reverse them.
#
# ## Fig. 1: slow changes
#
# Look at how high the cost jumps at each change, and at how fast each algorithm brings it down.

# %% tags=["hide-input", "figure:fig1"]
slow = max(frequencies)
fast = min(frequencies)
artifact.figure("fig1", report.dynamics(comparison, slow))

# %% [markdown] tags=["caption"]
# *Fig. 1. The cost of the best ant since the last change, at the largest f: the mean of the runs,
# with its 95% confidence band.*

# %% tags=["hide-input"]
Finding(sentences.describe_returns(comparison, slow))

# %% [markdown]
# Otherwise all four jump and recover in much the same way, and ACS often stays highest. Most of the picture shows the traffic, since some states are more expensive for every algorithm.
#
# To see the algorithms better, we express each cost in percent above the best known solution of its state; for other traffic than ours, above the best that these runs found. We also average the **cycles**, the passes through all states.
# A working memory should show as a faster fall after each change.

# %% tags=["hide-input", "figure:fig1_folded"]
best_known = artifact.data / "best_known.json"
artifact.figure("fig1_folded", folded_curves.over_one_cycle(comparison, slow, best_known))

# %% [markdown] tags=["caption"]
# *Fig. 1 averaged over the cycles, in percent above the best solution of each state. The first of several cycles is
# left out, since the memory has nothing to recall in it.*

# %% [markdown]
# MIACO's cost does fall a little faster. But 100 iterations let RIACO come close
# without a memory, and these runs have only two and a half cycles. So the gain is small, though [it grows in longer runs](09_when_memory_pays.ipynb).
# No curve comes near 0: all four algorithms stall well above the best known solutions.
#
# ## Fig. 2: fast changes
#
# Now the same states return many times. Look for a curve that sinks from one cycle to the next.

# %% tags=["hide-input", "figure:fig2"]
artifact.figure("fig2", report.dynamics(comparison, fast, iterations=500))

# %% [markdown] tags=["caption"]
# *Fig. 2. The cost of the best ant since the last change, in the first 500 iterations at the
# smallest f: the mean of the runs, with its 95% confidence band.*

# %% tags=["hide-input"]
Finding(sentences.describe_returns(comparison, fast))

# %% [markdown]
# That is most visible on vrp72 and vrp135 at $m = 0.1$. The curves are crowded, so we average the cycles again. Compare the slopes just after a change.

# %% tags=["hide-input", "figure:fig2_folded"]
artifact.figure("fig2_folded", folded_curves.over_one_cycle(comparison, fast, best_known))

# %% [markdown] tags=["caption"]
# *Fig. 2 averaged over the cycles in the same way, in percent above the best solution of each state.*

# %% [markdown]
# The traffic now changes before an algorithm has converged, so what it carries over matters more. In heavy traffic,
# MIACO starts as badly as RIACO after a change, since its pheromone still suits the old state. Then its immigrants
# bring in the stored solution, and its cost falls faster. ACS often jumps less in heavy traffic, but then also improves less.
#
# All this is one sample of the traffic. [Notebook 5](05_replication.ipynb) asks which
# conclusions hold on other samples, and [notebook 7](07_stronger_rivals.ipynb) whether they hold against stronger rivals.
#
# ## Your own look at the runs
#
# `comparison.runs` is a DataFrame with a row per run. This plot of it shows whether the differences are large beside the spread of single runs.

# %%
import seaborn as sns

case = comparison.runs.query("frequency == @fast and magnitude == @magnitudes[0]")
plot = sns.catplot(
    case, x="algorithm", y="offline_performance", col="instance", kind="box", sharey=False, height=3
)

# %% [markdown] tags=["caption"]
# *The offline performance of the single runs, at the smallest f and the first magnitude.*

# %% [markdown]
# Where the boxes of two algorithms overlap, a few runs could not rank them. Try another case, or `best_before_change` as the measure.
