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
# # 5. Replication report
#
# **Which of the paper's conclusions hold? The main one does: MIACO is the best of the four on average.** So does
# most of what the paper says of MIACO's parts. What it says of ACS's evaporation, of RIACO against MEACO, and of a colony
# of only immigrants does not, and we find no harm in a larger memory. All this is for the paper's 1,000 iterations, and for
# our interpretation of its text. The verdict on evaporation [hangs on ACS's initial pheromone](07_stronger_rivals.ipynb), which the paper does not give.
#
# The paper tests on one draw of the traffic. We repeat that, and then draw the traffic afresh many times.
# [The article](../docs/replication.pdf) sums up all the notebooks, and [the gallery](../figures/README.md) has their figures.
#
# *This text describes the default parameters, and the computed sentences follow yours. Run All reuses
# [the committed runs](../docs/running.md#in-jupyterlab), and computes only what your parameters add.*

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
# The others of Figs. 3 and 4, which show slow changes of the least and the greatest magnitude.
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
# A verdict is about our program, and may not hold for the authors' of 2012, which we do not have.
# The next section checks ours against their later one, as far as that can be done.
# [Notebook 6](06_readings.ipynb) looks for the cause of the differences.
#
# ## Is our MIACO the author's?
#
# The first author later published MIACO's code, and a
# [Java port](https://github.com/schmittjoaopedro/miaco-java) of it comes with stored results. That
# code has no traffic. Instead, in each of four states some customers have changed places, which is
# our `Traffic.swapped`.
#
# The port holds two programs. We use the six files `output/PerformanceAlg_M_2_*`, whose names are those that
# `schmitt.test.Main` writes, and so run our MIACO with that program's settings: 50 ants, $K_s = 10$, $K_l = 4$,
# 20 candidates, deposits on both directions, and immigrants by swaps. The files do not record their settings, so one
# control has those of the other program, `schmitt.lab`. Two more show what this check can see: EIACO, which has no
# memory, and a MIACO that ignores its pheromone.
#
# One difference is deliberate. Demands move with the customers, so a remembered plan can overload a
# vehicle. The port does not check. We cost such a plan with a return to the depot wherever the next
# customer does not fit, and keep it unchanged for when its state comes back.

