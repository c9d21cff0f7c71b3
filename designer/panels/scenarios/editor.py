"""The dialog in which scenarios are listed, typed and made by scaling products."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHeaderView, QWidget

from designer.document.document import Document
from designer.document.edits import scenarios as edits
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.cells import CellView, clipboard_cells
from designer.panels.forms.fields import Field, ProjectStore, TableSpec, attempt, never
from designer.panels.forms.kinds import NOT_NEGATIVE, Name
from designer.panels.forms.table import RecordTable
from designer.panels.questions import reporting
from designer.panels.scenarios.amounts import ScenarioAmounts
from designer.panels.scenarios.importing import choose_and_import
from designer.panels.scenarios.scaling import ScalingDialog
from designer.panels.widgets import action, column, label, set_role, tool_button
from solvers.model import Project, Scenario
from solvers.model.scenarios import Demand

INTRODUCTION = (
    "A scenario is one forecast of demand, such as a year or a best case. With scenarios, the cost"
    " and all figures are their weighted mean, and a search looks for one layout that serves all."
)
HINT = (
    "Type or paste a volume or a number of trips, or a change such as +20%. A grey cell follows the"
    " project; Delete makes it so again."
)
MAX_HEADER_WIDTH = 260


def _share(demand: Demand, index: int) -> float:
    return round(100 * demand.shares[index], 1)


def _trips(demand: Demand, index: int) -> float:
    return round(sum(demand.amounts[index]), 1)


def _worked_out(figure: Callable[[Demand, int], float], item: Accessor) -> Accessor:
    def get(project: Project) -> float:
        return figure(project.demand, project.scenarios.index(item.get(project)))

    return Accessor(get, lambda project, value: project)


SCENARIOS = TableSpec(
    "scenario",
    Accessor(lambda project: project.scenarios, edits.with_scenarios),
    (
        Field("Scenario", Name(), "name", single=True),
        Field("Weight", NOT_NEGATIVE, "weight", tip="How likely it is, or how much it matters"),
        Field("Share", NOT_NEGATIVE, partial(_worked_out, _share), "%", applies=never),
        Field("Scale", NOT_NEGATIVE, "scale", tip="Multiplies every amount that is grey below"),
        Field(
            "Trips", NOT_NEGATIVE, partial(_worked_out, _trips), tip="In one period", applies=never
        ),
    ),
)


class ScenariosDialog(QDialog):
    """Each change is an undo step of the document, as in the panels."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Scenarios")
        self._document, self._store = document, ProjectStore(document)
        self.scenarios = RecordTable(self._store, SCENARIOS, fits=True)
        self._scaling = action(self, "Scale products…", self._scale, "routing")
        add = action(self, "Add scenario", self._add, "add")
        importing = action(self, "Import…", self._import, "import")
        for place, each in enumerate((add, self._scaling, importing)):
            self.scenarios.buttons.insertWidget(place, tool_button(each, text=True))
        self._amounts = ScenarioAmounts(self, document)
        self.view, self._hint = CellView(self._amounts), label(HINT, "muted", wrap=True)
        self.view.setAccessibleName("Amounts")
        self.view.verticalHeader().setMaximumWidth(MAX_HEADER_WIDTH)
        self.view.horizontalHeader().setMinimumSectionSize(90)
        self.view.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        parts = label(INTRODUCTION, "muted", wrap=True), self.scenarios, (self.view, 1), self._hint
        self.setLayout(column(*parts, buttons, margin=14, spacing=8))
        self.resize(820, 620)
        self._amounts.answered.connect(self._show_refusal)
        self.view.deleted.connect(lambda: self._fill(""))
        self.view.pasted.connect(self._paste)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        project = self._document.project
        self.scenarios.edit(ROOT)
        self._amounts.follow()
        self._scaling.setEnabled(bool(project.flows))
        self._show_refusal("")

    def _show_refusal(self, refusal: str) -> None:
        self._hint.setText(refusal or HINT * bool(self._document.project.scenarios))
        set_role(self._hint, "bad" if refusal else "muted")

    def _add(self, scenario: Scenario | None = None) -> None:
        new = scenario or Scenario("Scenario")
        self._show_refusal(attempt(self._store, "Add Scenario", lambda p: edits.adding(p, new)))

    def _scale(self) -> None:
        dialog = ScalingDialog(self._document.project, self)
        if dialog.exec():
            self._add(dialog.scenario)
        dialog.deleteLater()

    def _import(self) -> None:
        with reporting(self):
            choose_and_import(self._document, self)

    def _fill(self, text: str) -> None:
        self._amounts.enter({cell: text for cell in self.view.selected_cells if cell[1]})

    def _paste(self) -> None:
        """A single value fills all selected cells, as in a spreadsheet."""
        lines, selected = clipboard_cells(), self.view.selected_cells
        if [len(line) for line in lines] == [1]:
            self._fill(lines[0][0])
        elif selected:
            top, left = min(selected)
            rows = enumerate(lines, top)
            self._amounts.enter({(r, c): x for r, line in rows for c, x in enumerate(line, left)})
