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
# # 1. The problem and the algorithms
#
# A fleet delivers to the same customers every day, while the traffic goes from quiet to rush hour and back.
# Routes that were good at dawn are poor at eight, but dawn will come again.
#
# **How can a solver profit from traffic that repeats? It can store a few good solutions, and let the one that suits
# the present traffic guide its search.** That is the idea of MIACO, the memory-based immigrants ant colony optimization (ACO)
# of Mavrovouniotis and Yang (IEEE CEC 2012).
#
# This notebook writes MIACO in plain Python, one idea at a time, with the paper's equation numbers. It then checks that version
# against our compiled one, which the other notebooks use. [The glossary](../docs/glossary.md) lists the terms.
#
# *The blocks marked "Computed" follow whatever you change. All other text is fixed, and describes the default parameters.
# To explore, run `make lab` and choose Run All. The notebook ends with sliders.*

# %% tags=["parameters"]
instances = ["vrp45", "vrp72", "vrp135"]  # the examples use the first, unless it is large
magnitude = 0.25  # m
alpha = 1.0
beta = 5.0
replacement_rate = 0.4  # r
memory_size = 4  # K_l
iterations = 1000  # of the compiled algorithms' runs at the end
runs = 10  # of the plain MIACO against the compiled one
seed = 0

# %% tags=["algorithm"]
import random
from collections import namedtuple
from itertools import pairwise
from math import fsum

import numpy as np

# %% tags=["hide-input"]
import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.common import maps
from study.walkthrough import animation, figures, immigrant, playground

artifact = Artifact()


def compiled_miaco():
    """Return the package's MIACO with the parameters above, or raise if one is out of range."""
    if not (isinstance(memory_size, int) and 0 <= memory_size <= 40):
        raise ValueError(
            f"memory_size must be a whole number from 0 to 40, not {memory_size!r}: each stored "
            "solution takes the place of one of the 50 ants, and the best 10 deposit pheromone"
        )
    shares = dict(ants=50 - memory_size, memory_size=memory_size, replacement_rate=replacement_rate)
    return dvrp.MIACO(alpha=alpha, beta=beta, **shares)


def plain_settings():
    """Return the same as the arguments of this notebook's own MIACO."""
    same = compiled_miaco()
    return dict(mu=same.ants, K_l=same.memory_size, r=same.replacement_rate)


same = compiled_miaco()  # so that a bad parameter stops us here

# %% [markdown]
# ## The problem
#
# Vehicles of capacity $Q$ leave one depot and return to it. Each of $n$ customers has a demand
# $q_i$ and is visited once. A **route** is one vehicle's trip, whose demands must fit into $Q$. A
# **solution** is a set of routes that serves everyone, with any number of vehicles. The code calls it a `plan`.
#
# An **instance** is one depot with its customers. The paper uses three of Fisher's benchmark instances. Look at how their customers are spread.

# %% tags=["hide-input", "figure:instances"]
problems = [dvrp.load(name) for name in as_list(instances)]
artifact.figure("instances", maps.instance_maps(problems))

# %% [markdown] tags=["caption"]
# *The instances. The square is the depot, and a dot's area grows with the customer's demand.*

# %%
figures.instance_table(problems)

# %% [markdown]
# The customers are spread unevenly, most of all in vrp135, and a few have very large demands. Plain Python is slow, so we work on a small instance.

# %%
instance = problems[0] if problems[0].nodes <= 150 else dvrp.load("vrp45")
customers = list(range(1, instance.nodes))
demands = instance.demands.tolist()
capacity = instance.capacity
rng = random.Random(seed)

# %% [markdown]
# A solution is a list of routes, such as `[[3, 1], [2]]`. An **arc** is a drive from one node to the next. A solution's **cost** is the sum over
# its arcs, where `c[i, j]` is the cost from $i$ to $j$. To **evaluate** a solution is to compute that sum.

# %% tags=["algorithm"]
DEPOT = 0


def arcs(plan):
    return [arc for route in plan for arc in pairwise([DEPOT, *route, DEPOT])]


def cost(plan, c):
    return fsum(c[arc] for arc in arcs(plan))


