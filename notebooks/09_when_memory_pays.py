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
# # 9. When does the memory pay?
#
# **It pays once the same jams have returned a few times.** Under the paper's jams the gain is significant from
# five cycles on, at either frequency, and it is still growing at 20. If no state returns, the memory is a small loss on average.
# We find no gain in the ants' solutions under jams as mild as a real city's, or under the paper's jams with local search, even after ten cycles.
#
# We compare MIACO with **EIACO**, which has four more ants in place of the long-term memory. EIACO generates its immigrants from the last
# iteration's best ant. The difference between the two is the net worth of the memory, after its four evaluations per iteration.
#
# A **cycle** is one pass through the four states of the traffic, which changes every $f$ iterations. The paper's 1,000 iterations are 25 cycles at
# $f = 10$, and only 2.5 at $f = 100$. Small trials, made **after seeing the data**, suggested that 2.5 are too few for the memory to fill.
# This notebook tests that on new **samples** of the traffic: new random choices of the jams, which the code calls `draws`.
#
# An algorithm's **cost** is its offline performance, and the magnitude $m$ is the share of jammed arcs, as in [notebook 1](01_setup.ipynb).
# A difference is **significant** if its 95% confidence interval excludes 0. The intervals are not corrected for multiple comparisons.
#
# *The text describes the default parameters, but the sentences under code cells are computed from any that you set.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
cycles = [1, 2, 5, 10, 20]
magnitude = 0.25  # for the other changes and algorithms
other_cycles = [2, 10]  # likewise
budget = 20000  # the planner's iterations in a period
seed = 0
draws = 10  # with one run each

# %%
import warnings
from functools import partial
from itertools import product

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.beyond import city_calibration, memory_worth
from study.beyond.noisy_days import noisy_days

artifact = Artifact(recompute=False)  # True takes none of the committed runs
instances, frequencies = as_list(instances), as_list(frequencies)
cycles, other_cycles = as_list(cycles), as_list(other_cycles)

# %% [markdown]
# A memory can pay in two ways: it guides the ants, and it holds solutions that are ready to drive. So we use two scores.
# In the paper **only ants count**, which measures the first way. Under `scoring="evaluated"`, **every evaluation
# counts**, so stored solutions are scored too. An algorithm without a memory has the same score under both.

# %%
design = dict(runs=1, seed=seed + 35_300, draws=draws, cache=artifact.store("memory"))


def run_pair(remembering, forgetting, traffic, magnitudes, cycles):
    """Run an algorithm with a memory and the same without one, at each f and length."""
    frames = []
    for f, count in product(frequencies, cycles):
        case = dict(traffic=traffic, frequencies=f, magnitudes=magnitudes, iterations=4 * f * count)
        entries = {
            "paper": {"no memory": forgetting, "only ants count": remembering},
            "evaluated": {"every evaluation counts": remembering},
        }
        for scoring, algorithms in entries.items():
            comparison = dvrp.compare(instances, algorithms, scoring=scoring, **case, **design)
            frames.append(comparison.runs.assign(cycles=count))
    return pd.concat(frames, ignore_index=True)


# %% [markdown]
# ## How many cycles does it need?
#
# If the gain comes from states that return, it should grow with the number of cycles. The control is traffic that
# **never returns**, with new jams at every change. There a longer run should bring no gain.
# So in the figure, look for blue curves that fall below 0, and orange ones that stay above it.

# %%
kinds = {"cyclic": dvrp.Traffic.cyclic, "never": dvrp.Traffic.random}
by_cycles = pd.concat(
    run_pair(dvrp.MIACO(), dvrp.EIACO(), traffic, magnitudes, cycles).assign(traffic=name)
    for name, traffic in kinds.items()
)
artifact.results("memory_by_cycles", by_cycles)
growth = memory_worth.cycles_table(by_cycles)
artifact.figure("memory_by_cycles", memory_worth.cycles_figure(growth))