# %%
stored = artifact.published("java_port")
shared = dict(ants=50, candidates=20, deposit="both", mutation="swap")
colonies = {
    "MIACO": dvrp.MIACO(**shared),
    "K_s = 6, K_l = 3": dvrp.MIACO(**shared, short_memory_size=6, memory_size=3),
    "no memory": dvrp.EIACO(**shared),
    "no pheromone": dvrp.MIACO(**shared, alpha=0),
}
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets are unequal")  # all have the port's 50 ants
    like_port = dvrp.compare(
        [name for name in instances if name in set(stored.instance)] or "vrp45",
        colonies,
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
# So the port vouches for how our ants build plans, to about a percent, and on the two larger instances for how they use pheromone. It cannot vouch for the
# memory, since a colony without one matches it as well: all its stored runs have only two and a half cycles of four states,
# [too few for a memory to pay](09_when_memory_pays.ipynb). Nor does it say anything of ACS, RIACO or inver-over, which it
# lacks. For the memory we have only the tests against the paper's equations and
# [notebook 1's plain MIACO](01_setup.ipynb).
#
# ## The claims, one by one
#
# Each empirical claim of Section V is put in our words; those of Section VI repeat them. A claim
# consists of **tests**: one pair of settings in one case. It gets two verdicts.
#
# **Across draws** is the one to trust. The traffic is drawn afresh many times, and the two settings
# are paired on each draw. The *typical gain* is that in a draw's median test. Less than 0.25% counts
# as no difference, which is about where the paper's Table II starts to find one.
#
# | verdict | the typical gain's 95% interval | the tests |
# | --- | --- | --- |
# | supported | lies above 0.25% | enough show a gain, and few a clear loss |
# | partly supported | lies above 0.25% | they fall short of that |
# | no effect found | ends between 0 and 0.25% | they fall short of that |
# | contradicted | lies below 0 | they fall short of that |
# | inconclusive | anything else | |
#
# A test shows a gain if its mean is above 0.25%. The gain is *clear* if its interval excludes 0,
# after Bonferroni's correction within the claim. For a claim of harm, gains and losses change roles.
#
# **On one draw** repeats the paper's design: 30 runs and a rank-sum test at the 0.05 level. A claim
# is *replicated* if enough tests are significant gains and few are significant losses. It is *partly*
# replicated if the gains outnumber the losses and are over a quarter of the tests.
#
# The next table says what is enough and what is few. **Only clear losses count**: across draws, a test
# whose mean is a loss does not count against a claim unless its interval excludes 0. A gain need not be clear.
#
# | the paper's word | gains in over | clear losses in at most |
# | --- | --- | --- |
# | all, always | 90% | 5%, and across draws none |
# | almost all | 75% | 10% |
# | most, usually, generally | 50% | |
#
# Two claims are of another kind. *Does not help* is supported if the interval lies below 0.25%, and
# only partly if some test still has a clear gain; on one draw, at most 5% may be gains. *Helps and
# harms* needs both a clear gain and a clear loss, is partly supported by one of them, and is
# contradicted if every test rules out the same one. If they rule out both, no effect is found.
#
# The rules were written after results on the first 12 of these draws had been seen, and *no effect found* was
# split from *contradicted* after all had.

# %%
Finding(verdicts.describe_own_table(artifact.published("table2")))

# %%
artifact.table("claims", claims)

# %% [markdown]
# Some claims about MIACO fare better across draws than on one. A single draw can favour a rival in a few
# cases, and that luck averages out. The claims on the memory's size rest mostly on runs at $f = 100$, which have only two and a half
# cycles. In [longer runs](09_when_memory_pays.ipynb), at one magnitude, six plans do no worse than four on average. MIACO without a memory has no
# immigrants either, so the claim that a memory helps it tests the two together.
#
# ## Does the ranking survive other traffic?
#
# The paper's runs of a case share one draw of the jams, so its tests only show who wins on that
# draw. Here the traffic is drawn afresh many times. A draw counts as one observation, however
# many runs it has, and the algorithms are paired on it.

# %%
above = report.effects(main, "algorithm", "MIACO", ["frequency"]).query("algorithm != 'MIACO'")
caption = (
    f"Offline performance in percent above MIACO's, with 95% intervals over {draws} draws of the "
    "traffic."
)
artifact.table(
    "ranking_across_draws", report.effects_table(above, "frequency", "algorithm", caption)
)

# %% [markdown]
# MIACO is ahead of each rival at both frequencies, but at $f = 100$ RIACO and MEACO are within a percent
# of it. RIACO is second there, and last at $f = 10$.
#
# ## How many of the paper's tests should repeat?
#
# [Notebook 2](02_comparison.ipynb) gets about three fifths of the signs in the paper's Table II. A sign also
# depends on the draw, so even the authors' program would not repeat them all. As a yardstick, we make
# the whole table once more on another draw.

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
# So we differ more from the paper than from ourselves. [Notebook 6](06_readings.ipynb) asks why.
#
# ## Where the paper disagrees with itself
#
# Table II clashes with the rest of the paper in two ways. An **overstatement** is where the text has ACS beaten in every
# case, but the sign does not. A sign **against the means** of Table I need not be an error, since a rank-sum
# test can go against the means when a sample is skewed.

# %%
published = artifact.published("table1"), artifact.published("table2")
artifact.table("contradictions", contradictions.in_tables(*published))

# %% [markdown]
# In the text:
#
# - MEACO's memory deposits pheromone when a change is detected (Section IV-B), or in every
#   iteration (Algorithm 1, lines 26 to 28).
# - A memory update stores the best ant so far (Section IV-B), or the best of the previous
#   iteration, and only if it beats the closest stored plan (Algorithm 2).
# - Immigrants come from the best ant of the previous environment, or from the best in the
#   long-term memory (both in Section IV-C). [Notebook 6](06_readings.ipynb) runs both sides of
#   these three.
# - Section V-D says both that a memory always improves MIACO and that enlarging it usually does
#   harm. Both can hold only if the best size is small, so the table above tests them apart.
