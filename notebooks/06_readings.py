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
# # 6. Does it survive other readings?
#
# **Would another reading of the paper change the winner? Two that we tried put MEACO's mean just below MIACO's.** One
# lets MEACO's memory deposit in every iteration, as Algorithm 1 has it. The other breeds MIACO's immigrants from the
# best ant of the period before, as one sentence of Section IV-C says, so that nothing is recalled. Neither
# difference is clear over all cases, and both come from the fast changes.
#
# The paper leaves much unsaid, and says a few things twice over. Our defaults follow its text, and
# where that is silent mostly the first author's later code; [the method](../docs/method.md) lists
# them. Several alternatives had been tried before the defaults were settled, so they were not
# chosen blind, though none was chosen to come closer to the published numbers. Here each
# alternative is switched on by itself, and the last row combines three choices of the later code.
#
# Three rows are less readings of the text than guesses at what a program may have done: no
# long-term memory, states that never return, and a first trail of $1 / n$. They were added after
# seeing where we differ; [notebook 10](10_why_we_differ.ipynb) explains them.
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
growth_draws = 40

# %%
import warnings
from dataclasses import replace
from functools import partial

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.readings import best_ants, single

artifact = Artifact(recompute=False)  # True takes none of the committed runs
published = artifact.published("table1")
if isinstance(instances, str):
    instances = [instances]

# %% [markdown]
# ## The readings
#
# A reading is the arguments of `dvrp.compare` that it changes. Two need subclasses of `ModularMIACO`, which
# are in `study/readings/best_ants.py`.

# %%
paper = {"ACS": dvrp.ACS(), "RIACO": dvrp.RIACO(), "MEACO": dvrp.MEACO(), "MIACO": dvrp.MIACO()}


def swap(**stand_ins):
    return dict(algorithms=paper | stand_ins)


def setting(names=tuple(paper), **values):
    """Give each value to those of the named colonies that have such a parameter."""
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
    "ACS: smaller first trail": swap(ACS=dvrp.ACS(initial_trail="per_customer")),
    "ACS: iteration's best deposits": setting(reinforce="iteration"),
    "ACS: keeps its best ant": setting(reinforce="ever"),
    "ACS: no pheromone (a control)": swap(ACS=dvrp.ACS(alpha=0)),
    "first trail 1/n, except in ACS": setting(["RIACO", "MEACO", "MIACO"], initial_trail="1/n"),
    "no long-term memory": swap(MEACO=dvrp.MEACO(memory_size=0, ants=50), MIACO=dvrp.EIACO()),
    "immigrants and memory score": setting(score_all=True),
    "MEACO: memory always deposits": setting(memory_deposits="always"),
    "the best ant so far is stored": swap(
        MEACO=best_ants.MEACOStoresBestSoFar(), MIACO=best_ants.StoresBestSoFar()
    ),
    "MIACO: bred from the last period's best": swap(MIACO=best_ants.BreedsFromPreviousPeriod()),
    "MIACO: swap immigrants": setting(mutation="swap"),
    "candidates, both directions, swaps": setting(candidates=20, deposit="both", mutation="swap"),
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
        if name == "immigrants and memory score":  # costing the immigrants is the point of it
            warnings.filterwarnings("ignore", "The budgets are unequal")
        frames.append(dvrp.compare(**design | changes).runs.assign(reading=name))
results = pd.concat(frames, ignore_index=True)
artifact.results("readings", results)

# %% [markdown]
# ## What each reading moves

# %%
panels = {"% change from the default": report.effects(results, "reading", "default", ["algorithm"])}
for f, group in results.groupby("frequency"):
    panels[f"% above MIACO at f = {f}"] = report.effects(group, "algorithm", "MIACO", ["reading"])
artifact.figure("readings", report.forest(panels, "reading"))

# %% [markdown] tags=["caption"]
# *Each reading of the paper, with 95% intervals over the draws. The first panel shows how it changes
# each algorithm's cost. In the others, whatever lies left of the line beats MIACO.*

# %% [markdown]
# Most readings move all four together, or hardly at all. The ranking moves when a reading changes what a
# memory can do.
#
# ## Our ACS hardly learns
#
# Eq. (3) draws the best plan's trails towards $1 / C^{best}$. With $\tau_0 = 1 / C_{nn}$ that is
# about where they started, so the pheromone barely tells arcs apart. The paper gives no $\tau_0$,
# and the later code has no ACS: we carried its value for MIACO over. Beating our default ACS is
# therefore little more than beating ants that follow the costs alone.
# [Notebook 13](13_strong_rivals.ipynb) has a stronger one.

# %%
Finding(single.describe_blind_acs(results))

# %% [markdown]
# ## The misfits
#
# Our results differ from the paper's most on vrp72 in heavy traffic, and in the algorithms' standing
# under fast changes. We say that a reading accounts for a misfit if it closes three quarters of it.
# That makes it a possible cause, and is no proof of what the authors did.

# %%
table = single.misfit_table(results, published)
artifact.table("misfits", table)

# %%
Finding(single.describe_misfits(results, published))

# %% [markdown]
# The misfit on vrp72 is shared by all four algorithms, which points to the traffic and not to
# them. A check that needs no reading of the algorithms is how much the cost grows between the two
# heaviest magnitudes. We give each jammed arc its own $R$, so the luck of a draw mostly averages
# out. Section II also speaks of *a* random number $R$ at each change. If all jams of a state share
# it, a case hangs on four numbers, and can be much cheaper or dearer than usual.

# %%
heaviest = design | dict(
    algorithms=[dvrp.MIACO()],
    frequencies=[max(frequencies)],
    magnitudes=sorted(magnitudes)[-2:],
    draws=growth_draws,
)
heavy = pd.concat(
    dvrp.compare(**heaviest | readings[name]).runs.assign(reading=name)
    for name in ("default", "one R per state")
)
artifact.results("traffic_growth", heavy)
growth = single.growth_table(heavy, published)
artifact.table("traffic_growth", growth)

# %%
Finding(single.describe_growth(growth, growth_draws))

# %% [markdown]
# So one $R$ per state could produce such a case by chance. But the paper's next sentence gives
# different roads a different $R$, and we keep to that.
#
# ## Conclusion

# %%
Finding(single.describe_winners(table, results))

# %% [markdown]
# So MIACO's lead depends on the reading, and these few draws cannot order two colonies that are close.
# [Notebook 13](13_strong_rivals.ipynb) tests the tie with Algorithm 1's MEACO on fresh draws, and
# [notebook 10](10_why_we_differ.ipynb) combines readings, to see which give the paper's lead.
