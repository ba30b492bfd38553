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
# **Does MIACO beat the paper's three rivals? Mostly, yes.** It has the lowest mean in most cases, as in the paper.
# But at $f = 10$ it leads RIACO and MEACO by more than was published, and at both $f$ it leads ACS by less. About two in
# five of the paper's significance tests come out differently.
#
# This is Section V-B of the paper: four algorithms on three instances, under fast ($f = 10$) and slow
# ($f = 100$) changes of four magnitudes $m$. The [first notebook](01_setup.ipynb) explains the terms.
#
# All algorithms and runs of a case meet the same traffic, as in the paper. The authors' own draw
# of it is unknown, so their digits cannot be matched, but their ranking can be tested.
#
# *This text describes the default parameters, and the computed sentences follow yours. Run All reuses
# [the committed runs](../docs/running.md#in-jupyterlab), and computes only what your parameters add.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30
iterations = 1000
seed = 0

# %%
import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.paper import agreement_figures, folded_curves, sentences

artifact = Artifact(recompute=False)  # True takes none of the committed runs
frequencies, magnitudes = as_list(frequencies), as_list(magnitudes)

# %%
comparison = dvrp.compare(
    instances,
    [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO()],
    frequencies=frequencies,
    magnitudes=magnitudes,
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

# %%
table1 = report.table1(comparison, artifact.published("table1"))
artifact.table("table1", table1)

# %%
Finding(sentences.describe_table1(table1.frame))

# %%
artifact.figure("ours_and_paper", agreement_figures.ours_and_paper(table1.frame))

# %% [markdown] tags=["caption"]
# *Our Table I against the paper's. Left: the costs, which would lie on the line if they were equal.
# Right: each rival against MIACO, ours filled and the paper's hollow.*

# %%
Finding(sentences.describe_leads(table1.frame))

# %% [markdown]
# The costs are of the right size, and a draw of the traffic moves them by a few percent anyway. The
# real differences are between the algorithms. At $f = 10$ the paper has RIACO and MEACO almost level
# with MIACO, and we have them well behind. Our ACS is much stronger than the paper's, above all on vrp45.
# [Notebook 6](06_readings.ipynb) looks for the cause.
#
# ## Table II: which differences are significant?
#
# The Wilcoxon rank-sum test asks whether one algorithm's runs tend to score below another's.

# %%
table2 = report.table2(comparison, artifact.published("table2"))
artifact.table("table2", table2)

# %%
artifact.figure("table2_agreement", agreement_figures.agreement_grid(table2.frame))

# %% [markdown] tags=["caption"]
# *Where our Table II agrees with the paper's. A plus means that the first algorithm is significantly
# better, a minus that it is worse, and a circle that the test finds no difference. Where the paper's sign differs, it is in brackets.*

# %%
Finding(sentences.describe_table2(table2.frame, comparison.runs))

# %% [markdown]
# The opposite signs gather under fast changes, and most involve RIACO, which is weaker here than in
# the paper, or ACS, which is stronger. Some disagreement is to be expected: with the traffic held fixed, the test finds even
# small differences, and another draw can reverse them.
#
# ## Fig. 1: slow changes

# %%
slow = max(frequencies)
fast = min(frequencies)
artifact.figure("fig1", report.dynamics(comparison, slow))

# %% [markdown] tags=["caption"]
# *Fig. 1. The cost of the best ant since the last change, at the largest f: the mean of the runs,
# with its 95% band.*

# %% [markdown]
# Most of that picture is the traffic, since some states are more expensive than others for everyone. To see the
# algorithms, we set each cost against the best plan known for its state, and lay the days on top of
# each other. A day is once round the four states.

# %%
best_known = artifact.data / "best_known.json"
artifact.figure("fig1_folded", folded_curves.over_one_day(comparison, slow, best_known))

# %% [markdown] tags=["caption"]
# *Fig. 1 folded over one day, in percent above the best known plan of each state. The first day is
# left out, since it has nothing to recall.*

# %%
Finding(sentences.describe_returns(comparison, slow))

# %% [markdown]
# A memory shows as a faster fall after a change. But a slow period is long enough for RIACO to catch up
# without one, and these runs have only two and a half days, so the gain is small. [It grows in longer runs](09_when_memory_pays.ipynb). No curve comes near 0: all four stall well
# above the best known plans.
#
# ## Fig. 2: fast changes

# %%
artifact.figure("fig2", report.dynamics(comparison, fast, iterations=500))

# %% [markdown] tags=["caption"]
# *Fig. 2. The cost of the best ant since the last change, in the first 500 iterations at the
# smallest f: the mean of the runs, with its 95% band.*

# %%
artifact.figure("fig2_folded", folded_curves.over_one_day(comparison, fast, best_known))

# %% [markdown] tags=["caption"]
# *Fig. 2 folded over one day, in percent above the best known plan of each state, without the first
# day.*

# %%
Finding(sentences.describe_returns(comparison, fast))

# %% [markdown]
# Now a period ends before a colony has settled, so what it carries over counts for more. In heavy traffic
# MIACO starts a period as badly as RIACO, since its pheromone still suits the old state. Then its immigrants
# bring in the recalled plan, and its cost falls faster.
#
# All this is one draw of the traffic. The [replication report](05_replication.ipynb) asks which
# conclusions survive other draws, and [notebook 7](07_stronger_rivals.ipynb) whether they survive stronger rivals.
#
# ## Your own look at the runs
#
# `comparison.runs` is a DataFrame with a row per run. Here is a plot of it to change: try another
# case, or `best_before_change` as the measure.

# %%
import seaborn as sns

case = comparison.runs.query("frequency == @fast and magnitude == @magnitudes[0]")
plot = sns.catplot(
    case, x="algorithm", y="offline_performance", col="instance", kind="box", sharey=False, height=3
)

# %% [markdown] tags=["caption"]
# *How the runs' offline performance spreads, at the smallest f and the first magnitude.*