# %% [markdown] tags=["caption"]
# *MIACO's offline performance in percent above that of EIACO, which has no memory, with 95% confidence
# intervals. Below 0 the memory pays.*

# %%
artifact.table("memory_by_cycles", growth)

# %%
Finding(memory_worth.describe_cycles(by_cycles))

# %% [markdown]
# In the first cycle the memory is a loss, and then each cycle adds to its gain. The control never shows a gain on average. So
# the cause is that states return, and not the length alone. The paper's runs at $f = 100$ end near the point where the memory breaks even.
#
# Does the gain depend on how many arcs are jammed?

# %%
memory_worth.magnitude_table(by_cycles)

# %% [markdown]
# The gain grows with the magnitude. The control has one exception: at $f = 10$ and $m = 0.1$, the memory gains a little although nothing returns.
# With so few jams, an old solution may still suit a new state.
#
# ## Under which changes?
#
# Short runs may have hidden a gain elsewhere too, so we give each of the following conditions short runs and long ones.
# [The traffic page](../docs/traffic.md#kinds-of-change) defines the kinds of change. Shuffled states and noise are the two
# questions that the paper leaves for future work. Under noise, the algorithms see each cost times a random factor that is new
# in every iteration. They are scored on the true costs.

# %%
city = dvrp.Traffic.congested
changes = {
    "the paper's jams": (dvrp.Traffic.cyclic, magnitude),
    "jams on 2% of the arcs": (dvrp.Traffic.cyclic, 0.02),
    "states in shuffled order": (dvrp.Traffic.shuffled, magnitude),
    "costs seen with 10% noise": (lambda *m: dvrp.Traffic.cyclic(*m).with_noise(0.1), magnitude),
    "customers swap places": (dvrp.Traffic.swapped, magnitude),
    "customers are replaced": (dvrp.Traffic.replaced, magnitude),
    "a city's jams": (city, magnitude),
    "a city's jams, never returning": (partial(city, order="never"), magnitude),
    "a city's jams, delays tripled": (city, 0.75),
}
by_change = pd.concat(
    run_pair(dvrp.MIACO(), dvrp.EIACO(), traffic, m, other_cycles).assign(situation=name)
    for name, (traffic, m) in changes.items()
)

# %% [markdown]
# A city's jams are far milder than the paper's. We fitted `Traffic.congested` to summary figures of Lyon's travel times, the first row below,
# on other instances than these. The mean travel time varies about as much in all three rows. But in a city
# an arc stays close to the general level, while in the paper it jumps to several times its best.

# %%
artifact.table("field_city", city_calibration.city_table(instances, by_change.draw.unique()))

# %% [markdown]
# ## In which algorithms?
#
# Each of these runs under the paper's jams, beside the same algorithm without a memory.
#
# - **MIACO with six stored solutions**, and **MEACO**. In short runs, [notebook 4](04_memory_size.ipynb) found six no better than four, and no gain for MEACO.
# - **A passive archive** is MIACO without immigrants. Its memory never affects the pheromone.
# - **With local search**, each iteration's best ant is improved. The version without a memory generates its immigrants from the last iteration's best solution.
#   Both have 46 ants, so these rows do not charge the memory for its evaluations.


# %%
class MemeticWithoutRecall(dvrp.MemeticMIACO):
    def recall(self, environment):
        return self.elite


plain = dvrp.MEACO(memory_size=0, ants=50)  # no memory and no immigrants
searching = dvrp.MemeticMIACO(), MemeticWithoutRecall()
pairs = {
    "MIACO with a memory of six": (
        dvrp.MIACO(memory_size=6, ants=44),
        dvrp.EIACO(),
        kinds["cyclic"],
    ),
    "MEACO": (dvrp.MEACO(), plain, kinds["cyclic"]),
    "a passive archive": (dvrp.MIACO(replacement_rate=0), plain, kinds["cyclic"]),
    "with local search": (*searching, kinds["cyclic"]),
    "with local search, never returning": (*searching, kinds["never"]),
}
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets may be unequal")  # both search once a step
    by_algorithm = pd.concat(
        run_pair(*pair, magnitude, other_cycles).assign(situation=name)
        for name, pair in pairs.items()
    )

