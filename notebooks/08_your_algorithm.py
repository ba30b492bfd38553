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
# # 8. Add your own algorithm
#
# **What does it take to test an idea? About five lines to change one part of MIACO, or a class with
# two methods for a whole algorithm.** Either goes into the same call as the paper's algorithms, and
# meets the same traffic, budget and scoring. [The guide](../docs/python.md#from-an-idea-to-a-table)
# has the details, and how to keep a comparison and add to it later. [The reference](../docs/reference.md) has every name.
#
# *This text describes the default parameters, and the computed sentences follow yours. Run All reuses
# [the committed runs](../docs/running.md#in-jupyterlab), and computes only what your parameters add.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72"]
frequencies = [10, 100]
magnitudes = [0.1, 0.75]
runs = 10
iterations = 1000
seed = 0

# %%
import numpy as np

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list

artifact = Artifact(recompute=False)  # True takes none of the committed runs
instances, frequencies = as_list(instances), as_list(frequencies)

# %% [markdown]
# ## Change one part of MIACO
#
# `ModularMIACO` is MIACO with a method for each step: `build`, `improve`, `remember`, `replace`,
# `recall`, `rate`, `breed` and `update_trails`. Left alone it gives MIACO's very numbers, so any
# difference comes from the part that you change.
#
# In the paper, a new plan replaces the most similar one in the memory. Would it do as well to
# replace the one that costs most now?


# %%
class ReplaceWorst(dvrp.ModularMIACO):
    def replace(self, environment, plan):
        costs = [kept.cost for kept in self.memory]
        return costs.index(max(costs))


# %% [markdown]
# Each run gets a draw of the traffic of its own, which both algorithms meet. So the tests pair them
# by draw, and we correct for making one in each case. We score by the paper's rule, under which only ants count.

# %%
design = dict(frequencies=frequencies, magnitudes=magnitudes, iterations=iterations, seed=seed)
pair = [dvrp.MIACO(), ReplaceWorst()]
one_part = dvrp.compare(
    instances, pair, runs=runs, scoring="paper", cache=artifact.store("own_part"), **design
)
artifact.results("own_part", one_part.runs)
paired = report.table2(one_part, correction="holm")
paired

# %%
report.ranking(one_part)


# %%
def against_miaco(comparison, tests):
    """Word how the last algorithm fares against MIACO, on average and in Table II's tests."""
    own = comparison.runs.algorithm.iloc[-1]
    above = report.effects(comparison.runs, "algorithm", "MIACO").iloc[-1]
    signs = tests.frame.query("first == @own and second == 'MIACO'").verdict
    better, worse = (signs == "+").sum(), (signs == "-").sum()
    outcome = f"It is significantly better in {better} and worse in {worse} of {len(signs)} cases."
    if better + worse == 0:
        outcome = "No test finds a difference, which does not show that there is none."
    return Finding(
        f"Over all cases, {own}'s cost is {report.interval(above)} from MIACO's. {outcome}"
    )


against_miaco(one_part, paired)

# %% [markdown]
# To look inside, give any number to `environment.log`. Here it is the cost of the plan that the
# memory offers as the immigrants' parent.


# %%
class Logged(dvrp.ModularMIACO):
    def recall(self, environment):
        parent = super().recall(environment)
        environment.log(parent_cost=parent.cost)
        return parent


class LoggedWorst(Logged, ReplaceWorst):
    pass


fast = min(frequencies)
logged = dvrp.compare(
    instances[0],
    {"MIACO": Logged(), "ReplaceWorst": LoggedWorst()},
    runs=runs,
    scoring="paper",
    draws=1,
    cache=artifact.store("own_part_logs", curves=True),
    **design | dict(frequencies=[fast], iterations=min(iterations, 20 * fast)),
)
artifact.figure("own_part", report.dynamics(logged, fast, log="parent_cost"))

# %% [markdown] tags=["caption"]
# *The cost of the best remembered plan under two rules of replacement, with 95% bands.*

# %% [markdown]
# ## A whole algorithm: MAX-MIN Ant System
#
# An algorithm is any object with two methods: `start` prepares a run, and `step` does one
# iteration. Both get an environment, which shows the current costs, lets ants walk by Eq. (1), and
# checks and costs any plan. It allows 50 evaluations an iteration, as the paper's algorithms have,
# and keeps the score.
#
# In Stützle and Hoos's algorithm all pheromone evaporates, only the iteration's best ant deposits,
# and every trail is held between two bounds so that no arc is ever ruled out. The upper bound
# follows the cost of the best plan. We spend one evaluation on costing that plan anew, so that the
# bounds follow the traffic. This is a bare version, to copy and change; `dvrp.MMAS` is the full one.


# %%
class MMAS:
    def __init__(self, evaporation=0.2):
        self.evaporation = evaporation

    def start(self, environment):
        nodes = environment.instance.nodes
        self.pheromone = np.ones((nodes, nodes))
        self.best = None

    def step(self, environment):
        (winner,) = environment.construct(self.pheromone, ants=environment.budget - 1, keep=1)
        first = self.best is None
        self.best = winner if first else environment.evaluate(self.best, repair=True)
        if winner.cost < self.best.cost:
            self.best = winner

        highest = 1 / (self.evaporation * self.best.cost)
        lowest = highest / (2 * environment.instance.nodes)
        if first:
            self.pheromone[:] = highest
        self.pheromone *= 1 - self.evaporation
        self.pheromone[winner.arcs] += 1 / winner.cost
        self.pheromone.clip(lowest, highest, out=self.pheromone)


# %% [markdown]
# ## One rule for all
#
# This MMAS gets credit for the kept plan that it evaluates, so MIACO must get it for the plans in its memory.
# By default `compare` counts every plan that any algorithm evaluates. With `draws=1`, all runs meet the same
# traffic, as in the paper. The committed runs are those of the class as it stands here. After any edit to it, its runs are made anew.

# %%
comparison = dvrp.compare(
    instances,
    [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO(), MMAS()],
    runs=runs,
    draws=1,
    cache=artifact.store("own_algorithm", curves=True),
    **design,
)
artifact.results("own_algorithm", comparison.runs)
artifact.table("own_algorithm_table1", report.table1(comparison))

# %%
table2 = report.table2(comparison)
table2

# %%
artifact.figure("own_algorithm", report.dynamics(comparison, max(frequencies)))

# %% [markdown] tags=["caption"]
# *A plugged-in MMAS beside the paper's algorithms under slow changes, with 95% bands.*

# %%
against_miaco(comparison, table2)

# %% [markdown]
# That is one draw of one kind of traffic. [Notebook 7](07_stronger_rivals.ipynb) tunes the usual rivals,
# and ranks them across draws and kinds of change.
