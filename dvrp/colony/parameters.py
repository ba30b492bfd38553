"""The paper's algorithms as users see them: their settings, with the defaults of Section V-A.

The classes do not run anything. Each one's `_rules` says which parts of the compiled loop it
switches on.
"""

from dataclasses import dataclass
from typing import ClassVar, Literal

from dvrp._base.settings import Settings, checked_setting, number_setting, whole_setting
from dvrp.colony.initial_trail import InitialTrail, checked_trail
from dvrp.colony.rules import Rules, Source

BUDGET = 50  # evaluations an iteration
MAX_ANTS = 10_000
MAX_ALPHA, MAX_BETA = 10, 20  # these keep the weights of Eq. (1) inside the range of a float

Mutation = Literal["inver_over", "swap"]


@dataclass(frozen=True, kw_only=True)
class AntColony(Settings):
    """What all the algorithms share: the construction of Eq. (1). `ACS` describes the settings."""

    ants: int = whole_setting(50, "mu", low=1, high=MAX_ANTS)
    alpha: float = number_setting(1.0, low=0, high=MAX_ALPHA)
    beta: float = number_setting(5.0, low=0, high=MAX_BETA)
    candidates: int | None = whole_setting(None, low=1, high=100)
    deposit: Literal["directed", "both"] = "directed"
    initial_trail: InitialTrail = checked_setting("1/n", "tau_0", checked_trail)
    returns: Literal["when_full", "any_time"] = "when_full"

    restarts: ClassVar[bool] = False  # whether each new period wipes the trails

    def _rules(self) -> Rules:
        """Say which parts of the loop it uses. A subclass adds its own to those of its base."""
        return Rules(restarts=self.restarts)


@dataclass(frozen=True, kw_only=True)
class ACS(AntColony):
    """Ant colony system (Section III), which adapts by evaporation alone.

    The settings from `candidates` to `returns`, and `reinforce`, choose among interpretations of
    the paper; see docs/method.md.

    Args:
        ants: mu, the number of ants. Each builds one plan per iteration.
        alpha: The exponent of the pheromone in Eq. (1).
        beta: The exponent of eta = 1 / cost.
        candidates: If set, an ant chooses among this number of nearest customers. When all of
            those are visited, it takes the best other one.
        deposit: Pheromone goes on the "directed" arcs of a plan, or on "both" directions.
        initial_trail: tau_0, as a number or by a rule. "per_customer" is the textbook's
            1 / (n C_nn), for n customers and a nearest-neighbour plan of cost C_nn. "1/n" is the
            default of the other algorithms, and "plan" is 1 / C_nn. Results do not depend on the
            unit of cost with the defaults; docs/method.md says when they do.
        returns: An ant goes back to the depot "when_full", or may choose it at "any_time".
        exploitation: q_0, the probability of taking the best arc by Eq. (2).
        evaporation: rho in Eqs. (3) and (4).
        reinforce: Eq. (3) uses the best ant "since_change", of the "iteration", or "ever", which
            is re-evaluated at each change.
    """

    initial_trail: InitialTrail = "per_customer"
    exploitation: float = number_setting(0.9, "q_0", low=0, high=1)
    evaporation: float = number_setting(0.7, "rho", low=0, high=1, above=True)
    reinforce: Literal["since_change", "iteration", "ever"] = "since_change"

    def _rules(self) -> Rules:
        shared = super()._rules()
        return shared._replace(
            is_acs=True,
            exploitation=self.exploitation,
            evaporation=self.evaporation,
            reinforces_iteration_best=self.reinforce == "iteration",
            keeps_best=self.reinforce == "ever",
        )


@dataclass(frozen=True, kw_only=True)
class ShortMemoryColony(AntColony):
    """The framework of Section IV-A: only the last iteration's best ants leave pheromone."""

    short_memory_size: int = whole_setting(10, "K_s", low=1)
    max_trail: float = number_setting(1.0, "tau_max", low=0.01, high=1000, above=True)
    score_all: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.short_memory_size > self.ants:
            raise ValueError(
                f"short_memory_size (K_s) is {self.short_memory_size}, above the {self.ants} ants"
            )

    def _rules(self) -> Rules:
        shared = super()._rules()
        return shared._replace(
            short_memory_size=self.short_memory_size,
            max_trail=self.max_trail,
            score_all=self.score_all,
        )


@dataclass(frozen=True, kw_only=True)
class RIACO(ShortMemoryColony):
    """Random immigrants ACO (Section IV-C): as `MIACO`, but with random immigrants."""

    replacement_rate: float = number_setting(0.4, "r", low=0, high=1)

    def _rules(self) -> Rules:
        framework = super()._rules()
        return framework._replace(immigrants=Source.RANDOM, replacement_rate=self.replacement_rate)


@dataclass(frozen=True, kw_only=True)
class MEACO(ShortMemoryColony):
    """Memory-enhanced ACO (Section IV-B): as `MIACO`, but the stored plans deposit pheromone.

    `memory_deposits` is "on_change", as the paper's prose says, or "always", as Algorithm 1 does.
    """

    ants: int = 46
    memory_size: int = whole_setting(4, "K_l", low=0, high=MAX_ANTS)
    memory_deposits: Literal["on_change", "always"] = "on_change"

    def _rules(self) -> Rules:
        framework = super()._rules()
        return framework._replace(
            memory_size=self.memory_size,
            memory_deposits_on_change=True,
            memory_deposits_always=self.memory_deposits == "always",
        )


@dataclass(frozen=True, kw_only=True)
class MIACO(ShortMemoryColony):
    """Memory-based immigrants ACO (Section IV-C): immigrants come from the best stored plan.

    Args:
        ants, alpha, beta, candidates, deposit, returns: As in `ACS`.
        initial_trail: tau_0, as in `ACS`. It may not be above `max_trail`.
        short_memory_size: K_s, the number of best ants that deposit pheromone.
        max_trail: tau_max, the pheromone on an arc that all of them use.
        score_all: Whether immigrants are evaluated too. They and the memory then count towards the
            score, even under ``scoring="paper"``.
        memory_size: K_l, the number of stored plans. The paper has `ants + memory_size = 50`.
        replacement_rate: r, the share of the short-term memory that immigrants replace.
        mutation: An immigrant is generated by "inver_over", or by "swap" within routes.

    Example:
        >>> dvrp.MIACO(memory_size=2, ants=48).replacement_rate
        0.4
    """

    ants: int = 46
    memory_size: int = whole_setting(4, "K_l", low=0, high=MAX_ANTS)
    replacement_rate: float = number_setting(0.4, "r", low=0, high=1)
    mutation: Mutation = "inver_over"

    def _rules(self) -> Rules:
        framework = super()._rules()
        return framework._replace(
            memory_size=self.memory_size,
            immigrants=Source.MEMORY,
            replacement_rate=self.replacement_rate,
            swaps=self.mutation == "swap",
        )


def rules_of(algorithm: AntColony) -> Rules:
    """Return the switches and numbers by which the compiled loop runs this algorithm."""
    return algorithm._rules()  # noqa: SLF001 (hidden from users, who could not be promised it)


PAPER = (ACS(), RIACO(), MEACO(), MIACO())
