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
# # 10. Does the memory pay in a real city?
#
# **Only a little. In the ants' solutions we find no gain from MIACO's memory, even if one day repeats exactly.** That holds for both values of the initial pheromone that we try. If the stored solutions count towards the score too,
# the memory saves about 1.6%. Together with local search, it saves 0.5% in the ants' solutions.
# There is little to gain by reacting at all: planning anew at each change saves our planner only 0.4% against one fixed solution, made for the week's mean travel times. MIACO costs about a quarter more than either, though the efforts are unequal.
#
# The paper assumes that traffic repeats, and its generated jams repeat exactly. Real traffic repeats only roughly.
# Here we use [a measured week on the freeways of Los Angeles](../docs/traffic.md#measured-traffic). **It is one week of one city's freeways,
# and its depot and demands are made up.**
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.*
#
# ## The design
#
# We fixed questions 1 to 4 after a small trial, and before their first runs. That trial had found MIACO 1.2 ± 1.0% better than EIACO, which is MIACO without a memory.
# We have since corrected the scoring of question 3's control, changed the default $\tau_0$ for [other reasons](../docs/method.md#the-initial-pheromone), and added question 5.
#
# - **The traffic** is that of 08:00, 12:00, 17:00 and 21:00 on each of the five working days, in their true order. A run meets these 20 **states** once, for $f$ = 10 or 100 iterations each.
# - **One observation is a set of customers.** We choose 20 random sets of 70, with seeds of their own. Each algorithm's runs on a set are averaged first.
# - **The cost** is the offline performance of [notebook 1](01_setup.ipynb). *Ants only* is the paper's rule. Under *every evaluation*, the package's default, stored solutions count too. Without a memory the two agree.
# - **Each answer** is a mean ratio of costs, with Student's 95% confidence interval over the sets. It is **significant** if the interval excludes 0.
# - **The main test** is MIACO against EIACO, ants only, averaged over both $f$. The other intervals are not corrected for multiple comparisons.
#
# | question | what is compared |
# | --- | --- |
# | 1. Does the memory pay? | MIACO against EIACO, and against Restart, which resets its pheromone at each change |
# | 2. How much is lost because traffic repeats only roughly? | the memory's gain in the true order, against its gain when one day repeats exactly, for each of the days |
# | 3. Is any gain left with local search? | `MemeticMIACO`, which improves each iteration's best ant, against a version that ignores its memory |
# | 4. What does reacting gain at all? | one fixed solution from [our planner](../docs/fleet/planner.md), against planning anew in each state with the same total effort, and against MIACO |
# | 5. Does it depend on the initial pheromone $\tau_0$? | questions 1 and 4 again, with the $\tau_0$ that [notebook 6 fits](06_readings.ipynb) to the paper in place of our default $1 / n$ |

# %% tags=["parameters"]
customers = 70
sets = 20
hours = [8, 12, 17, 21]
days = ["2012-03-01", "2012-03-02", "2012-03-05", "2012-03-06", "2012-03-07"]
frequencies = [10, 100]
runs = 5  # on each set
search_runs = 2  # likewise, with local search
budget = 20000  # the planner's iterations for each state
seed = 0
fitted_trail = 0.03  # from notebook 6

# %% tags=["hide-input"]
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list

artifact = Artifact(recompute=False)  # True takes none of the committed runs
hours, frequencies = as_list(hours), as_list(frequencies)
days = [str(day) for day in as_list(days)]
states = len(days) * len(hours)

# %% [markdown]
# ## The city's day
#
# Each dot is a sensor. Look for where the freeways slow down, and for how the morning differs from the evening.

# %% tags=["hide-input", "figure:los_angeles_day"]
city, night = dvrp.los_angeles(194, hours=3, days=days[0])
_, day = dvrp.los_angeles(194, hours=hours, days=days[0])
sensors = np.arange(city.nodes)
following = (city.distances + np.diag(np.full(city.nodes, np.inf))).argmin(axis=1)
delays = (day.costs / night.costs.clip(1e-9))[:, sensors, following]

figure = Figure((2.7 * len(hours) + 1, 2.1), layout="constrained")
axes = figure.subplots(1, len(hours), squeeze=False)[0]
for ax, hour, delay in zip(axes, hours, delays, strict=True):
    order = delay.argsort(kind="stable")  # the slowest on top; ties alike on every processor
    look = dict(c=delay[order], s=9, cmap="inferno_r", vmin=0.5, vmax=4, lw=0)
    dots = ax.scatter(*city.coordinates[order].T, **look)
    ax.set(title=f"{days[0]}, {hour:02}:00", xticks=[], yticks=[], aspect=1.2)
figure.colorbar(dots, ax=axes, label="time / that at 03:00", extend="max", shrink=0.8)
artifact.figure("los_angeles_day", figure)

# %% [markdown] tags=["caption"]
# *The first working day on the freeways of Los Angeles: the travel time from each sensor to the next, as a multiple of that at night.*

