"""The fields of a real machine: its footprint, its sides, its height and where it may stand."""

from dataclasses import replace

from designer.document.edits import footprints
from designer.document.edits.footprints import USUAL_FOOTPRINTS, USUAL_PORTS, WidthField
from designer.document.edits.outlines import bulge_of, bulged, point_on_edge, stretched_outline
from designer.document.edits.sizes import tidy_point
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Condition, Field, Section, TableSpec, never
from designer.panels.forms.kinds import ANY_NUMBER, NOT_NEGATIVE, Option
from designer.panels.properties.part_accessors import PartAccessor
from solvers.errors import InputError
from solvers.model import SIDES, AgainstWall, Facility, Outline, Port, Project, Vertex, four_widths

_OWN_SHAPE, _OWN_PORTS = "Own shape", "At its own ports"


def having(field: str) -> Condition:
    """Whether the item has a value for that field."""
    return lambda project, item: bool(getattr(item.get(project), field))


def _has_zones(project: Project, item: PartAccessor) -> bool:
    return bool(project.site.zones)


def _width(field: WidthField, side: int) -> Accessor:
    return Accessor(
        lambda facility: four_widths(getattr(facility, field))[side],
        lambda facility, width: footprints.with_width(facility, field, side, width),
    )


def _with_clearance(facility: Facility, width: float | None) -> Facility:
    if width is None and facility.even_clearance is not None:
        raise InputError("Clearance needs a number")
    return facility if width is None else replace(facility, clearance=width)


def _side_field(field: WidthField, side: int) -> Field:
    def is_used(project: Project, item: PartAccessor) -> bool:
        facility = item.get(project)
        if field == "clearance":
            return facility.even_clearance is None
        return bool(four_widths(facility.work_space)[side])

    label = f"{field.replace('_', ' ').capitalize()} {SIDES[side]}"
    # The front's work space has a column of its own.
    listed = never if (field, side) == ("work_space", 1) else is_used
    return Field(label, NOT_NEGATIVE, _width(field, side), "{length}", _TIPS[field], listed=listed)


_TIPS: dict[WidthField, str] = {
    "work_space": "Standing room for operator and pallets. No passage or vehicle may use it",
    "clearance": "Beyond the work space, kept free of other bodies and of walls. It may lie on a"
    " passage",
}
CLEARANCE = Field(
    "Clearance",
    kinds.Number(True, "by side", least=0),
    Accessor(lambda facility: facility.even_clearance, _with_clearance),
    "{length}",
    "Kept free on all four sides",
)
WORK_SPACE = Field(
    "Work space",
    NOT_NEGATIVE,
    _width("work_space", 1),
    "{length}",
    "In front. " + _TIPS["work_space"],
)
HEIGHT = Field(
    "Height",
    kinds.Number(True, "not given", least=0),
    Accessor(lambda f: f.height or None, lambda f, height: replace(f, height=height or 0.0)),
    "{length}",
    "It keeps out of zones with less headroom",
)
EACH_SIDE = Section(
    "Each side",
    tuple(_side_field(field, side) for field in _TIPS for side in (1, 3, 0, 2)),
    folded=True,
)


def _footprint(item: PartAccessor) -> Accessor:
    def put(project: Project, title: str) -> Project:
        if title == _OWN_SHAPE:
            return project
        outline = stretched_outline(USUAL_FOOTPRINTS[title], item.get(project).size)
        return footprints.with_footprint(project, item.ref.id, outline)

    return Accessor(lambda p: footprints.usual_footprint(item.get(p)) or _OWN_SHAPE, put)


def _footprints(project: Project, item: PartAccessor) -> list[Option]:
    is_own = footprints.usual_footprint(item.get(project)) is None
    return [Option(title, title) for title in (*USUAL_FOOTPRINTS, *[_OWN_SHAPE] * is_own)]


