"""How an algorithm that is written in Python takes part in a run.

The *protocol* is two methods, `start` and `step` (`algorithm.py`). Each gets an `Environment`,
whose `Ledger` holds it to the budget. `ColonySteps` gives `ModularMIACO` the paper's kernels.
"""