# %% [markdown]
# The figure has a row for each condition and algorithm. Look for rows in which the mark for ten cycles lies left of the line, though that for two does not.

# %%
results = pd.concat([by_change, by_algorithm], ignore_index=True)
artifact.results("memory_worth", results)
worth = memory_worth.situation_table(results)
artifact.figure("memory_worth", report.forest(memory_worth.situation_panels(worth), "situation"))

# %% [markdown] tags=["caption"]
# *Offline performance with a memory, in percent above that of the same algorithm without one, with 95% confidence intervals. Left of the line the memory pays.*

# %%
artifact.table("memory_worth", worth)

# %% [markdown]
# - **Short runs did hide a gain** when states are shuffled, when customers swap places or are replaced, and in MEACO. Six stored solutions
#   pay at least as much as four on average.
# - **Under a city's jams of Lyon's size, we find no gain in the ants' solutions.** The intervals leave room for about half a percent. If
#   every evaluation counts, the mean gain is under a percent. It is as large when nothing returns: after a mild change, any old solution is still good.
#   With three times the delays ($m = 0.75$) there is a gain, which the ants show at $f = 100$.
# - **With local search, the ants gain at most a few tenths of a percent.** The stored solutions themselves still help at $f = 10$, and there
#   only if the states return. The control's tiny gain at $f = 100$ is just significant, which among so many intervals may be chance.
# - **Noise of 10% removes most of the gain.** MIACO takes any difference in a stored solution's cost for a change, so it then sees one in every
#   iteration. We have not tested whether a better detector would restore the gain.
# - **With jams on only 2% of the arcs** we find no gain.
# - **A passive archive** is a loss if only ants count, since it merely replaces four of them. If every evaluation counts, it is a gain.
#
# Longer runs may yet show a gain where we find none.
#
# ## In a much stronger search?
#
# [Our planner](../docs/planner.md) keeps MIACO's memory and a kind of immigrants. It replaces the ants with ruin and
# recreate, a search that removes some customers and inserts them again. It plans once after each change.
# Here we also multiply each cost by a new random factor from 0.9 to 1.1 at every change. Otherwise the memory would only let the search continue on the very same matrix.


# %%
class Planning:
    """The planner as an algorithm, for a run in which each iteration is a period."""

    def __init__(self, budget, **parts):
        self.budget = budget
        self.parts = parts

    def start(self, environment):
        seed = environment.rng.integers(10**9)
        self.planner = dvrp.Planner(environment.instance, seed, **self.parts)

    def step(self, environment):
        environment.evaluate(self.planner.replan(environment.costs, iterations=self.budget))


longest = max(other_cycles)
comparison = dvrp.compare(
    instances,
    {
        "Planner": Planning(budget),
        "no immigrants": Planning(budget, immigrants=False),
        "no memory": Planning(budget, immigrants=False, memory_size=0),
    },
    traffic=lambda instance, m, draw: dvrp.Traffic(noisy_days(instance, m, longest, draw)),
    frequencies=1,
    magnitudes=magnitude,
    iterations=4 * longest,
    **design,
)
artifact.results("planner", comparison.runs)
parts = report.effects(comparison.runs, "algorithm", "Planner").set_index("algorithm")
Finding(
    f"Over {4 * longest} periods, the planner's cost changes by "
    f"{report.interval(parts.loc['no immigrants'])} without its immigrants, and by "
    f"{report.interval(parts.loc['no memory'])} without its memory as well."
)

# %% [markdown]
# So the memory helps the planner a little when the traffic returns. When the orders change instead, it
# [saves almost nothing](../docs/planner-benchmarks.md#changing-orders).
