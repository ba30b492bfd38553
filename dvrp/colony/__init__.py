"""Sections III and IV: the paper's algorithms, as kernels.

Start with `algorithm_1.py`, or `acs.py` for Section III. Their steps are in `construction.py`,
`pheromone.py`, `memory.py` and `immigrants.py`, and `parameters.py` says which algorithm takes
which. A step works on a `Colony`, which is the algorithm's state, and a `World`, which is the
traffic as the ants now see it.

`fast/` makes the choices of Eqs. (1) and (2) quickly, and can be skipped. benchmarks/baseline.py
has them in plain form.
"""
