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
# # 6. How much hangs on the initial pheromone?
#
# **A great deal. It decides how far MIACO leads, and whether it leads ACS at all.** One value for all four algorithms, $\tau_0 = 0.03$, halves our distance from the published margins.
# It also comes nearer to the published costs and signs. Most of that gain needs only a weaker ACS, and part of the difference stays unexplained. The fitted value is no default of ours.
#
# The paper never gives the initial pheromone $\tau_0$. Our default is $1 / n$ for $n$ customers, and for ACS the textbook's $1 / (n C_{nn})$, where $C_{nn}$ is the cost of the nearest-neighbour solution.
# [The method page](../docs/method.md#the-initial-pheromone) says why. But the paper's Section IV-A says that all algorithms start as ACS does, so its program may have had one number for all four.
# Small trials suggested that such a number, near 0.03, explains much, so we chose this experiment **after seeing the data**. All its samples are new.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance, and a **margin** is a rival's cost in percent above MIACO's.
# A **case** is an instance with its frequency $f$ and magnitude $m$ of change. A **sample** of the traffic is one random choice of its jams; the code calls it a `draw`.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
iterations = 1000
seed = 0
trails = [0.00003, 0.0003, 0.001, 0.003, 0.01, 0.03, 0.06, 0.15]
fit_draws = 6  # for the sweep and the controls, with one run each
fitted_trail = 0.03  # the sweep's fit, to one significant digit
draws = 16  # for its tests, with one run each
sign_draws = 3  # for Table II
runs = 30  # on each of those
reading_draws = 3  # for each other interpretation, with one run each

# %% tags=["hide-input"]
import warnings
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.common.trails import at_both_trails, starting_at
from study.readings import best_ants, fit, predictions, published, single
from study.replication import claims, verdicts

artifact = Artifact(recompute=False)  # True takes none of the committed runs
table1, table2 = artifact.published("table1"), artifact.published("table2")
instances, frequencies, magnitudes = map(as_list, (instances, frequencies, magnitudes))

paper = {"ACS": dvrp.ACS(), "RIACO": dvrp.RIACO(), "MEACO": dvrp.MEACO(), "MIACO": dvrp.MIACO()}
design = dict(
    instances=instances,
    frequencies=frequencies,
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    scoring="paper",
    cache=artifact.store("readings"),
)

# %% [markdown]
# ## One initial pheromone for all four
#
# In RIACO, MEACO and MIACO, an arc that all depositing ants use holds $\tau_{max} = 1$, and an unused arc holds $\tau_0$. So the larger $\tau_0$ is, the *weaker* their pheromone.
# In ACS, Eq. (3) moves the best solution's arcs towards one over its cost, which is about 0.0005 to 0.003 here. With a $\tau_0$ above that, the best ant *lowers* its own pheromone.
#
# In the upper panels, look for a $\tau_0$ at which the curves meet the dashed lines of their colours. The lower ones show what each algorithm pays for it.

# %% tags=["figure:margins_by_trail"]
sweep = design | dict(seed=seed + 45_000, draws=fit_draws)
swept = pd.concat(
    dvrp.compare(algorithms=starting_at(trail, paper), **sweep).runs.assign(initial_trail=trail)
    for trail in sorted(as_list(trails))
)
artifact.results("trail_sweep", swept)
comparison = dvrp.compare(algorithms=dvrp.MIACO(), **sweep)
by_trail = fit.margin_table(swept, table1)
own_costs = fit.own_costs(swept, comparison.runs)
artifact.figure("margins_by_trail", fit.sweep_figure(by_trail, own_costs, fitted_trail))

# %% [markdown] tags=["caption"]
# *All four algorithms with one initial pheromone. Above: each rival's margin over MIACO, with the published one dashed.
# Below: each algorithm's own cost, against that of MIACO with our default. The bands are 95% confidence intervals.*

# %% tags=["hide-input", "table:margins_by_trail"]
artifact.table("margins_by_trail", by_trail)

# %% [markdown]
# At the left end, which is about ACS's own scale, ACS has the lowest mean, though its lead over MIACO is not significant. It is at its best there, while the other three have too strong a pheromone.
# Those do best from about 0.003 to 0.01. Further right their pheromone fades, and with it their differences: at the right end MEACO is level with MIACO.
#
# So a large lead over ACS together with small leads over RIACO and MEACO, as the paper has them, needs a $\tau_0$ that is far too large for ACS, and a little too large for the others.
#
# ## The fit
#
# We fit $\tau_0$ to the paper's six margins: those of ACS, RIACO and MEACO, each over all cases of one $f$. On each sample we take the
# $\tau_0$ with the least sum of squared misses, and interpolate between the values of the sweep. The fit is the geometric mean of those, which we round to one significant digit.

# %% tags=["hide-input"]
Finding(fit.describe_fit(swept, table1, fitted_trail))

