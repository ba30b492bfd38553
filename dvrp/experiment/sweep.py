"""`dvrp.sweep`: the variants of an algorithm, one for each combination of some settings."""

import inspect
import math
from contextlib import suppress
from enum import Enum
from itertools import product
from numbers import Real
from typing import Any

from dvrp._base import checks
from dvrp.colony.parameters import AntColony
from dvrp.experiment.design import describe_algorithm, plain
from dvrp.experiment.results import RUN
from dvrp.simulation.measures import EXTRA_MEASURES, MEASURES
from dvrp.simulation.protocol.algorithm import Algorithm, check_algorithm, name_of

MAX_VARIANTS = 10_000
_COLUMNS = {*RUN, "seed", "iterations", "diversity", *MEASURES, *EXTRA_MEASURES}


class VariantLabel(str):
    """The label of a variant, which also holds the `settings` that become columns of its runs.

    They cannot stay with the dict of variants, which users merge with others. Nor can they stay
    with the variant, which is the user's own object: it may have no room, and it is hashed.
    """

    settings: dict[str, object]


def _shown(value: object) -> object:
    """Reduce a setting to what its column holds. That is the name for a member of an Enum."""
    return value.name if isinstance(value, Enum) else plain(value)


def _as_text(value: object) -> str:
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def label_part(name: str, value: object) -> str:
    """Write a setting as it stands in a variant's label, such as ", beta = 2"."""
    return f", {name} = {_as_text(value)}"


def _label(variant: object, chosen: dict[str, object], numeric: set[str]) -> VariantLabel:
    """Label a variant. A setting that is not always `numeric` is text, or None would be lost."""
    values = {name: _shown(value) for name, value in chosen.items()}
    label = VariantLabel(name_of(variant) + "".join(map(label_part, values, values.values())))
    label.settings = {
        name: one if name in numeric else _as_text(one) for name, one in values.items()
    }
    return label


def _is_value(member: object) -> bool:
    """Tell a value in a class's body from a method or a property."""
    return not callable(member) and not hasattr(member, "__get__")


def _variant(make: Any, chosen: dict[str, object]) -> object:
    """Make one variant, by calling a function or a class with the `chosen` settings.

    A setting may also be a value in the class's body that its constructor does not take. That is
    set on the object first, so that whatever the constructor derives from it follows.
    """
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


def _taken_apart(start: Any) -> tuple[Any, dict[str, object], list[str]]:
    """Split what is swept into a maker, the settings that stay, and those that its label must show.

    A class or a function is its own maker. An object is made anew from its class and attributes,
    if that gives the same object, and its label shows the settings that are not the defaults.
    """
    if isinstance(start, type) or not isinstance(start, Algorithm | AntColony):
        return start, {}, []
    kind = type(start)
    with suppress(TypeError):
        kept = vars(start)
        if describe_algorithm(_variant(kind, kept)) == describe_algorithm(start):
            defaults = {k: one.default for k, one in inspect.signature(kind).parameters.items()}
            changed = [
                k for k in kept if _shown(kept[k]) != _shown(getattr(kind, k, defaults.get(k)))
            ]
            return kind, kept, [name for name in changed if name not in {"name", *_COLUMNS}]
    raise TypeError("the object has attributes that are not its arguments, so pass its class")


def sweep(algorithm: Any, /, **settings: Any) -> dict[str, Any]:
    """Make a variant for each combination of the settings, by label, for `compare` or `tune`.

    Each setting becomes a column of `Comparison.runs`. Several sweeps can go into one list.

    Args:
        algorithm: A class, an object whose other settings stay, or a function that makes one.
        settings: The values to try, for any argument or a value in the class's body. An Enum
            stands for all its members.

    Example:
        >>> list(dvrp.sweep(dvrp.MIACO, beta=[2, 5], replacement_rate=0.2))
        ['MIACO, beta = 2, replacement_rate = 0.2', 'MIACO, beta = 5, replacement_rate = 0.2']
    """
    choices = {name: checks.as_list(values) for name, values in settings.items()}
    if not choices or not all(choices.values()):
        raise ValueError("a sweep needs settings, each with a value or more, such as beta=[2, 5]")
    count = checks.whole("a sweep's size", math.prod(map(len, choices.values())), 1, MAX_VARIANTS)
    for name in choices:
        if name in _COLUMNS:
            raise ValueError(
                f"the runs already have a column {name}: give the setting another name"
            )
    variants: dict[str, Any] = {}
    try:
        make, kept, shown = _taken_apart(algorithm)
        choices = {name: [kept[name]] for name in shown if name not in choices} | choices
        numeric = {k for k in choices if all(isinstance(_shown(v), Real) for v in choices[k])}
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
