"""Decides which tables count when several give flows between the same facilities.

A table that repeats another, or follows from others by arithmetic, counts once. Any other two are
alternatives or parts of a whole, which only the user knows.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from designer.formats.tables.rows.context import TableContext
from designer.formats.tables.table import Reading, TableError, TableOptions
from designer.formats.tables.words import plain
from solvers.errors import InputError
from solvers.formatting import first_few, quoted

Amounts = Mapping[tuple[str, str], float]


class RivalTables(TableError):
    """Tables with different flows for the same facilities. `flows_from` or `add_up` mends it."""

    flag = "--flows-from NAME reads one, and --add-up adds them"
    # Each table's name, as `flows_from` takes it.
    names: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class FlowSource:
    """A table of flows or routings, with the trips that it gives each pair."""

    context: TableContext
    # Source, target and amount. They are gone through only if there is a table to compare with.
    trips: Iterable[tuple[str, str, float]]
    facilities: set[str]
    products: set[str]

    @cached_property
    def amounts(self) -> Amounts:
        return _summed(self.trips)


def _summed(flows: Iterable[tuple[str, str, float]]) -> Amounts:
    amounts: dict[tuple[str, str], float] = defaultdict(float)
    for source, target, amount in flows:
        amounts[source, target] += amount
    return dict(amounts)


def counted_sources(sources: Sequence[FlowSource], options: TableOptions) -> list[FlowSource]:
    """The sources that count. Each of the others gets a note that says why it does not."""
    if options.flows_from:
        sources = _picked(sources, options.flows_from)
    kept: list[FlowSource] = []
    for source in sources:
        if reason := _redundancy(source, kept, options.add_up):
            source.context.notes.append(reason)
        else:
            kept.append(source)
    rivals = [pair for pair in combinations(kept, 2) if _are_rivals(*pair)]
    if rivals and not options.add_up:
        raise _rivalry(
            [source for source in kept if any(source in pair for pair in rivals)], sources
        )
    return kept


def _picked(sources: Sequence[FlowSource], wanted: str) -> list[FlowSource]:
    """Without the rivals of the tables that are called so."""
    names = {source: _names(source.context.reading) for source in sources}
    picked = [s for s in sources if wanted.casefold() in map(str.casefold, names[s])] or [
        s for s in sources if any(f" {plain(wanted)} " in f" {plain(name)} " for name in names[s])
    ]
    if not picked:
        choice = first_few([quoted(_own_name(source, sources)) for source in sources], 8)
        raise InputError(
            f"no table of flows is called {quoted(wanted)}; there are {choice or 'none'}"
        )
    others = [s for s in sources if s not in picked and any(_are_rivals(s, p) for p in picked)]
    for source in others:
        source.context.notes.append(
            f"They do not count, as the flows are those of {quoted(wanted)}."
        )
    return [source for source in sources if source not in others]


def _redundancy(source: FlowSource, earlier: list[FlowSource], add_up: bool) -> str:
    """Why the source adds nothing to the others, or "" if it does."""
    if not earlier or source.products or not source.amounts:
        return ""
    if len(earlier) > 1 and _is_same(source.amounts, _total(earlier)):
        return "They are the sum of the other tables' flows, so they count once."
    if add_up:
        return ""
    for other in earlier:
        if _is_same(source.amounts, other.amounts):
            return "Another table gives the same flows, so they count once."
        if _is_same(_both_ways(source.amounts), _both_ways(other.amounts)) and _is_one_way(
            source.amounts
        ):
            return "They are another table's flows with both directions added, so they count once."
    return ""


def _are_rivals(one: FlowSource, other: FlowSource) -> bool:
    if one.products and other.products:
        return 2 * len(one.products & other.products) > min(len(one.products), len(other.products))
    readings = one.context.reading, other.context.reading
    kinds, files = {r.kind for r in readings}, {r.table.sheet.file for r in readings}
    if kinds == {"flows"} and len(files) == 2:
        return False  # naming two lists asks for both
    if kinds == {"chart"}:
        return bool(one.amounts and other.amounts) and len(one.facilities & other.facilities) > 1
    pairs = [set(_both_ways(source.amounts)) for source in (one, other)]
    return 2 * len(pairs[0] & pairs[1]) > min(map(len, pairs))


def _rivalry(rivals: list[FlowSource], sources: Sequence[FlowSource]) -> RivalTables:
    names = tuple(_own_name(source, sources) for source in rivals)
    shown = [quoted(name) for name in names]
    cause = (
        f"{first_few(shown[:-1], 7)} and {shown[-1]} give different flows between the same "
        "facilities; say which to read, or that they add up"
    )
    error = RivalTables(rivals[-1].context.table, cause)
    error.names = names
    return error


def _names(reading: Reading) -> list[str]:
    """What the user may call a table, the most telling first."""
    table = reading.table
    corner = [reading.heading(0)] if reading.kind == "chart" else []
    names = (
        *reversed(table.titles),
        *corner,
        table.sheet.name,
        table.sheet.file,
        table.span,
        table.label,
    )
    return [name for name in names if name]


def _own_name(source: FlowSource, sources: Sequence[FlowSource]) -> str:
    taken = {n.casefold() for s in sources if s is not source for n in _names(s.context.reading)}
    names = _names(source.context.reading)
    return next(
        (name for name in names if name.casefold() not in taken and len(name) <= 60), names[-1]
    )


def _total(sources: list[FlowSource]) -> Amounts:
    return _summed((*pair, amount) for source in sources for pair, amount in source.amounts.items())


def _both_ways(amounts: Amounts) -> Amounts:
    return _summed((min(pair), max(pair), amount) for pair, amount in amounts.items())


def _is_one_way(amounts: Amounts) -> bool:
    return not any((target, source) in amounts for source, target in amounts)


def _is_same(one: Amounts, other: Amounts) -> bool:
    return one.keys() == other.keys() and all(
        math.isclose(amount, other[pair], rel_tol=1e-3) for pair, amount in one.items()
    )