# %%
arcs([[3, 1], [2]])

# %% [markdown]
# ## The traffic
#
# Driving from $i$ to $j$ costs $c_{ij} = d_{ij} t_{ij}$: the distance times a **traffic factor**.
# Each directed arc is jammed with probability $m$, the **magnitude** of change. A jammed arc has
# $t_{ij} = 1 + R$ with a random $R$ from 0 to 5, and the others have $t_{ij} = 1$. A road may be
# jammed one way and free the other.
#
# One such cost matrix is a **state** of the traffic. There are four states, each with its own jams. In the first $R$ tends to be low, in the third
# high, and in the other two it is uniform. The next state takes over every $f$ iterations of the algorithm, and $f$ is called the **frequency** of change.
# The time between two changes is a **period**, and one pass through all four states is a **cycle**.
#
# In the figure, compare which roads are jammed in each state, and how badly.

# %% tags=["hide-input", "figure:traffic"]
traffic = dvrp.Traffic.cyclic(instance, magnitude, seed)
artifact.figure("traffic", maps.traffic_states(instance, traffic))

# %% [markdown] tags=["caption"]
# *The four states. The maps show each stop's five shortest roads, red where jammed and thicker where
# worse. Below are the factors of all jammed arcs.*

# %% [markdown]
# Each state jams about as many arcs, but other ones. The jams are mostly light in state 0, and mostly heavy in state 2.

# %% [markdown]
# ## One ant
#
# An **ant** builds a solution by walking from the depot, and choosing one customer after another. If
# the chosen one does not fit into the vehicle, the ant returns to the depot and starts a new route.


# %% tags=["algorithm"]
def walk(choose):
    plan = [[]]
    unvisited = list(customers)
    here = DEPOT
    load = 0
    while unvisited:
        there = choose(here, unvisited)
        if load + demands[there] > capacity:
            plan.append([])
            here, load = DEPOT, 0
        else:
            plan[-1].append(there)
            unvisited.remove(there)
            here = there
            load = load + demands[there]
    return plan


# %% [markdown]
# Standing at $i$, an ant chooses $j$ from the unvisited customers $N_i$, with the probability
#
# $$p_{ij} = \frac{\tau_{ij}^\alpha \eta_{ij}^\beta}{\sum_{l \in N_i} \tau_{il}^\alpha \eta_{il}^\beta} \qquad (1)$$
#
# The **heuristic information** $\eta_{ij} = 1 / c_{ij}$ favours arcs that are cheap now. The **pheromone** $\tau_{ij}$ favours
# arcs that worked for earlier ants. The exponents $\alpha$ and $\beta$ weigh the two. A **colony** is $\mu$ such ants, which we sort by cost.


# %% tags=["algorithm"]
def weigh(tau, c):
    eta = 1 / np.maximum(c, 1e-9)  # an arc may be free
    return tau**alpha * eta**beta


def colony(tau, c, mu):
    weights = weigh(tau, c).tolist()

    def draw(i, unvisited):  # Eq. (1)
        return rng.choices(unvisited, [weights[i][j] for j in unvisited])[0]

    return sorted((walk(draw) for _ in range(mu)), key=lambda plan: cost(plan, c))


# %% [markdown]
# At first every arc holds the same pheromone, $\tau_0$. The paper gives no value for it, and
# [much depends on it](06_readings.ipynb). We take $\tau_0 = 1 / n$. The table shows how an ant then chooses.

# %% tags=["algorithm"]
tau_0 = 1 / len(customers)

# %%
c = traffic.costs[0]
weights = weigh(tau_0, c)[1, 2:]
figures.likeliest_steps(customers[1:], c[1, 2:], chances=weights / weights.sum())

# %% [markdown]
# With equal pheromone only the costs count, and they count heavily. At the paper's $\beta = 5$, an arc that costs
# twice as much is 32 times less likely. So the first ants are nearly greedy.
#
# ## The pheromone it leaves
#
# In each **iteration**, every ant builds one solution. The best $K_s$ ants form the **short-term memory**,
# and each adds the same amount of pheromone to its arcs. One iteration later, that amount is taken away again:
#
# $$\tau_{ij} \leftarrow \tau_{ij} + \Delta\tau, \quad \Delta\tau = \frac{\tau_{max} - \tau_0}{K_s} \qquad (5)$$
#
# $$\tau_{ij} \leftarrow \tau_{ij} - \Delta\tau \qquad (6)$$


