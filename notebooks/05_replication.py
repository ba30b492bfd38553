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
# **The main claim holds: MIACO is the best of the four algorithms on average.** We contradict two claims: that RIACO beats MEACO under fast changes, and that MIACO gains even if only its immigrants deposit pheromone.
# Most of the finer claims say "all" or "always", or concern effects of under a percent. Our runs can neither support nor contradict most of those.
#
# The paper does not give the initial pheromone $\tau_0$. So we judge each claim twice: at our **default** $\tau_0$, and at the one **fitted** to the published margins in
# [notebook 6](06_readings.ipynb), which all four algorithms then share.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance. A **case** is an instance with its frequency $f$ and magnitude $m$ of change.
# A **sample** of the traffic is one random choice of the jams in its four states; the code calls it a `draw`.
# The paper tests on one sample, as [notebook 2](02_comparison.ipynb) does. Here we test on many, none of which had a part in the fit.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30  # for the Java port
iterations = 1000
seed = 0
draws = 16
runs_per_draw = 1
fitted_trail = 0.03

# %% tags=["hide-input"]
import warnings

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.common.trails import at_both_trails
from study.paper import agreement_figures
from study.readings.best_ants import StoresBestSoFar
from study.replication import claims, contradictions, java_port, verdicts

artifact = Artifact(recompute=False)  # True takes none of the committed runs
store = artifact.store("replication")
instances, magnitudes = as_list(instances), as_list(magnitudes)

# %% [markdown]
# `study/replication/claims.py` lists the claims, and the settings that they compare. Some run in all cases, and the others in the six cases of the paper's Figs. 3 and 4.

# %%
everywhere = dict(magnitudes=magnitudes)
plotted = dict(frequencies=100, magnitudes=sorted({min(magnitudes), max(magnitudes)}))
design = dict(
    runs=runs_per_draw,
    iterations=iterations,
    seed=seed + 45_100,
    draws=draws,
    scoring="paper",
    cache=store,
)


def run_at_both_trails(settings, cases):
    return pd.concat(
        dvrp.compare(instances, algorithms, **cases, **design).runs.assign(trail=trail)
        for trail, algorithms in at_both_trails(fitted_trail, settings).items()
    )


results = pd.concat(
    [
        run_at_both_trails(claims.IN_ALL_CASES, everywhere),
        run_at_both_trails(claims.IN_FIGURES, plotted),
    ],
    ignore_index=True,
)
main = results[results.algorithm.isin(["ACS", "RIACO", "MEACO", "MIACO"])]
artifact.results("draws", main)
artifact.results("variants_across_draws", results.drop(main.index))
judged = verdicts.judge(claims.CLAIMS, results)
Finding(verdicts.describe_verdicts(judged, results))

# %% [markdown]
# These verdicts are about our program. They may not hold for the authors' program of 2012, which we do not have. The rest of this notebook gives the evidence.
#
# ## Does the ranking hold on other traffic?
#
# The paper's tests show only who wins on its one sample. Here each sample counts as one observation, and all algorithms meet the same samples.
#
# In the figure, a bar to the right of 0 means that MIACO is better than that rival. Then compare our bars with the paper's.

# %% tags=["hide-input", "figure:main_result"]
above = report.effects(main, "algorithm", "MIACO", ["trail", "frequency"])
above = above.query("algorithm != 'MIACO'")
artifact.figure("main_result", agreement_figures.margins(above, artifact.published("table1")))

# %% [markdown] tags=["caption"]
# *Each rival's offline performance in percent above MIACO's, at our default initial pheromone and at the fitted one. Ours are means over the samples of the traffic, with 95% confidence intervals.
# The paper's is from its Table I.*

# %% tags=["hide-input", "table:ranking_across_draws"]
caption = (
    "Offline performance in percent above MIACO's, with 95% confidence intervals over "
    f"{draws} samples of the traffic."
)
table = report.effects_table(above, ["trail", "frequency"], "algorithm", caption)
artifact.table("ranking_across_draws", table)

# %% [markdown]
# MIACO is ahead of each rival at both frequencies and with both values of $\tau_0$, as in the paper. But the margins differ. Our ACS is nearer to MIACO than the paper's, and at $f = 10$ our RIACO and MEACO are further behind.
# The fitted $\tau_0$ shrinks those differences, as it was chosen to do. [Notebook 6](06_readings.ipynb) tests it on other results, and shows a $\tau_0$ at which MIACO loses its lead.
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
# only the 20 nearest customers as candidates, deposits in both directions, the best ant so far offered to the memory, and immigrants made by swapping customers.
# Its $\tau_0$ is one over the cost of the nearest-neighbour solution.
#
# The files do not record their settings, so one control has those of the other program, `schmitt.lab`. Two more controls show what this check
# can detect: one has no memory, and one ignores its pheromone.
#
# One difference is deliberate. Demands move with the customers, so a stored solution can overload a
# vehicle. The port does not check that. We evaluate such a solution with a return to the depot wherever the next
# customer does not fit, and keep it unchanged for when its state returns.

