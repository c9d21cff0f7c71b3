"""The properties of facilities."""

from collections.abc import Callable
from dataclasses import replace

from designer.document import edits
from designer.document.edits.footprints import new_port
from designer.document.edits.moving import set_placement
from designer.document.edits.parts import each_flow
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec
from designer.panels.forms.kinds import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Option
from designer.panels.forms.numbers import typed
from designer.panels.properties import machine_fields
from designer.panels.properties.machine_fields import having
from designer.panels.properties.part_accessors import PartAccessor, identity
from solvers.errors import InputError
from solvers.geometry.doors import docked_facilities
from solvers.model import Facility, Flow, Point, Port, Project

# The limit that a rigid facility is given when it becomes flexible.
USUAL_MAX_ASPECT = 3.0


def _is_flexible(project: Project, item: PartAccessor) -> bool:
    return item.get(project).size is None


def _is_placed(project: Project, item: PartAccessor) -> bool:
    return item.ref.id in project.layout.placements


def _is_free(project: Project, item: PartAccessor) -> bool:
    """Whether it is placed, and not by a dock."""
    return _is_placed(project, item) and item.ref.id not in docked_facilities(project.site)


def _has_sides(project: Project, item: PartAccessor) -> bool:
    return _is_placed(project, item) or not _is_flexible(project, item)


def _size(project: Project, name: str) -> Point:
    return project.facility[name].size_at(project.layout.placements.get(name))


def _flexibility(item: PartAccessor) -> Accessor:
    def put(project: Project, flexible: bool) -> Project:
        if flexible == _is_flexible(project, item):
            return project
        width, depth = size = _size(project, item.ref.id)
        if flexible:
            aspect = max(USUAL_MAX_ASPECT, width / depth, depth / width)
            shape = {"size": None, "area": width * depth, "max_aspect": aspect, "footprint": None}
            return edits.update(project, item.ref, **shape)
        limits = dict.fromkeys(("area", "area_range", "max_aspect", "min_aspect", "min_side"))
        return edits.update(project, item.ref, size=size, **limits)

    return Accessor(lambda project: _is_flexible(project, item), put)


def _side(axis: int) -> Callable[[PartAccessor], Accessor]:
    def place(item: PartAccessor) -> Accessor:
        name = item.ref.id

        def put(project: Project, length: float) -> Project:
            facility, other = project.facility[name], _size(project, name)[1 - axis]
            if facility.area and not facility.area_range:
                other = facility.area / length
            return edits.resize(project, name, (other, length) if axis else (length, other))

        return Accessor(lambda project: _size(project, name)[axis], put)

    return place


def _with_area(facility: Facility, area: float) -> Facility:
    low, high = facility.area_range or (area, area)
    if not low <= area <= high:
        raise InputError(f"Area must be within its range, from {typed(low)} to {typed(high)}")
    return replace(facility, area=area)


def _area_bound(end: int) -> Accessor:
    def put(facility: Facility, bound: float | None) -> Facility:
        area = facility.area or 0.0
        bounds = list(facility.area_range or (area, area))
        bounds[end] = area if bound is None else bound
        low, high = bounds
        if not low <= area <= high:
            raise InputError(f"The range must include the area, {typed(area)}")
        return replace(facility, area_range=(low, high) if low < high else None)

    return Accessor(lambda facility: facility.area_range and facility.area_range[end], put)


def _placement(item: PartAccessor) -> Accessor:
    name = item.ref.id
    return Accessor(
        lambda project: project.layout.placements[name],
        lambda project, placement: set_placement(project, name, placement),
    )


def _ports(item: PartAccessor) -> Accessor:
    """A flow that names a port follows it when it is renamed."""
    ports, name = item / "ports", item.ref.id

    def put(project: Project, new: tuple[Port, ...]) -> Project:
        old = ports.get(project)
        pairs = zip(old, new, strict=True) if len(old) == len(new) else ()
        renamed: dict[str | None, str] = {was.id: now.id for was, now in pairs}

        def following(flow: Flow) -> Flow:
            if flow.source == name:
                flow = replace(flow, from_port=renamed.get(flow.from_port, flow.from_port))
            if flow.target == name:
                flow = replace(flow, to_port=renamed.get(flow.to_port, flow.to_port))
            return flow

        return ports.put(each_flow(project, following), new)

    return Accessor(ports.get, put)


def _new_port(project: Project, item: PartAccessor, ports: tuple[Port, ...]) -> Port:
    return new_port(item.get(project), _size(project, item.ref.id))


def colour_of(item: PartAccessor) -> Accessor:
    """That of its department, if it has one."""

    def get(project: Project) -> str | None:
        own = item.get(project)
        return project.department_colours.get(own.department) if own.department else own.colour

    def put(project: Project, colour: str | None) -> Project:
        if not (department := item.get(project).department):
            return (item / "colour").put(project, colour)
        colours = {**project.department_colours, department: colour}
        return replace(project, department_colours={n: c for n, c in colours.items() if c})

    return Accessor(get, put)


