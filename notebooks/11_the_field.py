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
# # 11. One table for the field
#
# **When does a memory pay? Mainly when changes are fast and the states return.** There the two
# colonies with a memory, MIACO and MEACO, rank at the top. Under slow changes, under a city's mild jams, or
# when nothing returns, another colony has the best mean rank.
#
# This goes beyond the paper. Nine ant colonies meet the field's usual kinds of change, on the paper's
# three instances and three larger ones. All have 50 evaluations an iteration, and are scored by one rule:
# every plan that a colony costs counts, a remembered one too. They have their default settings here, and
# [notebook 13](13_strong_rivals.ipynb) tunes them. [The field's page](../docs/field.md) defines the rivals, the
# changes and the measures.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135", "M-n151-k12", "X-n162-k11", "M-n200-k17"]
frequencies = [10, 100]
magnitude = 0.25
iterations = 800  # twice round the ring at f = 100
seed = 0
draws = 4  # for each instance, with one run each
magnitudes = [0.02, 0.1, 0.25, 0.5, 0.75]  # for the memory's worth, on the first three instances
fresh_draws = 8  # for the same

# %%
import math
from functools import partial

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.beyond import city_calibration, field, memory_worth

artifact = Artifact(recompute=False)  # True takes none of the committed runs
if isinstance(instances, str):
    instances = [instances]

# %%
design = dict(
    frequencies=frequencies,
    magnitudes=[magnitude],
    runs=1,
    iterations=iterations,
    seed=seed + 1,
    draws=draws,
    scoring="evaluated",
    cache=artifact.store("field"),
)

# %% [markdown]
# ## The table
#
# There are four kinds of change. *Traffic* is the paper's: independent jams on single roads. Under
# *swapped*, customers change places. Under *replaced*, some leave and new ones come. *Congested* is
# a city's day, with jams that cover districts. The states come in a ring, in shuffled order, or
# never return. Shuffled states run at $f = 10$ only, since a slow run has few changes to shuffle.
# Runs in which nothing returns are half as long, since a memory has nothing to build up there.

# %%
kinds = {
    "traffic, ring": dvrp.Traffic.cyclic,
    "traffic, shuffled": dvrp.Traffic.shuffled,
    "traffic, never returning": dvrp.Traffic.random,
}
orders = {"ring": "ring", "shuffled": "shuffled", "never returning": "never"}
for kind in dvrp.Traffic.swapped, dvrp.Traffic.replaced, dvrp.Traffic.congested:
    for label, order in orders.items():
        kinds[f"{kind.__name__}, {label}"] = partial(kind, order=order)
varying = partial(dvrp.Traffic.swapped, order="never", varying=True)
kinds["swapped with f and m varying, never returning"] = varying


def compare_under(names, instances, algorithms, design):
    """Make a comparison for each of the named kinds of change."""
    found = {}
    for name in names:
        fitted = dict(design)
        if name.endswith("shuffled"):
            fitted["frequencies"] = [min(frequencies)]
        if name.endswith("never returning"):
            fitted["iterations"] = math.ceil(iterations / 2)
        found[name] = dvrp.compare(instances, algorithms, traffic=kinds[name], **fitted)
    return found


# %% [markdown]
# To enter your own algorithm, add it to this list.

# %%
paper = [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO()]
algorithms = [*paper, dvrp.EIACO(), dvrp.Restart(), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS()]
comparisons = compare_under(kinds, instances, algorithms, design)
results = field.stacked(comparisons)
artifact.results("field", results)
ranking = artifact.table("field_ranking", report.ranking(comparisons))
Finding(field.describe_leaders(ranking))

# %% [markdown]
# Each draw of the traffic on an instance ranks the algorithms once, from 1 for the lowest offline
# performance. [The long form](../figures/field_ranking.md) of the table has the effects' intervals
# and the further measures.

# %%
artifact.table("field", field.overview(ranking, list(results.algorithm.unique())))

