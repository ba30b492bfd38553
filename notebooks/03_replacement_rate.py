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
# # 3. How many immigrants?
#
# **Do immigrants help? In moderation, MIACO's do.** It gains about a percent from them, as the paper says. RIACO's random immigrants
# do harm on the two larger instances, also as in the paper, but they hardly help on the smallest. If only immigrants deposit pheromone,
# both algorithms do worse than with none. The paper has MIACO gaining even then.
#
# This is the paper's Section V-C. **Immigrants** are solutions that no ant built: random ones in RIACO, and variations of a stored solution in MIACO.
# They replace a share $r$ of the ants that deposit pheromone, the **replacement rate**. With $r = 0$ there are none, and with $r = 1$ they alone deposit.
#
# The traffic changes every $f = 100$ iterations, and a share $m$ of the arcs is jammed. A **case** is an instance with its $f$ and $m$.
# The measure is offline performance, the mean cost of the best ant since the last change. [Notebook 1](01_setup.ipynb) explains all this.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
rates = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0]
frequency = 100
magnitudes = [0.1, 0.75]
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
from study.paper import references, sentences, sweeps

artifact = Artifact(recompute=False)  # True takes none of the committed runs

# %%
traffic = partial(dvrp.Traffic.cyclic, levels=as_list(states), bounds=bounds)
pheromone = {} if initial_trail == "default" else {"initial_trail": initial_trail}
variants = dvrp.sweep(partial(dvrp.RIACO, **pheromone), replacement_rate=rates)
variants |= dvrp.sweep(partial(dvrp.MIACO, **pheromone), replacement_rate=rates)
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
    cache=artifact.store("replacement_rate"),
)
results = sweeps.by_parameter(comparison.runs, "replacement_rate")
artifact.results("replacement_rate", results)

# %% [markdown]
# ## Fig. 3
#
# Where a curve lies below its value at $r = 0$, immigrants help. Look for each curve's lowest point, and at its right end.

# %% tags=["hide-input", "figure:fig3"]
figure = report.sensitivity(results, "replacement_rate", "replacement rate $r$")
figure.set_size_inches(figure.get_size_inches() * [0.7, 0.8])  # for half the width of the article
artifact.figure("fig3", figure)

# %% [markdown] tags=["caption"]
# *Fig. 3. Offline performance against the replacement rate, with the 95% confidence band of the mean. Lower is
# better.*

# %% [markdown]
# MIACO's curves dip a little, and rise sharply after $r = 0.8$. RIACO's rise much earlier. At $r = 0$ the two differ only in
# that MIACO spends four evaluations on a memory that it never uses.
#
# ## Which differences are significant?
#
# The table compares each rate with the lowest one.

# %% tags=["hide-input", "table:replacement_rate"]
effects = sweeps.effect_table(results, "replacement_rate", "r")
artifact.table("replacement_rate", references.with_settings(effects, comparison, initial_trail))

# %% tags=["hide-input"]
Finding(sentences.describe_sweep(results, "replacement_rate", "r"))

# %% [markdown]
# So the paper's $r = 0.4$ is a sound choice for MIACO, and the exact value matters little. What matters is
# that some ants still deposit. At $r = 1$, an ant's solution reaches MIACO's pheromone only through the
# immigrants. It never reaches RIACO's, which is then pure noise.
#
# All this is one random sample of the traffic, and our default initial pheromone. [Notebook 5](05_replication.ipynb) varies both.
