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
# # 4. How large a memory?
#
# **Does a memory help, and can it be too large? It helps MIACO by a little under a percent, together with the immigrants that come from it.
# We find no harm in a larger one.** MEACO gains in no case, and loses in one. But these runs are short, with two and a half cycles of one sample of the traffic.
# The paper reports that a memory always helps MIACO, that it helps MEACO only sometimes, and that a larger one usually does harm.
#
# This is the paper's Section V-D. The long-term memory stores $K_l$ solutions. MIACO generates its immigrants from them, and MEACO lets them deposit pheromone.
# Each is evaluated in every iteration, and so takes the place of an ant. That leaves $50 - K_l$ ants.
#
# The traffic changes every $f = 100$ iterations, and a share $m$ of the arcs is jammed. A **case** is an instance with its $f$ and $m$.
# The measure is offline performance, the mean cost of the best ant since the last change. [Notebook 1](01_setup.ipynb) explains all this.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
memory_sizes = [0, 2, 4, 6]
frequency = 100
magnitudes = [0.1, 0.75]
states = ["low", "normal", "high", "normal"]  # the cycle, by how bad each state's jams tend to be
bounds = [0.0, 5.0]  # a jammed arc costs 1 + R times as much, with R between these
initial_trail = "default"  # or one τ₀ for all algorithms, such as 0.03
runs = 30
iterations = 1000
seed = 0

# %% tags=["hide-input"]
import warnings
from functools import partial

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.paper import references, sentences, sweeps

artifact = Artifact(recompute=False)  # True takes none of the committed runs


# %%
def within_budget(kind):
    """Each stored solution takes the place of an ant."""
    return lambda memory_size: kind(memory_size=memory_size, ants=50 - memory_size, **pheromone)


traffic = partial(dvrp.Traffic.cyclic, levels=as_list(states), bounds=bounds)
pheromone = {} if initial_trail == "default" else {"initial_trail": initial_trail}
variants = dvrp.sweep(within_budget(dvrp.MEACO), memory_size=memory_sizes)
variants |= dvrp.sweep(within_budget(dvrp.MIACO), memory_size=memory_sizes)
# Without a memory the two are one algorithm, so that needs no warning.
warnings.filterwarnings("ignore", "MEACO, memory_size = 0 and MIACO, memory_size = 0 gave")
comparison = dvrp.compare(
    instances,
    variants,
    frequencies=frequency,
    magnitudes=magnitudes,
    traffic=traffic,
    runs=runs,
    iterations=iterations,
    seed=seed,
    scoring="paper",
    draws=1,
    cache=artifact.store("memory_size"),
)
results = sweeps.by_parameter(comparison.runs, "memory_size")
artifact.results("memory_size", results)

# %% [markdown]
# ## Fig. 4
#
# If the paper is right, MIACO's curve should first fall and then rise again. Mind the scale: a whole panel spans only a few percent.

# %% tags=["hide-input", "figure:fig4"]
figure = report.sensitivity(results, "memory_size", "memory size $K_l$")
figure.set_size_inches(figure.get_size_inches() * [0.7, 0.8])  # for half the width of the article
artifact.figure("fig4", figure)

# %% [markdown] tags=["caption"]
# *Fig. 4. Offline performance against the size of the long-term memory, with the 95% confidence band of the mean.
# Lower is better.*

# %% [markdown]
# MIACO's curve falls in every panel, and hardly rises again. MEACO's shows no common trend. The curves start at one point, because with $K_l = 0$ MIACO has
# no immigrants, and the two are the same algorithm.
#
# ## Which differences are significant?
#
# The table compares each size with the smallest one.

# %% tags=["hide-input", "table:memory_size"]
effects = sweeps.effect_table(results, "memory_size", "K_l")
artifact.table("memory_size", references.with_settings(effects, comparison, initial_trail))

# %% tags=["hide-input"]
Finding(sentences.describe_sweep(results, "memory_size", "K_l"))

# %% [markdown]
# Six stored solutions do about as well as four, which fits a cycle of four states. The two ants that they replace are hardly missed.
#
# This experiment cannot show that the *memory* is what helps. Without it MIACO also loses its immigrants, and in runs this short,
# immigrants from the latest best ant do about as well. [Notebook 9](09_when_memory_pays.ipynb) separates the two, in longer runs.
# [Notebook 5](05_replication.ipynb) repeats this experiment on other samples of the traffic, and with another initial pheromone.