# %% tags=["algorithm"]
def deposit(tau, plans, amount):
    for plan in plans:
        for arc in arcs(plan):
            tau[arc] += amount


# %% [markdown]
# So the pheromone is a vote among the latest good solutions, and nothing older is left to mislead the
# colony after a change. An arc that all of them use reaches $\tau_{max} = 1$.
#
# That is already a working algorithm. We run it for 30 iterations. Watch how many arcs carry pheromone at the start and at the end.

# %% tags=["figure:pheromone"]
tau = np.full(c.shape, tau_0)
short = []
votes = []
for _ in range(30):
    ants = colony(tau, c, mu=50)
    deposit(tau, short, -(1 - tau_0) / 10)  # Eq. (6)
    short = ants[:10]
    deposit(tau, short, (1 - tau_0) / 10)  # Eq. (5)
    votes.append(short)
artifact.figure("pheromone", figures.ant_and_trails(instance, c, votes))

# %% [markdown] tags=["caption"]
# *The best ant of the first iteration, and its pheromone. Then all pheromone, after the first iteration and the last. A
# line's width is its pheromone.*

# %% tags=["hide-input"]
Finding(figures.describe_votes(instance, c, votes))

# %% [markdown]
# The pheromone narrows towards a single solution, because the ants follow it and then renew it. This leads to **stagnation**: the colony
# stops exploring, and adapts badly to a change. The paper has two remedies, a long-term memory and immigrants.
#
# ## The long-term memory
#
# The **long-term memory** stores $K_l$ solutions. They should be good, and unlike each other. The distance between two solutions $p$ and $q$ is
# the share of arcs that they do not have in common. Here $CE$ counts common arcs, and $NV$ vehicles:
#
# $$M_{pq} = 1 - \frac{CE_{pq}}{n + \mathrm{avg}(NV_p, NV_q)} \qquad (7)$$


# %% tags=["algorithm"]
def distance(p, q):
    common = len(set(arcs(p)) & set(arcs(q)))
    return 1 - common / (sum(map(len, p)) + (len(p) + len(q)) / 2)


# %%
distance([[1, 2], [3, 4]], [[1, 2], [4, 3]])  # three arcs of six differ

# %% [markdown]
# Now and then a good ant is offered to the memory (the paper's Algorithm 2). The first few replace the random
# solutions that the memory starts with. After that, an ant competes only with the *closest* stored solution.
# The hope is that a new rush-hour solution replaces the old one, while the solution for the night
# survives until the night returns.


# %% tags=["algorithm"]
def offer(plan, memory, random_slots, c):
    if random_slots:
        memory[random_slots.pop(0)] = plan
        return
    closest = min(range(len(memory)), key=lambda slot: distance(plan, memory[slot]))
    if cost(plan, c) < cost(memory[closest], c):
        memory[closest] = plan


# %% [markdown]
# ## Immigrants
#
# An **immigrant** is a solution that no ant built. MIACO generates it from a stored solution, its **parent**, by the
# **inver-over** operator. That works on a circular **tour**: the solution's customers in order, without the depot. Its one
# move, an **inversion**, reverses a segment of the tour, so that a given customer comes to follow another.


# %% tags=["algorithm"]
def invert(tour, here, there):
    start = tour.index(here) + 1
    turned = tour[start:] + tour[:start]  # the same tour, from just after `here`
    end = turned.index(there) + 1
    turned[:end] = reversed(turned[:end])
    tour[:] = turned[-start:] + turned[:-start]


# %% [markdown]
# Inver-over asks an ant which customer comes next in its tour, and makes the inversion that copies this. It then goes on from
# that customer, and stops when the answer is already a neighbour.


# %% tags=["algorithm"]
def follower(tour, customer):
    return tour[(tour.index(customer) + 1) % len(tour)]


