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
# # 10. Why do our tables differ from the paper's?
#
# **Why does our MIACO lead by more than the published one? The paper's Table I looks as if recall had
# brought no gain.** That fits the ratios between the algorithms, but it does not give more of Table II's
# signs.
#
# In the paper, RIACO, MEACO and MIACO are almost level under fast changes. In
# [our table](02_comparison.ipynb) MIACO leads clearly, since its memory recalls a good plan when a
# period is too short to find one. Our MIACO [matches the author's later code](05_replication.ipynb),
# and [no single reading](06_readings.ipynb) gives the paper's pattern at both speeds. This notebook
# tries combinations.
#
# **That explanation was found after seeing the data, and it proves nothing of what the authors
# did.** We do not have their program of 2012, and other causes could leave the same trace. To guard
# against fitting noise, we choose on some draws of the traffic and confirm on others. No default
# was changed because of it.

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30  # for Table II; all else has one run per draw
iterations = 1000
seed = 0
draws = 4  # to choose on
fresh_draws = 12  # to confirm on
table_draws = 3  # to repeat Table II on

# %%
import pandas as pd

from dvrp.experiment.statistics import effects, signs
from dvrp.report.artifact import Artifact, Finding
from dvrp.report.effects import forest
from dvrp.report.paper_tables import sign_table
from dvrp.report.table import interval
from study.common.across_draws import published_among
from study.readings import combined, sign_agreement
from study.readings.catalogue import DEFAULT, FRAMEWORK, run_each

artifact = Artifact()
table1, table2 = artifact.published("table1"), artifact.published("table2")
known = published_among(instances, table1.instance)  # only the paper's cases can be compared
design = dict(
    magnitudes=published_among(magnitudes, table1.magnitude),
    iterations=iterations,
    cache=artifact.cache,
)

# %% [markdown]
# ## The search
#
# The authors' traffic is unknown, and a draw moves all costs of a case by a few percent. But it
# moves them together. So we compare **ratios**: by how many percent RIACO and MEACO cost more than
# MIACO, over all cases of one $f$.
#
# The grid has every combination of the three factors that looked promising in trials:
#
# - **Recall** works, as in our reading. Or there is *no long-term memory*: EIACO stands in for
#   MIACO, breeding its immigrants from the last iteration's best ant, and MEACO has $K_l = 0$. Or
#   the memory is there, but *states never return*.
# - **The first trail** $\tau_0$, which the paper does not give, is the *usual* $1 / C_{nn}$, or
#   $1 / n$. The latter makes pheromone weaker. The first author uses it for such colonies in his later
#   framework, ACODTSP. ACS keeps its own.
# - **Distances** are rounded to whole numbers, or not.

# %%
grid = run_each(combined.GRID, known, names=FRAMEWORK, runs=1, seed=seed + 1, draws=draws, **design)
artifact.results("explanation_grid", grid)
artifact.figure(
    "explanation_grid", forest(combined.misses(combined.ratios(grid, table1)), "reading")
)

# %% [markdown] tags=["caption"]
# *By how many points each combination of readings misses the paper's ratios to MIACO, with 95% intervals.
# A good row has all its marks near the line.*

# %% [markdown]
# Rounding hardly moves the ratios. So we choose recall and $\tau_0$ by the mean miss of their two
# rows, and then the distances by how near the costs themselves come to Table I.

# %%
scores = combined.grid_table(grid, table1)
artifact.table("explanation_scores", scores)

# %%
best, rival = combined.choose(scores)
Finding(
    f"The choice is ***{best}***. As its rival we keep *{rival}*, the best row that differs from "
    "it in whether states return."
)

# %% [markdown]
# ## The confirmation
#
# These draws had no part in the choice, and neither had ACS.

# %%
unseen = seed + 1000 + draws
both = {name: combined.GRID[name] for name in (best, rival)}
fresh = run_each(both, known, runs=1, seed=unseen, draws=fresh_draws, **design)
artifact.results("explanation_fresh", fresh)
confirmed = combined.ratio_table(fresh, table1)
artifact.table("explanation_ratios", confirmed)

# %%
Finding(combined.describe_ratios(confirmed, best, rival))

# %% [markdown]
# ## Table II under the explanation
#
# The paper's whole experiment, with all its runs, on fresh draws. The table shows the first.

# %%
tests = design | dict(runs=runs)
explained = run_each({best: both[best]}, known, seed=unseen, draws=table_draws, **tests)
by_default = [run_each({DEFAULT: {}}, known, seed=draw, **tests) for draw in (seed, unseen)]
repeats = pd.concat([*by_default, explained], ignore_index=True)
artifact.results("explanation_repeats", repeats)
first = signs(explained[explained.draw == unseen])
artifact.table("explanation_table2", sign_table(first, table2, f"Table II under: {best}."))

# %% [markdown]
# Full agreement is not to be expected, since a sign also depends on the draw. The fair yardstick is
# how well two of our own draws agree. The defaults are shown on the draw of
# [notebook 2](02_comparison.ipynb) and on a fresh one.

# %%
agreed = sign_agreement.agreement_table(repeats, table2)
artifact.table("explanation_agreement", agreed)

# %%
Finding(sign_agreement.describe_agreement(agreed))

# %% [markdown]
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
Finding(combined.describe_scatter(scatter))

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
# Under the chosen explanation, on the fresh draws: ACS's ratios where the paper's is outside our
# interval, the cases that are over three standard deviations from the paper's, and the pair whose
# signs differ most often. For a far-off case, [one $R$ per state](06_readings.ipynb) is a possible cause.

# %%
left = combined.describe_unexplained(fresh[fresh.reading == best], table1)
Finding(f"{left}\n{sign_agreement.describe_disputed(explained, table2)}")

# %% [markdown]
# The paper also says that MIACO gains from immigrants even at $r = 1$, which our defaults
# [contradict](05_replication.ipynb). Here is the same test under the explanation.

# %%
slow = design | dict(frequencies=[100], names=["MIACO"])
rates = {f"r = {r}": both[best] | {"replacement_rate": r} for r in (0, 1)}
extremes = run_each(rates, known, runs=1, seed=unseen, draws=fresh_draws, **slow)
artifact.results("explanation_rates", extremes)
change = effects(extremes, "reading", "r = 0", ["frequency"]).iloc[-1]
Finding(f"At f = 100, going from r = 0 to r = 1 changes MIACO's cost by {interval(change)}.")

# %% [markdown]
# So the explanation covers the ratios among RIACO, MEACO and MIACO, and little else. To go further would
# take the authors' program, or their traffic.
