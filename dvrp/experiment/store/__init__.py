"""Finished runs on disk, so that an experiment can resume and a reader need not wait.

Each run is filed under its key (`keys.py`), in one of two places. The `cache` has a small file for
each run that was computed here. A *pack* (`packs.py`) has all runs of an experiment in one file,
which is committed to git. `store.py` looks through both, and `spot_check.py` decides what to trust.
"""
