"""The fields of vehicles, of what goes by them and admits them, and of drawing passages."""

from dataclasses import replace

from designer.document.edits import drivable, own_passages
from designer.document.edits.vehicles import with_vehicles
from designer.formats.reports.formatting import METRIC_NAMES
from designer.panels.forms import kinds
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec, never
from designer.panels.forms.kinds import NOT_NEGATIVE, POSITIVE, Choice, Number, Option
from designer.panels.forms.numbers import typed
from designer.panels.properties.part_accessors import PartAccessor
from solvers.model import LayoutPassage, Project

_AS_PROJECT = "as project"
_METRICS = kinds.one_of(Option(None, "As project"), *(Option(*m) for m in METRIC_NAMES.items()))
_NAME = Accessor(lambda vehicle: vehicle.label, lambda vehicle, name: replace(vehicle, name=name))
_PERCENT = Accessor(lambda share: round(100 * share, 9), lambda _, percent: percent / 100)
_WIDTH = "The room that it needs with its load. Without a width, it passes over facilities"
_EMPTY = "The distance that it drives empty, as a share of that driven loaded"

VEHICLES = TableSpec(
    "Vehicle",
    Accessor(lambda project: project.vehicles, with_vehicles),
    (
        Field("Vehicle", kinds.Name(), _NAME, single=True),
        Field("Width", Number(True, "none", positive=True), "width", "{length}", _WIDTH),
        Field("Travel", _METRICS, "metric", tip="How the distance of its trips is measured"),
        Field("Speed", Number(True, _AS_PROJECT, positive=True), "speed", "m/s"),
        Field("Rate", Number(True, _AS_PROJECT, least=0), "rate", "{money}/h", "With its driver"),
        Field("Handling", NOT_NEGATIVE, "handling", "s", "To pick up and set down one load"),
        Field("Empty runs", NOT_NEGATIVE, ROOT / "empty_runs" / _PERCENT, "%", _EMPTY),
    ),
    empty="Without a vehicle, trips pass through facilities. One with a width has to go round.",
)


def has_choice_of_vehicles(project: Project, item: Accessor) -> bool:
    return len(project.vehicles) > 1


def vehicle_field(place: str | Accessor, unnamed: Option | None = None) -> Field:
    """`unnamed` stands for naming no vehicle; by default that means the project's first."""

    def options(project: Project, item: Accessor) -> list[Option]:
        first = "".join(vehicle.label for vehicle in project.vehicles[:1])
        named = (Option(vehicle.id, vehicle.label) for vehicle in project.vehicles)
        return [unnamed or Option(None, f"Default ({first})"), *named]

    return Field("Vehicle", Choice(options), place, in_use=has_choice_of_vehicles)


def _admissions(project: Project, item: Accessor) -> list[Option]:
    own = item.get(project).vehicles or ()
    lists = [(vehicle.id,) for vehicle in project.vehicles] + [own] * (len(own) > 1)
    return [
        Option(None, "All vehicles"),
        *(
            Option(ids, " and ".join(project.vehicle[n].label for n in ids) + " only")
            for ids in lists
        ),
        Option((), "People only (walkway)", "Vehicles may cross it, but do not follow it"),
    ]


def _admission_rows(item: Accessor) -> Accessor:
    """Each vehicle's name, and whether the passage admits it."""

    def get(project: Project) -> tuple[tuple[str, bool], ...]:
        return tuple((v.label, item.get(project).admits(v.id)) for v in project.vehicles)

    def put(project: Project, rows: tuple[tuple[str, bool], ...]) -> Project:
        ids = tuple(v.id for v, (_, yes) in zip(project.vehicles, rows, strict=True) if yes)
        return (item / "vehicles").put(project, ids)

    return Accessor(get, put)


def _is_own(project: Project, item: Accessor) -> bool:
    return isinstance(item.get(project), LayoutPassage)


def is_of_site(project: Project, item: Accessor) -> bool:
    return not _is_own(project, item)


def _ownership(item: PartAccessor) -> Accessor:
    def put(project: Project, is_own: bool) -> Project:
        if is_own == _is_own(project, item):
            return project
        if is_own:
            return own_passages.to_layouts(project, item.ref.id)
        return own_passages.to_site(project, [item.ref.id])[0]

    return Accessor(lambda project: _is_own(project, item), put)


def _plans_passages(project: Project, item: Accessor) -> bool:
    return bool(project.vehicles or project.draw_passages or project.layout.passages)


def _is_restricted(project: Project, item: Accessor) -> bool:
    return len(project.vehicles) > 1 and bool(item.get(project).vehicles)


_OWNERS = kinds.one_of(
    Option(False, "The site", "It is the same in all layouts, and opens the walls that it crosses"),
    Option(True, "This layout", "Each layout has its own, which a search may redraw"),
)
PASSAGE_USE = (
    Field(
        "Open to",
        Choice(_admissions),
        "vehicles",
        applies=lambda project, item: bool(project.vehicles) or item.get(project).vehicles == (),
    ),
    Field("Belongs to", _OWNERS, _ownership, applies=_plans_passages),
    Field("Locked", kinds.Flag(), "locked", tip="The next search keeps it", applies=_is_own),
)
_ADMISSION = (
    Field("Vehicle", kinds.Text(), ROOT / 0, applies=never),
    Field("May follow it", kinds.one_of(Option(True, "Yes"), Option(False, "No")), ROOT / 1),
)
ADMITTED = Section(
    "Vehicles",
    table=TableSpec("Admission", _admission_rows, _ADMISSION, removable=False),
    applies=_is_restricted,
)


def _with_drawing(project: Project, draws: bool) -> Project:
    if not draws:
        return replace(project, draw_passages=None)
    return drivable.drawing_passages(replace(project, metric="passages"))


def _draws(project: Project, item: Accessor) -> bool:
    return project.draw_passages is not None


def _suggestions(project: Project, item: Accessor) -> list[Option]:
    found = [
        Option(width, f"{use}, {typed(width)} {project.units}")
        for use, width in drivable.suggested_widths(project)
    ]
    own = _DRAWN_WIDTH.get(project)
    return (
        found
        if any(option.value == own for option in found)
        else [Option(own, "Own width"), *found]
    )


_DRAWN_WIDTH = ROOT / "draw_passages" / "width"
_DRAWS = Accessor(lambda project: project.draw_passages is not None, _with_drawing)
_RULE = (
    f"From {drivable.WIDTH_SOURCE}: the widest vehicle and room on each side. "
    "Starting values, and no proof of compliance."
)
DRAWING = Section(
    "Passages",
    (
        Field("The search draws them", kinds.Flag(), _DRAWS, tip="In addition to the site’s"),
        Field("Least width", POSITIVE, _DRAWN_WIDTH, "{length}", applies=_draws),
        Field("Suggested", Choice(_suggestions), _DRAWN_WIDTH, "", _RULE, _draws, explained=True),
    ),
    applies=_plans_passages,
)
