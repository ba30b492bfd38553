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
# # 13. How much of the lead is real?
#
# **Does MIACO's lead survive strong rivals? By the paper's own score, little of it does.** A textbook ACS and a plain
# restart come within about a percent. MEACO as the pseudocode has it is cheaper under fast changes and dearer under slow
# ones. With the same tuning for all, MIACO no longer leads: it is one of five colonies that are close together. If kept
# plans count towards the score, it is the cheapest of these nine, thanks to the fast changes. Under slow ones, PACO and
# MultiMMAS beat it by both rules.
#
# The [report](05_replication.ipynb) sets MIACO against the paper's three rivals as we read them. But our
# ACS [hardly learns](06_readings.ipynb), the paper describes MEACO in two ways, and it never measures a
# plain restart. Its own settings were tuned, too. Here the rivals get the same care.
#
# We chose these rivals, and the values to tune them over, **after seeing the data** and small trials. So
# every verdict below is from fresh draws of the traffic, which had no part in any choice.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
iterations = 1000
seed = 0
tuning_draws = 2  # with one run each
fresh_draws = 8

# %%
from dataclasses import replace

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.beyond import strong_rivals

artifact = Artifact(recompute=False)  # True takes none of the committed runs

# %%
cases = dict(
    frequencies=frequencies,
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    scoring="paper",
    cache=artifact.store("strong_rivals"),
)
fresh = cases | dict(seed=seed + 13_100 + tuning_draws, draws=fresh_draws)

# %% [markdown]
# ## Rivals that need no tuning
#
# - **The textbook ACS** has Dorigo and Gambardella's first trail, $1 / (n C_{nn})$, and their slow
#   evaporation, $\rho = 0.1$. The paper gives no first trail, and has $\rho = 0.7$.
# - **MEACO as Algorithm 1 has it** lets its memory deposit in every iteration. Our default follows the
#   paper's prose, where it does so only at a change.
# - **Restart** has no memory and no immigrants, and wipes its trails at each change. It has to be told of
#   the changes, as ACS is, while MIACO spends four evaluations an iteration to find them.

# %%
rivals = {
    "MIACO": dvrp.MIACO(),
    "ACS": dvrp.ACS(),
    "ACS, textbook trail": dvrp.ACS(initial_trail="per_customer"),
    "ACS, textbook": dvrp.ACS(initial_trail="per_customer", evaporation=0.1),
    "RIACO": dvrp.RIACO(),
    "MEACO": dvrp.MEACO(),
    "MEACO, Algorithm 1": dvrp.MEACO(memory_deposits="always"),
    "Restart": dvrp.Restart(),
}
untuned = dvrp.compare(instances, rivals, **fresh).runs
artifact.results("strong_rivals", untuned)
Finding(strong_rivals.describe_rivals(untuned, list(rivals)[1:]))

# %% [markdown]
# The textbook's trail and Algorithm 1 are both fair readings of the paper, so we judge its claims on those
# two again, by [the report's rules](05_replication.ipynb). ACS keeps the paper's $\rho$.

# %%
stand_ins = {
    "ACS": "ACS, textbook trail",
    "slow ACS": "ACS, textbook",
    "MEACO": "MEACO, Algorithm 1",
}
artifact.table("strong_rivals_claims", strong_rivals.claim_table(untuned, stand_ins))

# %% [markdown]
# So the claim on evaporation only held for an ACS that hardly learns. With the textbook's trail, slower evaporation does help.
# And against Algorithm 1's MEACO we find no lead for MIACO over all cases, since its loss under fast changes offsets its
# gain under slow ones.
#
# ## The same tuning for all
#
# Nine colonies, MIACO too, each try twelve settings: two weights of the costs, deposits one way or both
# ways, and three values of a parameter of its own. One setting must serve all cases, as in the paper.
# [The field's page](../docs/field.md) describes those that the paper lacks. The plan that MMAS keeps does
# not count towards its score here, so that the paper's rule holds for all.

# %%
shared = {"beta": [5, 7], "deposit": ["directed", "both"]}
depositing = {"short_memory_size": [10, 5, 3]}
starts = {
    "ACS": (rivals["ACS, textbook"], {"evaporation": [0.1, 0.7, 0.02]}),
    "RIACO": (dvrp.RIACO(), {"replacement_rate": [0.4, 0.2, 0.1]}),
    "MEACO": (rivals["MEACO, Algorithm 1"], depositing),
    "MIACO": (dvrp.MIACO(), depositing),
    "EIACO": (dvrp.EIACO(), depositing),
    "Restart": (dvrp.Restart(), depositing),
    "MMAS": (dvrp.MMAS(score_all=False), {"evaporation": [0.8, 0.1, 0.02]}),
    "PACO": (dvrp.PACO(), {"population_size": [3, 10, 40]}),
    "MultiMMAS": (dvrp.MultiMMAS(score_all=False), {"evaporation": [0.8, 0.1, 0.02]}),
}
candidates = {}
for name, (start, own) in starts.items():
    candidates |= strong_rivals.settings(name, start, shared | own)
