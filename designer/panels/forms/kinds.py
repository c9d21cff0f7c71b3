"""The kinds of value that a field may hold, and how each is shown and read."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from designer.panels.forms.numbers import parse_number, typed
from solvers.errors import InputError


@dataclass(frozen=True)
class Text:
    """Left empty, an optional value is None, and the field shows `empty`."""

    optional: bool = False
    empty: str = ""

    def show(self, value: Any) -> str:
        return "" if value is None else self._show(value)

    def parse(self, text: str) -> Any:
        """The message of an `InputError` goes on from the field's name."""
        return None if self.optional and not text.strip() else self._parse(text.strip())

    def _show(self, value: Any) -> str:
        return str(value)

    def _parse(self, text: str) -> Any:
        return text


@dataclass(frozen=True)
class Name(Text):
    def _parse(self, text: str) -> str:
        if not text:
            raise InputError("must not be empty")
        return text


@dataclass(frozen=True)
class Number(Text):
    least: float = -math.inf
    most: float = math.inf
    positive: bool = False
    whole: bool = False

    def _show(self, value: float) -> str:
        return typed(value)

    def _parse(self, text: str) -> float:
        if not text:
            raise InputError("needs a number")
        number = parse_number(text)
        if self.positive and number <= 0:
            raise InputError("must be above 0")
        if number < self.least:
            raise InputError(f"must be at least {typed(self.least)}")
        if number > self.most:
            raise InputError(f"must be at most {typed(self.most)}")
        if self.whole and number % 1:
            raise InputError("must be a whole number")
        return int(number) if self.whole else number


@dataclass(frozen=True)
class Angles(Text):
    def _show(self, value: tuple[float, ...]) -> str:
        return "; ".join(map(typed, value))

    def _parse(self, text: str) -> tuple[float, ...]:
        # A comma parts two angles, unless spaces or semicolons do that already.
        words = re.split(r",?[;\s]+|,$" if re.search(r"[;\s]", text) else ",", text)
        return tuple(dict.fromkeys(parse_number(word.rstrip("°")) for word in words if word))


class Option(NamedTuple):
    value: Any
    label: str
    tip: str = ""
    enabled: bool = True


def best_matches(options: Sequence[Option], text: str) -> list[int]:
    """The indices of the options named `text`, or else that start with it, or else contain it."""
    wanted = " ".join(text.casefold().split())
    labels = {n: " ".join(o.label.casefold().split()) for n, o in enumerate(options) if o.enabled}
    for fits in (str.__eq__, str.startswith, str.__contains__):
        if found := [index for index, label in labels.items() if fits(label, wanted)]:
            return found
    return []


@dataclass(frozen=True)
class Choice:
    # From the root record and the field's item in it.
    options: Callable[[Any, Any], Sequence[Option]]


def one_of(*options: Option) -> Choice:
    return Choice(lambda root, item: options)


@dataclass(frozen=True)
class Flag:
    pass


@dataclass(frozen=True)
class Colour:
    """A "#rrggbb" string, or None for the usual colour."""


Kind = Text | Choice | Flag | Colour

ANY_NUMBER = Number()
POSITIVE = Number(positive=True)
NOT_NEGATIVE = Number(least=0)
