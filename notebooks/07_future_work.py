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
# # 7. The paper's future work
#
# **How does MIACO fare when the traffic does not cycle, or when noise hides the changes? Under fast
# changes it leads if states return, in a ring or shuffled.** When none does, simpler colonies beat it. Under
# noise it stays ahead of most, but not of MEACO. Under slow changes these few draws tell little.
#
# Those are the paper's two open questions. It also dismisses restarts without measuring them, and
# explains its results by a diversity that it never measures. This notebook measures both.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.75]
noise = 0.1
iterations = 1000
seed = 0
draws = 5  # with one run each

# %%
import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.beyond import future_work

artifact = Artifact(recompute=False)  # True takes none of the committed runs

# %%
design = dict(
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    seed=seed + 1,
    draws=draws,
    scoring="paper",
    cache=artifact.store("future_work"),
)

# %% [markdown]
# ## Four kinds of traffic, six algorithms
#
# - **Cyclic**: the paper's ring of four states.
# - **Shuffled**: the same states, returning in random order.
# - **Random**: a new state at each change, so that nothing returns.
# - **Noisy**: the ring, but in each iteration the algorithms see every cost times a fresh factor
#   within 1 ± `noise`. Change detection then fires all the time. Scores use the true costs.
#
# There are two new rivals. **EIACO** breeds its immigrants from the previous iteration's best ant,
# and has no long-term memory. **Restart** has neither, and wipes its pheromone at each new
# period. Under noise it does so in every iteration, and therefore never learns.

# %%
kinds = {
    "cyclic": dvrp.Traffic.cyclic,
    "shuffled": dvrp.Traffic.shuffled,
    "random": dvrp.Traffic.random,
    "noisy": lambda *case: dvrp.Traffic.cyclic(*case).with_noise(noise),
}
algorithms = [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO(), dvrp.EIACO(), dvrp.Restart()]
results = pd.concat(
    dvrp.compare(
        instances, algorithms, frequencies=frequencies, traffic=kind, **design
    ).runs.assign(traffic=name)
    for name, kind in kinds.items()
)
artifact.results("future_work", results)

# %%
offline = report.effects(results, "algorithm", "MIACO", ["traffic", "frequency"])
panels = {f"% above MIACO at f = {f}": group for f, group in offline.groupby("frequency")}
artifact.figure("future_work", report.forest(panels, "traffic"))

# %% [markdown] tags=["caption"]
# *Offline performance against MIACO's under four kinds of traffic, with 95% intervals over the draws.
# Whatever lies left of the line beats it.*

# %%
Finding(future_work.describe_rivals(offline))

# %% [markdown]
# MIACO keeps its lead when the states are shuffled, as it should: the memory recalls by cost and not by the
# clock. Under slow changes these few draws hardly tell the colonies apart, save for ACS. The ACS and MEACO here
# are our defaults; [notebook 13](13_strong_rivals.ipynb) has stronger ones.
#
# ## Best before change
#
# Offline performance rewards a fast recovery. A planner who can wait cares for the best plan at
# the end of each period instead.

# %%
final = report.effects(
    results, "algorithm", "MIACO", ["traffic", "frequency"], "best_before_change"
)
caption = "Best before change, in percent above MIACO's, with 95% intervals."
rivals = final[final.algorithm != "MIACO"]
artifact.table(
    "best_before_change",
    report.effects_table(rivals, ["traffic", "frequency"], "algorithm", caption),
)

# %% [markdown]
# By this measure too, MIACO leads where changes are fast and states return. Given a slow period without
# noise, EIACO ends it slightly cheaper on average, with no long-term memory at all.
#
# ## Is it diversity that helps?
#
# The paper's account is that immigrants keep the colony diverse, and that this lets it adapt. Here
# diversity is the mean of Eq. (7) over all pairs of ants: 0 if all walk the same plan, and 1 if
# they share no arc. If the account is right, switching immigrants on should raise diversity and
# lower the cost. The plain colony has neither immigrants nor a memory. A few draws can leave a small
# effect on the cost unclear; the [report](05_replication.ipynb) tests MIACO's on many more.

# %%
colonies = {
    "plain": dvrp.RIACO(replacement_rate=0),
    "RIACO": dvrp.RIACO(),
    "EIACO": dvrp.EIACO(),
    "MIACO, r = 0": dvrp.MIACO(replacement_rate=0),
    "MIACO": dvrp.MIACO(),
}
slow = max(frequencies)
with_curves = design | dict(cache=artifact.store("diversity", curves=True))
measured = dvrp.compare(instances, colonies, frequencies=[slow], diversity=True, **with_curves)
artifact.results("diversity", measured.runs)
artifact.figure("diversity", report.dynamics(measured, slow, iterations=5 * slow, diversity=True))

# %% [markdown] tags=["caption"]
# *The colony's diversity over time, with and without immigrants, with 95% bands.*

# %%
twins = {"RIACO": "plain", "EIACO": "plain", "MIACO": "MIACO, r = 0"}
immigrants = future_work.immigrant_table(measured.runs, twins)
artifact.table("diversity", immigrants)

# %%
Finding(future_work.describe_immigrants(immigrants))

# %% [markdown]
# If diversity as such were the cause, the immigrants that add the most of it would help the most.

# %%
Finding(future_work.describe_cause(measured.runs, immigrants, twins))

# %% [markdown]
# So all immigrants add diversity, but those that add the most are not shown to help the most. With so few
# draws that does not rule out the paper's account; it only fails to support it.
