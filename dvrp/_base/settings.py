"""Settings of algorithms, as dataclass fields that carry their own check.

A class states each setting once, as in ``ants: int = whole_setting(50, "mu", low=1)``, and
`Settings` checks them all when an object is made. The symbol is the paper's, for messages.
"""

from collections.abc import Callable
from dataclasses import field, fields, is_dataclass
from functools import partial
from typing import Any, Literal, get_args, get_origin

from dvrp._base import checks

_CHECK = "dvrp.check"  # the key in a field's metadata
_SYMBOL = "dvrp.symbol"


def checked_setting(default: object, symbol: str, check: Callable[[str, Any], object]) -> Any:
    """Declare a setting. `check` takes its name and a value, and returns the value to keep."""
    return field(default=default, metadata={_CHECK: check, _SYMBOL: symbol})


def whole_setting(default: int | None, symbol: str = "", **bounds: Any) -> Any:
    """Declare a whole number from `low` to any `high`. It may be None if that is its default."""
    return checked_setting(default, symbol, partial(checks.whole, **bounds))


def number_setting(default: float, symbol: str = "", **bounds: Any) -> Any:
    """Declare a number from `low`, or `above` it, to `high`."""
    return checked_setting(default, symbol, partial(checks.number, **bounds))


def checked(kind: type, name: str, value: object) -> Any:
    """Check a value for the setting `name` of the class `kind`, and return the value to keep.

    The check is the one that the field declares, or else follows from its type, if that is a
    `Literal` or `bool`. A subclass that only changes the default keeps its base's check.
    """
    declarations = [
        setting
        for base in filter(is_dataclass, kind.__mro__)
        for setting in fields(base)
        if setting.name == name
    ]
    for setting in declarations:
        if check := setting.metadata.get(_CHECK):
            if value is None and setting.default is None:
                return None
            symbol = setting.metadata[_SYMBOL]
            return check(f"{name} ({symbol})" if symbol else name, value)
    annotation = declarations[-1].type
    if get_origin(annotation) is Literal:
        return checks.one_of(name, value, get_args(annotation))
    return checks.flag(name, value) if annotation is bool else value


class _ClassName:
    """Gives the name of the class. Unlike a property, it yields to a name set on an object."""

    def __get__(self, instance: object, owner: type) -> str:
        return owner.__name__


class Settings:
    """The base of our algorithms, which are dataclasses of settings. It checks each of them."""

    name = _ClassName()

    def __post_init__(self: Any) -> None:
        for setting in fields(self):
            if hasattr(self, setting.name):  # a user's own field may be set later
                value = checked(type(self), setting.name, getattr(self, setting.name))
                object.__setattr__(self, setting.name, value)