def _corners(item: PartAccessor) -> Accessor:
    """Measured from the front left corner of the box round it, as on a maker's drawing."""

    def shifted(project: Project, outline: Outline, sign: int) -> Outline:
        x, y = (sign * side / 2 for side in item.get(project).default_size)
        return tuple((*tidy_point((v[0] + x, v[1] + y)), *v[2:]) for v in outline)

    return Accessor(
        lambda project: shifted(project, item.get(project).footprint or (), 1),
        lambda p, outline: footprints.with_footprint(p, item.ref.id, shifted(p, outline, -1)),
    )


def _new_corner(project: Project, item: PartAccessor, corners: Outline) -> Vertex:
    return tidy_point(point_on_edge(corners[-1][:2], corners[0], 0.5))


FOOTPRINT = Field(
    "Footprint",
    kinds.Choice(_footprints),
    _footprint,
    tip="A shape to start from. Drag its corners and edges on the plan, or type them below",
    applies=having("size"),
    listed=having("footprint"),
)
_FROM_CORNER = "From the front left corner, at turn 0"
_CORNER_FIELDS = (
    Field("X", ANY_NUMBER, ROOT / 0, tip=_FROM_CORNER),
    Field("Y", ANY_NUMBER, ROOT / 1, tip=_FROM_CORNER),
    Field("Bulge", ANY_NUMBER, Accessor(bulge_of, bulged), tip="Curves the edge that starts here"),
)
CORNERS = Section(
    "Corners of the footprint",
    table=TableSpec("Corner", _corners, _CORNER_FIELDS, _new_corner),
    applies=having("footprint"),
)


def _loading(item: PartAccessor) -> Accessor:
    def ports(project: Project, title: str) -> tuple[Port, ...]:
        facility = item.get(project)
        size = facility.size_at(project.layout.placements.get(facility.id))
        return footprints.usual_ports(facility, size, title)

    def get(project: Project) -> str:
        own = item.get(project).ports
        return next((title for title in USUAL_PORTS if ports(project, title) == own), _OWN_PORTS)

    def put(project: Project, title: str) -> Project:
        return (
            project if title == _OWN_PORTS else (item / "ports").put(project, ports(project, title))
        )

    return Accessor(get, put)


def _loadings(project: Project, item: PartAccessor) -> list[Option]:
    is_own = _loading(item).get(project) == _OWN_PORTS
    return [Option(title, title) for title in (*USUAL_PORTS, *[_OWN_PORTS] * is_own)]


LOADING = Field("Loaded", kinds.Choice(_loadings), _loading, tip="Replaces its ports")


def _barred_zones(project: Project, item: PartAccessor) -> list[Option]:
    """Each zone alone, and each added to those that it keeps out of."""
    own, zones = item.get(project).not_in, [zone.id for zone in project.site.zones]
    lists = [*((z,) for z in zones), own, *((*own, z) for z in zones if z not in own)]
    return [Option((), "No zone"), *(Option(n, ", ".join(n)) for n in dict.fromkeys(lists) if n)]


def _wall_options() -> kinds.Choice:
    sides = (SIDES[n] for n in (3, 0, 2, 1))
    options = (
        Option(AgainstWall(side, outer), f"{side.capitalize()} to {wall}")
        for side in sides
        for outer, wall in ((False, "a wall"), (True, "an outer wall"))
    )
    return kinds.one_of(Option(None, "No"), *options)


def _rule_only(facility: Facility) -> AgainstWall | None:
    """Without unknown keys, which no option has."""
    return facility.against_wall and replace(facility.against_wall, extra={})


PLACE_RULES = (
    Field("Keeps out of", kinds.Choice(_barred_zones), "not_in", applies=_has_zones),
    Field(
        "Against a wall",
        _wall_options(),
        Accessor(_rule_only, (ROOT / "against_wall").put),
        tip="That whole side stands at a wall, no further off than its clearance or the margin",
    ),
)
