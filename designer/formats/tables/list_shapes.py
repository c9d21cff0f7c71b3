"""Gives the columns of each kind of list their roles: by the headings, else by the cells.

Each function returns what it can find. `is_complete` says whether that makes such a list.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations

from designer.formats.tables.cells import share
from designer.formats.tables.columns import Column
from designer.formats.tables.measures import unit_named
from designer.formats.tables.numbers import roughly
from designer.formats.tables.table import Kind
from designer.formats.tables.words import is_total

# Each inner tuple is a choice: one of its roles must be there.
NEEDS: Mapping[Kind, tuple[tuple[str, ...], ...]] = {
    "facilities": (("name", "id"), ("width", "size", "area")),
    "flows": (("from",), ("to",), ("amount",)),
    "ratings": (("from",), ("to",), ("grade",)),
    "routings": (("route", "step", "visit"),),
    "volumes": (("product",), ("volume",)),
    "key": (("id",), ("name",)),
    "chart": (("cells",),),
    "costs": (("cells",),),
    "rating_chart": (("cells",),),
    "skip": (),
}


@dataclass
class Casting:
    """The roles given so far."""

    columns: list[Column]
    roles: dict[int, str] = field(default_factory=dict)
    guessed: bool = False

    def free(self, *meanings: str) -> list[Column]:
        """The columns without a role that have one of these meanings, the likeliest first."""
        free = [column for column in self.columns if column.index not in self.roles]
        return (
            [c for meaning in meanings for c in free if c.meaning == meaning] if meanings else free
        )

    def numbers(self, *meanings: str) -> list[Column]:
        return [c for c in self.free(*meanings) if c.is_numeric and (c.meaning or not c.is_index)]

    def give(self, role: str, candidates: Iterable[Column], guessed: bool = False) -> bool:
        """Gives the role to the first candidate, unless a column has it. Whether one has it now."""
        if not self.has(role) and (column := next(iter(candidates), None)):
            self.roles[column.index] = role
            self.guessed |= guessed
        return self.has(role)

    def has(self, *roles: str) -> bool:
        return any(role in self.roles.values() for role in roles)

    def is_complete(self, kind: Kind) -> bool:
        return all(self.has(*choice) for choice in NEEDS[kind])


def _ends(cast: Casting) -> None:
    if cast.free("from") and cast.free("to"):
        for end in ("from", "to"):
            # Of "From code" and "From name", the one that names known facilities.
            cast.give(end, sorted(cast.free(end), key=lambda c: (-c.known, c.is_numeric)))
        return
    labels = [c for c in cast.free() if c.filled and c.meaning not in ("product", "other")]
    labels = [c for c in labels if c.is_text or c.meaning in ("", "facility", "id")]
    for first, second in combinations(labels[:8], 2):
        if first.is_text == second.is_text and _name_the_same_things(first, second):
            cast.give("from", [first], guessed=True)
            cast.give("to", [second])
            return


def _name_the_same_things(first: Column, second: Column) -> bool:
    if all(a.casefold() == b.casefold() for a, b in zip(first.cells, second.cells, strict=True)):
        return False
    if min(first.known, second.known) > (0.8 if first.is_numeric else 0.5):
        # A facility's id beside its name is no pair.
        find = first.directory.find
        return any(find(a) != find(b) for a, b in zip(first.cells, second.cells, strict=True))
    if first.is_numeric and (first.directory.labels or (first.heading and not first.meaning)):
        return False
    return len(first.values & second.values) >= 0.3 * min(len(first.values), len(second.values))


def ratings(cast: Casting) -> None:
    graded = [column for column in reversed(cast.free()) if column.is_graded]
    cast.give("grade", [column for column in cast.free("grade") if column.is_text] or graded)
    _ends(cast)
    if cast.has("grade") and len(names := [c for c in cast.free() if c.is_text]) == 2:
        cast.give("from", names[:1])
        cast.give("to", names[1:])


def flows(cast: Casting) -> None:
    _ends(cast)
    cast.give("unit_cost", cast.numbers("unit_cost"))
    cast.give("grade", [column for column in cast.free("grade") if column.is_graded])
    totals = [column for column in cast.numbers() if is_total(column.heading)]
    for meanings in (("trips",), ("amount", "quantity"), ("",)):
        if candidates := cast.numbers(*meanings):
            total = [column for column in totals if column in candidates]
            # Of several, none is picked: the reader asks.
            if len(candidates := total or candidates) == 1:
                cast.give("amount", candidates, guessed=meanings == ("",))
                if meanings != ("trips",):
                    cast.give("per_trip", cast.numbers("per_trip", "batch"))
            return
    cast.give("amount", cast.free("trips", "amount", "quantity"))


def routings(cast: Casting) -> None:
    cast.give("route", [column for column in cast.free() if column.is_route])
    if not cast.has("route") and not _steps_across(cast) and not _visits(cast):
        _steps_down(cast)
    _volumes(cast)
    cast.give("product", [column for column in cast.free() if column.is_text])


def _steps_across(cast: Casting) -> bool:
    steps = cast.free("step")
    if len(steps) < 2:
        texts = [c for c in cast.free() if c.is_text and c.meaning != "product"]
        steps = [c for c in texts if c.known > 0.5] or [
            c for c in texts if any(c.values & other.values for other in texts if other is not c)
        ]
        if len(steps) < 3:
            return False
        # An unknown name in a short column must be reported, not dropped with the column.
        later = [c for c in texts if c.index > steps[0].index and c not in steps]
        steps += [c for c in later if c.index < steps[-1].index or _continues(c, steps[-1])]
    if len(steps) == 2 and steps[0].is_numeric and steps[0].known < 0.5:
        return False
    cast.roles |= dict.fromkeys((column.index for column in steps), "step")
    return True


def _continues(column: Column, last: Column) -> bool:
    def stem(heading: str) -> str:
        return heading.strip("0123456789. ")

    return (not column.meaning and stem(column.heading) == stem(last.heading)) or not column.heading


def _visits(cast: Casting) -> bool:
    """A column for each facility, with the order in which each product comes to it."""
    visits = [c for c in cast.free() if c.heading and c.directory.find(c.heading)]
    if (
        len(visits) < 3
        or share((c for v in visits for c in v.filled), lambda t: t[0].isdigit()) < 0.8
    ):
        return False
    if not any(c.is_text and c.known < 0.5 for c in cast.free()):  # no products: a damaged chart
        return False
    between = [c for c in cast.free("") if visits[0].index < c.index < visits[-1].index]
    cast.roles |= dict.fromkeys((column.index for column in visits + between), "visit")
    return True


def _steps_down(cast: Casting) -> None:
    """A row for each operation, as planning systems export them."""
    places = [c for c in cast.free() if c.known > 0.5 and (c.is_text or c.meaning == "facility")]
    places = sorted(places, key=lambda c: -c.known) or cast.free("facility")
    products = [c for c in cast.free("product") or cast.free("") if c not in places]
    products = [c for c in products if c.meaning or (c.is_text and len(cast.columns) > 2)]
    if not (places and products) or len(products[0].values) > 0.6 * len(products[0].cells):
        return
    is_pairs = len(places) > 1 and _name_the_same_things(*places[:2])
    if is_pairs or cast.free("from", "to", "area", "size", "width", "length"):
        return
    cast.give("step", places)
    cast.give("product", products, guessed=not products[0].meaning)
    counting = [c for c in cast.numbers("") if _counts_up(c, products[0])]
    cast.give("order", cast.numbers("order", "route") or counting)


def _counts_up(column: Column, products: Column) -> bool:
    rows = list(zip(products.cells, column.cells, strict=True))
    return all(cell.isdecimal() for cell in column.cells) and len(set(rows)) == len(rows)


def _volumes(cast: Casting) -> None:
    cast.give("product", cast.free("product"))
    if not cast.give("volume", cast.numbers("amount", "quantity")):
        if cast.give("volume", cast.numbers("trips")):
            return
        unknown = sorted(cast.numbers(""), key=lambda column: -column.typical)
        cast.give("volume", unknown, guessed=True)
    cast.give("per_trip", cast.numbers("per_trip", "batch"))
    volume = next((c for c in cast.columns if cast.roles.get(c.index) == "volume"), None)
    if (
        volume
        and len(unknown := cast.numbers("")) == 1
        and (cast.guessed or _divides(unknown[0], volume))
    ):
        cast.give("per_trip", unknown, guessed=True)


def _divides(loads: Column, volumes: Column) -> bool:
    """Whether every volume is a whole number of these, which a price or a weight would not be."""
    pairs = zip(loads.cells, volumes.cells, strict=True)
    return all(a.isdecimal() and roughly(a) and roughly(b) % roughly(a) == 0 for a, b in pairs)


def key(cast: Casting) -> None:
    """The names that a chart's numbers or codes stand for."""
    if len(cast.columns) == 2:
        names, codes = sorted(cast.columns, key=lambda c: (-c.known, -sum(map(len, c.filled))))
        is_named = names.known > 0.5 or (not names.directory.labels and codes.meaning == "id")
        if (
            is_named
            and names.is_text
            and codes.is_distinct
            and not codes.is_graded
            and (codes.is_text or codes.is_index)
        ):
            cast.give("name", [names], guessed=True)
            cast.give("id", [codes])