# %% [markdown]
# No colony leads everywhere, and the means hide a pattern, which the next table shows. On the largest
# instance ACS keeps up with MIACO, although it [hardly learns](06_readings.ipynb). It alone takes greedy
# steps, which may be the cause; we have not tested that. Under slow changes, MMAS and its kin are ahead of
# MIACO on the paper's instances, and not on the larger ones.

# %%
artifact.table("field_instances", field.by_instance(results, "traffic, ring"))

# %% [markdown]
# Here are the ranks as critical-difference diagrams. The best is on the left, and a bar joins those that
# the test cannot tell apart.

# %%
artifact.figure("field_ring", field.diagram(comparisons, field.RING))

# %% [markdown] tags=["caption"]
# *Mean ranks when the states come in a ring.*

# %%
artifact.figure("field_shuffled", field.diagram(comparisons, field.SHUFFLED))

# %% [markdown] tags=["caption"]
# *Mean ranks when the states return in shuffled order.*

# %%
artifact.figure("field_never", field.diagram(comparisons, field.NEVER))

# %% [markdown] tags=["caption"]
# *Mean ranks when no state returns.*

# %% [markdown]
# ## When does memory pay?
#
# EIACO is MIACO with four more ants in place of its long-term memory: it breeds immigrants from the last iteration's best
# ant. So their difference is what the memory is worth. In the table above it can pay in two ways: by guiding
# the ants, and as a plan that is ready to drive. The paper's rule scores only the ants, so we run its two
# colonies with a memory by that rule too. EIACO costs no kept plan, and scores the same by both.
# *Clearly* means that a 95% interval excludes 0.

# %%
remembering = [dvrp.MEACO(), dvrp.MIACO()]
as_paper = design | dict(scoring="paper")
rescored = field.stacked(compare_under(kinds, instances, remembering, as_paper))
artifact.results("field_scoring", rescored)
by_paper = field.by_papers_rule(results, rescored)
worth = {
    "only ants count": field.effect_against(by_paper, "MIACO", "EIACO"),
    "kept plans count too": field.effect_against(results, "MIACO", "EIACO"),
}
both = pd.concat(rows.assign(algorithm=rule) for rule, rows in worth.items())
panels = {f"% above EIACO at f = {f}": rows for f, rows in both.groupby("frequency")}
artifact.figure("field_memory", report.forest(panels, "change"))

# %% [markdown] tags=["caption"]
# *What the long-term memory is worth, by both rules of scoring: MIACO's cost against EIACO's at m = 0.25,
# with 95% intervals over the draws. Left of the line, it pays.*

# %%
Finding(
    "\n\n".join(
        f"MIACO's cost against EIACO's, when {rule}:\n\n{field.describe_by_situation(rows)}"
        for rule, rows in worth.items()
    )
)

# %% [markdown]
# Where the memory pays, it pays about twice as much if its plans may be driven. Under *congested* that is all the
# gain that we see, and it needs no state to return: after a mild change, an old plan can still be good.
#
# ### Must the changes be large?
#
# All that is at one magnitude. After seeing that the memory seemed to pay at smaller ones too, we varied it, by the
# paper's rule and on fresh draws.

# %%
sweep = as_paper | dict(magnitudes=magnitudes, seed=seed + 11_000 + draws, draws=fresh_draws)
pair = [dvrp.MIACO(), dvrp.EIACO()]
three = ["traffic, ring", "traffic, never returning", "congested, ring"]
varied = field.stacked(
    {name: dvrp.compare(instances[:3], pair, traffic=kinds[name], **sweep) for name in three}
)
artifact.results("memory_worth", varied)
by_size = artifact.table("memory_worth", memory_worth.worth_table(varied))
by_size

# %%
artifact.figure("memory_worth", memory_worth.worth_curves(by_size))

# %% [markdown] tags=["caption"]
# *What the long-term memory is worth as the changes grow: MIACO's cost against EIACO's by the paper's
# scoring, with 95% bands. Below the line, it pays.*

