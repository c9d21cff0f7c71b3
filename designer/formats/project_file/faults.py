"""A fault in a project, which learns its place on the way out."""

import json
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from solvers.errors import InputError

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


class Fault(InputError):
    """Reads like `facilities[3] ("saw").size: must be above 0, not -2`."""

    def __init__(self, cause: str, *place: str) -> None:
        super().__init__(cause)
        self.cause, self.place = cause, list(place)

    def within(self, step: str) -> "Fault":
        self.place.insert(0, step)
        return self

    def __str__(self) -> str:
        place = "".join(step if step.startswith("[") else f".{step}" for step in self.place)
        return f"{place.removeprefix('.')}: {self.cause}" if place else self.cause


def each(items: Iterable[Item], work: Callable[[Item], Outcome], key: str = "") -> list[Outcome]:
    """`work` on every item. A fault is placed at the item's index, and its name if it has one."""
    outcomes: list[Outcome] = []
    for item in items:
        try:
            outcomes.append(work(item))
        except Fault as fault:
            name = _name_of(item)
            label = f" ({shown(name)})" if name else ""
            raise fault.within(f"{key}[{len(outcomes)}]{label}") from None
    return outcomes


def each_new(
    items: Sequence[Item], sound: Sequence[Item], check: Callable[[Item], object], key: str
) -> None:
    """`each`, but for the very items that are in `sound`."""
    if items is not sound:
        passed = set(map(id, sound))
        each(items, lambda item: id(item) in passed or check(item), key)


def shown(value: Any) -> str:
    """A value as the file spells it, cut short."""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        value = int(value)
    try:
        text = json.dumps(value, ensure_ascii=False, default=lambda _: "…")
    except RecursionError:
        return "something nested very deeply"
    return text if len(text) <= 60 else f"{text[:59]}…"


def _name_of(item: Any) -> str | None:
    names = item if isinstance(item, dict) else getattr(item, "__dict__", {})
    found = (names.get(key) for key in ("id", "name", "product"))
    return next((name for name in found if isinstance(name, str) and name), None)
