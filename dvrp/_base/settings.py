"""Dataclass fields that carry their own check, so that a class states each setting once."""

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


def checked(kind: type, name: str, value: Any) -> Any:
    """Check a value for a class's setting. A subclass's new default keeps the old check."""
    declared = [
        one
        for base in filter(is_dataclass, kind.__mro__)
        for one in fields(base)
        if one.name == name
    ]
    setting = next((one for one in declared if _CHECK in one.metadata), declared[-1])
    if check := setting.metadata.get(_CHECK):
        symbol = setting.metadata[_SYMBOL]
        is_unset = value is None and setting.default is None
        return None if is_unset else check(f"{name} ({symbol})" if symbol else name, value)
    if get_origin(setting.type) is Literal:
        return checks.one_of(name, value, get_args(setting.type))
    return checks.flag(name, value) if setting.type is bool else value


class _ClassName:
    """Unlike a property, this gives way to a name that is set on an object."""

    def __get__(self, instance: object, owner: type) -> str:
        return owner.__name__


class Settings:
    """The base of our algorithms, which are dataclasses of settings."""

    name = _ClassName()

    def __post_init__(self: Any) -> None:
        for setting in fields(self):
            if hasattr(self, setting.name):  # a user's own field may be set later
                value = checked(type(self), setting.name, getattr(self, setting.name))
                object.__setattr__(self, setting.name, value)
