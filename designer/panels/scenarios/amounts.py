"""A table of each product's volume and each pair's trips, with a column for each scenario."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt, Signal
from PySide6.QtGui import QColor

from designer import theme
from designer.document.document import Document
from designer.document.edits import scenarios as edits
from designer.document.edits.relations import Pair
from designer.panels.forms.cells import TOP, Index, Role
from designer.panels.forms.fields import Field, ProjectStore, attempt
from designer.panels.forms.kinds import Number
from designer.panels.forms.numbers import parse_number, typed
from designer.panels.widgets import plain_tip
from solvers.errors import InputError
from solvers.model import Project, Scenario

Cell = tuple[int, int]
# A product, or a source and a target.
Item = str | Pair

_AMOUNT = Field("An amount", Number(optional=True, least=0), "amount")


class ScenarioAmounts(QAbstractTableModel):
    """The first column has the project's own amounts, which are changed elsewhere."""

    # Why an entry was refused; empty if it was taken.
    answered = Signal(str)

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._store, self._project = ProjectStore(document), Project()
        self._own: dict[Item, float] = {}
        self.items: list[Item] = []

    def follow(self) -> None:
        project = self._store.root
        own: dict[Item, float] = {routing.product: routing.volume for routing in project.routings}
        own.update(edits.entered_trips(project).items())
        is_resized = (list(own), len(project.scenarios)) != (self.items, self.columnCount() - 1)
        if is_resized:
            self.beginResetModel()
        self._project, self._own, self.items = project, own, list(own)
        if is_resized:
            self.endResetModel()
        elif own:
            last = self.columnCount() - 1
            self.dataChanged.emit(self.index(0, 0), self.index(len(own) - 1, last))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(own) - 1)

    def enter(self, texts: Mapping[Cell, str]) -> bool:
        """All or none. An empty cell follows the project's own amount again."""

        def change(project: Project) -> Project:
            scenarios = list(project.scenarios)
            for (row, column), text in texts.items():
                if row >= len(self.items) or not 0 < column <= len(scenarios):
                    raise InputError("These cells do not fit into the scenarios’ columns from here")
                item, was = self.items[row], scenarios[column - 1]
                amount = _parsed(text, self._own[item])
                scenarios[column - 1] = (
                    edits.with_volume(was, item, amount)
                    if isinstance(item, str)
                    else edits.with_trips(was, item, amount)
                )
            return replace(project, scenarios=tuple(scenarios))

        refusal = attempt(self._store, "Change Scenario", change)
        self.answered.emit(refusal)
        return not refusal

    def rowCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else len(self.items)

    def columnCount(self, parent: Index = TOP) -> int:
        return 0 if parent.isValid() else 1 + len(self._project.scenarios)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if orientation == Qt.Orientation.Horizontal:
            text = self._project.scenarios[section - 1].name if section else "In the project"
        elif isinstance(item := self.items[section], str):
            text = item
        else:
            text = " → ".join(self._project.facility[end].label for end in item)
        return text if role == Role.DisplayRole else plain_tip(text)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() > 0 else flags

    def data(self, index: Index, role: int = 0) -> Any:
        item, column = self.items[index.row()], index.column()
        scenario = self._project.scenarios[column - 1] if column else Scenario("")
        given = scenario.volumes.get(item) if isinstance(item, str) else scenario.trips.get(item)
        if role in (Role.DisplayRole, Role.EditRole):
            return typed(self._own[item] * scenario.scale if given is None else given)
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole and given is None:
            return QColor(theme.colours().muted)
        if role == Role.BackgroundRole and not column:
            return QColor(theme.colours().window)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        return value == self.data(index) or self.enter({(index.row(), index.column()): value})


def _parsed(text: str, own: float) -> float | None:
    """A number, or a percentage: "+20%" and "120%" of the project's own amount are the same."""
    if not (text := text.strip()).endswith("%"):
        return _AMOUNT.parse(text)
    try:
        factor = parse_number(text[:-1]) / 100 + (text[0] in "+-−")
    except InputError as error:
        raise InputError(f"A percentage {error}") from None
    if factor < 0:
        raise InputError("An amount cannot fall by more than 100%")
    return float(f"{own * factor:.12g}")