def inver_over(tour, here, ask):
    while True:
        there = ask(here)
        if there == follower(tour, here) or here in (there, follower(tour, there)):
            return tour
        invert(tour, here, there)
        here = there


# %% [markdown]
# Here it is on eight customers, starting at customer 2, with a single ant to ask.

# %% tags=["example"]
tour, partner = [1, 2, 3, 4, 5, 6, 7, 8], [1, 2, 6, 3, 4, 8, 7, 5]


def ask_aloud(here):
    print(f"{tour}: what follows {here}? The ant says {follower(partner, here)}.")
    return follower(partner, here)


inver_over(tour, 2, ask_aloud)

# %% [markdown]
# The first inversion reverses 3 4 5 6, so that 6 follows 2. The second reverses 5 4 3, so that
# 3 follows 6. Then 4 follows 3 already, and it stops. The tour has taken over the ant's 2 6 3, and is otherwise
# much as it was. Last, it is cut into routes wherever the next customer does not fit.


# %% tags=["algorithm"]
def split(tour, demands, capacity):
    plan = [[]]
    load = 0
    for customer in tour:
        if load + demands[customer] > capacity:
            plan.append([])
            load = 0
        plan[-1].append(customer)
        load += demands[customer]
    return plan


# %%
split(tour, demands=[0, 1, 1, 1, 1, 1, 1, 1, 1], capacity=3)

# %% [markdown]
# MIACO starts at a random customer, and puts each question to a random ant of the colony. One
# answer in fifty is a random customer instead.


# %% tags=["algorithm"]
def tour_of(plan):
    return [customer for route in plan for customer in route]


def breed(parent, ants):
    def ask(here):
        if rng.random() < 0.02:
            return rng.choice(customers)
        return follower(tour_of(rng.choice(ants)), here)

    tour = inver_over(tour_of(parent), rng.choice(customers), ask)
    return split(tour, demands, capacity)


# %% [markdown]
# ## The whole loop
#
# This is the paper's Algorithm 1, with its line numbers. Nobody tells MIACO of a change. It
# evaluates its stored solutions in each iteration, and notices when a cost differs. It then **recalls** the stored solution that is
# cheapest under the present traffic, and generates immigrants from it. They replace the worst
# share $r$ of the short-term memory, and so deposit pheromone. The paper calls $r$ the **replacement rate**.

# %% tags=["algorithm"]
Iteration = namedtuple("Iteration", "c best memory recalled immigrants short")


def random_plan():
    return split(rng.sample(customers, len(customers)), demands, capacity)


def miaco(costs, mu=46, K_s=10, K_l=4, r=0.4, tau_max=1):
    """`costs` has the matrix of each iteration."""
    tau = np.full(costs[0].shape, tau_0)
    amount = (tau_max - tau_0) / K_s
    memory = [random_plan() for _ in range(K_l)]  # 4
    random_slots = list(range(K_l))
    known = None  # the memory's last costs
    due = rng.randint(5, 10)  # 5: when the next offer is due
    short, elite = [], None
    for t, c in enumerate(costs):
        ants = colony(tau, c, mu)  # 7-11
        changed = t > 0 and known != [cost(plan, c) for plan in memory]  # 13
        if memory and (changed or t == due):  # 14-16
            offer(elite if changed else ants[0], memory, random_slots, c)
            due = t + rng.randint(5, 10)
        known = [cost(plan, c) for plan in memory]
        recalled = memory[known.index(min(known))] if memory else []
        number = int(r * K_s + 0.5) if t > 0 and memory else 0  # 18; a half rounds up
        immigrants = [breed(recalled, ants) for _ in range(number)]  # 21-25
        deposit(tau, short, -amount)
        short = ants[: K_s - number] + immigrants
        elite = ants[0]
        deposit(tau, short, amount)  # 29
        yield Iteration(c, elite, list(memory), recalled, immigrants, short)


# %% [markdown]
# At a change, the memory is offered the `elite`: the best ant of the last iteration under the old traffic.
#
# We run three cycles, with a change every 20 iterations, and pick one immigrant. Look at how much of its parent it keeps, and at what it costs.