# %% [markdown]
# So they need not be large. In the paper's ring under fast changes the memory pays from m = 0.1 on, and more as m
# grows; at m = 0.02 we find no gain. At m = 0.1 a smaller gain appears even when no state returns. Under slow changes,
# and under *congested*, we find none at any m. There nearly every mean is a small loss. We have not tested whether that is
# the price of the four ants that a memory costs.
#
# ## Other rivals
#
# The paper dismisses restarts without measuring them. Restart has no memory and no immigrants, and
# wipes its pheromone at each change.

# %%
plain = field.effect_against(by_paper, "MEACO", "Restart")
Finding(
    f"MEACO's cost against Restart's, by the paper's rule:\n\n{field.describe_by_situation(plain)}"
)

# %% [markdown]
# So restarting is no straw man: under the paper's fast changes it even beats our default MEACO. That is
# only far ahead of it under *congested*, where the old trails are still good after a change.
#
# MMAS is older than the paper, and was not made for change: it only evaporates, and keeps one plan.

# %%
older = field.effect_against(results, "MMAS", "MIACO")
Finding(f"The cost of MMAS against MIACO's:\n\n{field.describe_by_situation(older)}")

# %% [markdown]
# ## Does the paper's ranking hold in a city?
#
# The paper's four on its own instances and by its own rule, on the fresh draws.

# %%
at_one_size = sweep | dict(magnitudes=[magnitude])
two = ["traffic, ring", "congested, ring"]
four = field.stacked(compare_under(two, instances[:3], paper, at_one_size))
artifact.results("city_order", four)
Finding(field.describe_order(four))

# %% [markdown]
# So in the city the paper's four have the order that [the report](05_replication.ipynb) finds over all of the paper's
# cases, though the first two cannot be told apart. What does not carry over is the memory's gain, and MIACO's place in the
# wider field: MMAS and MultiMMAS lead there.
#
# ## Does one setting suit all changes?
#
# MIACO has the settings that its authors chose for the paper's instances. The rivals
# have values that are usual for the dynamic TSP. Notebook 13 tunes all alike for the paper's traffic, and this
# check asks how far a setting carries over to a city's. It uses the first three instances, and draws that are not in the table.

# %%
variants = {rival.name: rival for rival in (dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS())}
variants |= {f"MMAS, rho = {rho}": dvrp.MMAS(evaporation=rho) for rho in (0.02, 0.2)}
variants |= {f"PACO, K = {size}": dvrp.PACO(population_size=size) for size in (1, 10)}
variants |= {"MultiMMAS, rho = 0.2": dvrp.MultiMMAS(evaporation=0.2)}
unseen = design | dict(seed=seed + 1000 + draws)
trials = field.stacked(compare_under(two, instances[:3], variants, unseen))
artifact.results("field_settings", trials)
changes = field.settings(trials)
columns = changes.assign(case=changes.change + ", f = " + changes.frequency.astype(str))
caption = "Cost in percent above that of the rival's default, with 95% intervals."
artifact.table("field_settings", report.effects_table(columns, ["algorithm"], "case", caption))

# %%
Finding(field.describe_settings(changes))

# %% [markdown]
# No setting is better throughout. But under fast changes in a ring, MMAS does clearly better with
# very slow evaporation, where a state's trails last until it returns. Tuned for that one case, it
# would be nearer to MIACO there than the table shows.
#
# ## The further measures
#
# When customers only change places, the optimum stays the same. That is the clean setting for
# robustness (1 means that a change costs nothing), for the time to recover (in iterations) and for
# the offline error. A short time to recover is no merit by itself: a colony that hardly learns
# reaches its own poor best at once.

# %%
report.ranking(comparisons["swapped, ring"])

# %% [markdown]
# ## How wild is the traffic?
#
# The paper's jams are far wilder than a city's. `Traffic.congested` was calibrated on the first row
# below, using other instances than these.

# %%
artifact.table(
    "field_city", city_calibration.city_table(instances, range(seed + 1, seed + 1 + draws))
)

# %% [markdown]
# The mean moves about as much in all three. The difference is in single arcs: in a city an arc keeps close
# to the general level, and in the paper it jumps to several times its best.
