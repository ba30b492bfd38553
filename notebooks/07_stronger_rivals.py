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
# # 7. Does MIACO's lead survive stronger rivals?
#
# **On average, two rivals match it.** With equal tuning, MIACO has no significant lead over population-based ACO, nor over MEACO as the paper's pseudocode has it.
# That mean hides differences of over 2% either way between the two frequencies. If stored solutions count towards the score, MIACO is the best on average.
# **Local search matters far more than the choice among these algorithms.**
#
# [Notebook 5](05_replication.ipynb) compares MIACO with the paper's three rivals. But the paper
# describes MEACO in two ways, never measures a plain restart, and tuned MIACO's settings. Here the rivals get
# the same care. We chose them, and the values to tune them over, **after seeing the data**. So every
# verdict is from new samples of the traffic, which had no part in any choice.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance. A **case** is an instance with its frequency $f$ and magnitude $m$ of change.
# A **sample**, or `draw`, is one random choice of the jams. A **cycle** is one pass through the four states of the traffic. The paper's 1,000 iterations are 25 cycles at
# $f = 10$, and only 2.5 at $f = 100$. A difference is **significant** if its 95% confidence interval excludes 0.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
iterations = 1000
long_cycles = 10  # for the other kinds of change
seed = 0
fitted_trail = 0.03  # from notebook 6
tuning_draws = 2  # with one run each
fresh_draws = 8
larger_instances = ["M-n151-k12", "X-n162-k11", "M-n200-k17"]  # for the other kinds of change
magnitude = 0.25  # likewise
draws = 3  # for those, and for the local search

# %% tags=["hide-input"]
import warnings
from itertools import product

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.beyond import local_search, strong_rivals

artifact = Artifact(recompute=False)  # True takes none of the committed runs
instances, frequencies, magnitudes = map(as_list, (instances, frequencies, magnitudes))

# %%
cases = dict(
    frequencies=frequencies,
    magnitudes=magnitudes,
    runs=1,
    iterations=iterations,
    scoring="paper",
    cache=artifact.store("strong_rivals"),
)
fresh = cases | dict(seed=seed + 45_700, draws=fresh_draws)

# %% [markdown]
# ## Without tuning
#
# We add these rivals to the paper's three.
#
# - **ACS with slow evaporation** has the textbook's evaporation rate $\rho = 0.1$ in place of the paper's 0.7.
# - **MEACO by Algorithm 1** follows the paper's pseudocode, in which its memory deposits pheromone in every iteration. Our default follows the
#   prose, in which it does so only at a change.
# - **Restart** has no memory and no immigrants, and resets its pheromone at each change. It is told of
#   the changes, as ACS is, while MIACO spends four evaluations per iteration to detect them.
# - **MMAS** is the MAX-MIN ant system, **MultiMMAS** has two such colonies, and **PACO** is population-based ACO. They are
#   [the usual rivals in this field](../docs/field.md#rivals), here with their usual settings.
#
# All have their default initial pheromone $\tau_0$. One more row has MIACO with the $\tau_0$ that [notebook 6 fits](06_readings.ipynb) to the paper.
# In the table, look for intervals that include 0 or lie below it. MIACO has no significant lead over those rivals.

# %% tags=["table:strong_rivals"]
rivals = {
    "MIACO": dvrp.MIACO(),
    "ACS": dvrp.ACS(),
    "ACS, slow evaporation": dvrp.ACS(evaporation=0.1),
    "RIACO": dvrp.RIACO(),
    "MEACO": dvrp.MEACO(),
    "MEACO, Algorithm 1": dvrp.MEACO(memory_deposits="always"),
    "Restart": dvrp.Restart(),
    "MMAS": dvrp.MMAS(),
    "PACO": dvrp.PACO(),
    "MultiMMAS": dvrp.MultiMMAS(),
    "MIACO, fitted τ₀": dvrp.MIACO(initial_trail=fitted_trail),
}
untuned = dvrp.compare(instances, rivals, **fresh).runs
artifact.results("strong_rivals", untuned)
artifact.table("strong_rivals", strong_rivals.rival_table(untuned))

