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
# # 8. Test your own idea
#
# **What does it take to test an idea? About five lines change one part of MIACO. Three more calls tune it, run it beside our
# algorithms, and make the table.** The runs of our algorithms come with the package, so only yours are computed.
# [The Python tutorial](../docs/python.md#from-an-idea-to-a-table) has the same study as a script.
#
# The terms are those of [notebook 1](01_setup.ipynb). An algorithm's **cost** is its offline performance, and a solution is a `plan` in the code.
# A **case** is an instance with its frequency $f$ and magnitude $m$ of change. A **sample** of the traffic, or `draw`, is one random choice of its jams.
# This notebook uses the package's defaults: each run meets its own sample, and every evaluated solution counts towards the score.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# Run All reuses [our saved runs](../docs/running.md#in-jupyterlab), and computes only what is new.* *After an edit to the idea, its runs take a few minutes.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]
frequencies = [10, 100]
magnitudes = [0.1, 0.25, 0.5, 0.75]
runs = 30
iterations = 1000
seed = 0
tuning_runs = 3  # of each variant in each case

# %% tags=["hide-input"]
import numpy as np
import pandas as pd

import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list, caveats

artifact = Artifact(recompute=False)  # True takes none of the committed runs
instances, frequencies, magnitudes = map(as_list, (instances, frequencies, magnitudes))
design = dict(frequencies=frequencies, magnitudes=magnitudes, iterations=iterations, seed=seed)
cache = artifact.store("own_algorithm")  # in a script, the name of any folder


def under_test(kind):
    """Mark the class that all further cells call `Idea`, whatever its own name."""
    global Idea
    Idea = kind
    return kind


# %% [markdown]
# ## The idea
#
# `ModularMIACO` is MIACO with a method for each step: `build`, `improve`, `remember`, `replace`,
# `recall`, `rate`, `breed` and `update_trails`. Unchanged, it gives exactly MIACO's results. So any
# difference comes from the part that you change.
#
# In the paper, a new solution replaces the most similar one in the memory. Would it be as good to
# replace the one that costs most now? That is our example. Put your own idea in its place, under any name, and run the cells below again.
# **Keep the line `@under_test`:** it tells those cells which class is the `Idea`. No fixed text there depends on the idea.


# %%
@under_test  # the last class with this mark is the one that is tested
class ReplaceWorst(dvrp.ModularMIACO):
    def replace(self, environment, plan):
        costs = [kept.cost for kept in self.memory]
        return costs.index(max(costs))


# %% [markdown]
# ## Sweep its settings
#
# `sweep` makes a variant for each combination of settings, and the settings become columns of the runs.
# We take a first look on one instance. We use another seed, so that the samples of the final table stay unseen.
# The `grid` may also hold [settings of your own](../docs/python.md#a-setting-of-your-own).

# %%
grid = dict(replacement_rate=[0.2, 0.4, 0.6], beta=[5, 7])
name = Idea().name
variants = dvrp.sweep(Idea, **grid)
extremes = sorted({min(magnitudes), max(magnitudes)})
pilot = design | dict(frequencies=min(frequencies), magnitudes=extremes, seed=seed + 1)
swept = dvrp.compare(instances[0], variants, runs=runs, cache=cache, **pilot)
means = swept.runs.groupby("algorithm", sort=False).offline_performance.mean()
means.round(1).to_frame()

# %% [markdown]
# The figure shows the same runs. Look at whether the settings differ by more than the width of the bands. Those are wide partly because each run meets other traffic.

# %% tags=["hide-input", "figure:own_sweep"]
artifact.figure("own_sweep", report.sensitivity(swept.runs, next(iter(grid))))

# %% [markdown] tags=["caption"]
# *The offline performance of the idea against the first setting of the grid, with 95% confidence bands. Lower is better.*

# %% tags=["hide-input"]
# Six samples are the fewest on which a signed-rank test can find anything.
too_few = f"**There are too few runs to tell: {runs} in each case.**\n\n" if runs < 6 else ""
spread = 100 * (means.max() / means.min() - 1)
Finding(
    f"{too_few}The mean is lowest for `{means.idxmin()}`. The highest is {spread:.1f}% above it."
)

# %% [markdown]
# ## Tune it, and its rival
#
# The best of many variants is partly just lucky. So `tune` chooses on samples of the traffic that no comparison uses.
# A tuned idea could also beat an untuned MIACO by the tuning alone, so MIACO gets the same tuning, of those settings that it has.

# %%
tuning = design | dict(runs=tuning_runs, cache=cache)
shared = {key: values for key, values in grid.items() if hasattr(dvrp.MIACO(), key)}
tuned = {
    name: dvrp.tune(instances, variants, **tuning),
    "tuned MIACO": dvrp.tune(instances, dvrp.sweep(dvrp.MIACO, **shared), **tuning)
    if shared
    else dvrp.MIACO(),
}
pd.DataFrame({label: {key: getattr(one, key, "") for key in grid} for label, one in tuned.items()})

# %% [markdown]
# ## Add it to the suite
#
# The **suite** `cec2012` holds [the runs of nine algorithms](../docs/look-up.md#the-suite) on the paper's 24 cases, with their default settings.
# `dvrp.suite("cec2012")` opens it; the further arguments here only make it follow the parameters above. `extend` runs more algorithms on the same samples of the traffic.
#
# Each sign in the table compares its column with the idea. A minus is a case that the idea wins, and a plus one that it loses. The last rows count each rival's wins, ties and losses against the idea.

