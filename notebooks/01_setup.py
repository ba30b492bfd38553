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
# A fleet delivers to the same customers all day, while the traffic goes from quiet to rush hour
# and back. A plan that was good at dawn is poor at eight, but dawn will come again.
#
# **How can a solver profit from having been here before? It can remember a few good plans, and let the one that suits
# the present traffic guide its search.** That is the idea of MIACO, the ant colony of Mavrovouniotis and Yang (IEEE CEC 2012).
# This notebook writes it in plain Python, one idea at a
# time and with the paper's equation numbers. Then it checks that version against the compiled one,
# with which the next three notebooks repeat the paper's experiments.
#
# *This text describes the default parameters, and the computed sentences follow yours. To explore, run `make lab`
# and choose Run All. The notebook ends with sliders.*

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

# %%
import dvrp
from dvrp import report
from dvrp.report.artifact import Artifact, Finding, as_list
from study.common import maps
from study.walkthrough import animation, figures, immigrant, playground

artifact = Artifact()

# %% [markdown]
# ## The problem
#
# Vehicles of capacity $Q$ leave one depot and return to it. Each of $n$ customers has a demand
# $q_i$ and is visited once. A **route** is one vehicle's trip, whose demands must fit into $Q$. A
# **plan** is a set of routes that serves everyone, with as many vehicles as it likes.

# %%
problems = [dvrp.load(name) for name in as_list(instances)]
artifact.figure("instances", maps.instance_maps(problems))

# %% [markdown] tags=["caption"]
# *The instances. The square is the depot, and a dot's area grows with the customer's demand.*

# %%
figures.instance_table(problems)

# %% [markdown]
# The paper's three instances are Fisher's. Plain Python is slow, so we work on a small one.

# %%
instance = problems[0] if problems[0].nodes <= 150 else dvrp.load("vrp45")
customers = list(range(1, instance.nodes))
demands = instance.demands.tolist()
capacity = instance.capacity
rng = random.Random(seed)

# %% [markdown]
# A plan will be a list of routes, such as `[[3, 1], [2]]`. Its **cost** is the sum over the arcs
# that it drives, where `c[i, j]` is the cost from $i$ to $j$.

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
# Each directed arc is jammed with probability $m$, the **magnitude**. A jammed arc has
# $t_{ij} = 1 + R$ with a random $R$ from 0 to 5, and the others have $t_{ij} = 1$. A road may be
# jammed one way and free the other.
#
# One such matrix is a **state**. There are four, each with its own jams: $R$ leans low, is
# uniform, leans high, and is uniform again. Every $f$ iterations, the **frequency**, the next
# state in this ring takes over. Once round the ring is a *day*.

# %%
traffic = dvrp.Traffic.cyclic(instance, magnitude, seed)
artifact.figure("traffic", maps.traffic_states(instance, traffic))

# %% [markdown] tags=["caption"]
# *The four states. The maps show each stop's five shortest roads, red where jammed and thicker where
# worse. Below are the factors of all jammed arcs.*

# %% [markdown]
# ## One ant
#
# An **ant** builds a plan by walking from the depot, and choosing one customer after another. If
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
# Standing at $i$, an ant draws $j$ from the unvisited customers $N_i$, with the probability
#
# $$p_{ij} = \frac{\tau_{ij}^\alpha \eta_{ij}^\beta}{\sum_{l \in N_i} \tau_{il}^\alpha \eta_{il}^\beta} \qquad (1)$$
#
# Here $\eta_{ij} = 1 / c_{ij}$ favours what is cheap now, and the **pheromone** $\tau_{ij}$ favours
# what worked for earlier ants. A colony is $\mu$ such ants, which we sort by cost.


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
# At first every arc holds the same pheromone, $\tau_0$. The paper gives no value for it. We take
# that of the first author's later code, $\tau_0 = 1 / C_{nn}$, where $C_{nn}$ is the cost of always
# driving to the nearest customer.


# %% tags=["algorithm"]
def first_trail(c):
    def nearest(i, unvisited):
        return min(unvisited, key=lambda j: c[i, j])

    return 1 / cost(walk(nearest), c)


