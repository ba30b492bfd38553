"""Sections III and IV: the paper's algorithms.

Start with `algorithm_1.py`, or `acs.py` for Section III. Their steps are in `construction.py`,
`pheromone.py`, `memory.py` and `immigrants.py`, and `parameters.py` says which algorithm takes
which. The draws of Eqs. (1) and (2) are in `fast/`; benchmarks/baseline.py has them in plain form.
"""