# %% [markdown]
# ## The tests of the fit
#
# One number that was fitted to six may fit by chance. If the authors' program had it, it should also predict what we did not fit.
# **We wrote down and committed these tests and their rules before we ran them.** They use further new samples, and our default $\tau_0$ is the control.
#
# | test | what is compared with the paper |
# | --- | --- |
# | 0. the six margins | what was fitted, now on samples that had no part in the fit |
# | 1. the margins by instance | each rival's margin on each instance, over both $f$ and all $m$. Only their means were fitted. |
# | 2. the costs at $m = 0.1$ | each algorithm's own cost on each instance, over both $f$. With the fewest jams, the unknown sample matters least. |
# | 3. Table II's signs | all its significance tests, made as in the paper with 30 runs on one sample. These runs are dear, so the control is [notebook 2's](02_comparison.ipynb) one table. |
# | 4. the statements on $r$, $K_l$ and evaporation | the paper's eight claims on them, by [notebook 5's rules](05_replication.ipynb) and on its runs |
#
# - A sample's **miss** is its mean distance from the published values, or the share of signs that differ. The fit **passes** one of tests 0 to 3 if the 95% confidence interval of its miss lies wholly below the control's.
# - It passes test 4 if fewer of the claims fail than with the control.
# - A published value stays **unexplained** if it lies outside our 95% **prediction interval**, the range in which one more sample should fall. So does a claim that fails.
#
# Even the authors' program would miss on another sample. The distance between our own samples shows by about how much.

# %%
on_one_sample = design | dict(runs=runs)
signed = {
    "default": dvrp.compare(algorithms=paper, seed=seed, draws=1, **on_one_sample).runs,
    "fitted": dvrp.compare(
        algorithms=starting_at(fitted_trail, paper),
        seed=seed + 45_200,
        draws=sign_draws,
        **on_one_sample,
    ).runs,
}
artifact.results("fitted_comparisons", signed["fitted"])

fresh = design | dict(seed=seed + 45_100, draws=draws)
plotted = fresh | dict(frequencies=100, magnitudes=sorted({min(magnitudes), max(magnitudes)}))
tested = pd.concat(
    dvrp.compare(algorithms=algorithms, **cases).runs.assign(trail=trail)
    for settings, cases in [(claims.IN_ALL_CASES, fresh), (claims.IN_FIGURES, plotted)]
    for trail, algorithms in at_both_trails(fitted_trail, settings).items()
)
four = dict(iter(tested[tested.algorithm.isin(list(paper))].groupby("trail")))


# %% tags=["hide-input", "table:fit_tests"]
def six_margins(runs):
    return published.margins(runs, table1, "frequency")


def light_costs(runs):
    return published.costs(runs.query("magnitude == 0.1"), table1, "instance")


tests = {
    "the six margins": {k: six_margins(v) for k, v in four.items()},
    "the margins by instance": {
        k: published.margins(v, table1, "instance") for k, v in four.items()
    },
    "the costs at m = 0.1": {k: light_costs(v) for k, v in four.items()},
    "Table II's signs": {k: published.table2_signs(v, table2) for k, v in signed.items()},
}
artifact.table("fit_tests", predictions.miss_table(tests))

# %% [markdown]
# The fit passes tests 0 to 3. But in each it misses by more than our own samples differ, most of all in the costs.
#
# ### Two controls, added afterwards
#
# **After seeing these results**, we saw two weaker explanations of the passes, and test them on further new samples.
#
# - The margins by instance may pass only because their means were fitted. So we take each rival's mean out of them.
# - The gain may need only a weaker ACS, and no shared $\tau_0$. So we give the fitted value to ACS alone.

# %% tags=["table:fit_controls"]
later = design | dict(seed=seed + 45_800, draws=fit_draws)
again = {
    trail: dvrp.compare(algorithms=algorithms, **later).runs
    for trail, algorithms in at_both_trails(fitted_trail, paper).items()
}
only_acs = dvrp.compare(algorithms=paper | {"ACS": dvrp.ACS(initial_trail=fitted_trail)}, **later)


def less_their_mean(runs):
    margins = published.margins(runs, table1, "instance")
    return margins - margins.groupby(["algorithm", "draw"]).transform("mean")


controls = {
    "the margins by instance, less their mean": {k: less_their_mean(v) for k, v in again.items()}
}
for suffix, pair in {"": again, ", only ACS fitted": again | {"fitted": only_acs.runs}}.items():
    controls["the six margins" + suffix] = {k: six_margins(v) for k, v in pair.items()}
    controls["the costs at m = 0.1" + suffix] = {k: light_costs(v) for k, v in pair.items()}
artifact.table("fit_controls", predictions.miss_table(controls))

