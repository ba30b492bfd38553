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
# # 5. Which of the paper's claims hold?
#
# **The main claim holds: MIACO is the best of the four algorithms on average.** So does most of what the paper says of MIACO's parts.
# We contradict its claims on ACS's evaporation, on RIACO against MEACO, and on pheromone from immigrants alone. We also find no harm in a larger memory.
# These verdicts are for the paper's 1,000 iterations, and for our interpretation of its text. The one on evaporation
# [depends on ACS's initial pheromone](07_stronger_rivals.ipynb), which the paper does not give.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance. A **case** is an instance with its frequency $f$ and magnitude $m$ of change.
# A **sample** of the traffic is one random choice of the jams in its four states; the code calls it a `draw`.
# The paper tests on one sample. We repeat that, and then test on many more.
#
# *The text describes the default parameters, but the sentences under code cells are computed from any that you set.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30
iterations = 1000
seed = 0
draws = 20
runs_per_draw = 1

# %%
import warnings

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.paper import agreement_figures
from study.replication import contradictions, java_port, sign_agreement, verdicts

artifact = Artifact(recompute=False)  # True takes none of the committed runs
store = artifact.store("replication")
instances, magnitudes = as_list(instances), as_list(magnitudes)

# %%
paper = {"ACS": dvrp.ACS(), "RIACO": dvrp.RIACO(), "MEACO": dvrp.MEACO(), "MIACO": dvrp.MIACO()}
# Settings that the paper speaks of for all cases.
variants = {
    "slow ACS": dvrp.ACS(evaporation=0.1),
    "no immigrants": dvrp.MIACO(replacement_rate=0),
    "no memory": dvrp.MIACO(memory_size=0, ants=50),
}
# The others of Figs. 3 and 4, which show f = 100 at the least and the greatest magnitude.
plotted = {}
for kind in dvrp.RIACO, dvrp.MIACO:
    for rate in 0.2, 0.6, 0.8, 1:
        plotted[f"{kind.__name__}, r = {rate}"] = kind(replacement_rate=rate)
for kind in dvrp.MEACO, dvrp.MIACO:
    for size in 2, 6:
        plotted[f"{kind.__name__}, K_l = {size}"] = kind(memory_size=size, ants=50 - size)
extremes = sorted({min(magnitudes), max(magnitudes)})


def run_all_settings(**design):
    design |= dict(iterations=iterations, scoring="paper", cache=store)
    everywhere = dvrp.compare(instances, paper | variants, magnitudes=magnitudes, **design)
    slow = dvrp.compare(instances, plotted, frequencies=[100], magnitudes=extremes, **design)
    return pd.concat([everywhere.runs, slow.runs], ignore_index=True)


# %%
once = run_all_settings(runs=runs, seed=seed, draws=1)
redrawn = run_all_settings(runs=runs_per_draw, seed=seed + 1, draws=draws)
main = redrawn[redrawn.algorithm.isin(list(paper))]
artifact.results("draws", main)
artifact.results("variants", once[once.algorithm.isin(list(variants))])
artifact.results("variants_across_draws", redrawn.drop(main.index))
claims = verdicts.judge(once, redrawn)
Finding(verdicts.describe_verdicts(claims, redrawn))

# %% [markdown]
# These verdicts are about our program. They may not hold for the authors' program of 2012, which we do not have. The rest of this notebook gives the evidence.
#
# ## Does the ranking hold on other traffic?
#
# The paper's tests show only who wins on its one sample. Here each sample counts as one observation, and all algorithms meet the same samples.
#
# In the figure, a bar to the right of 0 means that MIACO is better than that rival. Then compare our bar with the paper's.

# %%
above = report.effects(main, "algorithm", "MIACO", ["frequency"]).query("algorithm != 'MIACO'")
artifact.figure("main_result", agreement_figures.margins(above, artifact.published("table1")))

# %% [markdown] tags=["caption"]
# *Each rival's offline performance in percent above MIACO's. Ours is the mean over the samples of the traffic, with its 95% confidence interval.
# The paper's is from its Table I.*

