"""Python's and numpy's global generators, which a user's algorithm may draw from."""

import random
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

_ONE_RUN_AT_A_TIME = threading.RLock()  # all threads share these generators


@contextmanager
def seeded_globals(seed: int) -> Iterator[None]:
    """Seed both for one run, and give the caller's states back afterwards."""
    with _ONE_RUN_AT_A_TIME:
        python_state, numpy_state = random.getstate(), np.random.get_state()
        random.seed(f"dvrp {seed}")  # as text, so that the two draw other numbers
        np.random.seed(np.random.SeedSequence(seed).generate_state(4))
        try:
            yield
        finally:
            random.setstate(python_state)
            np.random.set_state(numpy_state)
