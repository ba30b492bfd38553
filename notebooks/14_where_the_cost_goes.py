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
# # 14. Where does the cost go?
#
# **Why are the colonies so far above the best known plans? Over half of MIACO's gap lies on the way back to the
# depot.** A simple local search closes most of the gap. The memory then still pays under fast changes, but only about
# half a percent, and under slow ones we find no gain from it.
#
# All four colonies stay [far above the best known plans](05_replication.ipynb). We had a suspect **after
# seeing the data**: an ant never chooses its way back to the depot. It drives on until a customer does not
# fit, and then returns from wherever it is, through whatever jam. This notebook tests that on fresh draws
# of the traffic, and then asks whether MIACO's parts still matter once the gap is small.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
iterations = 1000
seed = 0
draws = 4  # with one run each

# %%
import warnings

import pandas as pd

import dvrp
from dvrp.report.artifact import Artifact, Finding
from study.beyond import ablation, cost_split

artifact = Artifact(recompute=False)  # True takes none of the committed runs
if isinstance(instances, str):
    instances = [instances]
first = seed + 14_000

# %% [markdown]
# ## The gap, arc by arc
#
# A plan has three kinds of arc: out of the depot, between customers, and back to the depot. We sum each
# kind in the best plan of a slow period, and subtract the same sum in the best known plan of that state.
# Those are stored for the first three of these draws. This needs the plans themselves, which are not committed, so
# these short runs are always made here.
#
# Beside MIACO are two possible cures. In the first an ant may draw the depot at any step, like a customer.
# In the second, `MemeticMIACO`, a local search improves each iteration's best ant. It moves and swaps
# customers, exchanges the routes' tails and reverses stretches, until no such move saves.

# %%
cures = {
    "MIACO": dvrp.MIACO(),
    "ants may return at any time": dvrp.MIACO(returns="any_time"),
    "with local search": dvrp.MemeticMIACO(),
}
known = artifact.data / "best_known.json"
slow = max(frequencies)
plans = {}
for name, m, draw in cost_split.known_cases(
    instances, magnitudes, range(first, first + draws), known
):
    for label, algorithm in cures.items():
        traffic = dvrp.Traffic.cyclic(dvrp.load(name), m, draw)
        day = dvrp.run(name, traffic, algorithm, slow, 4 * slow, draw, scoring="paper")
        plans[label, name, m, draw] = day.plans
gaps = cost_split.split_table(plans, slow, known)
artifact.figure("cost_split", cost_split.split_bars(gaps))

# %% [markdown] tags=["caption"]
# *Where the cost goes: a slow period's best plan against the best known one, by the kind of arc. A bar left
# of 0 is a part that costs less than in the best known plan.*

# %%
artifact.table("cost_split", gaps)

# %%
Finding(cost_split.describe_split(gaps))

# %% [markdown]
# So the way back is the largest part on average, though on vrp72 in heavy traffic more is lost between customers. But
# a free choice of when to return is no cure. Such an ant saves between customers and spends yet more on depot
# arcs, so most of the gap stays. The local search shrinks both parts.
#
# ## Each part switched off
#
# - **No memory**: immigrants come from the last iteration's best ant, and not from a remembered plan. The
#   colony keeps its 46 ants, so that nothing else changes.
# - **No immigrants**: $r = 0$. The memory only acts through them, so it is idle too.
# - **No pheromone**: $\alpha = 0$. Ants follow the costs alone, so nothing at all is learnt.
#
# The last row takes nothing away. It counts the remembered plans towards the score, as the paper does not.


# %%
class NoMemory(dvrp.ModularMIACO):
    def recall(self, environment):
        return self.elite


class MemeticNoMemory(NoMemory, dvrp.MemeticMIACO):
    pass


families = {
    "ants alone": (dvrp.MIACO, NoMemory),
    "with local search": (dvrp.MemeticMIACO, MemeticNoMemory),
}
design = dict(
    frequencies=frequencies,
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    seed=first,
    draws=draws,
    scoring="paper",
    cache=artifact.store("ablation"),
)
frames = []
for search, (whole, forgetful) in families.items():
    variants = {
        "MIACO": whole(),
        "no memory": forgetful(),
        "no immigrants": whole(replacement_rate=0),
        "no pheromone": whole(alpha=0),
    }
    counted = {"kept plans count": whole()}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The budgets may be unequal")  # all search once a step
        frames.append(dvrp.compare(instances, variants, **design).runs.assign(search=search))
    every_plan = design | dict(scoring="evaluated")
    frames.append(dvrp.compare(instances, counted, **every_plan).runs.assign(search=search))
results = pd.concat(frames, ignore_index=True)
artifact.results("ablation", results)
artifact.table("ablation", ablation.ablation_table(results))

# %%
Finding(ablation.describe_search(results, without="ants alone"))

# %%
offline = artifact.table("ablation_gaps", ablation.gap_table(results, known))
offline

# %% [markdown]
# So the local search is worth more than all of MIACO's parts together, and it shrinks each of them. It is far from
# free: it is no part of the 50 evaluations, and takes several times as long as the ants. These
# runs have equal iterations, and [the planner's race](../docs/planner-benchmarks.md#under-traffic) has equal time.