# %% [markdown]
# Both doubts are borne out. Test 1 adds nothing to test 0: without their means, the margins by instance are as near at either $\tau_0$, and about as near as our own samples.
# And a weaker ACS alone gives most of the gain in the six margins. So the evidence is stronger for a weak ACS in the paper than for one shared $\tau_0$.
# The signs follow largely from the margins, which leaves the costs as the one independent test. They come nearer on these samples too, but six samples are too few to pass.
#
# ### What stays unexplained
#
# The next three tables show the single values. Look for the word *misses* in the last column. Our samples have one run of each case, where the paper has 30, so the intervals are somewhat too wide.

# %% tags=["hide-input", "table:published_ratios"]
caption = "Each rival's offline performance in percent above MIACO's, by f."
artifact.table("published_ratios", predictions.prediction_table(tests["the six margins"], caption))

# %% tags=["hide-input", "table:margins_by_instance"]
caption = "Each rival's offline performance in percent above MIACO's, by instance."
table = predictions.prediction_table(tests["the margins by instance"], caption)
artifact.table("margins_by_instance", table)

# %% tags=["hide-input", "table:light_traffic_costs"]
caption = "Our offline performance at m = 0.1, in percent above that in the paper's Table I."
table = predictions.prediction_table(tests["the costs at m = 0.1"], caption)
artifact.table("light_traffic_costs", table)

# %% [markdown]
# Last is test 4. Count the claims that fail at each $\tau_0$.

# %%
verdicts.judge(claims.ON_THE_PARAMETERS, tested)

# %% [markdown]
# One claim fails at the fitted $\tau_0$, and two at the default. So the fit passes, but only by the claim on evaporation, which goes from failing to open.
#
# These things stay unexplained:
#
# - **Four of the six margins,** by up to 2 percentage points. Above all, our ACS is still too good at $f = 100$, and our RIACO too poor at $f = 10$.
# - **The costs on vrp45 and vrp135.** In light traffic, ours are 3 to 5% lower on the first, and 1 to 3% higher on the second.
# - **The gain from immigrants alone,** at $r = 1$. [Notebook 5](05_replication.ipynb) finds it with the immigrants of the first author's later code.
#
# So $\tau_0$ is a good candidate for much of the difference, but it does not show what the authors' program did. To go further would take that program, or their traffic.
#
# ## The other open choices
#
# The paper leaves more unsaid, and says a few things in two ways. [The method page](../docs/method.md#interpretations) lists our choices. Could one of the alternatives explain the margins as well?
#
# Each entry of `readings` changes one choice, except for the last, which combines three choices of the first author's later code. All but the second have our default $\tau_0$.
# The classes from `best_ants` are in `study/readings/best_ants.py`.


# %%
def swap(**stand_ins):
    return dict(algorithms=paper | stand_ins)


def setting(names=tuple(paper), **values):
    """Give each value to those of the named algorithms that have such a parameter."""
    changed = {}
    for name in names:
        own = {key: value for key, value in values.items() if hasattr(paper[name], key)}
        changed[name] = replace(paper[name], **own)
    return swap(**changed)


def jams(**options):
    return dict(traffic=partial(dvrp.Traffic.cyclic, **options))


readings = {
    "default": {},
    "all but ACS start at 1 / C_nn": setting(["RIACO", "MEACO", "MIACO"], initial_trail="plan"),
    "unrounded distances": dict(instances=[dvrp.load(name, rounding="none") for name in instances]),
    "traffic the same both ways": jams(symmetric=True),
    "uniform traffic states": jams(levels=("normal",) * 4),
    "one R per state": jams(one_factor=True),
    "20 nearest candidates": setting(candidates=20),
    "the depot is a candidate": setting(returns="any_time"),
    "deposits on both directions": setting(deposit="both"),
    "ACS: iteration's best deposits": setting(reinforce="iteration"),
    "ACS: the best ant ever deposits": setting(reinforce="ever"),
    "immigrants and memory are scored": setting(score_all=True),
    "MEACO: memory always deposits": setting(memory_deposits="always"),
    "the best ant so far is stored": swap(
        MEACO=best_ants.MEACOStoresBestSoFar(), MIACO=best_ants.StoresBestSoFar()
    ),
    "MIACO: parent is the last period's best": swap(MIACO=best_ants.BreedsFromPreviousPeriod()),
    "MIACO: swap immigrants": setting(mutation="swap"),
    "the later code's three choices": setting(candidates=20, deposit="both", mutation="swap"),
}

# %%
usual = design | dict(algorithms=paper, seed=seed + 45_300, draws=reading_draws)
frames = []
for name, changes in readings.items():
    with warnings.catch_warnings():
        if name == "immigrants and memory are scored":  # which takes more evaluations
            warnings.filterwarnings("ignore", "The budgets are unequal")
        frames.append(dvrp.compare(**usual | changes).runs.assign(reading=name))
