"""The properties of the floor, of further levels and of lifts."""

from collections.abc import Callable

from designer.document import edits
from designer.document.edits.level_places import moved_level, settled
from designer.document.edits.levels import levels_of, serving
from designer.document.selection import Ref
from designer.drawing.levels import storeys_in
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec, never
from designer.panels.forms.kinds import ANY_NUMBER, NOT_NEGATIVE, Option
from designer.panels.properties.part_accessors import PartAccessor, part
from designer.panels.properties.site_sheets import CORNERS, NAME
from solvers.errors import InputError
from solvers.geometry.storeys import Storey
from solvers.model import Project


def _storey(project: Project, item: PartAccessor) -> Storey:
    storey = storeys_in(project).named(item.ref.id)
    assert storey
    return storey


def _has_levels(project: Project, item: Accessor) -> bool:
    return bool(project.site.levels)


def _floor_name(item: PartAccessor) -> Accessor:
    def put(project: Project, name: str) -> Project:
        if any(level.id == name for level in project.site.levels):
            raise InputError(f"Another level is called “{name}”.")
        return edits.update(project, item.ref, name=name)

    return Accessor(lambda project: _storey(project, item).name, put)


def _elevation(item: PartAccessor) -> Accessor:
    def put(project: Project, elevation: float) -> Project:
        project = edits.update(settled(project), item.ref, elevation=elevation)
        storeys = storeys_in(project)
        if sum(storey.elevation == elevation for storey in storeys) > 1:
            raise InputError("Another level has that elevation.")
        for lift in project.site.lifts:
            stops = sorted(lift.stops, key=lambda stop: storeys.at(stop).elevation)
            project = edits.update(project, Ref("lift", lift.id), stops=tuple(stops))
        return project

    return Accessor(lambda project: _storey(project, item).elevation, put)


def _offset(axis: int) -> Callable[[PartAccessor], Accessor]:
    def place(item: PartAccessor) -> Accessor:
        def get(project: Project) -> float:
            return _storey(project, item).offset[axis]

        def put(project: Project, value: float) -> Project:
            step = value - get(project)
            return moved_level(project, item.ref.id, (0.0, step) if axis else (step, 0.0))

        return Accessor(get, put)

    return place


def _stops(item: PartAccessor) -> Accessor:
    """A row for each level, from the top down: its name, and whether the lift stops there."""

    def get(project: Project) -> tuple[tuple[str, bool], ...]:
        served = levels_of(project, item.ref)
        return tuple((storey.name, storey.id in served) for storey in storeys_in(project)[::-1])

    def put(project: Project, rows: tuple[tuple[str, bool], ...]) -> Project:
        pairs = zip(storeys_in(project)[::-1], rows, strict=True)
        return serving(project, item.ref, [storey.id for storey, (_, stops) in pairs if stops])

    return Accessor(get, put)


def _position(axis: int) -> Callable[[PartAccessor], Accessor]:
    def place(item: PartAccessor) -> Accessor:
        def get(project: Project) -> float:
            return item.get(project).stops[0][axis]

        def put(project: Project, value: float) -> Project:
            step = value - get(project)
            return edits.move(project, [item.ref], (0.0, step) if axis else (step, 0.0))

        return Accessor(get, put)

    return place


_MARGIN = Field(
    "Margin",
    NOT_NEGATIVE,
    lambda item: part(Ref("floor")) / "margin",
    "{length}",
    "Facilities stay this far inside, on every level",
)
FLOOR = (
    Section("", (Field("Name", kinds.Name(), _floor_name, applies=_has_levels), _MARGIN)),
    CORNERS,
)

_ELEVATION = Field(
    "Elevation", ANY_NUMBER, _elevation, "{length}", "Above the ground floor", single=True
)
_BESIDE = "How far beside the ground floor it is drawn. All that is on it moves along"
_PLACE = tuple(
    Field(f"Offset {name}", ANY_NUMBER, _offset(axis), "{length}", _BESIDE, single=True)
    for axis, name in enumerate("XY")
)
LEVEL = (Section("", (NAME, _ELEVATION, _MARGIN)), Section("Place in the plan", _PLACE), CORNERS)

_RIDE = "The distance that a ride from one stop to the next counts as, with its waiting"
_LOWEST = "Of the lowest stop. The others move along"
_LIFT = (
    NAME,
    Field("Ride counts as", NOT_NEGATIVE, "length", "{length}", _RIDE),
    Field("X", ANY_NUMBER, _position(0), "{length}", _LOWEST),
    Field("Y", ANY_NUMBER, _position(1), "{length}", _LOWEST),
)
_STOP = (
    Field("Level", kinds.Text(), ROOT / 0, applies=never),
    Field("Stops there", kinds.one_of(Option(True, "Yes"), Option(False, "No")), ROOT / 1),
)
LIFT = (
    Section("", _LIFT),
    Section("Stops", table=TableSpec("Stop", _stops, _STOP, removable=False)),
)
