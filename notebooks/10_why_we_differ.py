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
# # 10. Why do our tables differ from the paper's?
#
# **Why does our MIACO lead by more than the published one? The paper's Table I looks like that of a program
# whose memory brought no gain.** With weaker trails too, and ants that may return to the depot at any time, such
# a program comes near all six published ratios between the algorithms. It leaves RIACO on the smallest instance
# unexplained, and the costs of three cases.
#
# In the paper, RIACO, MEACO and MIACO are almost level under fast changes. In
# [our table](02_comparison.ipynb) MIACO leads clearly, since its memory recalls a good plan when a
# period is too short to find one. [No single reading](06_readings.ipynb) gives the paper's pattern at
# both speeds, so this notebook tries combinations.
#
# **That explanation was found after seeing the data, and it proves nothing of what the authors
# did.** We do not have their program of 2012, and other causes could leave the same trace. To guard
# against fitting noise, we choose on some draws of the traffic and confirm on others. No default
# was changed because of it.
#
# *To explore, run `make lab` and choose Run All. That takes [the committed runs](../docs/running.md#in-jupyterlab), and
# computes only what your parameters add. The computed sentences follow those; the fixed text speaks of the defaults.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30  # for Table II
iterations = 1000
seed = 0
draws = 4  # to choose on, with one run each
fresh_draws = 12  # to confirm on
runs_per_draw = 2  # on those
table_draws = 1  # to repeat Table II on

# %%
import warnings
from dataclasses import replace
from itertools import product

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding
from study.common.across_draws import published_among
from study.readings import best_ants, combined, sign_agreement

artifact = Artifact(recompute=False)  # True takes none of the committed runs
table1, table2 = artifact.published("table1"), artifact.published("table2")
if isinstance(instances, str):
    instances = [instances]

# %%
known = published_among(instances, table1.instance)  # only the paper's cases can be compared
design = dict(
    magnitudes=published_among(magnitudes, table1.magnitude),
    iterations=iterations,
    scoring="paper",
    cache=artifact.store("explanation"),
)


def run(reading, colonies, rounding="none", **options):
    problems = [dvrp.load(name, rounding=rounding) for name in known]
    with warnings.catch_warnings():
        if "46 ants" in reading:  # fewer evaluations are the point of it
            warnings.filterwarnings("ignore", "The budgets are unequal")
        return dvrp.compare(problems, colonies, **design | options).runs.assign(reading=reading)


# %% [markdown]
# ## The search
#
# The authors' traffic is unknown, and a draw moves all costs of a case by a few percent. But it
# moves them together. So we compare six **ratios**: by how many percent ACS, RIACO and MEACO cost more
# than MIACO, over all cases of one $f$.
#
# The grid has every combination of the three factors that looked promising in trials:
#
# - **Recall** works, as in our reading. Or immigrants are *bred from the last period's best* ant, as one
#   sentence of the paper has it, while MEACO's memory works. Or there is *no memory*: EIACO stands in for MIACO, breeding its
#   immigrants from the last iteration's best ant, and MEACO has $K_l = 0$. The two then have 50 ants, or
#   the paper's *46*, as if they paid for a memory that did nothing.
# - **The first trail** $\tau_0$, which the paper does not give, is the *usual* $1 / C_{nn}$, or
#   $1 / n$. The latter makes pheromone weaker. The first author uses it for such colonies in his later
#   framework, ACODTSP. ACS keeps its own.
# - **An ant returns** to the depot *when full*, or may draw it *at any time*, like a customer. The latter
#   departs from the paper's text and from the Java port.
#
# This is our second search. The first had neither the 46 ants nor the free return, and left ACS unexplained, so
# its fresh draws are not used again. Distances are not rounded here, since that [comes nearer](06_readings.ipynb) to Table I's costs.

# %%
recalls = {  # what stands for MEACO and for MIACO
    "recall works": (dvrp.MEACO(), dvrp.MIACO()),
    "bred from the last period's best": (dvrp.MEACO(), best_ants.BreedsFromPreviousPeriod()),
    "no memory": (dvrp.MEACO(memory_size=0, ants=50), dvrp.EIACO()),
    "no memory but 46 ants": (dvrp.MEACO(memory_size=0), dvrp.EIACO(ants=46)),
}
trails = {"usual trail": "plan", "trail 1/n": "1/n"}
ways_back = {"return when full": "when_full", "return at any time": "any_time"}
readings = {}
for recall, trail, way in product(recalls, trails, ways_back):
    meaco, miaco = recalls[recall]
    shared = dict(initial_trail=trails[trail], returns=ways_back[way])
    readings[f"{recall}, {trail}, {way}"] = {
        "ACS": dvrp.ACS(returns=ways_back[way]),
        "RIACO": dvrp.RIACO(**shared),
        "MEACO": replace(meaco, **shared),
        "MIACO": replace(miaco, **shared),
    }

# %%
choosing = dict(runs=1, seed=seed + 1, draws=draws)
grid = pd.concat((run(name, readings[name], **choosing) for name in readings), ignore_index=True)
artifact.results("explanation_grid", grid)
misses = combined.misses(combined.ratios(grid, table1))
artifact.figure("explanation_grid", report.forest(misses, "reading"))

# %% [markdown] tags=["caption"]
# *By how many points each combination of readings misses the paper's ratios to MIACO, with 95% intervals.
# A good row has all its marks near the line.*

# %% [markdown]
# We choose the row that misses the six ratios least. Breeding from the last period's best would need no departure
# from the text, but it puts MEACO ahead of MIACO under fast changes, where the paper has it behind.

