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
# **It pays when the traffic has returned a few times, at either frequency.** Under the paper's jams it is a clear gain from
# five cycles on, and the gain is still growing at 20. If no state returns, it is a small loss on average. Under jams as mild as
# a real city's, or beside a local search, we find no gain in the ants' plans even after ten cycles of returning states.
#
# EIACO is MIACO with four more ants in place of the long-term memory: it breeds its immigrants from the last
# iteration's best ant. So their difference is what the memory is worth, at its price of four evaluations an iteration.
#
# A **cycle** is one pass through the four states of the traffic. The paper's 1,000 iterations are 25 cycles at
# $f = 10$, and only 2.5 at $f = 100$. Small trials, made **after seeing the data**, suggested that this is too short for
# the memory to fill. This notebook tests that on fresh draws of the traffic. A difference is **clear** if its 95%
# interval excludes 0; the intervals are not corrected for their number.
#
# *This text describes the default parameters, and the computed sentences follow yours. Run All reuses
# [the committed runs](../docs/running.md#in-jupyterlab), and computes only what your parameters add.*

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
# A memory can pay in two ways: it guides the ants, and it holds plans that are ready to drive. The paper's score
# counts **only the ants'** plans, and so measures the first. Under `scoring="evaluated"`, **every evaluation**
# counts, a remembered plan's too. We use both. An algorithm without a memory scores the same by both, so it runs once.

# %%
design = dict(runs=1, seed=seed + 35_300, draws=draws, cache=artifact.store("memory"))


def run_pair(remembering, forgetting, traffic, magnitudes, cycles):
    """Run an algorithm with a memory and its twin without one, at each f and length."""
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
# **never returns**: each period has new jams, drawn in the same way. There a longer run should add nothing.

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
# *What the long-term memory is worth as runs get longer: MIACO's offline performance against EIACO's, with 95%
# intervals. Below 0 the memory pays.*

# %%
artifact.table("memory_by_cycles", growth)

# %%
Finding(memory_worth.describe_cycles(by_cycles))

# %% [markdown]
# So in its first cycle the memory only costs, and then each cycle adds to its gain. On average the control never comes to a gain. So
# the cause is that states return, and not the length alone. The paper's runs at $f = 100$ end near the point where the memory breaks even.

# %%
memory_worth.magnitude_table(by_cycles)

# %% [markdown]
# The gain grows with the magnitude. The control has one exception: at $f = 10$ and $m = 0.1$, the memory gains a little although nothing returns.
# With so few jams, an old plan may still suit a new state.
#
# ## Under which changes?
#
# Short runs may have hidden a gain elsewhere too, so each of the following has short runs and long ones.
# [The field's page](../docs/field.md#kinds-of-change) defines the kinds of change. Shuffled states and noise are the two
# questions that the paper leaves for future work. Under noise, the algorithms see each cost times a factor that is new
# in every iteration, and are scored on the true costs.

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
    "a city's jams at m = 0.75": (city, 0.75),
}
by_change = pd.concat(
    run_pair(dvrp.MIACO(), dvrp.EIACO(), traffic, m, other_cycles).assign(situation=name)
    for name, (traffic, m) in changes.items()
)

# %% [markdown]
# A city's jams are far milder than the paper's. `Traffic.congested` was calibrated on the first row below,
# using other instances than these. The mean travel time moves about as much in all three rows. But in a city
# an arc keeps close to the general level, and in the paper it jumps to several times its best.

# %%
artifact.table("field_city", city_calibration.city_table(instances, by_change.draw.unique()))

# %% [markdown]
# ## In which algorithms?
#
# Each of these meets the paper's jams, beside a twin that has no memory.
#
# - **Six plans**, and **MEACO**: in short runs, [notebook 4](04_memory_size.ipynb) found six no better than four, and no gain for MEACO.
# - **A passive archive** is MIACO without immigrants. Its memory never touches the pheromone.
# - **With local search**, each iteration's best ant is improved. The twin breeds from the last iteration's best plan,
#   and also has 46 ants, so these rows leave out the memory's price.


# %%
class MemeticWithoutRecall(dvrp.MemeticMIACO):
    def recall(self, environment):
        return self.elite


plain = dvrp.MEACO(memory_size=0, ants=50)  # no memory and no immigrants
searching = dvrp.MemeticMIACO(), MemeticWithoutRecall()
pairs = {
    "MIACO with six plans": (dvrp.MIACO(memory_size=6, ants=44), dvrp.EIACO(), kinds["cyclic"]),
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

# %%
results = pd.concat([by_change, by_algorithm], ignore_index=True)
artifact.results("memory_worth", results)
worth = memory_worth.situation_table(results)
artifact.figure("memory_worth", report.forest(memory_worth.situation_panels(worth), "situation"))

# %% [markdown] tags=["caption"]
# *What a long-term memory is worth under other changes and in other algorithms: offline performance against that
# of a twin without one, with 95% intervals. Left of the line it pays.*

# %%
artifact.table("memory_worth", worth)

# %% [markdown]
# - **Short runs did hide a gain** when states are shuffled, when customers swap places or are replaced, and in MEACO. Six plans
#   pay at least as much as four on average.
# - **Under a city's jams at Lyon's size, $m = 0.25$, the ants gain nothing that we can find**, though the intervals leave room for about half a percent. If
#   remembered plans count, the mean gain is under a percent. It is as large when nothing returns: after a mild change, an old plan is still good.
#   With delays three times as large there is a gain, which the ants show at $f = 100$.
# - **With local search, the ants gain at most a few tenths of a percent.** The remembered plans themselves still help at $f = 10$, and there
#   only if the states return. The control's tiny gain at $f = 100$ is just clear, which among so many intervals may be chance.
# - **Noise of 10% takes away most of the gain.** MIACO takes any difference in a remembered plan's cost for a change, so it then sees one in every
#   iteration. We have not tested whether a better detector would restore the gain.
# - **With jams on only 2% of the arcs** we find no gain.
# - **A passive archive** shows the memory's price, since by the paper's score it only replaces four ants. If its plans count, it earns that back.
#
# Runs longer than these may yet show a gain where we find none.
#
# ## In a much stronger search?
#
# [Our planner](../docs/planner.md) keeps MIACO's memory and a kind of immigrants, and replaces the ants with ruin and
# recreate. It plans once in each period. Here each cost is also multiplied by a new factor from 0.9 to 1.1 in every
# period, or the memory would only let the search go on with the very same matrix.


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


days = max(other_cycles)
comparison = dvrp.compare(
    instances,
    {
        "Planner": Planning(budget),
        "no immigrants": Planning(budget, immigrants=False),
        "no memory": Planning(budget, immigrants=False, memory_size=0),
    },
    traffic=lambda instance, m, draw: dvrp.Traffic(noisy_days(instance, m, days, draw)),
    frequencies=1,
    magnitudes=magnitude,
    iterations=4 * days,
    **design,
)
artifact.results("planner", comparison.runs)
parts = report.effects(comparison.runs, "algorithm", "Planner").set_index("algorithm")
Finding(
    f"Over {4 * days} periods, the planner's cost changes by "
    f"{report.interval(parts.loc['no immigrants'])} without its immigrants, and by "
    f"{report.interval(parts.loc['no memory'])} without its memory as well."
)

# %% [markdown]
# That is when the traffic returns. When the orders change instead, the planner's memory
# [saves next to nothing](../docs/planner-benchmarks.md#changing-orders).