results = pd.concat(frames, ignore_index=True)
artifact.results("readings", results)

# %% [markdown]
# Look for a row whose marks lie on the dashed lines of their colours, in both panels. A rival left of the solid line beats MIACO.

# %% tags=["hide-input", "figure:readings"]
artifact.figure("readings", single.margin_figure(results, table1))

# %% [markdown] tags=["caption"]
# *Each rival's margin over MIACO under each interpretation of the paper, with 95% confidence intervals over the samples. The dashed lines are the published margins over all 24 cases.*

# %% tags=["hide-input"]
Finding(single.describe_readings(results, table1))

# %% [markdown]
# So no other single choice comes as near to the paper as the fitted $\tau_0$. If MIACO's immigrants come from the last period's best ant, as one sentence of the paper has it, it loses its lead over both RIACO and MEACO.
# If MEACO's memory always deposits, MIACO loses its lead over MEACO at $f = 10$.
# These few samples cannot order two algorithms that are close, so [notebook 7](07_stronger_rivals.ipynb) tests the latter on more.
#
# ## Two things that should not matter
#
# **The unit of cost.** The first author's later code has $\tau_0 = 1 / C_{nn}$, which is `initial_trail="plan"`. Since $\tau_{max}$ is 1 in any unit, larger
# costs then make the pheromone stronger. A small trial found that this can change the winner. We repeat it on the first instance at the smallest $f$, against the MAX-MIN ant system (MMAS).
# We use both scores: the package's default, under which every evaluated solution counts, and the paper's.


# %% tags=["table:unit_of_cost"]
def times_nine(instance, magnitude, draw):
    return dvrp.Traffic(9 * dvrp.Traffic.cyclic(instance, magnitude, draw).costs)


units = {"costs as given": dvrp.Traffic.cyclic, "costs times 9": times_nine}
miacos = {
    "MIACO, τ₀ = 1 / n": dvrp.MIACO(),
    "MIACO, τ₀ = 1 / C_nn": dvrp.MIACO(initial_trail="plan"),
}
one_case = fresh | dict(instances=instances[0], frequencies=min(frequencies))
by_unit = pd.concat(
    dvrp.compare(
        algorithms=[dvrp.MMAS(), miacos], traffic=kind, **one_case | dict(scoring=scoring)
    ).runs.assign(unit=name, scoring=scoring)
    for name, kind in units.items()
    for scoring in ("evaluated", "paper")
)
above = report.effects(by_unit, "algorithm", "MMAS", ["scoring", "unit"])
caption = "Offline performance in percent above that of MMAS, with 95% confidence intervals."
rows = ["scoring", "algorithm"]
table = report.effects_table(above.query("algorithm != 'MMAS'"), rows, "unit", caption)
artifact.table("unit_of_cost", table)

# %%
both = dvrp.compare(algorithms=miacos, **fresh).runs
gain = report.effects(both, "algorithm", "MIACO, τ₀ = 1 / C_nn").set_index("algorithm")
Finding(
    "Over all cases, going from 1 / C_nn to 1 / n changes MIACO's cost by "
    f"{report.interval(gain.loc['MIACO, τ₀ = 1 / n'])}."
)

# %% [markdown]
# With $1 / C_{nn}$, the unit moves MIACO against MMAS by nearly a percentage point. By the paper's score, that turns no significant difference into a significant loss. We do not find the trial's full
# reversal, from a significant win. With our default, the unit changes only the rounding.
#
# **The numbering of the customers.** Rounded distances are often equal, and the paper does not say how Eq. (2) breaks a tie. Our ACS takes the customer with the lowest number.
# To see what that is worth, we give it the same traffic with the customers numbered backwards.


# %% tags=["table:ties"]
def backwards(instance, magnitude, draw):
    order = [0, *range(instance.nodes - 1, 0, -1)]
    costs = dvrp.Traffic.cyclic(instance, magnitude, draw).costs[:, order][:, :, order]
    return dvrp.Traffic(costs, np.tile(instance.demands[order], (len(costs), 1)))


numberings = {"as given": dvrp.Traffic.cyclic, "backwards": backwards}
by_numbering = pd.concat(
    dvrp.compare(algorithms=dvrp.ACS(), traffic=kind, **fresh).runs.assign(numbering=name)
    for name, kind in numberings.items()
)
moved = report.effects(by_numbering, "numbering", "as given", "instance")
caption = (
    "The change in ACS's offline performance if ties in Eq. (2) go to the highest number, "
    "with 95% confidence intervals."
)
table = report.effects_table(
    moved.query("numbering == 'backwards'"), "numbering", "instance", caption
)
artifact.table("ties", table)

# %% [markdown]
# So the rule for ties is worth over half a percent on vrp72, where a first trial had found 1%. We find no such effect on the other two.
