"""The properties of the project, shown while nothing is selected."""

from collections.abc import Callable
from dataclasses import replace

from designer.document import edits
from designer.document.edits.units import relabel_units
from designer.formats.reports.formatting import METRIC_NAMES, METRIC_WORDS
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec
from designer.panels.forms.kinds import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Option
from designer.panels.properties.escape_sheet import ESCAPE
from designer.panels.properties.pair_sheet import RATING_WEIGHT
from designer.panels.properties.vehicle_sheets import DRAWING
from designer.panels.widgets import sentence
from solvers.model import Picture, Project, Units

UNIT_NAMES: dict[Units, str] = {
    "m": "Metres",
    "cm": "Centimetres",
    "mm": "Millimetres",
    "ft": "Feet",
    "in": "Inches",
}

# Whether to convert the lengths from the first units to the second. None leaves all as it is.
AskToConvert = Callable[[Units, Units], bool | None]


def project_sheet(ask: AskToConvert) -> tuple[Section, ...]:
    def with_units(project: Project, units: Units) -> Project:
        has_lengths = project.facilities or project.site != Project().site or project.pictures
        converts = ask(project.units, units) if has_lengths and units != project.units else True
        if converts is None:
            return project
        return edits.convert_units(project, units) if converts else relabel_units(project, units)

    units = kinds.one_of(*(Option(key, name) for key, name in UNIT_NAMES.items()))
    metrics = kinds.one_of(
        *(Option(k, n, sentence(METRIC_WORDS[k])) for k, n in METRIC_NAMES.items())
    )
    general = (
        Field("Name", kinds.Text(), "name"),
        Field("Units", units, Accessor(lambda project: project.units, with_units)),
        Field("Travel", metrics, "metric", tip="How the distance of a trip is measured"),
        *(replace(field, applies=_has("ratings")) for field in RATING_WEIGHT),
    )
    return (
        Section("", general),
        DRAWING,
        *ESCAPE,
        TIME_AND_MONEY,
        Section("Background drawings", table=_TRACINGS, applies=_has("tracings")),
        Section("Background pictures", table=_PICTURES, applies=_has("pictures")),
        Section("Place in the CAD drawing", _ORIGIN, folded=True, applies=_has("origin")),
    )


def _has(attribute: str) -> Callable[[Project, Accessor], bool]:
    return lambda project, item: bool(getattr(project, attribute))


def _lacks(figure: str) -> Callable[[Project, Accessor], bool]:
    """Whether the project's figure counts, because not every vehicle has its own."""
    return lambda project, item: (
        not project.vehicles or any(getattr(v, figure) is None for v in project.vehicles)
    )


def _with_width(picture: Picture, width: float) -> Picture:
    return replace(picture, size=(width, picture.size[1] * width / picture.size[0]))


_TRACINGS = TableSpec("Drawing", "tracings", (Field("Layer", kinds.Text(), "name"),))
_CORNER = "Of the lower left corner"
_PICTURES = TableSpec(
    "Picture",
    "pictures",
    (
        Field("Name", kinds.Text(), "name"),
        Field("X", ANY_NUMBER, ROOT / "corner" / 0, tip=_CORNER),
        Field("Y", ANY_NUMBER, ROOT / "corner" / 1, tip=_CORNER),
        Field("Width", POSITIVE, Accessor(lambda picture: picture.size[0], _with_width)),
        Field("Turn", ANY_NUMBER, "turn", "°", "About the lower left corner"),
    ),
)
_BACK = "An exported DXF is scaled, turned and shifted by these, to overlay the drawing"
_ORIGIN = (
    Field("Origin x", ANY_NUMBER, ROOT / "origin" / "offset" / 0, tip=_BACK),
    Field("Origin y", ANY_NUMBER, ROOT / "origin" / "offset" / 1, tip=_BACK),
    Field("Origin turn", ANY_NUMBER, ROOT / "origin" / "turn", "°", _BACK),
    Field("Origin scale", POSITIVE, ROOT / "origin" / "scale", tip=_BACK),
)

_OF = ROOT / "economics"
_RATE = "What an hour of travel costs"
_CURRENCY = "A sign or a code. Nothing is converted"
_PERIOD = "A flow’s amount is its trips in this time"
_HORIZON = "A search makes only the moves that earn their cost of moving in this time"
_HOURS = kinds.Number(True, "one shift", positive=True)
_WORKING = "Of one vehicle in a period. One shift is 8 hours a day, 40 a week and 1 760 a year"
TIME_AND_MONEY = Section(
    "Time and money",
    (
        Field("Speed", POSITIVE, _OF / "speed", "m/s", "The mean speed of a trip", _lacks("speed")),
        Field("Hourly rate", NOT_NEGATIVE, _OF / "rate", "{money}", _RATE, _lacks("rate")),
        Field("Currency", kinds.Text(), _OF / "currency", tip=_CURRENCY),
        Field("Period", kinds.Name(), _OF / "period", tip=_PERIOD),
        Field("Working hours", _HOURS, _OF / "working_hours", "h", _WORKING, _has("vehicles")),
        Field("Payback within", POSITIVE, _OF / "horizon", "periods", _HORIZON),
    ),
    folded=True,
)
