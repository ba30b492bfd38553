"""The empirical claims of the paper's Section V, and the settings that they compare."""

from typing import NamedTuple

from dvrp import ACS, MEACO, MIACO, RIACO
from dvrp.colony.parameters import BUDGET, PAPER

PLAIN = "no memory"  # and so no immigrants: RIACO with r = 0, and MEACO or MIACO with K_l = 0

# The settings that the paper speaks of for all cases.
IN_ALL_CASES = {algorithm.name: algorithm for algorithm in PAPER} | {
    "slow ACS": ACS(evaporation=0.1),
    "no immigrants": MIACO(replacement_rate=0),
    PLAIN: MIACO(memory_size=0, ants=BUDGET),
}
# The others of Figs. 3 and 4, which show f = 100 at the least and the greatest magnitude.
IN_FIGURES = {
    f"{kind.name}, r = {rate}": kind(replacement_rate=rate)
    for kind in (RIACO, MIACO)
    for rate in (0.2, 0.6, 0.8, 1)
} | {
    f"{kind.name}, K_l = {size}": kind(memory_size=size, ants=BUDGET - size)
    for kind in (MEACO, MIACO)
    for size in (2, 6)
}

ALL, ALMOST_ALL, MOST = 1.0, 0.75, 0.5
SIMILAR = 0.25  # percent; about where the paper's Table II starts to find differences


class Claim(NamedTuple):
    """A claim says that one setting beats another in a share of its tests.

    A test is one of the `pairs` in one case in which both were run.
    """

    section: str
    text: str
    share: float
    pairs: list[tuple[str, str]]  # the labels of the claimed winner and loser
    where: str = "frequency > 0"  # a query that picks its cases
    allowance: float = 0.0  # the percent by which the winner may lose
    denied: bool = False  # whether the paper says that all this is not so


def _labels(name: str, symbol: str, *values: float) -> list[str]:
    """List an algorithm's labels: with its default, and with these values of a parameter."""
    return [name, *(f"{name}, {symbol} = {value}" for value in values)]


_RANDOM_IMMIGRANTS = _labels("RIACO", "r", 0.2, 0.6, 0.8, 1)

ON_THE_RANKING = [
    Claim("V-B", "RIACO beats ACS in all cases", ALL, [("RIACO", "ACS")]),
    Claim("V-B", "MEACO beats ACS in all cases", ALL, [("MEACO", "ACS")]),
    Claim("V-B", "MIACO beats ACS in all cases", ALL, [("MIACO", "ACS")]),
    Claim("V-B", "MIACO beats RIACO in almost all cases", ALMOST_ALL, [("MIACO", "RIACO")]),
    Claim("V-B", "MIACO beats MEACO in almost all cases", ALMOST_ALL, [("MIACO", "MEACO")]),
    Claim(
        "V-B", "RIACO mostly beats MEACO at f = 10", MOST, [("RIACO", "MEACO")], "frequency == 10"
    ),
    Claim(
        "V-B",
        "RIACO mostly beats MEACO at m = 0.75",
        MOST,
        [("RIACO", "MEACO")],
        "magnitude == 0.75",
    ),
]
ON_THE_PARAMETERS = [
    Claim(
        "V-A",
        "Slower evaporation leaves ACS similar or worse",
        MOST,
        [("ACS", "slow ACS")],
        allowance=SIMILAR,
    ),
    Claim(
        "V-C",
        "Immigrants always help MIACO (r = 0.2 to 0.8)",
        ALL,
        [(label, "no immigrants") for label in _labels("MIACO", "r", 0.2, 0.6, 0.8)],
    ),
    Claim(
        "V-C",
        "Inver-over immigrants always help at r = 1",
        ALL,
        [("MIACO, r = 1", "no immigrants")],
    ),
    Claim(
        "V-C",
        "Random immigrants generally help on vrp45",
        MOST,
        [(label, PLAIN) for label in _RANDOM_IMMIGRANTS],
        "instance == 'vrp45'",
    ),
    Claim(
        "V-C",
        "Random immigrants generally harm on vrp72 and vrp135",
        MOST,
        [(PLAIN, label) for label in _RANDOM_IMMIGRANTS],
        "instance in ['vrp72', 'vrp135']",
    ),
    Claim(
        "V-D",
        "A memory of 2 or 4 solutions always helps MIACO",
        ALL,
        [(label, PLAIN) for label in _labels("MIACO", "K_l", 2)],
    ),
    Claim(
        "V-D",
        "A memory does not always help MEACO",
        ALL,
        [(label, PLAIN) for label in _labels("MEACO", "K_l", 2, 6)],
        denied=True,
    ),
    Claim(
        "V-D",
        "A larger memory usually does harm (2 to 4, 4 to 6)",
        MOST,
        [
            pair
            for name in ("MEACO", "MIACO")
            for pair in [(f"{name}, K_l = 2", name), (name, f"{name}, K_l = 6")]
        ],
    ),
]
CLAIMS = ON_THE_RANKING + ON_THE_PARAMETERS
