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
# # 11. One table for the field
#
# **When does a memory pay? When changes are fast and large, and the states return.** There MIACO
# ranks at or near the top. Under slow changes, under a city's mild jams, or when nothing returns,
# simpler colonies do as well or better.
#
# This goes beyond the paper. Nine ant colonies meet the field's usual kinds of change, on the paper's
# three instances and three larger ones. All have 50 evaluations an iteration.
# [The field's page](../docs/field.md) defines the rivals, the changes and the measures.

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135", "M-n151-k12", "X-n162-k11", "M-n200-k17"]
frequencies = [10, 100]
magnitude = 0.25
iterations = 800  # twice round the ring at f = 100
seed = 0
draws = 4  # for each instance, with one run each

# %%
import warnings

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from dvrp.report.effects import forest
from study.beyond import city_calibration, field
from study.common.across_draws import effects_table

warnings.filterwarnings("ignore", "The scoring is mixed")  # the tables say so, and we test it below
artifact = Artifact()
design = dict(
    frequencies=frequencies,
    magnitudes=[magnitude],
    runs=1,
    iterations=iterations,
    seed=seed + 1,
    draws=draws,
    cache=artifact.cache,
)

# %% [markdown]
# ## The table
#
# There are four kinds of change. *Traffic* is the paper's: independent jams on single roads. Under
# *swapped*, customers change places. Under *replaced*, some leave and new ones come. *Congested* is
# a city's day, with jams that cover districts. The states come in a ring, in shuffled order, or
# never return. Shuffled states run at $f = 10$ only, since a slow run has few changes to shuffle.
# Runs in which nothing returns are half as long, since a memory has nothing to build up there.
#
# To enter your own algorithm, add it to this list.

# %%
algorithms = [
    *(dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO()),  # the paper's
    *(dvrp.EIACO(), dvrp.Restart(), dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS()),
]
comparisons = {
    name: dvrp.compare(instances, algorithms, traffic=kind, **field.design_for(name, design))
    for name, kind in field.KINDS.items()
}
results = field.stacked(comparisons)
artifact.results("field", results, all_measures=True)
ranking = artifact.table("field_ranking", report.ranking(comparisons))
Finding(field.describe_leaders(ranking))

# %% [markdown]
# Each draw of the traffic on an instance ranks the algorithms once, from 1 for the lowest offline
# performance. [The long form](../figures/field_ranking.md) of the table has the effects' intervals
# and the further measures.

# %%
artifact.table("field", field.overview(ranking, list(results.algorithm.unique())))

# %% [markdown]
# No colony leads everywhere, and the means hide a pattern, which the next table shows. On the larger
# instances ACS does well under fast changes, although it [hardly learns](06_readings.ipynb). It alone
# takes greedy steps, which may be the cause; we have not tested that. MMAS and its kin do best on the
# paper's smaller instances.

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
# EIACO is MIACO without its long-term memory: it breeds immigrants from the last iteration's best
# ant. So their difference is what the memory is worth. *Clearly* means that a 95% interval excludes 0.

# %%
worth = field.effect_against(results, "MIACO", "EIACO")
panels = {f"% above EIACO at f = {f}": rows for f, rows in worth.groupby("frequency")}
artifact.figure("field_memory", forest(panels, "change"))

# %% [markdown] tags=["caption"]
# *What the long-term memory is worth: MIACO's cost against EIACO's, with 95% intervals over the draws.
# Left of the line, it pays.*

# %%
Finding(f"MIACO's cost against EIACO's:\n\n{field.describe_by_situation(worth)}")

# %% [markdown]
# The paper dismisses restarts without measuring them. Restart has no memory and no immigrants, and
# wipes its pheromone at each change.

# %%
plain = field.effect_against(results, "MEACO", "Restart")
Finding(f"MEACO's cost against Restart's:\n\n{field.describe_by_situation(plain)}")

# %% [markdown]
# So restarting is no straw man. MEACO is only far ahead of it under *congested*, where the old trails are
# still good after a change.
#
# MMAS is older than the paper, and was not made for change: it only evaporates, and keeps one plan.

# %%
older = field.effect_against(results, "MMAS", "MIACO")
Finding(f"The cost of MMAS against MIACO's:\n\n{field.describe_by_situation(older)}")

# %% [markdown]
# So the memory is worth a few percent in the setting that it was made for, and nothing outside it.
# Under *congested* it brings no clear gain even when changes are fast. So a ranking on the paper's
# traffic says little about a city's.
#
# ## Is the comparison fair?
#
# **Scoring.** Every plan that MMAS evaluates counts towards its score, the best plan that it keeps
# too. In our reading of the paper, only MIACO's ants count, and not the remembered plans that it
# costs anew. Under mild changes an old plan stays good, so this favours MMAS. The control below
# counts MIACO's memory and immigrants too, which gives it four evaluations more than the others.

# %%
control = {"MIACO, all scored": dvrp.MIACO(score_all=True)}
trio = control | {"MIACO": dvrp.MIACO(), "MMAS": dvrp.MMAS()}
with warnings.catch_warnings(action="ignore"):  # of those four evaluations
    scored = {
        name: dvrp.compare(instances, trio, traffic=kind, **design)
        for name, kind in field.in_order(field.KINDS, field.RING).items()
    }
artifact.results("field_scoring", field.stacked(scored))
Finding(field.describe_scoring(field.stacked(scored), *control))

# %% [markdown]
# **Settings.** MIACO has the settings that its authors chose for the paper's instances. The rivals
# have values that are usual for the dynamic TSP, and were not tuned. Would others serve them
# better? This check uses the first three instances, and draws that are not in the table.

# %%
variants = {rival.name: rival for rival in (dvrp.MMAS(), dvrp.PACO(), dvrp.MultiMMAS())}
variants |= {f"MMAS, rho = {rho}": dvrp.MMAS(evaporation=rho) for rho in (0.02, 0.2)}
variants |= {f"PACO, K = {size}": dvrp.PACO(population_size=size) for size in (1, 10)}
variants |= {"MultiMMAS, rho = 0.2": dvrp.MultiMMAS(evaporation=0.2)}
unseen = design | dict(seed=seed + 1000 + draws)
trials = {
    name: dvrp.compare(instances[:3], variants, traffic=field.KINDS[name], **unseen)
    for name in ("traffic, ring", "congested, ring")
}
artifact.results("field_settings", field.stacked(trials))
changes = field.settings(field.stacked(trials))
columns = changes.assign(case=changes.change + ", f = " + changes.frequency.astype(str))
caption = "Cost in percent above that of the rival's default, with 95% intervals."
artifact.table("field_settings", effects_table(columns, ["algorithm"], "case", caption))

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