# %% [markdown]
# The rush hours slow whole stretches of road to a quarter of their speed or less. The morning and the evening affect partly different stretches.
#
# A memory helps only if an hour resembles the same hour on another day. In the next figure, pale means alike. So look at the cells in which the same hour of two different days meets.

# %% tags=["hide-input", "figure:los_angeles_returns"]
_, week = dvrp.los_angeles(194, hours=hours, days=days)
logs = np.log(week.costs[:, ~np.eye(city.nodes, dtype=bool)])
apart = np.round([100 * np.expm1(np.abs(logs - one).mean(axis=1)) for one in logs], 6)
names = [f"{pd.Timestamp(date):%a} {hour:02}:00" for date in days for hour in hours]

figure = Figure((6.4, 5.2), layout="constrained")
key = dict(cmap="rocket_r", vmin=0, cbar_kws={"label": "typical difference of a travel time, %"})
sns.heatmap(pd.DataFrame(apart, names, names), square=True, ax=figure.subplots(), **key)
artifact.figure("los_angeles_returns", figure)

# %% [markdown] tags=["caption"]
# *How much the travel times of two states differ, as the geometric mean over all pairs of sensors of the longer time over the shorter.*

# %%
hour_of = np.tile(hours, len(days))
same_hour = hour_of[:, None] == hour_of
other_day = same_hour & ~np.eye(states, dtype=bool)
text = "It takes two days and two hours to compare them."
if len(days) > 1 and len(hours) > 1:
    each = (f"{apart[other_day & (hour_of == h)].mean():.0f}% at {h:02}:00" for h in hours)
    text = (
        f"A travel time differs by {apart[~same_hour].mean():.0f}% between different hours, and by "
        f"{apart[other_day].mean():.0f}% between days at the same hour: {', '.join(each)}."
    )
Finding(text)

# %% [markdown]
# So the traffic does repeat, but least closely in the rush hours. Wednesday at 17:00, the dark cross, stands out most. Noon and the late evening are also much alike, since the roads are free at both.
#
# ## The runs
#
# The fixed solution is planned for the week's mean travel times, which we store as the instance's distances. So it knows that mean in advance,
# while a dispatcher could only estimate it from earlier weeks. No other algorithm uses it.


# %%
class MemeticWithoutRecall(dvrp.MemeticMIACO):
    def recall(self, environment):
        return self.elite


class Replanned:
    """Our planner, which plans anew whenever the costs change."""

    def start(self, environment):
        self.planner = dvrp.Planner(environment.instance, seed=0)
        self.costs = None

    def step(self, environment):
        if not np.array_equal(self.costs, environment.costs):
            self.costs = environment.costs.copy()
            self.plan = self.planner.replan(self.costs, iterations=budget)
        environment.evaluate(self.plan.routes)


class Fixed:
    """The same planner and total effort, spent on one plan for the mean travel times."""

    def start(self, environment):
        planner = dvrp.Planner(environment.instance, seed=0)
        self.plan = planner.replan(environment.instance.distances, iterations=states * budget)

    def step(self, environment):
        environment.evaluate(self.plan.routes)


# %%
instances, weeks = [], {}
for number in range(sets):
    instance, traffic = dvrp.los_angeles(customers, 37_000 + 1000 * seed + number, hours, days)
    instances.append(replace(instance, distances=traffic.costs.sum(axis=0) / states))
    weeks[instance.name] = traffic.costs


def true_order(instance, magnitude, draw):
    return dvrp.Traffic(weeks[instance.name])


def one_day_repeated(instance, magnitude, draw):
    return dvrp.Traffic(np.split(weeks[instance.name], len(days))[draw])


ANTS, EVERY = "ants only", "every evaluation"
true, repeated = dict(traffic=true_order, draws=1), dict(traffic=one_day_repeated, draws=len(days))
fitted = dict(initial_trail=fitted_trail)
experiments = [  # the algorithms without a memory, those with one, and the design
    ({"EIACO": dvrp.EIACO(), "Restart": dvrp.Restart()}, {"MIACO": dvrp.MIACO()}, true, runs),
    ({"EIACO, repeated": dvrp.EIACO()}, {"MIACO, repeated": dvrp.MIACO()}, repeated, 1),
    (
        {"with local search, no memory": MemeticWithoutRecall()},
        {"with local search": dvrp.MemeticMIACO()},
        true,
        search_runs,
    ),
    ({"fixed": Fixed(), "replanned": Replanned()}, {}, true, 1),
    (
        {"EIACO, fitted": dvrp.EIACO(**fitted), "Restart, fitted": dvrp.Restart(**fitted)},
        {"MIACO, fitted": dvrp.MIACO(**fitted)},
        true,
        runs,
    ),
]
store = artifact.store("los_angeles")
frames = []
with warnings.catch_warnings():
    warnings.filterwarnings("ignore", "The budgets may be unequal")  # both search once a step
    for f in frequencies:
        shared = dict(frequencies=f, iterations=states * f, magnitudes=1, cache=store)
        for forgetting, remembering, traffic, count in experiments:
            design = shared | traffic | dict(runs=count)
            for algorithms, scoring, rules in [
                (forgetting, "paper", [ANTS, EVERY]),
                (remembering, "paper", [ANTS]),
                (remembering, "evaluated", [EVERY]),
            ]:
                if algorithms:
                    comparison = dvrp.compare(instances, algorithms, scoring=scoring, **design)
                    frames += [comparison.runs.assign(score=rule) for rule in rules]
