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
# # 6. Why do our tables differ from the paper's?
#
# **We do not know, but three changes to our program would reproduce the published margins.** At $f = 10$, our MIACO leads RIACO and
# MEACO by more than the published one does. At both $f$, it leads ACS by less. No single interpretation of the paper's text
# explains that. Three changes together do: no long-term memory, more initial pheromone, and returns to the depot at any time.
# We chose them after seeing the data.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance, and a **margin** is a rival's cost in percent above MIACO's.
# A **case** is an instance with its frequency $f$ and magnitude $m$ of change. A **sample** of the traffic is one random choice of its jams; the code calls it a `draw`.
#
# *The text describes the default parameters, but the sentences under code cells are computed from any that you set.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
iterations = 1000
seed = 0
draws = 4  # for each interpretation, with one run each
fresh_draws = 12  # for the three changes together

# %%
import warnings
from dataclasses import replace
from functools import partial

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.readings import best_ants, combined, single

artifact = Artifact(recompute=False)  # True takes none of the committed runs
published = artifact.published("table1")
instances = as_list(instances)

# %% [markdown]
# ## One interpretation at a time
#
# The paper leaves much unsaid, and says a few things in two ways. Our defaults follow its text. Where
# that is silent, they mostly follow the first author's later code. [The method page](../docs/method.md#interpretations)
# lists them. We had tried several alternatives before we settled them, but chose none to come closer to
# the published numbers.
#
# Each entry of `readings` below is another interpretation. It changes one choice, except for the last, which combines three choices of the later code: 20 candidates, deposits in both directions, and immigrants made by swaps.
# Three entries are guesses at what a program may have done, and we added them after seeing where we differ. They are no long-term
# memory, states that never return, and an initial pheromone of $1 / n$ for $n$ customers. The classes from `best_ants` are in `study/readings/best_ants.py`.

# %%
paper = {"ACS": dvrp.ACS(), "RIACO": dvrp.RIACO(), "MEACO": dvrp.MEACO(), "MIACO": dvrp.MIACO()}


def swap(**stand_ins):
    return dict(algorithms=paper | stand_ins)


def setting(names=tuple(paper), **values):
    """Give each value to those of the named algorithms that have such a parameter."""
    changed = {}
    for name in names:
        own = {key: value for key, value in values.items() if hasattr(paper[name], key)}
        changed[name] = replace(paper[name], **own)
    return swap(**changed)


def jams(**options):
    return dict(traffic=partial(dvrp.Traffic.cyclic, **options))


readings = {
    "default": {},
    "unrounded distances": dict(instances=[dvrp.load(name, rounding="none") for name in instances]),
    "traffic the same both ways": jams(symmetric=True),
    "uniform traffic states": jams(levels=("normal",) * 4),
    "one R per state": jams(one_factor=True),
    "states never return": dict(traffic=dvrp.Traffic.random),
    "20 nearest candidates": setting(candidates=20),
    "the depot is a candidate": setting(returns="any_time"),
    "deposits on both directions": setting(deposit="both"),
    "ACS: initial pheromone 1/C_nn": setting(["ACS"], initial_trail="plan"),
    "ACS: iteration's best deposits": setting(reinforce="iteration"),
    "ACS: the best ant ever deposits": setting(reinforce="ever"),
    "ACS: no pheromone (a control)": swap(ACS=dvrp.ACS(alpha=0)),
    "the others: initial pheromone 1/n": setting(["RIACO", "MEACO", "MIACO"], initial_trail="1/n"),
    "no long-term memory": swap(MEACO=dvrp.MEACO(memory_size=0, ants=50), MIACO=dvrp.EIACO()),
    "immigrants and memory are scored": setting(score_all=True),
    "MEACO: memory always deposits": setting(memory_deposits="always"),
    "the best ant so far is stored": swap(
        MEACO=best_ants.MEACOStoresBestSoFar(), MIACO=best_ants.StoresBestSoFar()
    ),
    "MIACO: parent is the last period's best": swap(MIACO=best_ants.BreedsFromPreviousPeriod()),
    "MIACO: swap immigrants": setting(mutation="swap"),
    "the later code's three choices": setting(candidates=20, deposit="both", mutation="swap"),
}

# %%
design = dict(
    instances=instances,
    algorithms=paper,
    frequencies=frequencies,
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    seed=seed + 1,
    draws=draws,
    scoring="paper",
    cache=artifact.store("readings"),
)
frames = []
for name, changes in readings.items():
    with warnings.catch_warnings():
        if name == "immigrants and memory are scored":  # which takes more evaluations
            warnings.filterwarnings("ignore", "The budgets are unequal")
        frames.append(dvrp.compare(**design | changes).runs.assign(reading=name))