# %%
caption = (
    "Offline performance in percent above MIACO's, with 95% confidence intervals over "
    f"{draws} samples of the traffic."
)
artifact.table(
    "ranking_across_draws", report.effects_table(above, "frequency", "algorithm", caption)
)

# %% [markdown]
# MIACO is ahead of each rival at both frequencies, as in the paper. But the margins differ. Our ACS is much nearer to MIACO than the paper's, and at $f = 10$ our RIACO is much further behind.
# [Notebook 6](06_readings.ipynb) looks for the cause.
#
# ## Is our MIACO the author's?
#
# The first author later published code for MIACO, and a
# [Java port](https://github.com/schmittjoaopedro/miaco-java) of it comes with stored results. That
# code has no jams. Instead, some customers have changed places in each of four states, as in
# our `Traffic.swapped`. If our MIACO is right, it should reproduce those results.
#
# The port holds two programs. We use the six files `output/PerformanceAlg_M_2_*`, whose names are those that
# `schmitt.test.Main` writes. So we take that program's settings: 50 ants, $K_s = 10$, $K_l = 4$,
# only the 20 nearest customers as candidates, deposits in both directions, and immigrants made by swapping customers.
#
# The files do not record their settings, so one control has those of the other program, `schmitt.lab`. Two more controls show what this check
# can detect: one has no memory, and one ignores its pheromone.
#
# One difference is deliberate. Demands move with the customers, so a stored solution can overload a
# vehicle. The port does not check that. We evaluate such a solution with a return to the depot wherever the next
# customer does not fit, and keep it unchanged for when its state returns.

# %%
stored = artifact.published("java_port")
shared = dict(ants=50, candidates=20, deposit="both", mutation="swap")
settings = {
    "MIACO": dvrp.MIACO(**shared),
    "K_s = 6, K_l = 3": dvrp.MIACO(**shared, short_memory_size=6, memory_size=3),
    "no memory": dvrp.EIACO(**shared),
    "no pheromone": dvrp.MIACO(**shared, alpha=0),
}
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets are unequal")  # all have the port's 50 ants
    like_port = dvrp.compare(
        [name for name in instances if name in set(stored.instance)] or "vrp45",
        settings,
        frequencies=stored.frequency.unique(),
        magnitudes=stored.magnitude.unique(),
        traffic=dvrp.Traffic.swapped,
        draws=runs,  # the port draws new states for each run
        runs=1,
        iterations=iterations,
        seed=seed,
        scoring="paper",
        cache=store,
    ).runs
as_port = like_port[like_port.algorithm == "MIACO"]
controls = like_port[like_port.algorithm != "MIACO"]
artifact.results("java_port", as_port)
artifact.results("java_port_controls", controls)
check = java_port.port_table(as_port, controls, stored)
artifact.table("java_port", check)

# %%
Finding(java_port.describe_port(check, as_port))

