"""Reaching into nested immutable records."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any


@dataclass(frozen=True)
class Lens:
    """`get(whole)` reads a value, and `put(whole, value)` gives a new whole that has it.

    `lens / "size" / 0` looks further in, by attribute, by index or through another lens.
    """

    get: Callable[[Any], Any]
    put: Callable[[Any, Any], Any]

    def __truediv__(self, step: "str | int | Lens") -> "Lens":
        inner = step if isinstance(step, Lens) else _step(step)
        return Lens(
            lambda whole: inner.get(self.get(whole)),
            lambda whole, value: self.put(whole, inner.put(self.get(whole), value)),
        )


WHOLE = Lens(lambda whole: whole, lambda whole, value: value)


def _step(step: str | int) -> Lens:
    if isinstance(step, str):
        return Lens(
            lambda record: getattr(record, step),
            lambda record, value: replace(record, **{step: value}),
        )
    return Lens(
        lambda items: items[step],
        lambda items, value: (*items[:step], value, *items[step + 1 :]),
    )
