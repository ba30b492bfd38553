"""Many runs: `compare`, `sweep` and `tune`. Start with `compare.py`.

A call of `compare` passes through these files:

1. `arguments.py` checks its arguments, and turns them into an `Experiment`.
2. `runner.py` lists that experiment's runs.
3. `execution.py` takes each from the `store/`, or has the `workers/` compute it.
4. `results.py` holds the outcome, and `comparison.py` adds what users can do with it.

A *case* is an instance with its f and m. A *draw* is one random sample of its traffic. All f share
the same draws, so `cases`, in code and in files, has an entry for each instance, m and draw.
"""