# %%
c = traffic.costs[0]
tau_0 = first_trail(c)
weights = weigh(tau_0, c)[1, 2:]
figures.likeliest_steps(customers[1:], c[1, 2:], chances=weights / weights.sum())

# %% [markdown]
# With even pheromone only the costs count, and they count heavily: at the paper's $\beta = 5$, an arc that costs
# twice as much is 32 times less likely. So a first ant is nearly greedy.
#
# ## The pheromone it leaves
#
# In each **iteration** the colony walks once. Its best $K_s$ ants form the **short-term memory**,
# and each adds the same amount to the arcs of its plan. One iteration later that is taken away again:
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
# So the pheromone is a vote among the latest good plans, and nothing older lingers to mislead the
# colony after a change. An arc that all of them use reaches $\tau_{max} = 1$. That is already a
# working colony:

# %%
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
# *The best ant of the first iteration, its pheromone, and that of the whole short-term memory. A
# line's width is its pheromone.*

# %%
Finding(figures.describe_votes(instance, c, votes))

# %% [markdown]
# The vote feeds on itself: ants follow the pheromone, then renew it. A colony that agrees has
# stopped exploring, and after a change it may agree on the wrong thing. The paper has two cures.
#
# ## The long-term memory
#
# The colony keeps $K_l$ plans. They should be good, and unlike each other. Two plans $p$ and $q$ are
# as far apart as the share of arcs that they do not have in common, where $CE$ counts common arcs
# and $NV$ vehicles:
#
# $$M_{pq} = 1 - \frac{CE_{pq}}{n + \mathrm{avg}(NV_p, NV_q)} \qquad (7)$$


# %% tags=["algorithm"]
def distance(p, q):
    common = len(set(arcs(p)) & set(arcs(q)))
    return 1 - common / (sum(map(len, p)) + (len(p) + len(q)) / 2)


# %%
distance([[1, 2], [3, 4]], [[1, 2], [4, 3]])  # three arcs of six differ

# %% [markdown]
# Now and then a good ant is offered to the memory (Algorithm 2). The first few replace the random
# plans that the memory starts with. After that an ant competes only with the *closest* stored plan.
# The hope is that a rush-hour plan replaces the old rush-hour plan, while the plan for the night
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
# An **immigrant** is a plan that no ant built. MIACO breeds it from a remembered plan by
# **inver-over**, which works on a *ring*: the plan's customers in order, without the depot. Its one
# move reverses a stretch of the ring, so that a given customer comes to follow another.


# %% tags=["algorithm"]
def invert(ring, here, there):
    start = ring.index(here) + 1
    turned = ring[start:] + ring[:start]  # the same ring, from just after `here`
    end = turned.index(there) + 1
    turned[:end] = reversed(turned[:end])
    ring[:] = turned[-start:] + turned[:-start]


# %% [markdown]
# Inver-over asks an ant which customer comes next, and inverts so that it does. Then it goes on from
# that customer, until the answer is a neighbour on the ring already.


# %% tags=["algorithm"]
def follower(ring, customer):
    return ring[(ring.index(customer) + 1) % len(ring)]


def inver_over(ring, here, ask):
    while True:
        there = ask(here)
        if there == follower(ring, here) or here in (there, follower(ring, there)):
            return ring
        invert(ring, here, there)
        here = there


# %% [markdown]
# Here it is on eight customers, starting at customer 2, with a single ant to ask.

# %% tags=["example"]
ring, partner = [1, 2, 3, 4, 5, 6, 7, 8], [1, 2, 6, 3, 4, 8, 7, 5]


def ask_aloud(here):
    print(f"{ring}: what follows {here}? The ant says {follower(partner, here)}.")
    return follower(partner, here)


inver_over(ring, 2, ask_aloud)

# %% [markdown]
# The first inversion turns 3 4 5 6 round, so that 6 follows 2. The second turns 5 4 3 round, so that
# 3 follows 6. Then 4 follows 3 already, and it stops. The ring has learnt the ant's 2 6 3, and kept
# most of itself. Last, it is cut into routes wherever the next customer does not fit.


# %% tags=["algorithm"]
def split(ring, demands, capacity):
    plan = [[]]
    load = 0
    for customer in ring:
        if load + demands[customer] > capacity:
            plan.append([])
            load = 0
        plan[-1].append(customer)
        load += demands[customer]
    return plan