# %%
scores = combined.grid_table(grid, table1)
artifact.table("explanation_scores", scores)

# %%
best = combined.choose(scores)
Finding(f"The choice is ***{best}***.")

# %% [markdown]
# ## The confirmation
#
# These draws had no part in the choice. The paper is one draw of the traffic, so we ask whether it could be
# one more of ours: whether its ratios lie in our *prediction* intervals. The interval of our mean would be
# the wrong yardstick, since most of our own draws lie outside it.
#
# A memory also brings nothing if no state ever returns. That is the rival explanation, with one run a draw.

# %%
unseen = seed + 10_000 + draws
confirming = dict(seed=unseen, draws=fresh_draws)
rest = best.split(", ", 1)[1]  # its trail and its way back
rival = f"states never return, {rest}"
remembering = readings[f"recall works, {rest}"]
under_best = run(best, readings[best], runs=runs_per_draw, **confirming)
under_rival = run(rival, remembering, traffic=dvrp.Traffic.random, runs=1, **confirming)
fresh = pd.concat([under_best, under_rival], ignore_index=True)
artifact.results("explanation_fresh", fresh)
confirmed = combined.ratio_table(fresh, table1)
artifact.table("explanation_ratios", confirmed)

# %%
Finding(combined.describe_ratios(confirmed, best, rival))

# %% [markdown]
# Fresh draws guard against the luck of our runs, but not against the choice itself: we fitted three factors, found by
# trial, to these same six numbers. Under [our defaults](05_replication.ipynb), half of them lie outside.
#
# The grid did not score single instances, so they are a further test, though our trials had looked at ACS's.

# %%
artifact.table("explanation_instances", combined.instance_table(under_best, table1))

# %% [markdown]
# ## Table II under the explanation
#
# The paper's whole experiment, with all its runs, on the first of the fresh draws.

# %%
explained = run(best, readings[best], runs=runs, seed=unseen, draws=table_draws)
paper = [dvrp.ACS(), dvrp.RIACO(), dvrp.MEACO(), dvrp.MIACO()]
by_default = [
    run("default", paper, rounding=None, runs=runs, seed=draw, draws=1) for draw in (seed, unseen)
]
repeats = pd.concat([*by_default, explained], ignore_index=True)
artifact.results("explanation_repeats", repeats)
first = explained[explained.draw == unseen]
artifact.table("explanation_table2", sign_agreement.table2_under(best, first, table2))

# %% [markdown]
# Full agreement is not to be expected, since a sign also depends on the draw. The fair yardstick is
# how well two of our own draws agree. The defaults are shown on the draw of
# [notebook 2](02_comparison.ipynb) and on the same fresh one.

# %%
agreed = sign_agreement.agreement_table(repeats, table2)
artifact.table("explanation_agreement", agreed)

# %%
Finding(sign_agreement.describe_agreement(agreed, repeats))

# %% [markdown]
# So on the same draw the explanation has more of the paper's signs than the defaults, and nearly as many as two of our
# own draws share. One draw cannot say how much of that gain is luck; `table_draws` adds more.
#
# ## No memory, or no return?
#
# A memory that recalls nothing and traffic that never returns have much the same effect. Besides
# the ratios above, two things in the paper tell them apart.
#
# **Its words.** Section II has a ring of base states, and Section V-A counts four. Only one
# sentence, that $R$ is generated every $f$ iterations, suggests new traffic at each change.
#
# **The scatter of Table I.** If no state returns, a run at $f = 10$ meets a hundred of them, and
# the luck of the draw averages out. With four states it does not, and each case is as likely to be
# a few percent dearer as cheaper.

# %%
scatter = combined.scatter_table(fresh, table1)
artifact.table("explanation_scatter", scatter)

# %%
Finding(combined.describe_scatter(scatter, fresh_draws))

# %% [markdown]
# Scatter far above our draws' speaks against a reading, though any other difference between the
# authors' traffic and ours would add to it too.
#
# The paper's finding that a memory helps MIACO (Section V-D) does not decide the matter: with
# $K_l = 0$ MIACO also loses its immigrants, and those help without any recall. Its Figs. 1 and 2
# could show whether the states repeat, but we have not measured them.
#
# ## What is still unexplained
#
# Under the chosen explanation, on the fresh draws: the paper's ratios and cases that are outside our
# prediction intervals, and the pair whose signs differ most often. Of so many intervals, about one would miss by
# chance. For a far-off case, [one $R$ per state](06_readings.ipynb) is a possible cause.

# %%
left = combined.describe_unexplained(under_best, table1)
Finding(f"{left}\n{sign_agreement.describe_disputed(explained, table2)}")

# %% [markdown]
# The paper also says that MIACO gains from immigrants even at $r = 1$, which our defaults
# [contradict](05_replication.ipynb). Here is the same test under the explanation.

# %%
slow = confirming | dict(frequencies=[100], runs=1)
extremes = pd.concat(
    run(f"r = {r}", {"MIACO": replace(readings[best]["MIACO"], replacement_rate=r)}, **slow)
    for r in (0, 1)
)
artifact.results("explanation_rates", extremes)
change = report.effects(extremes, "reading", "r = 0").iloc[-1]
Finding(f"At f = 100, going from r = 0 to r = 1 changes MIACO's cost by {report.interval(change)}.")

# %% [markdown]
# So the explanation does not give the paper's gain at $r = 1$. It also goes against the paper's text, which has a
# working memory, and a return to the depot only when a vehicle is full. To go further would take the authors'
# program, or their traffic.
