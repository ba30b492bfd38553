"""The empirical claims of Sections V and VI, each with its tests and its rule."""

from typing import NamedTuple

from study.replication.pair_tests import PLAIN, PairTests
from study.replication.rules import ALL, ALMOST_ALL, MOST, MOSTLY_WORSE, Mixed, NoBetter, Rule


class Claim(NamedTuple):
    section: str
    text: str
    rule: Rule
    tests: PairTests


def _pair(first: str, second: str, where: str = "frequency > 0") -> PairTests:
    return PairTests([(first, second)], where)


def _rates(name: str, *rates: float) -> list[str]:
    return [name if rate == 0.4 else f"{name}, r = {rate:g}" for rate in rates]


def _sizes(name: str, *sizes: int) -> list[str]:
    return [name if size == 4 else f"{name}, K_l = {size}" for size in sizes]


_IMMIGRANTS = [(name, "no immigrants") for name in _rates("MIACO", 0.2, 0.4, 0.6, 0.8)]
_RANDOM = [(name, PLAIN) for name in _rates("RIACO", 0.2, 0.4, 0.6, 0.8, 1)]
_ENLARGED = [
    pair
    for name in ("MEACO", "MIACO")
    for pair in zip(_sizes(name, 4, 6), _sizes(name, 2, 4), strict=True)
]

CLAIMS = [
    Claim("V-A", "Slower evaporation does not help ACS", NoBetter(), _pair("slow ACS", "ACS")),
    Claim("V-B", "RIACO beats ACS in all cases", ALL, _pair("RIACO", "ACS")),
    Claim("V-B", "MEACO beats ACS in all cases", ALL, _pair("MEACO", "ACS")),
    Claim(
        "V-B",
        "RIACO beats MEACO in most cases at f = 10",
        MOST,
        _pair("RIACO", "MEACO", "frequency == 10"),
    ),
    Claim(
        "V-B",
        "RIACO beats MEACO in most cases at m = 0.75",
        MOST,
        _pair("RIACO", "MEACO", "magnitude == 0.75"),
    ),
    Claim("V-B", "MIACO beats ACS in all cases", ALL, _pair("MIACO", "ACS")),
    Claim("V-B", "MIACO beats RIACO in almost all cases", ALMOST_ALL, _pair("MIACO", "RIACO")),
    Claim("V-B", "MIACO beats MEACO in almost all cases", ALMOST_ALL, _pair("MIACO", "MEACO")),
    Claim("V-C", "Immigrants always help MIACO (r = 0.2 to 0.8)", ALL, PairTests(_IMMIGRANTS)),
    Claim(
        "V-C", "Immigrants help MIACO even at r = 1", ALL, _pair("MIACO, r = 1", "no immigrants")
    ),
    Claim(
        "V-C",
        "Random immigrants generally help on vrp45",
        MOST,
        PairTests(_RANDOM, "instance == 'vrp45'"),
    ),
    Claim(
        "V-C",
        "Random immigrants generally harm on vrp72 and vrp135",
        MOSTLY_WORSE,
        PairTests(_RANDOM, "instance in ['vrp72', 'vrp135']"),
    ),
    Claim(
        "V-D",
        "A memory of 2 or 4 solutions always helps MIACO",
        ALL,
        PairTests([(name, PLAIN) for name in _sizes("MIACO", 2, 4)]),
    ),
    Claim(
        "V-D",
        "A memory helps MEACO in some cases and harms it in others",
        Mixed(),
        PairTests([(name, PLAIN) for name in _sizes("MEACO", 2, 4, 6)]),
    ),
    Claim(
        "V-D",
        "A larger memory usually does harm (2 to 4, 4 to 6)",
        MOSTLY_WORSE,
        PairTests(_ENLARGED),
    ),
]