trials = dvrp.compare(instances, candidates, seed=seed + 13_000, draws=tuning_draws, **cases).runs
artifact.results("tuning", trials)
winners = strong_rivals.choose(trials)
artifact.table("tuning", winners)

# %% [markdown]
# ## All of them, on the fresh draws

# %%
tuned = {f"{row.algorithm}, tuned": candidates[row.label] for row in winners.frame.itertuples()}
confirmed = dvrp.compare(instances, tuned, **fresh).runs
artifact.results("strong_rivals_tuned", confirmed)
artifact.table("strong_rivals", strong_rivals.rival_table(pd.concat([untuned, confirmed])))

# %% [markdown]
# The order depends on the instance and on the speed. On vrp72 no rival is ahead of MIACO by much, and on vrp135 most
# tuned ones are.
#
# ## Tuned against tuned, by both rules
#
# The paper scores only the plans that ants build. A dispatcher would also drive a remembered plan, if that
# were the cheapest. Under `scoring="evaluated"` every plan that a colony costs counts. That changes the score
# of the four that keep plans, so only those run again. They keep the settings that were tuned for the paper's
# score.

# %%
every_plan = fresh | dict(scoring="evaluated")
keepers = {f"{name}, tuned" for name in ("MEACO", "MIACO", "MMAS", "MultiMMAS")}
keeping = {label: algorithm for label, algorithm in tuned.items() if label in keepers}
counted = dvrp.compare(instances, keeping, **every_plan).runs
artifact.results("strong_rivals_evaluated", counted)
others = confirmed[~confirmed.algorithm.isin(keepers)]
standings = strong_rivals.tuned_table(
    {"paper": confirmed, "evaluated": pd.concat([counted, others])}
)
artifact.table("strong_rivals_tuned", standings)

# %%
Finding(f"By the paper's rule:\n\n{strong_rivals.describe_tuned(standings, 'paper')}")

# %%
Finding(f"When kept plans count:\n\n{strong_rivals.describe_tuned(standings, 'evaluated')}")

# %% [markdown]
# This rule favours those who keep plans: only MEACO has as many, and MMAS has one. Here is the tuned MIACO without
# immigrants, whose memory is then a mere store that never touches the pheromone.

# %%
store = {"a mere store": replace(tuned["MIACO, tuned"], replacement_rate=0)}
stored = dvrp.compare(instances, store, **every_plan).runs
artifact.results("strong_rivals_store", stored)
change = strong_rivals.above(pd.concat([counted, stored]), "MIACO, tuned").loc["a mere store"]
Finding(f"When kept plans count, its cost is {report.interval(change)} against the tuned MIACO's.")

# %% [markdown]
# So the immigrants do earn a part of the lead. But even a mere store has a lower mean than all five rivals that keep
# nothing. Any of them could be given one, which we have not tried.
#
# ## How much hangs on the tuning's luck?
#
# MIACO's three best settings were all but level in the tuning. We added this check after seeing the tables above, and
# keep the winner as it was chosen. Here are the four nearest rivals against each of the three, by the paper's rule.

# %%
seconds = {label: candidates[label] for label in strong_rivals.runners_up(trials, "MIACO", 2)}
nearly = dvrp.compare(instances, seconds, **fresh).runs
artifact.results("strong_rivals_runners_up", nearly)
nearest = [f"{name}, tuned" for name in ("MEACO", "MMAS", "PACO", "MultiMMAS")]
luck = strong_rivals.runner_up_table(
    pd.concat([confirmed, nearly]), ["MIACO, tuned", *seconds], nearest
)
artifact.table("strong_rivals_runners_up", luck)

# %% [markdown]
# So the order over all cases hangs on a near tie, and we claim none. What holds against all three is that MIACO is not
# clearly ahead of any of these four, that MEACO is cheaper under fast changes, and PACO and MultiMMAS under slow ones.
#
# This is a small tuning. Several winners have the largest $\beta$ or the smallest $K_s$ that was tried, so a wider
# search might move any of them by more than the gaps between the leaders. The intervals are not corrected for their
# number, and they cover the luck of the fresh draws but not that of the tuning.
