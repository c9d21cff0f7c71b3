"""Accessors (functional lenses) that read and replace values in nested immutable records."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Accessor:
    """`get(root)` reads a value, and `put(root, value)` gives a new root that has it.

    `accessor / "size" / 0` looks further in, by attribute, by index or through another accessor.
    """

    get: Callable[[Any], Any]
    put: Callable[[Any, Any], Any]

    def __truediv__(self, step: "str | int | Accessor") -> "Accessor":
        inner = step if isinstance(step, Accessor) else _step(step)
        return Accessor(
            lambda root: inner.get(self.get(root)),
            lambda root, value: self.put(root, inner.put(self.get(root), value)),
        )


@dataclass(frozen=True)
class RowAccessor(Accessor):
    """To a row of a table, for a field that depends on the row's place."""

    number: int


ROOT = Accessor(lambda root: root, lambda root, value: value)


def _step(step: str | int) -> Accessor:
    if isinstance(step, str):
        return Accessor(
            lambda record: getattr(record, step),
            lambda record, value: replace(record, **{step: value}),
        )
    return Accessor(
        lambda items: items[step], lambda items, value: (*items[:step], value, *items[step + 1 :])
    )
