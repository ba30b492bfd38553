"""Dataclass fields that carry their own check, so that a class states each setting once."""

from collections.abc import Callable
from dataclasses import Field, field, fields, is_dataclass
from typing import Any, get_args

from dvrp._base import checks

_CHECK = "dvrp.check"  # the key in a field's metadata
_AS_DEFINED: dict[type, dict[str, object]] = {}  # the attributes of our own classes


def _setting(default: Any, check: Callable[[Field[Any], Any], Any]) -> Any:
    return field(default=default, metadata={_CHECK: check})


def _label(setting: Field[Any], symbol: str) -> str:
    return f"{setting.name} ({symbol})" if symbol else setting.name


def whole_setting(
    default: int | None, symbol: str = "", *, low: int, high: int = checks.MAX_WHOLE
) -> Any:
    """Declare a whole number. It may be None if that is its default."""

    def check(setting: Field[Any], value: Any) -> int | None:
        if value is None and default is None:
            return None
        return checks.whole(_label(setting, symbol), value, low, high)

    return _setting(default, check)


def number_setting(
    default: float, symbol: str = "", *, low: float, high: float, above: bool = False
) -> Any:
    """Declare a number from `low`, or `above` it, to `high`."""

    def check(setting: Field[Any], value: Any) -> float:
        return checks.number(_label(setting, symbol), value, low, high, above=above)

    return _setting(default, check)


def choice_setting(default: str) -> Any:
    """Declare one of the words in the field's `Literal` type."""

    def check(setting: Field[Any], value: Any) -> str:
        return checks.one_of(setting.name, value, get_args(setting.type))

    return _setting(default, check)


def flag_setting(default: bool) -> Any:
    return _setting(default, lambda setting, value: checks.flag(setting.name, value))


def checked(kind: type, name: str, value: Any) -> Any:
    """Check a value for a class's setting. A subclass's new default keeps the old check."""
    for base in filter(is_dataclass, kind.__mro__):
        for setting in fields(base):
            if setting.name == name and _CHECK in setting.metadata:
                return setting.metadata[_CHECK](setting, value)
    return value


class _ClassName:
    """Unlike a property, this gives way to a name that is set on an object."""

    def __get__(self, instance: object, owner: type) -> str:
        return owner.__name__


class Settings:
    """The base of our algorithms, which are dataclasses of settings."""

    name = _ClassName()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if cls.__module__.startswith("dvrp."):
            _AS_DEFINED[cls] = dict(vars(cls))

    def __post_init__(self: Any) -> None:
        for setting in fields(self):
            if hasattr(self, setting.name):  # a user's own field may be set later
                value = checked(type(self), setting.name, getattr(self, setting.name))
                object.__setattr__(self, setting.name, value)


def is_patched(kind: type) -> bool:
    """Tell whether a method or constant of one of our classes was replaced after its definition."""
    for base in kind.__mro__:
        if base in _AS_DEFINED:
            settings = {setting.name for setting in fields(base)}
            for name, value in vars(base).items():
                free = name in settings or name.startswith("__")
                if not free and _AS_DEFINED[base].get(name) is not value:
                    return True
    return False