# %% [markdown]
# Over all cases, MIACO leads MEACO by Algorithm 1, MMAS and PACO by about half a percent or less, and has no significant lead over MultiMMAS. Those means hide a split: the last three are about 2% behind at $f = 10$, and over 1% ahead at $f = 100$.
# With the fitted $\tau_0$, MIACO costs about 1% more, and so falls behind all four.
#
# ## The same tuning for all
#
# Nine algorithms, MIACO among them, each try 18 settings. Those combine three strengths of the pheromone, two values of $\beta$,
# and three values of one parameter of its own. As in the paper, one setting must serve all cases.
# `tune` picks the setting with the lowest mean cost, on samples of the traffic that no comparison uses.
#
# We set the strength by the exponent $\alpha$, since all nine have one, while not all have a $\tau_0$. By default, a fully reinforced arc weighs about $n^\alpha$ times as much as an unused one, for $n$ customers.
# So $\alpha = 0.75$ is about as weak as the fitted $\tau_0$, and $\alpha = 1.5$ about as strong as $\tau_0 = 1 / C_{nn}$.
#
# From here on, MEACO follows Algorithm 1. **EIACO**, elitism-based immigrants ACO, is MIACO without a long-term memory.

# %% tags=["table:tuning"]
shared = {"alpha": [1, 0.75, 1.5], "beta": [5, 7]}
depositing = {"short_memory_size": [10, 5, 3]}
starts = {
    "ACS": (dvrp.ACS(), {"evaporation": [0.1, 0.7, 0.02]}),
    "RIACO": (dvrp.RIACO(), {"replacement_rate": [0.4, 0.2, 0.1]}),
    "MEACO": (rivals["MEACO, Algorithm 1"], depositing),
    "MIACO": (dvrp.MIACO(), depositing),
    "EIACO": (dvrp.EIACO(), depositing),
    "Restart": (dvrp.Restart(), depositing),
    "MMAS": (rivals["MMAS"], {"evaporation": [0.8, 0.1, 0.02]}),
    "PACO": (dvrp.PACO(), {"population_size": [3, 10, 40]}),
    "MultiMMAS": (rivals["MultiMMAS"], {"evaporation": [0.8, 0.1, 0.02]}),
}
choices = {name: shared | own for name, (_, own) in starts.items()}
trials = cases | dict(seed=seed, draws=tuning_draws)
tuned = {
    name: dvrp.tune(instances, dvrp.sweep(start, **choices[name]), **trials)
    for name, (start, _) in starts.items()
}
artifact.table("tuning", strong_rivals.tuning_table(choices, tuned, tuning_draws))

# %% [markdown]
# ## Tuned against tuned
#
# The tuned algorithms now run on the new samples.
# We score them in two ways. In the paper, **only ants count**: a stored solution is scored only when ants build it again. Under `scoring="evaluated"`,
# **every evaluation counts**, so a stored solution is scored directly. A dispatcher would drive it if it were the best.
# That changes the score only for the algorithms that store solutions: MEACO, MIACO, MMAS and MultiMMAS.
#
# In the tables, a negative value means that the rival beats MIACO. Look at how much the instances differ.

# %% tags=["table:strong_rivals_tuned"]
by_scoring = {
    scoring: dvrp.compare(instances, tuned, **fresh | dict(scoring=scoring)).runs
    for scoring in ("paper", "evaluated")
}
artifact.results(
    "strong_rivals_tuned", pd.concat(runs.assign(scoring=k) for k, runs in by_scoring.items())
)
standings = strong_rivals.rival_table(by_scoring["paper"])
artifact.table("strong_rivals_tuned", standings)

# %% tags=["hide-input"]
Finding(strong_rivals.describe_standings(standings))

# %% tags=["hide-input", "table:strong_rivals_evaluated"]
counted = strong_rivals.rival_table(by_scoring["evaluated"], "Every evaluation counts.")
artifact.table("strong_rivals_evaluated", counted)

# %% [markdown]
# When only ants count, MEACO and PACO are level with MIACO over all cases, and within about half a percent on each instance. But they and MMAS beat it at $f = 10$, and lose at $f = 100$.
# The tuned PACO keeps the best ants of 40 iterations, which at $f = 10$ is exactly one cycle. That may serve it as a memory, though we have not tested this.
# Counting every evaluation favours the algorithms that store solutions. Only MEACO stores as many as MIACO, and we have not tried giving the others a memory.
#
# This is a small tuning, made with the paper's score. Most winners lie at an edge of the values that we tried, so a wider search might change the order of the leaders. The
# intervals are not corrected for multiple comparisons, and do not cover the randomness of the tuning.
#
# ## Other instances and kinds of change
#
# Does the order carry over to other problems? We add three larger instances and
# [three kinds of change](../docs/traffic.md#kinds-of-change), each in a cycle of four states. Customers swap places, or are replaced, or mild jams cover districts as in a real city. Every evaluation counts, and the traffic changes at the smallest $f$.
#
# Each sample on each instance ranks the algorithms once, from 1 for the best. Two mean ranks differ significantly only if they are further apart than the
# **critical difference** of Nemenyi's test. So look at how many ranks lie that near to their column's best. [The full table](../figures/field.md) has the costs too.

