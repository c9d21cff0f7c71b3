"""The roles of the columns in a list of facilities."""

from designer.formats.tables.casting import Casting
from designer.formats.tables.cells import share
from designer.formats.tables.columns import Column
from designer.formats.tables.measures import unit_named
from designer.formats.tables.words import is_total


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
