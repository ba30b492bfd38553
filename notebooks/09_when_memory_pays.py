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
# **It pays once the same jams have returned several times, and then by about a percent.** The gain is significant from
# five cycles on at $f = 10$, and at ten cycles at $f = 100$. It is smaller with the fitted initial pheromone. We find none with the fewest jams, and if no state returns, the memory is a loss.
# At $f = 100$, ACO algorithms with other pheromone rules do as well or better without a memory.
#
# A memory is worth only what it saves against the *best* way to do without one. Two rivals share MIACO's pheromone and its rules, and have four more ants in place of the long-term memory:
#
# - **EIACO** generates its immigrants from the last iteration's best ant.
# - **Restart** has no immigrants, and resets its pheromone at each change. It is told of the changes.
#
# In each comparison we take the one with the lower mean. Choosing it on the same runs is slightly unfair to the memory.
# Everything runs with our **default** initial pheromone $\tau_0 = 1 / n$, and with the one **fitted** to the paper in [notebook 6](06_readings.ipynb).
#
# A **cycle** is one pass through the four states of the traffic, which changes every $f$ iterations. The paper's 1,000 iterations are 25 cycles at
# $f = 10$, and only 2.5 at $f = 100$. Small trials, made **after seeing the data**, suggested that 2.5 are too few for the memory to fill.
# This notebook tests that on new **samples** of the traffic: new random choices of the jams, which the code calls `draws`.
#
# An algorithm's **cost** is its offline performance, and the magnitude $m$ is the share of jammed arcs, as in [notebook 1](01_setup.ipynb).
# A difference is **significant** if its 95% confidence interval excludes 0. The intervals are not corrected for multiple comparisons.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
cycles = [1, 2, 5, 10]
magnitude = 0.25  # for the other conditions
budget = 20000  # the planner's iterations in a period
seed = 0
fitted_trail = 0.03
draws = 8  # with one run each

# %% tags=["hide-input"]
from itertools import product

import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.beyond import city_calibration, memory_worth
from study.beyond.noisy_days import noisy_days
from study.common.trails import at_both_trails, starting_at

artifact = Artifact(recompute=False)  # True takes none of the committed runs
instances, frequencies = as_list(instances), as_list(frequencies)
cycles = as_list(cycles)
longest = max(cycles)

# %% [markdown]
# A memory can pay in two ways: it guides the ants, and it holds solutions that are ready to drive. So we use two scores.
# In the paper **only ants count**, which measures the first way. Under `scoring="evaluated"`, **every evaluation
# counts**, so stored solutions are scored too. An algorithm without a memory has the same score under both.

# %%
design = dict(runs=1, seed=seed + 45_600, draws=draws, cache=artifact.store("memory"))
framework = {"MIACO": dvrp.MIACO(), "EIACO": dvrp.EIACO(), "Restart": dvrp.Restart()}
by_trail = at_both_trails(fitted_trail, framework)


def run_all(by_trail, count, scorings=("paper", "evaluated"), **case):
    """Run the algorithms of each initial pheromone for `count` cycles, at each f."""
    frames = []
    for trail, f, scoring in product(by_trail, frequencies, scorings):
        length = dict(frequencies=f, iterations=4 * f * count, scoring=scoring)
        runs = dvrp.compare(instances, by_trail[trail], **length, **case, **design).runs
        frames.append(runs.assign(trail=trail, scoring=scoring, cycles=count))
    return pd.concat(frames, ignore_index=True)


# %% [markdown]
# ## How many cycles does it need?
#
# If the gain comes from states that return, it should grow with the number of cycles. So look for curves that fall below 0.

# %% tags=["figure:memory_by_cycles"]
by_cycles = pd.concat(run_all(by_trail, k, ["paper"], magnitudes=magnitudes) for k in cycles)
artifact.results("memory_by_cycles", by_cycles)
growth = memory_worth.cycles_table(by_cycles)
artifact.figure("memory_by_cycles", memory_worth.cycles_figure(growth))

# %% [markdown] tags=["caption"]
# *MIACO's offline performance in percent above that of the better of EIACO and Restart, which have no memory, with 95% confidence
# intervals. Below 0 the memory pays.*

# %% tags=["hide-input", "table:memory_by_cycles"]
artifact.table("memory_by_cycles", growth)

# %% tags=["hide-input"]
Finding(memory_worth.describe_cycles(growth))

# %% [markdown]
# In the first cycle the memory is a loss, and then it gains with each length, at both values of $\tau_0$. The paper's runs at $f = 100$ end before it breaks even.
#
# Does the gain depend on how many arcs are jammed?

# %% tags=["hide-input", "table:memory_by_magnitude"]
artifact.table("memory_by_magnitude", memory_worth.magnitude_table(by_cycles))

