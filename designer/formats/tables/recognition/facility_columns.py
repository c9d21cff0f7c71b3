"""The roles of the columns in a list of facilities."""

import re

from designer.formats.tables.cells import is_value, share
from designer.formats.tables.machine_words import sides_in
from designer.formats.tables.measures import unit_named
from designer.formats.tables.recognition.columns import Column
from designer.formats.tables.recognition.roles import RoleAssignment
from designer.formats.tables.table import SIDE_ROLES
from designer.formats.tables.words import is_department, is_remarks, is_total, meaning, plain
from solvers.model import SIDES

# An operator stands at the front.
_OPERATOR = re.compile("operat|standing|bedien", re.IGNORECASE)


def facilities(roles: RoleAssignment) -> None:
    # "Area (%)" or an allowance of 15% is no size.
    roles.assigned |= {c.index: "" for c in roles.free() if c.is_numeric and c.dimension == "share"}
    roles.assigned |= {
        c.index: "remarks"
        for c in roles.free("other", "")
        if is_remarks(c.heading) and share(c.filled, is_value) < 0.5
    }
    _notch(roles)
    _sides(roles)
    roles.assign(
        "area", [c for c in roles.free("area") if not c.is_text and not is_total(c.heading)]
    )
    roles.assign("size", [c for c in roles.free("size") if not c.is_text])
    for role in ("max_aspect", "min_side", "move_cost", "not_in", "shape"):
        roles.assign(role, roles.free(role))
    roles.assign(
        "wall", [c for c in roles.free("wall") if not c.is_numeric or c.values <= {"0", "1"}]
    )
    roles.assign("height", [column for column in roles.free("height") if not column.is_text])
    _widths(roles)
    roles.assign("unit", [c for c in roles.free() if share(c.filled, unit_named) == 1])
    _labels(roles)
    roles.assign(
        "department",
        [c for c in roles.free() if is_department(c.heading) and (c.is_text or not c.is_distinct)],
    )
    # The French for a count is the Spanish for a name.
    roles.assign("quantity", roles.numbers("quantity", "name"))
    roles.assign("quantity", [c for c in roles.numbers("id") if not c.is_distinct])
    if not roles.has("size", "area"):
        roles.assign("area", roles.numbers("area"))
    _sizes_by_cells(roles)


def _sides(roles: RoleAssignment) -> None:
    """The length runs along x if there is one, and else the width."""
    sides = [
        found[0]
        for meaning in ("length", "width", "depth", "height")
        if (found := [column for column in roles.free(meaning) if not column.is_text])
    ]
    if len(sides) < 2:  # as in the French "L" and "l", or "Size X" and "Size Y"
        sides = [
            c for c in roles.numbers("length", "size") if c.meaning == "length" or not c.is_measured
        ]
    if len(sides) >= 2:
        roles.assign("width", sides[:1])
        roles.assign("depth", sides[1:])


def _notch(roles: RoleAssignment) -> None:
    columns = roles.free("notch")
    roles.assign(
        "notch_place", [c for c in columns if c.is_text and share(c.filled, sides_in) > 0.5]
    )
    sides = [
        c
        for c in roles.free("notch")
        if not c.is_text and not any("x" in t or "×" in t for t in c.filled)
    ]
    if len(sides) > 1:
        # As with the body, a length goes before a width, and a width before a depth.
        order = {"length": 0, "width": 1, "depth": 2}
        sides.sort(key=lambda c: min(order.get(meaning(word), 3) for word in c.heading.split()))
        roles.assign("notch_width", sides[:1])
        roles.assign("notch_depth", sides[1:])
    roles.assign("notch", roles.free("notch"))


def _widths(roles: RoleAssignment) -> None:
    """Clearance and work space, each all round or for the sides that its heading names."""
    for column in roles.free("clearance", "min_gap", "work_space"):
        if column.meaning == "min_gap" and len(plain(column.heading).split()) > 2 + bool(
            column.unit
        ):
            continue  # a gap to something in particular
        sides, unit = sides_in(column.heading), column.unit
        field = "work_space" if column.meaning == "work_space" else "clearance"
        is_unsized = not roles.has("width", "size", "area") and not roles.free("area")
        if (unit and unit.square) or (is_unsized and field == "work_space"):
            roles.assign("area", [column] if is_unsized else [])
            continue
        if field == "work_space" and not sides and _OPERATOR.search(column.heading):
            sides = frozenset(("front",))
        wanted = field, sides or frozenset(SIDES)
        for role, (name, own) in SIDE_ROLES.items():
            if (name, frozenset(own)) == wanted:
                roles.assign(role, [column])


def _labels(roles: RoleAssignment) -> None:
    def distinct_texts(*meanings: str) -> list[Column]:
        texts = [column for column in roles.free(*meanings) if column.is_text]
        return sorted(texts, key=lambda column: not column.is_distinct)

    named = distinct_texts("name", "facility", "description", "area", "product")
    # Beside a column of machines, one of departments is not the name.
    if any(
        c.meaning != "description" and c.is_distinct and not is_department(c.heading) for c in named
    ):
        named = [column for column in named if not is_department(column.heading)]
    if not roles.assign("name", named[:1] if named and named[0].is_distinct else []):
        texts = [column for column in distinct_texts("") if column.is_distinct]
        # Of a code and a name, the name is the longer.
        texts = sorted(texts[:2], key=lambda column: -sum(map(len, column.filled)))
        roles.assign("name", named or texts)
        if not named and len(texts) == 2 and texts[1].index < texts[0].index:
            roles.assign("id", texts[1:], guessed=True)
    codes = [c for c in roles.free("id", "facility") if c.is_distinct]
    roles.assign(
        "id", [c for c in codes if c.meaning == "id" or not roles.has("name") or c.is_index]
    )
    roles.assign(
        "id", [column for column in roles.free("")[:1] if column.is_index and not column.index]
    )


def _sizes_by_cells(roles: RoleAssignment) -> None:
    unknown = roles.numbers("")
    squares = [c for c in roles.numbers() if c.unit and c.unit.square and c.meaning != "unit_cost"]
    roles.assign("area", squares, guessed=True)
    if not roles.has("width"):
        lengths = [c for c in unknown if c.unit and not c.unit.square and not c.is_measured]
        if len(lengths) >= 2:
            roles.assign("width", lengths, guessed=True)
            roles.assign("depth", lengths[1:])
    if not roles.has("width", "size"):
        measured = [c for c in roles.numbers("") if c.is_measured]
        if len(measured) >= 2 and not any("x" in t or "×" in t for t in measured[0].filled):
            roles.assign("width", measured, guessed=True)
            roles.assign("depth", measured[1:])
        else:
            roles.assign("size", measured, guessed=True)
    # With headings in a language that is known, an unknown one is not about a size.
    if roles.has("width", "size", "area") or any(column.meaning for column in roles.columns):
        return
    order = {1: ("area",), 2: ("width", "depth"), 3: ("width", "depth", "area")}
    if len(unknown) > 2:
        counts = [c for c in unknown if all(map(str.isdecimal, c.cells)) and c.typical == 1]
        roles.assign("quantity", counts, guessed=True)
    if len(unknown := roles.numbers("")) == 3 and all(all(column.cells) for column in unknown):
        order[3] = ("width", "depth")
    for role, column in zip(order.get(len(unknown), ()), unknown, strict=False):
        roles.assign(role, [column], guessed=True)
