"""The products' routings. Their flows follow from them at every change."""

from dataclasses import replace
from functools import lru_cache

from PySide6.QtWidgets import QSplitter, QWidget

from designer.document.document import Document
from designer.formats.tables.names import Directory
from designer.panels.costs import scenarios_remark
from designer.panels.document_panel import DocumentPanel
from designer.panels.forms.accessor import ROOT, Accessor, RowAccessor
from designer.panels.forms.fields import Field, ProjectStore, TableSpec, never
from designer.panels.forms.kinds import NOT_NEGATIVE, POSITIVE, Name, Option
from designer.panels.forms.table import RecordTable
from designer.panels.properties.part_accessors import A_FACILITY
from designer.panels.properties.vehicle_sheets import vehicle_field
from designer.panels.widgets import column, label, say
from solvers.errors import InputError
from solvers.model import Project, Routing, unused_name

_ALL = Accessor(lambda project: project.routings, Project.with_routings)
_TRIPS = Accessor(lambda routing: routing.volume / routing.per_trip, lambda routing, _: routing)


def _written_out(routing: Accessor) -> Accessor:
    """A routing's steps as "Saw > Lathe > Paint"."""

    def get(project: Project) -> str:
        directory = _directory(project)
        labels = ((key, project.facility[key].label) for key in routing.get(project).steps)
        # A name that several facilities have would not lead back to this one.
        return " > ".join(label if directory.find(label) == [key] else key for key, label in labels)

    def put(project: Project, text: str) -> Project:
        directory = _directory(project)
        steps = tuple(_only(directory, name) for name in directory.steps_in(text))
        return routing.put(project, routing.get(project).with_steps(steps))

    return Accessor(get, put)


def _directory(project: Project) -> Directory:
    return _directory_of(tuple((facility.id, facility.label) for facility in project.facilities))


# It is asked for whenever a cell is painted.
_directory_of = lru_cache(maxsize=1)(Directory)


def _only(directory: Directory, name: str) -> str:
    found = directory.find(name)
    if name in found or len(found) == 1:
        return name if name in found else found[0]
    if found:
        raise InputError(f"{len(found)} facilities go by “{name}”; pick one in the list of steps")
    nearest = directory.nearest(name)
    advice = f"; did you mean “{nearest}”?" if nearest else ""
    raise InputError(f"no facility is called “{name}”{advice}")


def _new_routing(project: Project, item: Accessor, routings: tuple[Routing, ...]) -> Routing:
    if len(project.facilities) < 2:
        raise InputError("a routing needs two facilities; add them first")
    taken = {routing.product for routing in routings} | {f.product or "" for f in project.flows}
    return Routing(unused_name("Product", taken, " "), tuple(project.facility)[:2], 100.0)


def _next_step(
    project: Project, routing: Accessor, arrivals: tuple[object, ...]
) -> tuple[str, str]:
    unused = (key for key in project.facility if key not in routing.get(project).steps)
    return next(unused, project.facilities[0].id), ""


_ROUTE_TIP = "Type the facilities in order: Saw > Lathe > Paint"
ROUTINGS = TableSpec(
    "routing",
    _ALL,
    (
        Field("Product", Name(), "product"),
        Field("Volume", NOT_NEGATIVE, "volume", tip="The units that are made in one period"),
        Field("Per trip", POSITIVE, "per_trip", tip="The units that are carried at a time"),
        Field("Trips", NOT_NEGATIVE, _TRIPS, tip="On each step: volume ÷ per trip", applies=never),
        vehicle_field("vehicle"),
        Field("Route", Name(), _written_out, tip=_ROUTE_TIP),
    ),
    new=_new_routing,
    empty="A routing is a product's way through the plant. Flows follow from it and its volume.",
)
_ARRIVALS = Accessor(lambda routing: routing.arrivals, Routing.with_arrivals)
_BROUGHT = replace(
    vehicle_field(ROOT / 1, Option("", "The routing’s")),
    label="Brought by",
    applies=lambda project, step: isinstance(step, RowAccessor) and step.number > 0,
    blank_unless_applies=True,
)
STEPS = TableSpec("step", _ARRIVALS, (Field("Steps", A_FACILITY, ROOT / 0), _BROUGHT), _next_step)


class RoutingsPanel(DocumentPanel):
    """All routings, and beside them the steps of the one that is selected."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        store = ProjectStore(document)
        self.table, self.steps = RecordTable(store, ROUTINGS), RecordTable(store, STEPS)
        self.table.view.rows_picked.connect(self._show_steps)
        header = self.table.view.horizontalHeader()
        header.setSectionResizeMode(header.ResizeMode.Interactive)
        header.setStretchLastSection(True)
        for section, characters in enumerate((18, 10, 9, 9, 17)):
            header.resizeSection(section, characters * self.fontMetrics().horizontalAdvance("0"))
        halves = QSplitter(childrenCollapsible=False)
        for half, share in ((self.table, 4), (self.steps, 1)):
            halves.addWidget(half)
            halves.setStretchFactor(halves.count() - 1, share)
        halves.setSizes([700, 300 if len(document.project.vehicles) > 1 else 200])
        self._scenarios = label("", "muted")
        self.setLayout(column((halves, 1), self._scenarios, margin=6))

    def refresh(self) -> None:
        self.table.edit(ROOT)
        say(self._scenarios, scenarios_remark(self.document.project))
        self._show_steps()

    def _show_steps(self) -> None:
        rows = self.table.view.selected_rows
        self.steps.setVisible(len(rows) == 1)
        if len(rows) == 1:
            self.steps.edit(_ALL / rows[0])