# %% tags=["table:java_port"]
stored = artifact.published("java_port")
shared = dict(ants=50, candidates=20, deposit="both", mutation="swap", initial_trail="plan")
settings = {
    "MIACO": StoresBestSoFar(**shared),
    "K_s = 6, K_l = 3": StoresBestSoFar(**shared, short_memory_size=6, memory_size=3),
    "no memory": dvrp.EIACO(**shared),
    "no pheromone": StoresBestSoFar(**shared, alpha=0),
}
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets are unequal")  # all have the port's 50 ants
    comparison = dvrp.compare(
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
    )
as_port = comparison.runs.query("algorithm == 'MIACO'")
controls = comparison.runs.query("algorithm != 'MIACO'")
artifact.results("java_port", as_port)
artifact.results("java_port_controls", controls)
check = java_port.port_table(as_port, controls, stored)
artifact.table("java_port", check)

# %% tags=["hide-input"]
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
# consists of **tests**, each of one pair of settings in one case. A claim about $r$ or $K_l$ has tests for each value that it covers: in all 24 cases for the default value, and in the six of Figs. 3 and 4 for the others.
#
# A test is a **win** if its mean over the samples goes the way of the claim. It is a **loss** if it goes *significantly* the other way, by Student's test at the
# 0.05 level divided by the claim's number of tests (Bonferroni's correction). A claim needs wins in all its tests if the paper says "all" or "always", in over three quarters for "almost all", and otherwise in over half.
#
# 1. At one $\tau_0$, a claim **holds** if it has the wins that it needs, and the interval of its mean gain lies above 0.
# 2. It **fails** if its losses leave too few tests for those wins. Otherwise it is **open**.
# 3. It is **supported** if it holds at both values of $\tau_0$, and **contradicted** if it fails at both. If it holds at one and fails at the other, it **depends on $\tau_0$**. Anything else is **inconclusive**.
#
# Two claims need a remark. For "similar or worse" we add 0.25% to each gain, which is about where the paper's Table II starts to find a difference.
# For "does not always help", the row's numbers are those of "always helps", and the outcome is reversed.
# We wrote these rules after seeing earlier results, but before these runs.

# %% tags=["hide-input", "table:claims"]
artifact.table("claims", judged)

# %% [markdown]
# *Inconclusive* does not mean that nothing was found, so read the gains too.
#
# - MIACO beats ACS clearly on average, and moderate immigrants and a memory help it on average. What our samples cannot show is that this is so in *every* case.
# - At the default $\tau_0$, slower evaporation helps ACS by nearly 2%. At the fitted one we find it similar, as the paper says.
# - On vrp45 we find no gain from random immigrants, where the paper has one. Their mean harm comes from the largest values of $r$.
# - We find no harm in a larger memory, as a mean over MIACO and MEACO.
#
# The claims on the memory's size rest mostly on runs at $f = 100$, which have only two and a half
# cycles. MIACO without a memory has no immigrants either, so the claim that a memory helps it tests the two together. [Notebook 9](09_when_memory_pays.ipynb) separates them.
#
# ### Immigrants alone, as the later code makes them
#
# At $r = 1$, only immigrants deposit pheromone. The first author's later code makes them otherwise than the paper says: its memory stores the best ant so far, and it
# swaps customers in place of inver-over. A small trial, made **after seeing the data**, found that this turns the harm at $r = 1$ into a gain. Here we repeat it on our samples.

# %% tags=["table:immigrants_alone"]
alone = {
    "no immigrants": dvrp.MIACO(replacement_rate=0),
    "as in the paper": dvrp.MIACO(replacement_rate=1),
    "the best ant so far is stored": StoresBestSoFar(replacement_rate=1),
    "swap immigrants": dvrp.MIACO(replacement_rate=1, mutation="swap"),
    "both, as in the later code": StoresBestSoFar(replacement_rate=1, mutation="swap"),
}
changes = report.effects(run_at_both_trails(alone, plotted), "algorithm", "no immigrants", "trail")
caption = (
    "MIACO's offline performance at r = 1, in percent above that at r = 0, with 95% confidence "
    "intervals. Below 0 the immigrants help."
)
table = report.effects_table(
    changes.query("algorithm != 'no immigrants'"), "algorithm", "trail", caption
)
artifact.table("immigrants_alone", table)

# %% [markdown]
# So the trial is confirmed. Either change shrinks the harm, and both together turn it into a gain. The paper's prose has the first, but none of its text has the second.
# So our verdict is on the immigrants that the paper describes. A program like the later one could well have shown the published gain.
#
# ## Where the paper disagrees with itself
#
# The paper's Table II conflicts with the rest of it in two ways. An **overstatement** is where the text has ACS beaten in every
# case, but the sign does not. A sign can also go **against the means** of Table I. That need not be an error, since a rank-sum
# test can do so when the runs are skewed.

# %% tags=["hide-input", "table:contradictions"]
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