# %% tags=["table:own_summary"]
whole = design | dict(instances=instances, runs=runs, cache=artifact.store("cec2012"))
rival = "MIACO" if tuned["tuned MIACO"] == dvrp.MIACO() else "tuned MIACO"
added = {label: one for label, one in tuned.items() if label in (name, rival)}  # none twice
everything = dvrp.suite("cec2012", **whole).extend(added, cache=cache)
full_table = artifact.table("own_summary", report.summary(everything, reference=name))

# That table is too wide for this page, so we go on with a few of its columns.
study = everything.select(["MIACO", "MultiMMAS", *added])
table = report.summary(study, reference=name)
table

# %% [markdown]
# `table.latex()` gives this table for a paper. `full_table` has all columns, and corrects for more tests, so a few of its signs may differ.
#
# A test in one case has little power, so we also estimate the difference over all cases. The fair test is against MIACO with the same tuning.


# %% tags=["hide-input"]
def against(comparison, own, rival):
    """Word how one algorithm fares against another, on average and in the tests."""
    above = report.effects(comparison.runs, "algorithm", rival).set_index("algorithm").loc[own]
    estimate = f"Over all cases, `{own}` costs {report.interval(above)} against {rival}."
    flaws = caveats(comparison.select([own, rival]))
    if too_few or flaws:
        return f"{too_few}{flaws} {estimate}"
    verdict = f"These runs cannot tell `{own}` from {rival}"
    if above.low > 0:
        verdict = f"`{own}` does worse than {rival}"
    elif above.high < 0:
        verdict = f"`{own}` does better than {rival}"
    signs = report.summary(comparison, own).frame.query("algorithm == @rival").verdict
    better, worse = (signs == "-").sum(), (signs == "+").sum()
    outcome = f"It is significantly better in {better} and worse in {worse} of {len(signs)} cases."
    if better + worse == 0:
        outcome = "The tests of single cases have less power, and find no difference."
    return f"**{verdict}.** {estimate} {outcome}"


chosen = "Tuning left MIACO at its defaults." if rival == "MIACO" else ""
Finding(f"{against(study, name, rival)} {chosen}")

# %% [markdown]
# ## Look inside
#
# What makes a difference? `environment.log` records any number during a run. Here we log the cost of the stored solution from which the immigrants are generated, with the default settings for both.
# If the memory keeps a good solution for every state, that cost stays low after the first cycle. If it drops solutions that another state will need, the cost jumps up in every cycle.


# %% tags=["figure:own_part"]
class Logged(dvrp.ModularMIACO):
    def recall(self, environment):
        parent = super().recall(environment)
        environment.log(parent_cost=parent.cost)
        return parent


class LoggedIdea(Logged, Idea):
    pass


fast = min(frequencies)
logged = dvrp.compare(
    instances[0],
    {"MIACO": Logged(), name: LoggedIdea()},
    runs=runs,
    draws=1,
    cache=artifact.store("own_part_logs", curves=True),
    **pilot | dict(iterations=min(iterations, 20 * fast)),
)
artifact.figure("own_part", report.dynamics(logged, fast, log="parent_cost"))

# %% [markdown] tags=["caption"]
# *The cost of the immigrants' parent under MIACO and under the idea, on one sample of the traffic, with 95% confidence bands.*

# %% tags=["hide-input"]
parents = (
    pd.DataFrame(logged.logs["parent_cost"]).mean(axis=1).groupby(logged.runs.algorithm).mean()
)
each = [f"{cost:.0f} under `{label}`" for label, cost in parents.dropna().items()]
Finding(f"{too_few}On average the parent costs {' and '.join(each)}.")

# %% [markdown]
# ## A whole algorithm: MAX-MIN Ant System
#
# An algorithm is any object with two methods: `start` prepares a run, and `step` does one
# iteration. Both get an `environment`. It shows the current costs, lets ants build solutions by Eq. (1),
# evaluates any solution, and keeps the score. It allows 50 evaluations per iteration, as in the paper.
#
# In Stützle and Hoos's algorithm, all pheromone evaporates and only the iteration's best ant deposits.
# The pheromone is held between two bounds, so that no arc is ever ruled out. The upper bound
# follows the cost of the best solution. We spend one evaluation on that solution in each iteration, so that the
# bounds follow the traffic. This is a bare version, to copy and change; `dvrp.MMAS` is the full one.


# %%
class BareMMAS:
    def __init__(self, evaporation=0.2):
        self.evaporation = evaporation

    def start(self, environment):
        nodes = environment.instance.nodes
        self.pheromone = np.ones((nodes, nodes))
        self.best = None

    def step(self, environment):
        (winner,) = environment.construct(self.pheromone, ants=environment.budget - 1, keep=1)
        first = self.best is None
        self.best = winner if first else environment.evaluate(self.best, repair=True)
        if winner.cost < self.best.cost:
            self.best = winner

        highest = 1 / (self.evaporation * self.best.cost)
        lowest = highest / (2 * environment.instance.nodes)
        if first:
            self.pheromone[:] = highest
        self.pheromone *= 1 - self.evaporation
        self.pheromone[winner.arcs] += 1 / winner.cost
        self.pheromone.clip(lowest, highest, out=self.pheromone)


mine = BareMMAS()

# %% [markdown]
# It meets the same traffic, budget and scoring as the others. We try it on a part of the suite, beside the full MMAS.

# %%
part = whole | dict(instances=instances[0], algorithms=[dvrp.MIACO(), dvrp.MMAS()])
comparison = dvrp.suite("cec2012", **part).extend(mine, cache=cache)
label = comparison.runs.algorithm.iloc[-1]
report.summary(comparison, reference=label)

# %% tags=["hide-input"]
Finding(against(comparison, label, "MIACO"))

# %% [markdown]
# All of this is one kind of traffic. [Notebook 7](07_stronger_rivals.ipynb) tunes the usual rivals,
# and ranks them across other instances and kinds of change.
