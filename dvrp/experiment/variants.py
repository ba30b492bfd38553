"""The variants of an algorithm, and the choice of the best."""

import inspect
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from dvrp._base import checks
from dvrp._base.messages import say, warn_caller
from dvrp.colony.parameters import BUDGET, AntColony
from dvrp.experiment.compare import TuningSeed, by_label, compare
from dvrp.experiment.comparison import RUN, Comparison, complete_design
from dvrp.experiment.design import describe_algorithm, plain
from dvrp.simulation.measures import EXTRA_MEASURES, MEASURES
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm, name_of

MAX_VARIANTS = 10_000
_COLUMNS = {*RUN, "seed", "iterations", "diversity", *MEASURES, *EXTRA_MEASURES}


class Label(str):
    """The label of a variant. It brings the settings to `compare`, through any dict."""

    settings: dict[str, Any]


def _label(algorithm: object, chosen: dict[str, Any], numeric: set[str]) -> Label:
    """A setting that is not always a number is text in its column, where None would be lost."""
    cells = {name: plain(value) for name, value in chosen.items()}
    words = {k: f"{v:.12g}" if isinstance(v, float) else str(v) for k, v in cells.items()}
    label = Label(", ".join([name_of(algorithm), *(f"{k} = {v}" for k, v in words.items())]))
    label.settings = words | {name: cells[name] for name in numeric}
    return label


def _is_value(member: object) -> bool:
    return not callable(member) and not hasattr(member, "__get__")


def _variant(make: Any, chosen: dict[str, Any]) -> Any:
    """Values of a class's body are set first, so that what its constructor derives follows them."""
    if not isinstance(make, type):
        return make(**chosen)
    arguments = {*inspect.signature(make).parameters, *getattr(make, "__dataclass_fields__", ())}
    in_body = [k for k in chosen.keys() - arguments if _is_value(getattr(make, k, make))]
    variant: Any = object.__new__(make)
    for name in in_body:
        object.__setattr__(variant, name, chosen[name])
    variant.__init__(**{name: value for name, value in chosen.items() if name not in in_body})
    for name in in_body:
        if getattr(variant, name) is not chosen[name]:
            raise ValueError(f"{make.__name__} sets {name} itself: make it an argument")
    return variant


def _maker(start: Any) -> tuple[Any, dict[str, Any], list[str]]:
    """Split an object into its class, its settings, and those that are not the defaults."""
    if isinstance(start, type) or not isinstance(start, Algorithm | AntColony):
        return start, {}, []
    kind = type(start)
    with suppress(TypeError):
        if describe_algorithm(_variant(kind, vars(start))) == describe_algorithm(start):
            defaults = {k: one.default for k, one in inspect.signature(kind).parameters.items()}
            kept = vars(start)
            own = [k for k in kept if plain(kept[k]) != plain(getattr(kind, k, defaults.get(k)))]
            return kind, kept, [name for name in own if name not in {"name", *_COLUMNS}]
    raise TypeError("the object has attributes that are not its arguments, so pass its class")


def sweep(algorithm: Any, /, **settings: Any) -> dict[str, Any]:
    """Make a variant for each combination of the settings, by label, for `compare` or `tune`.

    Each setting becomes a column of `Comparison.runs`. Several sweeps can go into one list.

    Args:
        algorithm: A class, an object whose other settings stay, or a function that makes one.
        settings: The values to try, for any argument or a number or text in the class's body.

    Example:
        >>> list(dvrp.sweep(dvrp.MIACO, beta=[2, 5], replacement_rate=0.2))
        ['MIACO, beta = 2, replacement_rate = 0.2', 'MIACO, beta = 5, replacement_rate = 0.2']
    """
    choices = {name: checks.as_list(values) for name, values in settings.items()}
    if not choices or not all(choices.values()):
        raise ValueError("a sweep needs settings, each with a value or more, such as beta=[2, 5]")
    count = checks.whole("a sweep's size", math.prod(map(len, choices.values())), 1, MAX_VARIANTS)
    for name in _COLUMNS & choices.keys():
        raise ValueError(f"the runs already have a column {name}: give the setting another name")
    variants: dict[str, Any] = {}
    try:
        make, kept, own = _maker(algorithm)
        choices = {name: [kept[name]] for name in own if name not in choices} | choices
        numeric = {k for k in choices if all(isinstance(plain(v), Real) for v in choices[k])}
        for values in product(*choices.values()):
            chosen = dict(zip(choices, values, strict=True))
            variant = _variant(make, kept | chosen)
            check_algorithm(variant)
            variants[_label(variant, chosen, numeric)] = variant
    except TypeError as error:
        raise ValueError(f"cannot sweep {', '.join(settings)}: {error}") from None
    if len(variants) < count:
        raise ValueError("the values of a setting must be distinct, and functions need names")
    return variants


def _within_budget(comparison: Comparison) -> pd.DataFrame:
    """Keep the variants that may win. Without equal time, none may by more evaluations."""
    design, runs = complete_design(comparison), comparison.runs
    budgets = {label: one["budget"] for label, one in design["algorithms"].items()}
    allowed = max(BUDGET, min(budgets.values()))
    over = [label for label, budget in budgets.items() if budget > allowed]
    if not over or design["seconds"] is not None:
        return runs
    warn_caller(
        f"tune leaves out what makes over {allowed} evaluations an iteration: {'; '.join(over)}. "
        "Give those fewer ants, or let all compete at equal time with seconds=."
    )
    return runs[~runs.algorithm.isin(over)]


def tune(instances: Any, variants: Iterable[Any] | Mapping[str, Any], **design: Any) -> Any:
    """Return the best of the variants, chosen on samples of the traffic that no comparison uses.

    The best has the lowest geometric mean of its offline performance, over all cases and runs.
    Of equals, it is the first. Without `seconds`, a variant cannot win if it makes more evaluations
    than both the budget of 50 and the most frugal variant.

    Args:
        instances: As in `compare`.
        variants: What `sweep` gives, or any other list or dict of algorithms.
        design: Any further arguments of `compare`, such as `runs` and `cache`.

    Example:
        >>> design = dict(frequencies=[10], magnitudes=[0.25], runs=3, iterations=50)
        >>> dvrp.tune("vrp45", dvrp.sweep(dvrp.MIACO, beta=[0, 5]), **design).beta
        5.0
    """
    labelled = by_label(variants)
    seed = TuningSeed(checks.whole("seed", design.pop("seed", 0), 0))
    runs = _within_budget(compare(instances, labelled, seed=seed, **design))
    costs = np.log(runs.offline_performance).groupby(runs.algorithm, sort=False).mean()
    if len(costs) > 1 and costs.nunique() == 1:
        warn_caller("All variants gave the same runs: are their settings ever read?")
    label = costs.idxmin()
    say(f"the best of {len(costs)} variants is {label}")
    return labelled[label]