results = pd.concat(frames, ignore_index=True)
artifact.results("readings", results)

# %% [markdown]
# The figure has a row for each interpretation. In the first panel, look for rows that move one algorithm but not the others. In the other panels, look for rivals left of the line, where they beat MIACO.

# %%
panels = {"% change from the default": report.effects(results, "reading", "default", ["algorithm"])}
for f, group in results.groupby("frequency"):
    panels[f"% above MIACO at f = {f}"] = report.effects(group, "algorithm", "MIACO", ["reading"])
artifact.figure("readings", report.forest(panels, "reading"))

# %% [markdown] tags=["caption"]
# *Each interpretation of the paper, with 95% confidence intervals over the samples. The first panel shows how it changes
# each algorithm's offline performance. The others show each rival's margin.*

# %%
Finding(single.describe_winners(results))

# %% [markdown]
# Most interpretations move all four algorithms together, or hardly at all. MIACO loses its lead at $f = 10$ when its memory
# is taken away or has nothing to recall, when its immigrants come from the last period's best ant, or when MEACO's memory deposits more often. These few samples cannot order two algorithms that are close, so
# [notebook 7](07_stronger_rivals.ipynb) tests MEACO again on more.
#
# ACS is sensitive to its initial pheromone $\tau_0$, which the paper does not give. Eq. (3) moves the best
# solution's pheromone towards one over its cost. The other three algorithms start at $\tau_0 = 1 / C_{nn}$, where $C_{nn}$ is the cost of the nearest-neighbour solution.
# With that value, the pheromone of ACS ends about where it started, and ACS hardly learns. Our default for it is the textbook's $1 / (n C_{nn})$.

# %%
Finding(single.describe_acs(results))

# %% [markdown]
# ## Does any interpretation give the published table?
#
# The authors' traffic is unknown, and another sample moves all costs of a case by a few percent. But it
# moves them together. So we compare the six margins: those of ACS, RIACO and MEACO, each over all cases of one $f$.

# %%
Finding(single.describe_misses(results, published))

# %% [markdown]
# So every single interpretation misses some published margin by several percentage points.
#
# ## Three changes together
#
# We found these three **after seeing the data**, by trying combinations against the same six margins.
#
# 1. **No long-term memory.** MIACO generates its immigrants from the last iteration's best ant, and MEACO has
#    $K_l = 0$. Both keep their 46 ants.
# 2. **More initial pheromone**, which weakens what the ants deposit: $\tau_0 = 1 / C_{nn}$ for ACS, and $1 / n$ for the
#    others. The first author uses $1 / n$ in his later framework, ACODTSP.
# 3. **Returns to the depot at any time.** An ant may choose the depot like a customer.
#
# The first and the third go against the paper's text. We run the changes beside our defaults, on new samples
# that had no part in choosing them. So the defaults' numbers differ a little from those above.

# %%
changes = dict(initial_trail="1/n", returns="any_time")
changed = {
    "ACS": dvrp.ACS(initial_trail="plan", returns="any_time"),
    "RIACO": dvrp.RIACO(**changes),
    "MEACO": dvrp.MEACO(memory_size=0, **changes),
    "MIACO": dvrp.EIACO(ants=46, **changes),
}
fresh = design | dict(seed=seed + 35_000, draws=fresh_draws)
comparison = dvrp.compare(**fresh)
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets are unequal")  # 46 ants, and no memory
    fitted = dvrp.compare(**fresh | dict(algorithms=changed))
both = pd.concat(
    [comparison.runs.assign(reading="default"), fitted.runs.assign(reading="three changes")]
)
artifact.results("explanation_fresh", both)

# %% [markdown]
# The paper has one sample of the traffic, so we ask whether it could be one more of ours. A
# **prediction interval** answers that: it is the range in which one more sample should fall. The confidence interval of our mean would be too narrow, since most of our own samples lie
# outside it. In the table, check whether the paper's value lies inside the brackets.

# %%
artifact.table("published_ratios", combined.ratio_table(both, published))

# %%
Finding(combined.describe_ratios(both, published))

# %% [markdown]
# The three changes reproduce the margins. New samples guard against luck in our runs. But they do not undo the selection: we fitted three changes to
# six numbers. Other changes might fit as well, so this does not show what the authors' program did.
#
# ## What is still unexplained
#
# Even with the three changes, the following published values lie outside our prediction intervals. Of so many intervals,
# about one would miss by chance.

# %%
Finding(combined.describe_unexplained(fitted.runs, published))

# %% [markdown]
# To go further would take the authors' program, or their traffic.