# %%
split(ring, demands=[0, 1, 1, 1, 1, 1, 1, 1, 1], capacity=3)

# %% [markdown]
# MIACO starts at a random customer, and puts each question to a random ant of the colony. One
# answer in fifty is a random customer instead.


# %% tags=["algorithm"]
def ring_of(plan):
    return [customer for route in plan for customer in route]


def breed(parent, ants):
    def ask(here):
        if rng.random() < 0.02:
            return rng.choice(customers)
        return follower(ring_of(rng.choice(ants)), here)

    ring = inver_over(ring_of(parent), rng.choice(customers), ask)
    return split(ring, demands, capacity)


# %% [markdown]
# ## The whole loop
#
# This is the paper's Algorithm 1, with its line numbers. Nobody tells the colony of a change: it
# costs its remembered plans anew in each iteration, and notices when a cost moves. Immigrants come
# from the plan that is *recalled*, the cheapest under the present traffic. They replace the worst
# share $r$ of the short-term memory, and deposit pheromone in its place.

# %% tags=["algorithm"]
Iteration = namedtuple("Iteration", "c best memory recalled immigrants short")


def random_plan():
    return split(rng.sample(customers, len(customers)), demands, capacity)


def miaco(costs, mu=46, K_s=10, K_l=4, r=0.4, tau_max=1):
    """`costs` has the matrix of each iteration."""
    tau_0 = first_trail(costs[0])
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
        number = round(r * K_s) if t > 0 and memory else 0  # 18
        immigrants = [breed(recalled, ants) for _ in range(number)]  # 21-25
        deposit(tau, short, -amount)
        short = ants[: K_s - number] + immigrants
        elite = ants[0]
        deposit(tau, short, amount)  # 29
        yield Iteration(c, elite, list(memory), recalled, immigrants, short)


# %% [markdown]
# At a change, the plan on offer is the `elite` of the iteration before: the colony's last word on the
# traffic that has just ended. Let us run it for three days, with a change every 20 iterations.

