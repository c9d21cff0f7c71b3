"""The properties of doors and docks."""

from dataclasses import replace
from typing import get_args

from designer.document import edits
from designer.document.edits import doors
from designer.document.edits.door_places import at_corner_gap, corner_gaps
from designer.document.edits.parts import wall_of
from designer.drawing.doors import has_one_leaf, swing_of, swing_side
from designer.panels.forms import kinds
from designer.panels.forms.accessor import Accessor
from designer.panels.forms.fields import Condition, Field, Section
from designer.panels.forms.kinds import NOT_NEGATIVE, POSITIVE, Option
from designer.panels.properties.escape_sheet import CHECK_ESCAPE
from designer.panels.properties.part_accessors import PartAccessor
from solvers.geometry.doors import docked_facilities
from solvers.model import DoorKind, Project


def _is(kind: DoorKind) -> Condition:
    return lambda project, item: item.get(project).kind == kind


def _side_name(direction: complex) -> str:
    """As it looks on the plan."""
    if abs(direction.real) >= abs(direction.imag):
        return "right" if direction.real > 0 else "left"
    return "top" if direction.imag > 0 else "bottom"


def _name(item: PartAccessor) -> Accessor:
    return Accessor((item / "name").get, lambda p, name: doors.with_door_name(p, item.ref, name))


def _kind(item: PartAccessor) -> Accessor:
    return Accessor((item / "kind").get, lambda p, kind: doors.with_kind(p, item.ref, kind))


def _swing(item: PartAccessor) -> Accessor:
    return Accessor(lambda p: swing_of(item.get(p), p.units), (item / "swing").put)


def _swings(project: Project, item: PartAccessor) -> list[Option]:
    placed, options = doors.placed_door(project, item.ref), []
    for door in (replace(placed.door, swing="in"), replace(placed.door, swing="out")):
        towards = 1j * placed.along * swing_side(placed.wall, door, project.units)
        text = f"To the {_side_name(towards)}"
        if placed.leads_outside:
            text = "Inwards" if towards == placed.inwards else "Outwards"
        options.append(Option(door.swing, text))
    return [*options, Option("none", "Slides or rolls up")]


def _hinges(project: Project, item: PartAccessor) -> list[Option]:
    along = doors.placed_door(project, item.ref).along
    ends = (("first", -along), ("last", along))
    return [Option(end, f"At the {_side_name(side)}") for end, side in ends]


def _corner_field(label: str, corner: int) -> Field:
    def place(item: PartAccessor) -> Accessor:
        def put(project: Project, gap: float) -> Project:
            door = at_corner_gap(item.get(project), wall_of(project, item.ref), corner, gap)
            return edits.update(project, item.ref, at=door.at)

        return Accessor(lambda p: corner_gaps(item.get(p), wall_of(p, item.ref))[corner], put)

    def caption(project: Project, item: PartAccessor) -> str:
        along = doors.placed_door(project, item.ref).along
        return f"From {_side_name(along if corner else -along)} corner"

    tip = "From that corner or end of the wall to the edge of the opening"
    return Field(label, NOT_NEGATIVE, place, "{length}", tip, single=True, caption=caption)


def _flow_end(item: PartAccessor) -> Accessor:
    return Accessor(
        (item / "facility").get, lambda p, name: doors.with_dock_facility(p, item.ref, name)
    )


def _flow_ends(project: Project, item: PartAccessor) -> list[Option]:
    elsewhere = docked_facilities(project.site) - {item.get(project).facility}
    free = (facility for facility in project.facilities if facility.id not in elsewhere)
    own = Option("", "The dock itself", "It gets a small facility, which flows can start or end at")
    return [Option(None, "None"), own, *(Option(f.id, f.label) for f in free)]


_KINDS = kinds.one_of(
    Option(None, "Door"), *(Option(k, k.capitalize()) for k in get_args(DoorKind))
)
_FIELDS = (
    Field("Name", kinds.Text(), _name, single=True),
    Field("Kind", _KINDS, _kind),
    Field("Width", POSITIVE, "width", "{length}"),
    _corner_field("From corner", 0),
    _corner_field("To corner", 1),
    Field(
        "Position",
        NOT_NEGATIVE,
        "at",
        "{length}",
        "Of its middle, from the start of the wall",
        lambda project, item: bool(item.ref.id),
    ),
    Field("Opens", kinds.Choice(_swings), _swing, single=True),
    Field(
        "Hinge",
        kinds.Choice(_hinges),
        "hinge",
        applies=lambda project, item: has_one_leaf(item.get(project), project.units),
        single=True,
    ),
    Field(
        "Approach",
        NOT_NEGATIVE,
        "approach",
        "{length}",
        "Kept free on both sides of the door",
        lambda project, item: not item.get(project).facility,
    ),
    Field(
        "End of flows",
        kinds.Choice(_flow_ends),
        _flow_end,
        tip="This facility stands with its back to the dock, locked there in every layout",
        applies=_is("dock"),
        single=True,
    ),
    replace(CHECK_ESCAPE, applies=_is("fire exit")),
)
DOOR = (Section("", _FIELDS),)
