"""The properties of the parts of the building."""

from dataclasses import replace

from designer.document import edits
from designer.document.edits.outlines import bulge_of
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec
from designer.panels.forms.kinds import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Option
from designer.panels.forms.numbers import typed
from designer.panels.properties.escape_sheet import AISLE_WIDTH
from designer.panels.properties.part_accessors import PartAccessor, identity
from designer.panels.properties.vehicle_sheets import ADMITTED, PASSAGE_USE, is_of_site
from solvers.errors import InputError
from solvers.model import Passage, Project, Slide, Vertex

NAME = Field("Name", kinds.Name(), identity, single=True)
_XY = (Field("X", ANY_NUMBER, ROOT / 0), Field("Y", ANY_NUMBER, ROOT / 1))


def _halfway(project: Project, item: PartAccessor, corners: tuple[Vertex, ...]) -> Vertex:
    return (corners[-1][0] + corners[0][0]) / 2, (corners[-1][1] + corners[0][1]) / 2


def _onward(project: Project, item: PartAccessor, points: tuple[Vertex, ...]) -> Vertex:
    return (3 * points[-1][0] - points[-2][0]) / 2, (3 * points[-1][1] - points[-2][1]) / 2


_CURVES = "Curves the edge that starts here: 0 is straight, 1 a half circle"
_OF_VERTEX = Accessor(bulge_of, lambda v, bulge: (*v[:2], bulge) if bulge else v[:2])
_BULGE = Field("Bulge", ANY_NUMBER, _OF_VERTEX, tip=_CURVES)
CORNERS = Section("Corners", table=TableSpec("Corner", "outline", (*_XY, _BULGE), _halfway))
_POINTS = Section("Points", table=TableSpec("Point", "points", _XY, _onward))


def _slides(project: Project, item: PartAccessor) -> bool:
    return item.get(project).slide is not None


def _with_axis(passage: Passage, axis: str | None) -> Passage:
    if axis is None:
        return replace(passage, slide=None)
    bounds = passage.slide or Slide("x", -passage.width, passage.width)
    return replace(passage, slide=replace(bounds, axis="x" if axis == "x" else "y"))


def _shift(item: PartAccessor) -> Accessor:
    def put(project: Project, shift: float) -> Project:
        bounds = item.get(project).slide
        if not bounds.low <= shift <= bounds.high:
            raise InputError(f"Shift must be from {typed(bounds.low)} to {typed(bounds.high)}")
        return edits.slide(project, item.ref.id, shift)

    return Accessor(lambda project: project.layout.shifts.get(item.ref.id, 0.0), put)


_AXES = kinds.one_of(Option(None, "No"), Option("x", "Along x"), Option("y", "Along y"))
_AXIS = Accessor(lambda passage: passage.slide and passage.slide.axis, _with_axis)
_SLIDE = ROOT / "slide"
_AS_DRAWN = "Measured from where the passage is drawn"
_SLIDING = (
    Field("May slide", _AXES, _AXIS, tip="Lets a search shift the passage sideways"),
    Field("Least shift", kinds.Number(most=0), _SLIDE / "low", "{length}", _AS_DRAWN, _slides),
    Field("Greatest shift", NOT_NEGATIVE, _SLIDE / "high", "{length}", _AS_DRAWN, _slides),
    Field("Shift", ANY_NUMBER, _shift, "{length}", "In this layout", _slides),
)
_PASSAGE = (
    NAME,
    Field("Width", POSITIVE, "width", "{length}"),
    AISLE_WIDTH,
    Field("One way", kinds.Flag(), "one_way", tip="Travel follows the order of the points"),
)

WALL = (Section("", (NAME, Field("Thickness", POSITIVE, "thickness", "{length}"))), _POINTS)
PASSAGE = (
    Section("", (*_PASSAGE, *PASSAGE_USE)),
    ADMITTED,
    Section("Sliding", _SLIDING, applies=is_of_site),
    _POINTS,
)
_HEADROOM = Field(
    "Headroom",
    kinds.Number(True, "any", positive=True),
    "headroom",
    "{length}",
    "Taller facilities keep out",
)
ZONE = (Section("", (NAME, _HEADROOM)), CORNERS)
REGION = (Section("", (NAME,)), CORNERS)