# %%
f = 20
mu = 50 - memory_size  # costing a remembered plan takes the place of an ant
settings = dict(mu=mu, K_l=memory_size, r=replacement_rate)
history = list(miaco([traffic.costs[t // f % 4] for t in range(12 * f)], **settings))
artifact.figure("immigrant", immigrant.parent_and_immigrant(instance, history))

# %% [markdown] tags=["caption"]
# *A recalled plan, and an immigrant bred from it. A route has the colour of the parent's route with
# which it shares the most customers.*

# %% [markdown]
# An immigrant need not be good. Cutting the ring afresh can move many customers to another vehicle,
# and a reversed arc meets other jams. But it keeps most of its parent's roads, so its pheromone draws
# the ants towards a plan that suits this traffic, and they take what is useful.
#
# ## The memory at work

# %%
artifact.figure("memory", figures.memory_through_the_days(history, f))

# %% [markdown] tags=["caption"]
# *The long-term memory through three days. A stored plan has the colour of the state in which an ant
# found it. Below is the cost of the recalled plan, and of the best ant since the change.*

# %%
Finding(figures.describe_recall(history, f))

# %% [markdown]
# The memory has no labels, so nothing makes it keep one plan for each state. And the score counts
# only what ants build, so even a perfect recall takes some iterations to pay off: first it must
# reach the ants through the pheromone.

# %%
artifact.animation("recall", animation.across_a_change(instance, history, f))

# %% [markdown] tags=["caption"]
# *Across a change: the best ant, the pheromone, and the recalled plan, framed in the colour of the
# state in which it was found. Of the third day's changes, this is where recall has the most to offer.*

# %% [markdown]
# ## The measure
#
# A dispatcher needs a plan at every moment, not only at the end. Let $P^*_{ij}$ be the cost of the
# best ant since the last change, in iteration $i$ of run $j$. The **offline performance** is its
# mean over $G$ iterations and $N$ runs. Lower is better, and it pays to recover fast.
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
# Here both run for two days of fast changes.

# %%
days = [traffic.costs[t // 10 % 4] for t in range(80)]
plain = np.array([best_since_change(miaco(days, **settings), 10) for _ in range(runs)])
case = dict(magnitudes=[magnitude], seed=seed, scoring="paper", draws=1, workers=1, progress=False)
exponents = dict(alpha=alpha, beta=beta)
remembering = dict(ants=mu, memory_size=memory_size)
same = dvrp.MIACO(**exponents, **remembering, replacement_rate=replacement_rate)
compiled = dvrp.compare(instance, same, frequencies=[10], runs=runs, iterations=80, **case)
both = figures.side_by_side(plain, compiled)
artifact.figure("plain_and_compiled", report.dynamics(both, 10))

# %% [markdown] tags=["caption"]
# *The MIACO of notebook 1 and the compiled one: the mean of the runs, with its 95% band.*

# %%
Finding(figures.describe_both(both))

# %% [markdown]
# A test holds the two together on more runs. The compiled one has the same parts, in
# `dvrp/colony/`, and [the method](../docs/method.md) maps them.
#
# ## The three rivals
#
# Each lacks something. **RIACO** has no long-term memory, and its immigrants are random plans.
# **MEACO** has no immigrants; its remembered plans deposit pheromone when a change is detected.
#
# **ACS**, the classic ant colony system, has neither. With probability $q_0$ an ant takes the best arc
# outright, and otherwise it draws by Eq. (1). The best ant, of cost $C^{best}$, reinforces its arcs,
# and every ant wears down the arcs that it uses:
#
# $$j = \arg\max_{l \in N_i} \tau_{il}^\alpha \eta_{il}^\beta \qquad (2)$$
#
# $$\tau_{ij} \leftarrow (1 - \rho) \tau_{ij} + \rho / C^{best} \qquad (3)$$
#
# $$\tau_{ij} \leftarrow (1 - \rho) \tau_{ij} + \rho \tau_0 \qquad (4)$$
#
# For that to teach anything, ACS starts with less pheromone: the textbook's $\tau_0 = 1 / (n C_{nn})$.
#
# All four evaluate 50 plans an iteration, so those with a memory have fewer ants. Here are their
# settings, and a run of each.

# %%
algorithms = [
    dvrp.ACS(**exponents),
    dvrp.RIACO(**exponents, replacement_rate=replacement_rate),
    dvrp.MEACO(**exponents, **remembering),
    same,
]
figures.parameter_table(algorithms)

# %%
comparison = dvrp.compare(
    problems[0], algorithms, frequencies=[100], runs=1, iterations=iterations, **case
)
artifact.figure("one_run", report.dynamics(comparison, 100))

# %% [markdown] tags=["caption"]
# *One run of each algorithm. The cost jumps at each change and then falls. The offline performance is
# the mean height of a curve.*

# %% [markdown]
# One run proves nothing, so the [next notebook](02_comparison.ipynb) makes many.
#
# ## Try it
#
# A run takes under a second, so each move of a slider makes a new one. Jams move the cost by tens of percent, and an
# algorithm's settings mostly by a few. The sliders need a kernel; without one you see a still picture.

# %%
playground.Playground(problems, same, magnitude, iterations, seed)

# %% [markdown] tags=["caption"]
# *The maps show the best plan of each state's latest visit, with its cost. The curve is the best cost
# since the last change, and its mean height is the offline performance.*

# %% [markdown]
# | slider | meaning | try |
# | --- | --- | --- |
# | m | the share of roads that are jammed | At 0 the costs never change. The curve still jumps, since the score starts afresh every f iterations. Near 1 the routes cross each other to find the few free roads. |
# | f | the iterations between changes | At 10, compare MIACO with EIACO, which has no long-term memory. Then compare them at 200, where each state returns only once. |
# | r | the share of the short-term memory that immigrants replace | At 1 no ant leaves pheromone, and RIACO's trails are pure noise. |
# | K_l | the plans in the long-term memory | With f = 10, go from 4 to 1: one plan cannot serve four states. |
#
# A slider is grey when it would do nothing: MIACO breeds its immigrants from its memory, so r needs K_l above 0. All this is one run on one draw of the
# traffic, so a difference of a percent or two may be luck. Change `seed` to see how much, and look at
# notebooks [3](03_replacement_rate.ipynb) and [4](04_memory_size.ipynb) for the means.
