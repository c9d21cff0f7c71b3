"""The roles of the columns in tables of routings and of volumes."""

from designer.formats.tables.casting import Casting, name_the_same_things
from designer.formats.tables.cells import share
from designer.formats.tables.columns import Column
from designer.formats.tables.numbers import roughly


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
    is_pairs = len(places) > 1 and name_the_same_things(*places[:2])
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


def volumes(cast: Casting) -> None:
    if cast.free("product") and cast.numbers("amount", "quantity", "trips"):
        _volumes(cast)