def volumes(cast: Casting) -> None:
    if cast.free("product") and cast.numbers("amount", "quantity", "trips"):
        _volumes(cast)


def facilities(cast: Casting) -> None:
    _sides(cast)
    cast.give("area", [c for c in cast.free("area") if not c.is_text and not is_total(c.heading)])
    cast.give("size", [c for c in cast.free("size") if not c.is_text])
    for role in ("clearance", "max_aspect", "min_side", "move_cost"):
        cast.give(role, cast.free(role))
    cast.give("unit", [c for c in cast.free() if share(c.filled, unit_named) == 1])
    _labels(cast)
    # The French for a count is the Spanish for a name.
    cast.give("quantity", cast.numbers("quantity", "name"))
    cast.give("quantity", [c for c in cast.numbers("id") if not c.is_distinct])
    if not cast.has("size", "area"):
        cast.give("area", cast.numbers("area"))
    _sizes_by_cells(cast)


def _sides(cast: Casting) -> None:
    """The length runs along x if there is one, and else the width."""
    sides = [
        found[0]
        for meaning in ("length", "width", "depth", "height")
        if (found := [column for column in cast.free(meaning) if not column.is_text])
    ]
    if len(sides) < 2:  # as in the French "L" and "l", or "Size X" and "Size Y"
        sides = [
            c for c in cast.numbers("length", "size") if c.meaning == "length" or not c.is_measured
        ]
    if len(sides) >= 2:
        cast.give("width", sides[:1])
        cast.give("depth", sides[1:])