def _colour_caption(project: Project, item: PartAccessor) -> str:
    return "Dept. colour" if item.get(project).department else "Colour"


def _zones(project: Project, item: PartAccessor) -> list[Option]:
    return [Option(None, "Anywhere"), *(Option(zone.id, zone.id) for zone in project.site.zones)]


_SHAPES = kinds.one_of(
    Option(False, "Fixed size", "A machine: its width and depth are given"),
    Option(True, "Flexible", "A department: its area is given, and the search shapes it"),
)
_AREA = Accessor(lambda facility: facility.area, _with_area)
_ASPECT = "The longer side divided by the shorter"
_RANGE = "The search may give it any area in this range"
_BOUND = kinds.Number(optional=True, empty="fixed", positive=True)

_GENERAL = (
    Field("Name", kinds.Text(), "name", single=True),
    Field("Shape", _SHAPES, _flexibility),
    Field("Area", POSITIVE, _AREA, "{length}²", applies=_is_flexible),
    Field("Width", POSITIVE, _side(0), "{length}", "Along x at turn 0", _has_sides),
    Field("Depth", POSITIVE, _side(1), "{length}", "Along y at turn 0", _has_sides),
    machine_fields.CLEARANCE,
    machine_fields.WORK_SPACE,
    machine_fields.HEIGHT,
    machine_fields.FOOTPRINT,
    machine_fields.LOADING,
    Field("Department", kinds.Text(True, "none"), "department", tip="It gives the colour"),
    Field("Remarks", kinds.Text(), "remarks", tip="For people to read: a remark is no rule"),
)
_POSITION = (
    Field("X", ANY_NUMBER, lambda s: _placement(s) / "centre" / 0, "{length}", "Of the centre"),
    Field("Y", ANY_NUMBER, lambda s: _placement(s) / "centre" / 1, "{length}", "Of the centre"),
    Field("Turn", ANY_NUMBER, lambda s: _placement(s) / "turn", "°", "Anticlockwise"),
    Field(
        "Locked", kinds.Flag(), lambda s: _placement(s) / "locked", tip="A search leaves it there"
    ),
)
_LIMITS = (
    Field("Max. aspect", kinds.Number(True, "any", least=1), "max_aspect", tip=_ASPECT),
    Field("Min. aspect", kinds.Number(True, "1", least=1), "min_aspect", tip=_ASPECT),
    Field("Min. side", kinds.Number(True, "any", positive=True), "min_side", "{length}"),
    Field("Min. area", _BOUND, _area_bound(0), "{length}²", _RANGE),
    Field("Max. area", _BOUND, _area_bound(1), "{length}²", _RANGE),
)
_RULES = (
    Field("Zone", kinds.Choice(_zones), "zone", tip="It must stand inside this zone"),
    *machine_fields.PLACE_RULES,
    Field("Turns", kinds.Angles(), "turns", "°", "The angles that a search may use"),
    Field("Cost of moving", NOT_NEGATIVE, "move_cost", "{money}", "Paid once, if it is moved"),
    Field("Must front a passage", kinds.Flag(), "fronts_passage"),
)
_PORT_KINDS = kinds.one_of(Option("in", "In"), Option("out", "Out"), Option("both", "Both"))
_FROM_CENTRE = "From the centre, at turn 0"
_PORTS = TableSpec(
    "Port",
    _ports,
    (
        Field("Name", kinds.Name(), "id"),
        Field("Kind", _PORT_KINDS, "kind"),
        Field("X", ANY_NUMBER, ROOT / "at" / 0, tip=_FROM_CENTRE),
        Field("Y", ANY_NUMBER, ROOT / "at" / 1, tip=_FROM_CENTRE),
    ),
    _new_port,
    empty="Without ports, trips start and end at the centre.",
)
_TITLE = kinds.Text(True, "none")
_RIGID = "A rigid group moves and turns as one, by hand and in a search"
_POOL = "The identical machines of a pool share their flows evenly"
_MORE = (
    Field("Colour", kinds.Colour(), colour_of, caption=_colour_caption),
    Field("Group", kinds.Text(True, "none"), "group", tip="A group is selected and moved together"),
    Field("Rigid group", _TITLE, "rigid_group", tip=_RIGID, listed=having("rigid_group")),
    Field("Pool", _TITLE, "pool", tip=_POOL, listed=having("pool")),
    Field("Id", kinds.Name(), identity, tip="Its key in files, tables and drawings", single=True),
    Field(
        "Keep its symbol",
        kinds.Flag(),
        Accessor(lambda facility: True, lambda facility, keep: replace(facility, symbol=())),
        applies=lambda project, item: bool(item.get(project).symbol),
    ),
)

FACILITY = (
    Section("", _GENERAL),
    Section("Position", _POSITION, applies=_is_free),
    machine_fields.EACH_SIDE,
    machine_fields.CORNERS,
    Section("Limits of shape", _LIMITS, applies=_is_flexible),
    Section("Rules", _RULES),
    Section("Ports", table=_PORTS),
    Section("More", _MORE, folded=True),
)
