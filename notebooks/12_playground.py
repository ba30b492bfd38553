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
# # 12. The playground
#
# **What do the parameters do?** Jams move the cost by tens of percent, and an algorithm's settings
# mostly by a few. See for yourself: a run takes under a second, so each move of a slider
# makes a new one. [Notebook 1](01_setup.ipynb) explains the terms.
#
# The sliders need a kernel: run `make lab`, open this notebook and choose *Run All Cells*. Elsewhere
# you see a still picture.

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
iterations = 600  # or two days of traffic, if that is longer
seed = 0

# %%
from study.walkthrough.playground import Playground

Playground(instances, iterations, seed)

# %% [markdown] tags=["caption"]
# *The maps show the best plan of each state's latest visit, with its cost. The curve is the best cost
# since the last change, and its mean height is the offline performance.*

# %% [markdown]
# | slider | meaning | try |
# | --- | --- | --- |
# | m | the share of roads that are jammed | At 0 the costs never change. The curve still jumps, since the score starts afresh every f iterations. Near 1 the routes cross each other to find the few free roads. |
# | f | the iterations between changes | At 10, compare MIACO with EIACO, which has no long-term memory. Then compare them at 200, where a colony has time to find a good plan anew. |
# | r | the share of the short-term memory that immigrants replace | At 1 no ant leaves pheromone, and RIACO's trails are pure noise. |
# | K_l | the plans in the long-term memory | With f = 10, go from 4 to 1: one plan cannot serve four states. |
#
# A slider is grey when it would do nothing: MIACO breeds its immigrants from its memory, so r needs K_l above 0. All this is one run on one draw of the
# traffic, so a difference of a percent or two may be luck. Change `seed` to see how much, and look at
# notebooks [3](03_replacement_rate.ipynb) and [4](04_memory_size.ipynb) for the means.
