"""Rules that turn evidence into a verdict on a claim. Notebook 5 gives them in words.

On one draw of the traffic a rule reads signs as in Table II: "+" where the first algorithm is
significantly better, "-" where it is worse, "~" for neither. Across draws it reads its `Gains`.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from dvrp._base.checks import Floats
from dvrp.report.statistics import LEVEL, margin

REPLICATED, PARTLY, NOT_REPLICATED = "replicated", "partly", "not replicated"
SUPPORTED, PARTLY_SUPPORTED = "supported", "partly supported"
NO_EFFECT, CONTRADICTED, INCONCLUSIVE = "no effect found", "contradicted", "inconclusive"
UNTESTED, TOO_FEW = "not tested", "too few runs to tell"
MARGIN = 0.25  # percent; about where the paper's Table II starts to find differences


@dataclass(frozen=True)
class Gains:
    """By how much the first algorithm is cheaper: 100 log(second / first), by draw and test."""

    values: Floats

    @property
    def typical(self) -> tuple[float, float, float]:
        """The gain in a draw's median test: its mean over the draws, and the 95% interval."""
        medians = np.median(self.values, axis=1)
        centre, half = float(medians.mean()), float(margin(medians))
        return centre, centre - half, centre + half

    @property
    def _half(self) -> Floats:
        return margin(self.values, LEVEL / self.values.shape[1])  # so that all hold at once

    @property
    def seen(self) -> NDArray[np.bool_]:
        """The tests whose mean gain is above the margin."""
        return self.values.mean(0) > MARGIN

    @property
    def clear(self) -> NDArray[np.bool_]:
        """Those of them whose interval excludes 0."""
        return self.seen & (self.values.mean(0) > self._half)

    @property
    def ruled_out(self) -> bool:
        """Whether every test's interval ends below the margin."""
        return bool((self.values.mean(0) + self._half < MARGIN).all())

    def __neg__(self) -> "Gains":
        return Gains(-self.values)


def _counted(signs: Sequence[str], agreeing: str, opposing: str) -> tuple[float, float]:
    return sum(sign in agreeing for sign in signs) / len(signs), signs.count(opposing) / len(signs)


def _short_of_it(wins: float, losses: float) -> str:
    return PARTLY if wins > max(losses, 0.25) else NOT_REPLICATED


@dataclass(frozen=True)
class Share:
    """The first is better (with the sign "-", worse) in enough tests, and seldom the reverse."""

    wins: float
    losses: float
    exceptions: bool = True  # whether the wording allows any
    sign: str = "+"

    def on_one_draw(self, signs: Sequence[str]) -> str:
        wins, losses = _counted(signs, self.sign, "-" if self.sign == "+" else "+")
        enough = wins > self.wins and losses <= self.losses
        return REPLICATED if enough else _short_of_it(wins, losses)

    def across_draws(self, gains: Gains) -> str:
        gains = gains if self.sign == "+" else -gains
        _, low, high = gains.typical
        allowed = self.losses if self.exceptions else 0
        widely = gains.seen.mean() > self.wins and (-gains).clear.mean() <= allowed
        if low > MARGIN:
            return SUPPORTED if widely else PARTLY_SUPPORTED
        if high < MARGIN and not widely:
            return CONTRADICTED if high < 0 else NO_EFFECT
        return INCONCLUSIVE

    def __str__(self) -> str:
        claimed, reverse = ("better", "worse") if self.sign == "+" else ("worse", "better")
        limit = f", {reverse} in at most {self.losses:.0%}" if self.wins + self.losses < 1 else ""
        return f"{claimed} in over {self.wins:.0%}{limit}"


# Round numbers that the paper's own Table II passes: it has 23 wins and a loss in 24 for "all",
# and 19 wins and two losses for "almost all".
ALL = Share(0.9, 0.05, exceptions=False)
ALMOST_ALL = Share(0.75, 0.1)
MOST = Share(0.5, 0.5)
MOSTLY_WORSE = Share(0.5, 0.5, sign="-")


@dataclass(frozen=True)
class NoBetter:
    """For "similar or worse"."""

    def on_one_draw(self, signs: Sequence[str]) -> str:
        wins, losses = _counted(signs, "-~", "+")
        return REPLICATED if losses <= ALL.losses else _short_of_it(wins, losses)

    def across_draws(self, gains: Gains) -> str:
        _, low, high = gains.typical
        if high < MARGIN:
            return PARTLY_SUPPORTED if gains.clear.any() else SUPPORTED
        return CONTRADICTED if low > MARGIN else INCONCLUSIVE

    def __str__(self) -> str:
        return f"better in at most {ALL.losses:.0%}"


@dataclass(frozen=True)
class Mixed:
    """For "inconsistent": it must help somewhere and harm somewhere."""

    def on_one_draw(self, signs: Sequence[str]) -> str:
        seen = set(signs)
        return REPLICATED if seen >= {"+", "-"} else PARTLY if len(seen) == 2 else NOT_REPLICATED

    def across_draws(self, gains: Gains) -> str:
        helps, harms = gains.clear.any(), (-gains).clear.any()
        if helps and harms:
            return SUPPORTED
        if gains.ruled_out and (-gains).ruled_out:
            return NO_EFFECT
        if gains.ruled_out or (-gains).ruled_out:
            return CONTRADICTED
        return PARTLY_SUPPORTED if helps or harms else INCONCLUSIVE

    def __str__(self) -> str:
        return "both better and worse occur"


Rule = Share | NoBetter | Mixed
