"""The roles of the columns in tables of routings and of volumes."""

from designer.formats.tables.cells import share
from designer.formats.tables.numbers import magnitude
from designer.formats.tables.recognition.columns import Column
from designer.formats.tables.recognition.roles import RoleAssignment, name_the_same_things


def routings(roles: RoleAssignment) -> None:
    roles.assign_vehicles()
    roles.assign("route", [column for column in roles.free() if column.is_route])
    if not roles.has("route") and not _steps_across(roles) and not _visits(roles):
        _steps_down(roles)
    _volumes(roles)
    roles.assign("product", [column for column in roles.free() if column.is_text])


def _steps_across(roles: RoleAssignment) -> bool:
    steps = roles.free("step")
    if len(steps) < 2:
        texts = [c for c in roles.free() if c.is_text and c.meaning != "product"]
        steps = [c for c in texts if c.known > 0.5] or [
            c for c in texts if any(c.values & other.values for other in texts if other is not c)
        ]
        if len(steps) < 3 or not _is_packed(steps):
            return False
        roles.guessed |= steps[0].known <= 0.5
        # An unknown name in a short column must be reported, not dropped with the column.
        later = [c for c in texts if c.index > steps[0].index and c not in steps]
        steps += [c for c in later if c.index < steps[-1].index or _continues(c, steps[-1])]
    if len(steps) == 2 and steps[0].is_numeric and steps[0].known < 0.5:
        return False
    roles.assigned |= dict.fromkeys((column.index for column in steps), "step")
    return True


def _is_packed(steps: list[Column]) -> bool:
    """Whether most rows have two steps or more, as routings do and scattered remarks do not."""
    rows = list(zip(*(column.cells for column in steps), strict=True))
    return sum(sum(map(bool, row)) > 1 for row in rows) >= 0.8 * len(rows)


def _continues(column: Column, last: Column) -> bool:
    def stem(heading: str) -> str:
        return heading.strip("0123456789. ")

    return (not column.meaning and stem(column.heading) == stem(last.heading)) or not column.heading


def _visits(roles: RoleAssignment) -> bool:
    """Looks for a column for each facility, with the order in which each product comes to it."""
    visits = [c for c in roles.free() if c.heading and c.directory.find(c.heading)]
    if (
        len(visits) < 3
        or share((c for v in visits for c in v.filled), lambda t: t[0].isdigit()) < 0.8
    ):
        return False
    if not any(c.is_text and c.known < 0.5 for c in roles.free()):  # no products: a damaged chart
        return False
    between = [c for c in roles.free("") if visits[0].index < c.index < visits[-1].index]
    roles.assigned |= dict.fromkeys((column.index for column in visits + between), "visit")
    return True


def _steps_down(roles: RoleAssignment) -> None:
    """Looks for a row for each operation, as planning systems export them."""
    places = [c for c in roles.free() if c.known > 0.5 and (c.is_text or c.meaning == "facility")]
    places = sorted(places, key=lambda c: -c.known) or roles.free("facility")
    products = [c for c in roles.free("product") or roles.free("") if c not in places]
    products = [c for c in products if c.meaning or (c.is_text and len(roles.columns) > 2)]
    if not (places and products) or len(products[0].values) > 0.6 * len(products[0].cells):
        return
    # Without a heading for the product, the cells must show it: routings share their facilities.
    is_shared = places[0].known > 0.5 or len(places[0].values) < len(places[0].filled)
    if not products[0].meaning and not (is_shared and products[0].cells[0]):
        return
    is_pairs = len(places) > 1 and name_the_same_things(*places[:2])
    if is_pairs or roles.free("from", "to", "area", "size", "width", "length"):
        return
    roles.assign("step", places)
    roles.assign("product", products, guessed=not products[0].meaning)
    counting = [c for c in roles.numbers("") if _counts_up(c, products[0])]
    roles.assign("order", roles.numbers("order", "route") or counting)


def _counts_up(column: Column, products: Column) -> bool:
    rows = list(zip(products.cells, column.cells, strict=True))
    return all(cell.isdecimal() for cell in column.cells) and len(set(rows)) == len(rows)


def _volumes(roles: RoleAssignment) -> None:
    roles.assign("product", roles.free("product"))
    # Of pieces and tonnes, the pieces: they are what a load size usually counts.
    volumes = sorted(roles.numbers("amount", "quantity"), key=lambda column: bool(column.dimension))
    if not roles.assign("volume", volumes):
        if roles.assign("volume", roles.numbers("trips")):
            return
        unknown = sorted(roles.numbers(""), key=lambda column: -column.typical)
        roles.assign("volume", unknown, guessed=True)
    roles.assign("per_trip", roles.load_sizes("volume"))
    volume = next((c for c in roles.columns if roles.assigned.get(c.index) == "volume"), None)
    if (
        volume
        and len(unknown := roles.numbers("")) == 1
        and unknown[0].dimension == volume.dimension
        and (roles.guessed or _divides(unknown[0], volume))
    ):
        roles.assign("per_trip", unknown, guessed=True)


def _divides(loads: Column, volumes: Column) -> bool:
    """Whether every volume is a whole number of these, which a price or a weight would not be."""
    pairs = zip(loads.cells, volumes.cells, strict=True)
    return all(
        a.isdecimal() and magnitude(a) and magnitude(b) % magnitude(a) == 0 for a, b in pairs
    )


def volumes(roles: RoleAssignment) -> None:
    if roles.free("product") and roles.numbers("amount", "quantity", "trips"):
        roles.assign_vehicles()
        _volumes(roles)
