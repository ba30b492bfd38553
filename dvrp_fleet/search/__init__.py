"""The planner's search: simulated annealing over ruin and recreate. Start with `solver.py`.

docs/fleet/planner.md describes the method. The kernels work on `dvrp.local_search.linked_routes`.
"""