# %% tags=["figure:immigrant"]
f = 20
settings = plain_settings()  # mu = 50 - K_l, since a stored solution takes the place of an ant
history = list(miaco([traffic.costs[t // f % 4] for t in range(12 * f)], **settings))
artifact.figure("immigrant", immigrant.parent_and_immigrant(instance, history))

# %% [markdown] tags=["caption"]
# *A recalled solution, and an immigrant generated from it. A route has the colour of the parent's route with
# which it shares the most customers.*

# %% [markdown]
# The immigrant keeps most of its parent's arcs, but costs much more. Cutting the tour again can move customers to another vehicle,
# and a reversed arc meets other jams. That does little harm, since an immigrant only deposits pheromone. It leads
# the ants towards a solution that suits this traffic, and they keep what is useful.
#
# ## The memory at work
#
# The next figure follows the four slots of the memory. Look at whether the recalled solution, marked in black, has the colour of the present traffic.

# %% tags=["hide-input", "figure:memory"]
artifact.figure("memory", figures.memory_over_time(history, f))

# %% [markdown] tags=["caption"]
# *The long-term memory over three cycles. A stored solution has the colour of the state in which an ant
# found it. Below are the costs of the recalled solution, and of the best ant since the last change.*

# %% tags=["hide-input"]
Finding(figures.describe_recall(history, f))

# %% [markdown]
# Only at the very end does this run have one stored solution for each state. Nothing guarantees that, since the memory does not know the states.
#
# Even a perfect recall takes some iterations to help, because it reaches the ants only through the pheromone. In the animation, watch the pheromone after the change.

# %% tags=["hide-input", "animation:recall"]
artifact.animation("recall", animation.across_a_change(instance, history, f))

# %% [markdown] tags=["caption"]
# *The best ant, the pheromone and the recalled solution across one change. The frame has the colour of the
# state in which that solution was found. Of the third cycle's changes, this is where recall has the most to offer.*

# %% [markdown]
# The recalled solution switches at once. The pheromone and the best ant follow it over the next iterations.
#
# ## The measure
#
# A dispatcher needs a good solution at every moment, not only at the end. Let $P^*_{ij}$ be the cost of the
# best ant since the last change, in iteration $i$ of run $j$. The **offline performance** is its
# mean over $G$ iterations and $N$ runs. Lower is better, so it rewards a fast recovery after each change.
#
# $$\bar P_{\mathit{offline}} = \frac{1}{G} \sum_{i=1}^{G} \frac{1}{N} \sum_{j=1}^{N} P^*_{ij} \qquad (8)$$


# %% tags=["algorithm"]
def best_since_change(history, f):
    curve = []
    for t, now in enumerate(history):
        best = cost(now.best, now.c)
        curve.append(min(best, curve[-1]) if t % f else best)
    return curve


# %%
print(f"{np.mean(best_since_change(history, f)):.1f}")

# %% [markdown]
# ## Is the compiled MIACO the same?
#
# The experiments need thousands of runs, so the package has a compiled MIACO. It uses other random
# numbers, so single runs differ. But the two versions should give the same *distribution* of results.
# Here both run for two cycles at $f = 10$. If they agree, their bands should overlap.

# %% tags=["figure:plain_and_compiled"]
rng.seed(seed)  # so that this cell repeats by itself
settings, same = plain_settings(), compiled_miaco()
states = dvrp.Traffic.cyclic(instance, magnitude, seed).costs
two_cycles = [states[t // 10 % 4] for t in range(80)]
plain = np.array([best_since_change(miaco(two_cycles, **settings), 10) for _ in range(runs)])
case = dict(magnitudes=[magnitude], seed=seed, scoring="paper", draws=1, workers=1, progress=False)
compiled = dvrp.compare(instance, same, frequencies=[10], runs=runs, iterations=80, **case)
both = figures.side_by_side(plain, compiled)
artifact.figure("plain_and_compiled", report.dynamics(both, 10))

# %% [markdown] tags=["caption"]
# *The MIACO of notebook 1 and the compiled one: the mean of the runs, with its 95% confidence band.*

# %% tags=["hide-input"]
Finding(figures.describe_both(both))

# %% [markdown]
# An automated test compares the two on more runs. [The method page](../docs/method.md) says where each part is in the compiled code.
#
# ## The three rivals
#
# The paper compares MIACO with three other ACO algorithms.
#
# - **RIACO**, random immigrants ACO, has no long-term memory. Its immigrants are random solutions.
# - **MEACO**, memory-enhanced ACO, has no immigrants. Its stored solutions deposit pheromone when it detects a change.
# - **ACS**, the classic ant colony system, has neither, and adapts only by evaporation.
#
# In ACS, an ant takes the best arc with probability $q_0$, and otherwise chooses by Eq. (1). The best ant, of cost $C^{best}$, reinforces its arcs.
# Every ant also weakens the arcs that it uses. The **evaporation rate** $\rho$ sets the size of both steps:
#
# $$j = \arg\max_{l \in N_i} \tau_{il}^\alpha \eta_{il}^\beta \qquad (2)$$
#
# $$\tau_{ij} \leftarrow (1 - \rho) \tau_{ij} + \rho / C^{best} \qquad (3)$$
#
# $$\tau_{ij} \leftarrow (1 - \rho) \tau_{ij} + \rho \tau_0 \qquad (4)$$
#
# Eq. (3) adds pheromone only if $\tau_0$ is below $1 / C^{best}$. So ACS starts with less than the others: the textbook's $\tau_0 = 1 / (n C_{nn})$,
# where $C_{nn}$ is the cost of always driving to the nearest customer. In all four, a fully reinforced arc then holds about $n \tau_0$.
#
# All four evaluate 50 solutions per iteration, so those with a memory have fewer ants. Here are their settings.

# %%
exponents = dict(alpha=alpha, beta=beta)
same = compiled_miaco()
algorithms = [
    dvrp.ACS(**exponents),
    dvrp.RIACO(**exponents, replacement_rate=replacement_rate),
    dvrp.MEACO(**exponents, ants=same.ants, memory_size=memory_size),
    same,
]
figures.parameter_table(algorithms)

# %% [markdown]
# Now each algorithm runs once. Look at how the curves react to a change, and at whether one of them stays lowest.

# %% tags=["figure:one_run"]
comparison = dvrp.compare(
    problems[0], algorithms, frequencies=[100], runs=1, iterations=iterations, **case
)
artifact.figure("one_run", report.dynamics(comparison, 100))

# %% [markdown] tags=["caption"]
# *One run of each algorithm. The offline performance is the mean height of a curve.*

# %% [markdown]
# The cost jumps at each change, and then falls. The lead passes from one algorithm to another, so one run cannot rank them. The [next notebook](02_comparison.ipynb) makes many.
#
# ## Try it
#
# Each move of a slider makes a new run, in under a second. Watch the offline performance. Jams move it by tens of percent, and an
# algorithm's settings mostly by a few. The sliders need a running kernel; without one you see a still picture.

# %%
playground.Playground(problems, same, magnitude, iterations, seed)

# %% [markdown] tags=["caption"]
# *The maps show the best solution from the latest visit to each state, with its cost. The curve is the best cost
# since the last change, and its mean height is the offline performance.*

# %% [markdown]
# | slider | meaning | try |
# | --- | --- | --- |
# | m | the share of arcs that are jammed | At 0 the costs never change. The curve still jumps, since the measure starts again every f iterations. Near 1 the routes cross each other to find the few free roads. |
# | f | the iterations between changes | At 10, compare MIACO with EIACO, whose immigrants come from the latest best ant and not from a memory. Then compare them at 200, where each state returns at most once. |
# | r | the share of the short-term memory that immigrants replace | At 1 no ant deposits pheromone, and RIACO's pheromone is pure noise. |
# | K_l | the solutions in the long-term memory | With f = 10, go from 4 to 1: one solution cannot serve four states. |
#
# A slider is grey when it would do nothing. For example, MIACO generates its immigrants from its memory, so r needs K_l above 0.
#
# This is one run on one random sample of the traffic, so a difference of a percent or two may be chance. Change `seed` to see how much, and look at
# notebooks [3](03_replacement_rate.ipynb) and [4](04_memory_size.ipynb) for the means.
