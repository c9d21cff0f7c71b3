"""Checks of single values. Each takes the key that the file has the value under."""

from collections.abc import Container, Iterable
from itertools import chain

from designer.formats.project_file.faults import Fault, shown
from designer.formats.project_file.limits import LARGEST_NUMBER, SMALLEST_SIZE
from solvers.model import Vertex


def finite(key: str, *numbers: float | None) -> None:
    for number in numbers:
        if number is not None and not -LARGEST_NUMBER <= number <= LARGEST_NUMBER:
            cause = f"must be a finite number of at most {LARGEST_NUMBER:g}, not {shown(number)}"
            raise Fault(cause, key)


def at_least(least: float, key: str, *numbers: float | None) -> None:
    finite(key, *numbers)
    for number in numbers:
        if number is not None and number < least:
            rule = f"must be at least {least:g}" if least else "must not be negative"
            raise Fault(f"{rule}, but is {shown(number)}", key)


def positive(key: str, *numbers: float | None) -> None:
    for number in numbers:
        if number is not None and number <= 0:
            raise Fault(f"must be above 0, but is {shown(number)}", key)
    at_least(SMALLEST_SIZE, key, *numbers)


def finite_lines(key: str, lines: Iterable[Iterable[Vertex]]) -> None:
    # One sum clears the million numbers of a large tracing at once.
    if not sum(map(abs, chain.from_iterable(chain.from_iterable(lines)))) <= LARGEST_NUMBER:
        for index, line in enumerate(lines):
            finite(f"{key}[{index}]", *chain.from_iterable(line))


def known(key: str, name: str | None, names: Container[str], kind: str) -> None:
    if name is not None and name not in names:
        raise Fault(f"there is no {kind} with the id {shown(name)}", key)


def unique(key: str, names: Iterable[str], field: str = "id") -> None:
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if not name:
            raise Fault("must not be empty", f"{key}[{index}]", field)
        if first.setdefault(name, index) != index:
            cause = f"the {field} {shown(name)} is repeated: {key}[{first[name]}] has it too"
            raise Fault(cause, f"{key}[{index}]")
