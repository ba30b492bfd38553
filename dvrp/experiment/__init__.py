"""Many runs: `compare`, its workers and its store. Start with `compare.py`."""
