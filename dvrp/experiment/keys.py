"""The key under which a run is stored: a hash of all that decides its result.

For our own algorithms that is their name and settings. For a user's, it is also their code, as
far as `_base/fingerprint.py` can follow it.
"""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from dvrp._base.fingerprint import fingerprint
from dvrp._base.hashes import digest
from dvrp._base.messages import say_once
from dvrp.colony.parameters import MEACO, MIACO, RIACO, ShortMemoryColony
from dvrp.simulation.loop import Run
from dvrp.simulation.protocol.algorithm import name_of

KEY_DIGITS = 16


def _plainest_form(algorithm: Any) -> object:
    """Turn MEACO or MIACO with no memory into RIACO with no immigrants, whose runs they share."""
    if type(algorithm) in (MEACO, MIACO) and algorithm.memory_size == 0:
        shared = {one.name: getattr(algorithm, one.name) for one in fields(ShortMemoryColony)}
        return RIACO(**shared, replacement_rate=0)
    return algorithm


def hash_of(algorithm: object, *, quiet: bool = False) -> str | None:
    """Hash an algorithm's settings and any code of the user's, or return None if we cannot.

    With a `cache_key`, the user vouches for whatever we cannot see, and changes it when that does.
    """
    vouching = getattr(algorithm, "cache_key", None)
    try:
        return fingerprint((_plainest_form(algorithm), vouching), is_vouched=vouching is not None)
    except Exception as why:  # in doubt, its runs are computed
        if not quiet:
            say_once(
                f"the runs of {name_of(algorithm)} are not stored, since we cannot hash all that "
                f"they may depend on ({why!s:.99}). Read any data outside the class, and hand it "
                'in. Or put cache_key = "1" into the class, and change it when that part changes'
            )
        return None


def keys_of(runs: Sequence[Run]) -> list[str | None]:
    """Find each run's key. A timed run has none, nor has one whose algorithm is not fully known."""
    distinct = {id(run.algorithm): run.algorithm for run in runs}
    algorithms = {identity: hash_of(algorithm) for identity, algorithm in distinct.items()}

    def key(run: Run) -> str | None:
        if run.seconds is not None or algorithms[id(run.algorithm)] is None:
            return None
        case = run.instance.fingerprint, run.traffic.model.fingerprint, run.frequency
        options = run.iterations, run.seed, run.diversity, run.scoring
        return digest(algorithms[id(run.algorithm)], case, options)[:KEY_DIGITS]

    return list(map(key, runs))
