"""Frozen dataclasses that are quick to define.

`dataclass(frozen=True)` compiles up to six methods for each class, which took a tenth of a small run.
These compile only `__init__`, and share the rest.
"""

from dataclasses import Field, FrozenInstanceError, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

Instance = TypeVar("Instance")


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field, Field))
def frozen(cls: type[Instance]) -> type[Instance]:
    """An instance is equal only to itself, as suits one that holds arrays."""
    return _with(dataclass(eq=False, repr=False)(cls), __setattr__=_set_once, __repr__=_repr)


@dataclass_transform(frozen_default=True, field_specifiers=(field, Field))
def frozen_value(cls: type[Instance]) -> type[Instance]:
    """Instances with equal fields are equal."""
    return _with(frozen(cls), __eq__=_equal, __hash__=lambda self: hash(_compared(self)))


def _with(cls: type[Instance], **methods: object) -> type[Instance]:
    for name, method in methods.items():
        setattr(cls, name, method)
    return cls


def _set_once(self: object, name: str, value: object) -> None:
    if self.__dict__.setdefault(name, value) is not value:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")


def _repr(self: Any) -> str:
    return f"{type(self).__name__}({', '.join(f'{f.name}={getattr(self, f.name)!r}' for f in fields(self))})"


def _equal(self: object, other: object) -> bool:
    return type(self) is type(other) and _compared(self) == _compared(other)


def _compared(self: Any) -> tuple[object, ...]:
    return tuple([getattr(self, f.name) for f in fields(self) if f.compare])
