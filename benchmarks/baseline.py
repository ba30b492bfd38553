"""The paper transcribed plainly into numba: dense pheromone, a roulette over all the unvisited.

It shares no code with the package, so it serves as the yardstick for speed and as the tests'
oracle. It knows the default interpretations only.
"""

import numba
import numpy as np

jit = numba.njit(cache=True)
NAMES = ("ACS", "RIACO", "MEACO", "MIACO")


@jit
def visibility(costs, beta):
    return (1.0 / np.maximum(costs, 1e-9)) ** beta


@jit
def cost_of(path, costs):
    total = 0.0
    for step in range(len(path) - 1):
        total += costs[path[step], path[step + 1]]
    return total


@jit
def construct(tau, eta, demands, capacity, q0, rho, tau0):
    """Eqs. (1), (2) and, if rho > 0, (4), with alpha = 1."""
    nodes = len(demands)
    unvisited = np.arange(1, nodes)
    left = nodes - 1
    weights = np.empty(nodes)
    path = np.zeros(2 * nodes, np.int64)
    here, length, load = 0, 1, 0.0
    while left or here:
        there = pick = 0
        if left:
            if q0 > 0 and np.random.random() < q0:
                heaviest = -1.0
                for k in range(left):
                    weight = tau[here, unvisited[k]] * eta[here, unvisited[k]]
                    if weight > heaviest:
                        pick, heaviest = k, weight
            else:
                total = 0.0
                for k in range(left):
                    total += tau[here, unvisited[k]] * eta[here, unvisited[k]]
                    weights[k] = total
                point = np.random.random() * total
                while pick < left - 1 and weights[pick] <= point:
                    pick += 1
            there = unvisited[pick]
        if there == 0 or load + demands[there] > capacity:
            there, load = 0, 0.0
        else:
            load += demands[there]
            left -= 1
            unvisited[pick] = unvisited[left]
        if rho > 0:
            tau[here, there] = (1 - rho) * tau[here, there] + rho * tau0
        path[length] = here = there
        length += 1
    return path[:length]


@jit
def split(order, demands, capacity):
    path = [0]
    load = 0.0
    for customer in order:
        if load + demands[customer] > capacity:
            path.append(0)
            load = 0.0
        path.append(customer)
        load += demands[customer]
    path.append(0)
    return np.array(path)


@jit
def random_plan(demands, capacity):
    return split(np.random.permutation(len(demands) - 1) + 1, demands, capacity)


@jit
def distance(p, q, nodes):
    """Eq. (7)."""
    arcs = set(p[:-1] * nodes + p[1:])
    common = 0
    for arc in q[:-1] * nodes + q[1:]:
        common += arc in arcs
    return 1 - common / ((len(p) + len(q) - 2) / 2)


@jit
def inver_over(parent, ants, demands, capacity):
    order = parent[parent > 0]
    size = len(order)
    here = np.random.randint(size)
    while size > 1:
        if np.random.random() < 0.02:
            there = (here + np.random.randint(1, size)) % size
        else:
            partner = ants[np.random.randint(len(ants))]
            partner = partner[partner > 0]
            follower = partner[(np.argmax(partner == order[here]) + 1) % size]
            there = np.argmax(order == follower)
        span = (there - here) % size
        if span in (1, size - 1):
            break
        for k in range(span // 2):
            a, b = (here + 1 + k) % size, (there - k) % size
            order[a], order[b] = order[b], order[a]
        here = (here + 1) % size
    return split(order, demands, capacity)


@jit
def add(tau, path, amount):
    for step in range(len(path) - 1):
        tau[path[step], path[step + 1]] += amount


@jit
def _run(name, states, demands, capacity, frequency, iterations, seed):
    np.random.seed(seed)
    nodes = len(demands)
    acs = name == "ACS"
    remembers = name in ("MEACO", "MIACO")
    etas = [visibility(costs, 5.0) for costs in states]
    greedy = construct(np.ones((nodes, nodes)), etas[0], demands, capacity, 1.0, 0.0, 0.0)
    tau0 = 1 / (nodes - 1) / (cost_of(greedy, states[0]) if acs else 1)
    tau = np.full((nodes, nodes), tau0)
    amount = (1 - tau0) / 10
    memory = [random_plan(demands, capacity) for _ in range(4 if remembers else 0)]
    known = np.array([cost_of(plan, states[0]) for plan in memory])
    deposited = memory[:0]
    updates = 0
    next_update = np.random.randint(5, 11)
    best = greedy
    previous = greedy
    best_cost = np.inf
    best_costs = np.empty(iterations)
    q0, rho = (0.9, 0.7) if acs else (0.0, 0.0)

    for t in range(iterations):
        state = t // frequency % len(states)
        costs = states[state]
        ants = [
            construct(tau, etas[state], demands, capacity, q0, rho, tau0)
            for _ in range(50 - len(memory))
        ]
        lengths = np.array([cost_of(ant, costs) for ant in ants])
        ranking = np.argsort(lengths)
        if t % frequency == 0 or lengths[ranking[0]] < best_cost:
            best, best_cost = ants[ranking[0]], lengths[ranking[0]]
        best_costs[t] = best_cost
        if acs:
            for step in range(len(best) - 1):
                arc = best[step], best[step + 1]
                tau[arc] = (1 - rho) * tau[arc] + rho / best_cost
            continue

        short = [ants[k] for k in ranking[:10]]
        now = np.array([cost_of(plan, costs) for plan in memory])
        changed = (now != known).any()
        known = now
        if remembers and (changed or t == next_update):
            candidate = previous if changed else short[0]
            slot = updates
            if updates >= 4:
                slot = np.argmin(np.array([distance(candidate, plan, nodes) for plan in memory]))
            if updates < 4 or cost_of(candidate, costs) < known[slot]:
                memory[slot] = candidate
                known[slot] = cost_of(candidate, costs)
            updates = updates + 1
            next_update = t + np.random.randint(5, 11)
        previous = short[0]
        for k in range(6, 10):
            if t > 0 and name == "RIACO":
                short[k] = random_plan(demands, capacity)
            if t > 0 and name == "MIACO":
                short[k] = inver_over(memory[np.argmin(known)], ants, demands, capacity)
        if name == "MEACO" and changed:
            short.extend(memory)
        for plan in deposited:
            add(tau, plan, -amount)
        for plan in short:
            add(tau, plan, amount)
        deposited = short
    return best_costs


def run(instance, traffic, name, frequency=100, iterations=1000, seed=0):
    """P* of each iteration."""
    return _run(
        name, traffic.costs, instance.demands, instance.capacity, frequency, iterations, seed
    )