# %% tags=["table:field"]
kinds = {
    "the paper's jams": dvrp.Traffic.cyclic,
    "customers swap places": dvrp.Traffic.swapped,
    "customers are replaced": dvrp.Traffic.replaced,
    "a city's jams": dvrp.Traffic.congested,
}
everywhere = list(dict.fromkeys(instances + as_list(larger_instances)))
fast, slow = min(frequencies), max(frequencies)
wider = fresh | dict(magnitudes=magnitude, seed=seed + 45_500, draws=draws, scoring="evaluated")
wider |= dict(frequencies=fast, iterations=4 * fast * long_cycles)
frames, by_kind = [], {}
for name, kind in kinds.items():
    by_kind[name] = comparison = dvrp.compare(everywhere, tuned, traffic=kind, **wider)
    frames.append(comparison.runs.assign(change=name))
artifact.results("field", pd.concat(frames))
ranks = artifact.table("field", report.ranking(by_kind)).frame
print(f"The critical difference is {ranks.critical_difference.max():.1f}.")
print(ranks.pivot_table("mean_rank", "algorithm", "change", sort=False).round(1).to_string())

# %% [markdown]
# MIACO has the best mean rank under two kinds of change, and is within the critical difference of the best under the others. So is MEACO under all four. With so few rankings,
# the leaders do not differ significantly.
#
# ## Local search
#
# The paper compares ACO algorithms only with each other. `MemeticMIACO` adds a local search, which improves
# each iteration's best ant. It moves and swaps customers, exchanges the routes' tails and reverses segments,
# until no such move helps. Do MIACO's parts still matter then? With the search and without it, we compare MIACO with two simpler algorithms:
#
# - **Pheromone alone** has no immigrants ($r = 0$), so it never uses its memory.
# - **No pheromone** ($\alpha = 0$) follows only the costs, and learns nothing.
#
# MIACO also runs with the fitted $\tau_0$.

# %% tags=["table:ablation"]
design = cases | dict(seed=seed + 14_000, draws=draws)
frames = []
for search, kind in {"ants alone": dvrp.MIACO, "with local search": dvrp.MemeticMIACO}.items():
    variants = {
        "MIACO": kind(),
        "pheromone alone": kind(replacement_rate=0),
        "no pheromone": kind(alpha=0),
        "MIACO, fitted τ₀": kind(initial_trail=fitted_trail),
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The budgets may be unequal")  # all search once a step
        frames.append(dvrp.compare(instances, variants, **design).runs.assign(search=search))
searched = pd.concat(frames, ignore_index=True)
artifact.results("ablation", searched)
artifact.table("ablation", local_search.lead_table(searched))

# %% [markdown]
# With local search, MIACO's lead over pheromone alone is under half a percent, and $\tau_0$ matters as little.
#
# Next we measure the gap to the best known solutions. For these samples, `data/best_known.json` holds the best that PyVRP or [our planner](../docs/fleet/planner.md) has found
# in each state. Those are not proven optimal, so the true gaps are at least as large.

# %% tags=["hide-input"]
known = artifact.data / "best_known.json"
Finding(local_search.describe_search(searched, known))

# %% [markdown]
# So the local search is worth more than all of MIACO's parts together. But the 50 evaluations do not count its work, and it takes several times as long as the ants.
# [The planner's benchmark](../docs/fleet/benchmarks.md#under-traffic) compares the two at equal time.
#
# Why are the ants so far off? An ant never chooses its way back to the depot. It drives on until a customer does
# not fit, and then returns through whatever jam there is. To test that explanation, we split the cost of each period's best solution by the kind
# of arc. The saved runs hold no solutions, so these short runs are always computed here.

# %% tags=["table:cost_split"]
algorithms = {"MIACO": dvrp.MIACO(), "with local search": dvrp.MemeticMIACO()}
extremes = sorted({min(magnitudes), max(magnitudes)})
plans = {}
for label, name, m, draw in product(algorithms, instances, extremes, searched.draw.unique()):
    case = name, dvrp.Traffic.cyclic, algorithms[label], slow, 4 * slow, draw
    plans[label, name, m, draw] = dvrp.run(*case, magnitude=m, scoring="paper").plans
artifact.table("cost_split", local_search.split_table(plans, known))

# %% [markdown]
# So over half of MIACO's gap lies on the few arcs back to the depot. The local search shrinks every part.