def _labels(cast: Casting) -> None:
    def distinct_texts(*meanings: str) -> list[Column]:
        texts = [column for column in cast.free(*meanings) if column.is_text]
        return sorted(texts, key=lambda column: not column.is_distinct)

    named = distinct_texts("name", "facility", "description", "area", "product")
    if not cast.give("name", named[:1] if named and named[0].is_distinct else []):
        texts = [column for column in distinct_texts("") if column.is_distinct]
        # Of a code and a name, the name is the longer.
        texts = sorted(texts[:2], key=lambda column: -sum(map(len, column.filled)))
        cast.give("name", named or texts)
        if not named and len(texts) == 2 and texts[1].index < texts[0].index:
            cast.give("id", texts[1:], guessed=True)
    codes = [c for c in cast.free("id", "facility") if c.is_distinct]
    cast.give("id", [c for c in codes if c.meaning == "id" or not cast.has("name") or c.is_index])
    cast.give(
        "id", [column for column in cast.free("")[:1] if column.is_index and not column.index]
    )


def _sizes_by_cells(cast: Casting) -> None:
    unknown = cast.numbers("")
    squares = [c for c in cast.numbers() if c.unit and c.unit.square and c.meaning != "unit_cost"]
    cast.give("area", squares, guessed=True)
    if not cast.has("width"):
        lengths = [c for c in unknown if c.unit and not c.unit.square and not c.is_measured]
        if len(lengths) >= 2:
            cast.give("width", lengths, guessed=True)
            cast.give("depth", lengths[1:])
    if not cast.has("width", "size"):
        measured = [c for c in cast.numbers("") if c.is_measured]
        if len(measured) >= 2 and not any("x" in t or "×" in t for t in measured[0].filled):
            cast.give("width", measured, guessed=True)
            cast.give("depth", measured[1:])
        else:
            cast.give("size", measured, guessed=True)
    # With headings in a language that is known, an unknown one is not about a size.
    if cast.has("width", "size", "area") or any(column.meaning for column in cast.columns):
        return
    order = {1: ("area",), 2: ("width", "depth"), 3: ("width", "depth", "area")}
    if len(unknown) > 2:
        counts = [c for c in unknown if all(map(str.isdecimal, c.cells)) and c.typical == 1]
        cast.give("quantity", counts, guessed=True)
    if len(unknown := cast.numbers("")) == 3 and all(all(column.cells) for column in unknown):
        order[3] = ("width", "depth")
    for role, column in zip(order.get(len(unknown), ()), unknown, strict=False):
        cast.give(role, [column], guessed=True)


# In the order in which they are tried.
SHAPES: Mapping[Kind, Callable[[Casting], None]] = {
    "ratings": ratings,
    "routings": routings,
    "flows": flows,
    "volumes": volumes,
    "facilities": facilities,
    "key": key,
}