# %% [markdown]
# So the port confirms how our ants build solutions, to about a percent. On the two larger instances it also confirms how they use pheromone.
#
# It cannot confirm the memory, since the control without one matches too. Its stored runs have only two and a half cycles of the four states,
# [too few for a memory to pay](09_when_memory_pays.ipynb). Nor does it have ACS, RIACO or inver-over.
# For the memory, our only checks are tests against the paper's equations and [notebook 1's plain MIACO](01_setup.ipynb).
#
# ## The claims, one by one
#
# We put each empirical claim of the paper's Section V in our words; those of Section VI repeat them. A claim
# consists of **tests**, each of one pair of algorithms in one case. A claim about $r$ or $K_l$ has tests for each value that it covers: the default in all cases, and the others in the six cases of Figs. 3 and 4.
# Each claim gets two verdicts.
#
# **The verdict across samples** is the one to trust. A claim's *typical gain* is the saving in a sample's median test. Less than 0.25% counts
# as no difference, which is about where the paper's Table II starts to find one.
#
# | verdict | the typical gain's 95% confidence interval | the tests |
# | --- | --- | --- |
# | supported | lies above 0.25% | enough show a gain, and few a significant loss |
# | partly supported | lies above 0.25% | they fall short of that |
# | no effect found | ends between 0 and 0.25% | they fall short of that |
# | contradicted | lies below 0 | they fall short of that |
# | inconclusive | anything else | |
#
# A test shows a gain if its mean is above 0.25%. A gain or loss is *significant* if its interval excludes 0,
# after Bonferroni's correction within the claim. For a claim of harm, gains and losses change roles.
#
# **The verdict on one sample** repeats the paper's design: 30 runs and a rank-sum test at the 0.05 level. A claim
# is *replicated* if enough tests are significant gains and few are significant losses. It is *partly*
# replicated if the gains outnumber the losses and are over a quarter of the tests.
#
# The next table says what is enough and what is few. Across samples, a gain need not be significant to count, but a loss must be.
#
# | the paper's word | gains in over | significant losses in at most |
# | --- | --- | --- |
# | all, always | 90% | 5%, and across samples none |
# | almost all | 75% | 10% |
# | most, usually, generally | 50% | |
#
# Two claims are of another kind.
#
# - *Does not help* is supported if the interval lies below 0.25%. It is only partly supported if some test still has a significant gain. On one sample, at most 5% of the tests may be gains.
# - *Helps and harms* needs both a significant gain and a significant loss, and is partly supported by one of them. It is contradicted if every test rules out the same one. If they rule out both, no effect is found.
#
# We wrote these rules after seeing the results of the first 12 samples, and split *no effect found* from *contradicted* after seeing all.
# A rule would be too strict if the paper's own results failed it, so we check that first.

# %%
Finding(verdicts.describe_own_table(artifact.published("table2")))

# %%
artifact.table("claims", claims)

# %% [markdown]
# Some claims about MIACO fare better across samples than on one. A single sample can favour a rival in a few cases, and that averages out.
#
# The claims on the memory's size rest mostly on runs at $f = 100$, which have only two and a half
# cycles. In [longer runs](09_when_memory_pays.ipynb), at one magnitude, six stored solutions do no worse than four on average. MIACO without a memory has no
# immigrants either, so the claim that a memory helps it tests the two together.
#
# ## How many of the paper's tests should repeat?
#
# [Notebook 2](02_comparison.ipynb) agrees with about three fifths of the significance tests, or signs, in the paper's Table II. A sign also
# depends on the sample, so even the authors' program would not repeat them all. To see how much agreement to expect, we make
# the whole table again on a second sample.

# %%
comparison = dvrp.compare(
    instances,
    paper,
    magnitudes=magnitudes,
    runs=runs,
    iterations=iterations,
    seed=seed + 1,
    draws=1,
    scoring="paper",
    cache=store,
)
artifact.results("second_comparison", comparison.runs)
first = once[once.algorithm.isin(list(paper))]
Finding(sign_agreement.describe_agreement(first, comparison.runs, artifact.published("table2")))

# %% [markdown]
# So we differ more from the paper than from ourselves, and the sample alone does not explain our differences.
#
# ## Where the paper disagrees with itself
#
# The paper's Table II conflicts with the rest of it in two ways. An **overstatement** is where the text has ACS beaten in every
# case, but the sign does not. A sign can also go **against the means** of Table I. That need not be an error, since a rank-sum
# test can do so when the runs are skewed.

# %%
published = artifact.published("table1"), artifact.published("table2")
artifact.table("contradictions", contradictions.in_tables(*published))

# %% [markdown]
# The text also says three things in two ways. [Notebook 6](06_readings.ipynb) runs both versions of each.
#
# - MEACO's memory deposits pheromone when a change is detected (Section IV-B), or in every
#   iteration (Algorithm 1, lines 26 to 28).
# - A memory update stores the best ant so far (Section IV-B). Or it stores the best of the previous
#   iteration, and only if that beats the closest stored solution (Algorithm 2).
# - Immigrants come from the best ant of the previous environment, or from the best in the
#   long-term memory (both in Section IV-C).
#
# Section V-D says both that a memory always improves MIACO and that enlarging it usually does
# harm. Both can hold only if the best size is small, so we tested them as two claims.