# %% [markdown]
# It does. With the fewest jams we find no gain, at either $\tau_0$.
#
# ## Against every rival without a memory
#
# Other algorithms do without a memory in other ways. We add the paper's RIACO and ACS, and [notebook 7's](07_stronger_rivals.ipynb) PACO, MMAS and MultiMMAS, all untuned, in the longest runs.
# The last four have pheromone rules of their own, so they keep their own $\tau_0$ throughout. MMAS and MultiMMAS store a single solution.
# Look for the cell of each column that is nearest to 0, or above it.

# %% tags=["table:memory_rivals"]
sharing = framework | {"RIACO": dvrp.RIACO()}
others = {kind.name: kind() for kind in (dvrp.ACS, dvrp.PACO, dvrp.MMAS, dvrp.MultiMMAS)}
field = {"default": sharing | others, "fitted": starting_at(fitted_trail, sharing) | others}
against_all = run_all(field, longest, ["paper"], magnitudes=magnitudes)
artifact.results("memory_rivals", against_all)
artifact.table("memory_rivals", memory_worth.rival_table(against_all))

# %% [markdown]
# At $f = 10$ and the default $\tau_0$, MIACO beats every one of them by over a percent. With the fitted $\tau_0$, it has no significant lead over MultiMMAS.
# At $f = 100$ and the default $\tau_0$, it has no significant lead over PACO or MMAS, and MultiMMAS just beats it. With the fitted $\tau_0$ it is well behind all three. So there a better pheromone rule is worth as much as the memory.
# [Tuned](07_stronger_rivals.ipynb), PACO and MMAS beat it at $f = 10$ instead.
#
# ## In which conditions?
#
# Each of these has the longest runs, at one magnitude. [The traffic page](../docs/traffic.md#kinds-of-change) defines the kinds of change.
#
# - **States that never return** are the control. There a memory should bring no gain.
# - **Shuffled states** and **noise** are the two questions that the paper leaves for future work. Under noise, the algorithms see each cost times a random factor that is new
#   in every iteration, and are scored on the true costs.
# - **A city's jams** are as mild as those of Lyon.
# - **With local search**, each iteration's best ant is improved. The one rival there generates its immigrants from the last iteration's best solution.
#   It has as few ants as MIACO, which favours the memory. It never uses its stored solutions, so they never count.


# %% tags=["table:memory_worth"]
def noisy(instance, magnitude, draw):
    return dvrp.Traffic.cyclic(instance, magnitude, draw).with_noise(0.1)


class MemeticWithoutRecall(dvrp.MemeticMIACO):
    def recall(self, environment):
        return self.elite


changes = {
    "the paper's jams": dvrp.Traffic.cyclic,
    "states never return": dvrp.Traffic.random,
    "states in shuffled order": dvrp.Traffic.shuffled,
    "costs seen with 10% noise": noisy,
    "a city's jams": dvrp.Traffic.congested,
}
situations = {
    name: run_all(by_trail, longest, traffic=kind, magnitudes=magnitude)
    for name, kind in changes.items()
}
searching = at_both_trails(fitted_trail, {"MIACO": dvrp.MemeticMIACO()})
forgetting = at_both_trails(fitted_trail, {"no recall": MemeticWithoutRecall()})
ants_only = run_all(forgetting, longest, ["paper"], magnitudes=magnitude)
situations["with local search"] = pd.concat(
    [
        run_all(searching, longest, magnitudes=magnitude),
        ants_only,
        ants_only.assign(scoring="evaluated"),
    ]
)
results = pd.concat(runs.assign(situation=name) for name, runs in situations.items())
artifact.results("memory_worth", results)
artifact.table("memory_worth", memory_worth.situation_table(results))

# %% [markdown]
# - **The gain comes from states that return,** in any order. If none does, the memory is a loss.
# - **Noise removes most of the gain.** MIACO takes any difference in a stored solution's cost for a change, so it then sees one in every
#   iteration. We have not tested whether a better detector would restore the gain.
# - **Under a city's jams,** we find no gain in the ants' solutions at the default $\tau_0$, and a barely significant one at the fitted $\tau_0$. The stored solutions themselves do help.
# - **With local search,** the ants gain about a tenth of a percent.
#
# A city's jams are far milder than the paper's. We fitted `Traffic.congested` to summary figures of Lyon's travel times, the first row below,
# on other instances than these. The mean travel time varies about as much in all three rows. But in a city
# an arc stays close to the general level, while in the paper it jumps to several times its best.

# %% tags=["hide-input", "table:field_city"]
artifact.table("field_city", city_calibration.city_table(instances, results.draw.unique()))

# %% [markdown]
# ## In a much stronger search?
#
# [Our planner](../docs/fleet/planner.md) keeps MIACO's memory and a kind of immigrants. It replaces the ants with ruin and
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
# [saves almost nothing](../docs/fleet/benchmarks.md#changing-orders).
