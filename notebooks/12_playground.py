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
# # 12. The playground
#
# **What do the parameters do?** Jams move the cost by tens of percent, and an algorithm's settings
# mostly by a few. See for yourself: a run takes about a tenth of a second, so each move of a slider
# makes a new one. [Notebook 1](01_setup.ipynb) explains the terms.
#
# The sliders need a kernel: run `make lab`, open this notebook and choose *Run All Cells*. Elsewhere
# you see a still picture.

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
iterations = 600
seed = 0

# %%
from study.walkthrough.playground import Playground

Playground(instances, iterations, seed)

# %% [markdown]
# The maps show the best plan of each state's latest visit, with its cost. The curve is the best cost
# since the last change, and its mean height is the offline performance.
#
# | slider | meaning | try |
# | --- | --- | --- |
# | m | the share of roads that are jammed | At 0 nothing changes. Near 1 the routes cross each other to find the few free roads. |
# | f | the iterations between changes | At 10, compare MIACO with EIACO, which has no long-term memory. Then compare them at 200. |
# | r | the share of the short-term memory that immigrants replace | At 1 no ant leaves pheromone, and RIACO's trails are pure noise. |
# | K_l | the plans in the long-term memory | With f = 10, go from 4 to 1: one plan cannot serve four states. |
#
# A slider is grey when the algorithm has no such parameter. All this is one run on one draw of the
# traffic, so a difference of a percent or two may be luck. Change `seed` to see how much, and look at
# notebooks [3](03_replacement_rate.ipynb) and [4](04_memory_size.ipynb) for the means.