results = pd.concat(frames, ignore_index=True)
artifact.results("los_angeles", results)

# %% [markdown]
# ## The answers
#
# Each cell is the first algorithm's cost in percent above the second's, so below 0 the first is better.
#
# One day repeated exactly should be the best case for a memory. The second row of question 2 takes the ratio of MIACO to EIACO in the true order,
# and divides it by that on the repeated day. Above 0, some of the gain is lost.

# %% tags=["hide-input", "table:los_angeles"]
costs = results.pivot_table("offline_performance", ["instance", "frequency", "score"], "algorithm")
costs["gain"] = costs["MIACO"] / costs["EIACO"]
costs["ceiling"] = costs["MIACO, repeated"] / costs["EIACO, repeated"]
questions = {
    "Q1: MIACO against EIACO": ("MIACO", "EIACO"),
    "Q1: MIACO against Restart": ("MIACO", "Restart"),
    "Q2: MIACO against EIACO, one day repeated": ("MIACO, repeated", "EIACO, repeated"),
    "Q2: the true order against the repeated day": ("gain", "ceiling"),
    "Q3: with local search, memory against none": (
        "with local search",
        "with local search, no memory",
    ),
    "Q4: planning anew against the fixed solution": ("replanned", "fixed"),
    "Q4: MIACO against the fixed solution": ("MIACO", "fixed"),
    "Q4: MIACO with local search against the fixed solution": ("with local search", "fixed"),
    "Q5: MIACO against EIACO, fitted τ₀": ("MIACO, fitted", "EIACO, fitted"),
    "Q5: MIACO against Restart, fitted τ₀": ("MIACO, fitted", "Restart, fitted"),
    "Q5: MIACO against the fixed solution, fitted τ₀": ("MIACO, fitted", "fixed"),
}


def answer(first, second):
    """Estimate one ratio at each f and over all. `effects` pairs by draw, here a set."""
    pair = costs[[first, second]].stack().rename("offline_performance").reset_index()
    pair = pair.assign(draw=pair.instance, magnitude=1)
    parts = {"all f": pair} | {f"f = {f}": part for f, part in pair.groupby("frequency")}
    found = [report.effects(v, "algorithm", second, "score").assign(f=k) for k, v in parts.items()]
    return pd.concat(found).query("algorithm == @first").drop(columns="algorithm")


answers = pd.concat(answer(*pair).assign(question=name) for name, pair in questions.items())
caption = (
    f"Offline performance on measured traffic over {len(days)} working days, in percent, with 95% "
    f"confidence intervals over {sets} sets of {customers} customers. Below 0 the first is better."
)
table = report.effects_table(
    answers.sort_values("score", kind="stable"), ["score", "question"], "f", caption
)
artifact.table("los_angeles", table)


# %% tags=["hide-input"]
def worded(row):
    verdict = "is significant" if row.low > 0 or row.high < 0 else "is not significant"
    verdict = "has no interval, on one set" if pd.isna(row.low) else verdict
    return f"- {row.question}, {report.interval(row)}. This difference **{verdict}**."


overall = answers.query("score == @ANTS and f == 'all f'")
Finding("\n".join(["Over all f, when only the ants count:\n", *overall.apply(worded, axis=1)]))


# %% [markdown]
# 1. **The main test finds no gain from the memory.** Its interval leaves almost no room for one. MIACO is well ahead of a restart, but so
#    is EIACO, so keeping the pheromone is enough for that. If every evaluation counts, the memory saves about 1.6%.
# 2. **We find no loss from the rough repetition.** When one day repeats exactly, the ants still show no gain, so there is none to lose. The stored solutions save no more than in the true order.
# 3. **With local search the memory saves about half a percent.** Taken separately, that is significant only at $f = 100$. If every evaluation counts, it saves 1.6%. Both sides have as many ants here, which favours the memory a little.
# 4. **Reacting saves 0.4%**, with our planner and this effort. The fixed solution is far better than MIACO, and also better than MIACO with local search.
#    But those two rows compare unequal efforts: the fixed solution is finished before the week begins, while the ants are scored from their first iteration.
# 5. **The fitted $\tau_0$ gives the same answers.** Only the lead over a restart is smaller, and MIACO is a little further from the fixed solution.
#
# Five days are five cycles, the fewest at which [the paper's jams showed a gain](09_when_memory_pays.ipynb). A longer record may yet show one here. Each solution is
# evaluated at one hour's travel times. The sets share the week and the roads, so the intervals say nothing of other weeks or cities.
